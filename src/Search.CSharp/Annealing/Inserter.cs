namespace PlsNetDesign.Search;

/// <summary>Puts a shipment on its cheapest way through a draft, joining a dispatch or opening one on each lane,
/// unless outsourcing it is cheaper.</summary>
internal sealed class Inserter(PathGraph graph, Draft draft, SeededRandom random)
{
    private readonly PathSearch search = new(graph);
    private readonly Hop[] path = new Hop[graph.MostHops];
    private int untilBlink = Tuning.JoinsPerBlink;

    /// <summary>A lane on which no dispatch may be opened, or -1.</summary>
    public int ClosedLane { get; set; } = -1;

    /// <summary>If set, dispatches may only be opened on the legs that these paths use.</summary>
    public RelaxedPaths? OpensOnly { get; set; }

    /// <summary>Inserts the shipment if it can for less than a budget. On false the caller must undo.</summary>
    public bool Cheapest(int shipment, double budget, OpeningDiscount discount = default) =>
        Insert(shipment, budget, [], join: true, discount);

    /// <summary>Likewise on given steps.</summary>
    public bool Along(int shipment, ReadOnlySpan<int> steps) =>
        Insert(shipment, double.PositiveInfinity, steps, join: true, default);

    /// <summary>Likewise in dispatches of its own. With no lane closed, it cannot fail.</summary>
    public bool Alone(int shipment) => Insert(shipment, double.PositiveInfinity, [], join: false, default);

    private bool Insert(int shipment, double budget, ReadOnlySpan<int> only, bool join, OpeningDiscount discount)
    {
        var outs = graph.FirstOut(shipment);
        var (traveller, times, rules, relief) = (
            graph.Shipments[shipment],
            graph.Times,
            draft.Rules,
            draft.Rules?.Relief ?? 0
        );
        search.Begin(shipment, budget += relief, mayOutsource: only.IsEmpty);
        while (search.Settle(out var label))
        {
            rules?.Suppose(search, label);
            var (first, end) = only.IsEmpty
                ? (outs[label.Node], outs[label.Node + 1])
                : (only[label.Depth], only[label.Depth] + 1);
            for (var s = first; s < end; s++)
            {
                ref var step = ref graph.Steps[s];
                var (room, latest) = (search.Room(label, step), search.Latest(step));
                if (room + relief <= step.Flattest)
                    break;
                if (label.Ready > latest)
                    continue;

                var (ready, scale) = (times.Leave(step, label.Ready), draft.Fleet?.Scale(step.Lane) ?? 1);
                for (var d = join ? draft.FirstOnLane(step.Lane) : -1; d >= 0; d = draft.Dispatches[d].NextOnLane)
                {
                    ref readonly var dispatch = ref draft.Dispatches[d];
                    if (dispatch.Earliest > latest || dispatch.Latest < ready)
                        continue;

                    var (load, depart) = (draft.LoadWith(d, traveller), Math.Max(dispatch.Earliest, ready));
                    var extra = scale * (graph.Curves[step.Lane].Price(load) - dispatch.Charge);
                    if (extra >= room + relief)
                        continue;

                    if (draft.Lateness is { } lateness && ready > dispatch.Earliest)
                        extra += lateness.OfDelay(d, ready);
                    if (rules is not null)
                        extra += rules.OfJoining(d, step.Leg, depart, load);
                    if (extra < room && !Blinks())
                        search.Offer(step, new Hop(s, d, depart), extra);
                }

                if (step.Lane == ClosedLane || (only.IsEmpty && OpensOnly?.Uses(step.Leg) == 0))
                    continue;

                var opening = scale * (step.Alone - ((step.Alone - step.Flattest) * discount.ShareOf(step.Leg)));
                if (opening >= room + relief)
                    continue;

                if (rules is null)
                    search.Offer(step, new Hop(s, Draft.NewDispatch, ready), opening);
                else
                    OfferOpenings(rules, s, ready, latest, opening, room);
            }
        }

        var length = search.CopyPath(path);
        return (length > 0 || search.Best < budget) && draft.Insert(shipment, path.AsSpan(0, length));
    }

    /// <summary>Under rules, a later period of the lane can be worth waiting for.</summary>
    private void OfferOpenings(DraftRules rules, int s, long depart, long latest, double charge, double room)
    {
        ref var step = ref graph.Steps[s];
        for (
            ;
            depart <= latest && charge - rules.Relief < room;
            depart = graph.Times.Leave(step, graph.Rules!.PeriodAt(step.Lane, depart).Until)
        )
        {
            if (charge + rules.OfOpening(step.Leg, step.Lane, depart) is var cost && cost < room)
                search.Offer(step, new Hop(s, Draft.NewDispatch, depart), room = cost);
        }
    }

    /// <summary>Now and then a dispatch is overlooked, so that the same removal does not always end the same way.</summary>
    private bool Blinks()
    {
        if (--untilBlink >= 0)
            return false;
        untilBlink = random.Below(2 * Tuning.JoinsPerBlink);
        return true;
    }
}
