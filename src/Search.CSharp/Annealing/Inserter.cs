using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>What a move asks of its insertions. The default asks nothing.</summary>
internal struct InsertionBias
{
    /// <summary>No dispatch may be opened on this lane.</summary>
    public int? ClosedLane;

    /// <summary>A dispatch that is opened on this lane seems free, until one has been.</summary>
    public int? FreeLane;

    /// <summary>If set, dispatches may only be opened on the legs that these paths use.</summary>
    public RelaxedPaths? OpensOnly;

    /// <summary>If above 0, arcs with a greater <see cref="Arc.Detour"/> are overlooked.</summary>
    public float MostDetour;
}

/// <summary>
/// Puts a shipment on its cheapest way through a draft, joining a dispatch or opening one on each lane, unless
/// outsourcing it is cheaper.
/// </summary>
internal sealed class Inserter(PathSpace space, Draft draft, SeededRandom random)
{
    /// <summary>Now and then a dispatch is overlooked, so that the same removal does not always end the same way.</summary>
    private const int JoinsPerBlink = 150;

    /// <summary>
    /// A new dispatch seems dearer by this share than another vehicle for one that exists, since vehicles that leave
    /// together share their spare capacity.
    /// </summary>
    private const double PoolingPreference = 0.02;

    private readonly PathSearch search = new(space);
    private readonly Hop[] hops = new Hop[space.MostNodes];
    private readonly Ride[] rides = new Ride[space.MostNodes];
    private readonly Period period = space.Period;
    private int length;
    private int untilBlink = JoinsPerBlink;
    private InsertionBias bias;

    public ref InsertionBias Bias => ref bias;

    /// <summary>The path of the last insertion that succeeded.</summary>
    public ReadOnlySpan<Ride> LastPath => rides.AsSpan(0, length);

    /// <summary>Inserts the shipment if it can for less than a budget. On false the caller must undo.</summary>
    public bool Cheapest(int shipment, double budget, OpeningDiscount discount = default) =>
        Insert(shipment, budget, [], join: true, discount);

    /// <summary>Inserts the shipment on given arcs. On false the caller must undo.</summary>
    public bool Along(int shipment, ReadOnlySpan<int> arcs) =>
        Insert(shipment, double.PositiveInfinity, arcs, join: true, default);

    /// <summary>Inserts the shipment in dispatches of its own. Without a bias or rules, that cannot fail.</summary>
    public bool Alone(int shipment) => Insert(shipment, double.PositiveInfinity, [], join: false, default);

    private bool Insert(int shipment, double budget, ReadOnlySpan<int> only, bool join, OpeningDiscount discount)
    {
        var graph = space.GraphOf(shipment);
        var k = space.Shipments[shipment];
        var rules = draft.Rules;
        var relief = rules?.Relief ?? 0;
        var mostDetour = bias.MostDetour > 0 ? bias.MostDetour : float.PositiveInfinity;
        var blend = draft.Blend;
        var barred = graph.IsShared ? k.Limits.Barred : null;
        budget += relief;
        search.Begin(k, graph, budget, mayOutsource: only.IsEmpty);
        while (search.Settle(out var label))
        {
            rules?.Suppose(shipment, search, graph.Arcs, label);
            var first = only.IsEmpty ? graph.FirstOut[label.Node] : only[label.Depth];
            var end = only.IsEmpty ? graph.FirstOut[label.Node + 1] : first + 1;
            for (var s = first; s < end; s++)
            {
                ref readonly var arc = ref graph.Arcs[s];
                var allowance = search.Allowance(label, arc);
                if (allowance + relief <= arc.Flattest * graph.Scale)
                    break;
                var latest = search.Latest(arc);
                if (label.Ready > latest || arc.Detour > mostDetour || barred?.Invoke(arc.Lane) == true)
                    continue;
                if (graph.IsShared && rules is not null)
                    arc = ref search.WithLeg(arc);

                var way = new Way
                {
                    Arc = s,
                    Traveller = new Traveller(shipment, arc.Leg),
                    Ready = space.Times.Leave(arc, label.Ready),
                    Latest = latest,
                    Allowance = allowance,
                    Relief = relief,
                    Weight = (1 - blend.Share) * draft.Scale(arc.Lane),
                    Rate = blend.Share * blend.Rates[arc.Lane],
                };
                if (join)
                    OfferJoins(k, arc, way);
                if (arc.Lane == bias.ClosedLane || (only.IsEmpty && bias.OpensOnly?.Uses(arc.Leg) == 0))
                    continue;

                var opening = graph.IsShared
                    ? SharedOpening(k, arc.Lane, way)
                    : way.Weight * (arc.Alone - ((arc.Alone - arc.Flattest) * discount.ShareOf(arc.Leg)));
                if (opening >= allowance + relief)
                    continue;
                if (rules is null)
                    search.Offer(arc, new Hop(s, Draft.NewDispatch, way.Ready), opening);
                else
                    OfferOpenings(rules, arc, way, opening);
            }
        }

        length = search.CopyPath(hops);
        for (var i = 0; i < length; i++)
        {
            ref readonly var arc = ref graph.Arcs[hops[i].Arc];
            if (graph.IsShared)
                arc = ref search.WithLeg(arc);
            rides[i] = new Ride(
                arc.Lane,
                arc.Leg,
                hops[i].Slot,
                hops[i].Slot == Draft.NewDispatch
                    ? 0
                    : period.LapsUntil(draft.Dispatches[hops[i].Slot].Latest, hops[i].Depart),
                hops[i].Depart,
                arc.Travel,
                arc.Handling * graph.Scale
            );
            if (hops[i].Slot == Draft.NewDispatch && arc.Lane == bias.FreeLane)
                bias.FreeLane = null;
        }
        return (length > 0 || search.Best < budget) && draft.Insert(shipment, LastPath);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferJoins(Shipment k, in Arc arc, in Way way)
    {
        var dispatches = draft.Dispatches;
        ref readonly var charge = ref space.Charges[arc.Lane];
        for (var d = draft.FirstOnLane(arc.Lane); d >= 0; d = dispatches[d].NextOnLane)
        {
            ref readonly var dispatch = ref dispatches[d];

            // In a repeating plan, the shipment takes the first occurrence that can wait for it.
            var shift = period.Span(period.LapsUntil(dispatch.Latest, way.Ready));
            if ((dispatch.Earliest + shift > way.Latest) | (dispatch.Latest + shift < way.Ready))
                continue;

            var billed = draft.LoadWith(d, k);
            var extra = (way.Weight * (charge.Of(billed) - dispatch.Charge)) + (way.Rate * (billed - dispatch.Billed));
            if (extra >= way.Allowance + way.Relief)
                continue;

            foreach (var condition in draft.Conditions)
                extra += condition.OfJoining(d, way.Traveller, way.Ready - shift, billed);
            if (extra < way.Allowance && !Blinks())
                search.Offer(arc, new Hop(way.Arc, d, Math.Max(dispatch.Earliest + shift, way.Ready)), extra);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SharedOpening(Shipment k, int lane, in Way way)
    {
        var load = k.Amounts is [] ? k.Load : k.LoadOn(space.Lanes[lane]);
        var charge = space.Charges[lane].Of(load);
        var weight = lane == bias.FreeLane && double.IsFinite(charge) ? 0 : way.Weight * (1 + PoolingPreference);
        return (weight * charge) + (way.Rate * load);
    }

    /// <summary>Under rules, a later period of the lane can be worth waiting for.</summary>
    private void OfferOpenings(DraftRules rules, in Arc arc, in Way way, double charge)
    {
        var allowance = way.Allowance;
        var depart = way.Ready;
        while (depart <= way.Latest && depart - way.Ready < period.Length && charge - way.Relief < allowance)
        {
            var cost = charge + rules.OfOpening(way.Traveller, arc.Lane, depart);
            if (cost < allowance)
            {
                allowance = cost;
                search.Offer(arc, new Hop(way.Arc, Draft.NewDispatch, depart), cost);
            }
            depart = space.Times.Leave(arc, space.Rules!.PeriodAt(arc.Lane, depart).Until);
        }
    }

    private bool Blinks()
    {
        if (--untilBlink >= 0)
            return false;
        untilBlink = random.Below(2 * JoinsPerBlink);
        return true;
    }

    /// <summary>A way to go on from the settled label.</summary>
    private struct Way
    {
        public int Arc;
        public Traveller Traveller;

        /// <summary>The first and the last departure that are of use.</summary>
        public long Ready;
        public long Latest;

        /// <summary>What the departure must cost less than, and the most that rules could take off its charge.</summary>
        public double Allowance;
        public double Relief;

        /// <summary>The factors on the tariff's charge and on the billed load.</summary>
        public double Weight;
        public double Rate;
    }
}
