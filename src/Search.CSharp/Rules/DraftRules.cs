using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Counts a draft's legs, dispatches and vehicles in the rules' rows. A dispatch never goes back to an earlier period of its
/// lane, so it can wait out a curfew.
/// </summary>
internal sealed class DraftRules(PathSpace space, RuleRows rules, Draft draft) : DraftCondition
{
    /// <summary>How many terms of a row are looked at for rivals, and how many rivals a leg has at most.</summary>
    private const int MostTermsScanned = 64;
    private const int MostRivals = 6;

    private readonly Journal<DraftDispatch> dispatches = draft.Dispatches;
    private readonly Journal<DraftLeg> legs = draft.Legs;
    private readonly Journal<Counted> counted = draft.DispatchPool.NewJournal<Counted>();
    private readonly long[] capacities =
    [
        .. space.Lanes.Select(lane =>
            Pricing.vehicleOf(lane.Spec.Tariff) is { } vehicle ? Ticks.down(vehicle.Value.Capacity) : Ticks.Endless
        ),
    ];
    private readonly int[] aboard = new int[space.Shipments.Length + 1];
    private readonly double[] activity = new double[rules.Dispatches.MostRows];

    /// <summary>By row: what the path being searched would add so far. Empty if no path can count twice in a row.</summary>
    private readonly double[] supposed = new double[rules.IsAlongPath.Contains(true) ? rules.Rows.Length : 0];
    private readonly List<int> supposedRows = [];

    /// <summary>The last leg's cost, which is the same for most ways to leave on it.</summary>
    private (int Lane, long Time, double Cost) last;

    public RowActivities Rows { get; } = new(rules);

    /// <summary>By dispatch: the first departure of its period.</summary>
    public Journal<long> NotBefore { get; } = draft.DispatchPool.NewJournal<long>();

    /// <summary>Null unless a large network has the rule inTree.</summary>
    public DraftInTree? InTree { get; } = rules.HasInTree ? new DraftInTree(space) : null;

    public override bool FollowsTimes => rules.Windows.Length > 1;

    /// <summary>The most that more shipments could take off the cost.</summary>
    public double Relief => rules.HasRelief ? Rows.Cost : 0;

    /// <summary>Puts a new dispatch in the period of a time, and returns its first departure.</summary>
    public long Open(int dispatch, int lane, long time) => NotBefore.Edit(dispatch) = PeriodStart(lane, time);

    public override double Cost(double blend) => Rows.Cost;

    public override void Reload(in DraftLeg leg, int sign, long billedBefore)
    {
        var dispatch = leg.Dispatch;
        var lane = dispatches[dispatch].Lane;
        var time = NotBefore[dispatch];
        var was = counted[dispatch];
        Add(leg.Traveller, lane, time, sign);
        for (
            var other = rules.HasPairs ? dispatches[dispatch].FirstLeg : -1;
            other >= 0;
            other = legs[other].NextAboard
        )
        {
            foreach (var (row, coefficient) in rules.TermsOf(leg.Traveller.Leg, legs[other].Traveller.Leg))
                Rows.Add(row, sign * coefficient);
        }
        if (InTree is not null)
            Rows.Add(Rows.DispatchRow, InTree.Add(leg.Shipment, lane, sign));
        if (!rules.Counts(lane) && !rules.Dispatches.HasRows(lane))
            return;

        var now = counted.Edit(dispatch) = Count(lane, Aboard(dispatch), dispatches[dispatch].Billed);
        Add(rules.Items.Dispatches(lane), time, now.Dispatches - was.Dispatches);
        Add(rules.Items.Vehicles(lane), time, now.Vehicles - was.Vehicles);
        Rows.Add(Rows.DispatchRow, now.Excess - was.Excess);
    }

    /// <summary>Moves a dispatch on to the period of its earliest departure.</summary>
    public override void Retime(int dispatch)
    {
        ref readonly var own = ref dispatches[dispatch];
        if (own.FirstLeg < 0 || PeriodStart(own.Lane, own.Earliest) is var start && start <= NotBefore[dispatch])
            return;

        foreach (var (time, sign) in (ReadOnlySpan<(long, int)>)[(NotBefore[dispatch], -1), (start, 1)])
        {
            for (var leg = own.FirstLeg; leg >= 0; leg = legs[leg].NextAboard)
                Add(legs[leg].Traveller, own.Lane, time, sign);
            Add(rules.Items.Dispatches(own.Lane), time, sign);
            Add(rules.Items.Vehicles(own.Lane), time, sign * counted[dispatch].Vehicles);
        }

        NotBefore.Edit(dispatch) = start;
    }

    /// <summary>Makes the estimates below go on from the label that a search has settled.</summary>
    public void Suppose(int shipment, PathSearch search, Arc[] arcs, Label label)
    {
        last.Lane = -1;
        supposedRows.ForEach(row => supposed[row] = 0);
        supposedRows.Clear();
        for (; label.Depth > 0 && supposed.Length > 0; label = search.ParentOf(label))
        {
            ref var arc = ref arcs[label.Hop.Arc];
            foreach (var term in rules.TermsOf(arc.Leg >= 0 ? arc.Leg : rules.LegOf(shipment, arc.Lane)))
            {
                if (!rules.IsAlongPath[term.Row] || !rules.Windows[term.Window].Holds(label.Hop.Depart))
                    continue;

                supposed[term.Row] += term.Coefficient;
                supposedRows.Add(term.Row);
            }
        }
    }

    /// <summary>Infinity if the shipment may not share the dispatch.</summary>
    public override double OfJoining(int dispatch, in Traveller traveller, long ready, long billed)
    {
        if (Clashes(dispatch, traveller))
            return double.PositiveInfinity;

        var lane = dispatches[dispatch].Lane;
        var was = counted[dispatch];
        var time = PeriodStart(lane, Math.Max(ready, dispatches[dispatch].Earliest));
        var cost = OfLeg(traveller, lane, time);
        for (
            var other = rules.HasPairs ? dispatches[dispatch].FirstLeg : -1;
            other >= 0;
            other = legs[other].NextAboard
        )
        {
            foreach (var (row, coefficient) in rules.TermsOf(traveller.Leg, legs[other].Traveller.Leg))
                cost += Rows.CostOf(row, coefficient);
        }
        if (time > NotBefore[dispatch])
        {
            foreach (var other in Aboard(dispatch))
                cost += OfMoving(other, NotBefore[dispatch], time, 1);
            cost += OfMoving(
                rules.Items.Load(lane),
                NotBefore[dispatch],
                time,
                Ticks.toFloat(dispatches[dispatch].Load)
            );
            cost +=
                OfMoving(rules.Items.Dispatches(lane), NotBefore[dispatch], time, 1)
                + OfMoving(rules.Items.Vehicles(lane), NotBefore[dispatch], time, was.Vehicles);
        }

        return rules.Counts(lane) || rules.Dispatches.HasRows(lane)
            ? cost + OfChange(lane, time, was, Count(lane, Aboard(dispatch, traveller.Leg), billed))
            : cost;
    }

    /// <summary>An estimate of what it costs if a shipment opens a dispatch that leaves at a time.</summary>
    public double OfOpening(Traveller traveller, int lane, long depart)
    {
        var time = PeriodStart(lane, depart);
        return OfLeg(traveller, lane, time)
            + (
                rules.Counts(lane) || rules.Dispatches.HasRows(lane)
                    ? OfChange(
                        lane,
                        time,
                        default,
                        Count(lane, [traveller.Leg], space.Shipments[traveller.Shipment].LoadOn(space.Lanes[lane]))
                    )
                    : 0
            );
    }

    /// <summary>Some shipments that fill rows which would keep a leg out.</summary>
    public ReadOnlySpan<int> Rivals(int leg, SeededRandom random)
    {
        var count = 0;
        foreach (var term in rules.TermsOf(leg))
        {
            if (Rows.CostOf(term.Row, term.Coefficient) <= 0)
                continue;

            var others = rules.Rows[term.Row].Terms;
            for (
                int seen = 0, at = random.Below(others.Length);
                seen < Math.Min(others.Length, MostTermsScanned) && count < Math.Min(MostRivals, aboard.Length);
                seen++
            )
            {
                var other = others[(at + seen) % others.Length].Item;
                if (
                    other < rules.Items.Legs
                    && IsTaken(rules.Leg(other))
                    && !aboard.AsSpan(0, count).Contains(rules.Leg(other).Shipment.Index)
                )
                    aboard[count++] = rules.Leg(other).Shipment.Index;
            }
        }

        return aboard.AsSpan(0, count);
    }

    public override void Reweigh(Guidance guidance, bool isUrgent) => Rows.Reweigh(guidance.Multipliers, isUrgent);

    public override void Recount() => Rows.Recount();

    public override void Commit()
    {
        Rows.Commit();
        InTree?.Commit();
    }

    public override void Undo()
    {
        Rows.Undo();
        InTree?.Undo();
    }

    /// <summary>Whether a rule keeps a shipment from someone aboard a dispatch.</summary>
    public bool Clashes(int dispatch, Traveller traveller)
    {
        var first = dispatches[dispatch].FirstLeg;
        foreach (var classes in rules.Classes)
        {
            var own = classes[traveller.Shipment];
            for (var leg = own == 0 ? -1 : first; leg >= 0; leg = legs[leg].NextAboard)
            {
                if (RuleForm.Clash(own, classes[legs[leg].Shipment]))
                    return true;
            }
        }

        for (var leg = rules.Dispatches.HasConflicts(traveller.Leg) ? first : -1; leg >= 0; leg = legs[leg].NextAboard)
        {
            if (rules.Dispatches.Conflict(traveller.Leg, legs[leg].Traveller.Leg))
                return true;
        }

        return false;
    }

    private bool IsTaken(Leg leg)
    {
        for (var own = draft.FirstLeg(leg.Shipment.Index); own >= 0; own = legs[own].Next)
        {
            if (dispatches[legs[own].Dispatch].Lane == leg.Lane.Index)
                return true;
        }

        return false;
    }

    private bool GoesOn(int shipment, int lane) => space.Lanes[lane].To != space.Shipments[shipment].To;

    private void Add(Traveller traveller, int lane, long time, int sign)
    {
        Add(traveller.Leg, time, sign);
        if (!rules.Weighs(lane))
            return;

        var size = sign * rules.Sizes[traveller.Shipment];
        Add(rules.Items.Load(lane), time, size);
        Add(rules.Items.Transferred(lane), time, GoesOn(traveller.Shipment, lane) ? size : 0);
    }

    private long PeriodStart(int lane, long time)
    {
        if (rules.Boundaries[lane] is [])
            return DraftDispatch.AnyTime;
        var from = rules.PeriodAt(lane, time).From;
        return space.Period.StartOf(from) + space.Lanes[lane].Times.Leave(space.Period.PhaseOf(from));
    }

    private ReadOnlySpan<int> Aboard(int dispatch, int? joining = null)
    {
        aboard[0] = joining ?? -1;
        var count = joining is null ? 0 : 1;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
            aboard[count++] = legs[s].Traveller.Leg;
        return aboard.AsSpan(0, count);
    }

    private Counted Count(int lane, ReadOnlySpan<int> members, long billed)
    {
        var vehicles =
            rules.TermsOf(rules.Items.Vehicles(lane)).IsEmpty && !rules.Dispatches.CountsVehicles ? 0
            : rules.IsInEveryDispatch(rules.Items.Vehicles(lane)) ? Ticks.stepsUp(capacities[lane], billed)
            : space.Lanes[lane].Vehicles(billed);
        return new Counted(
            members.IsEmpty ? 0 : 1,
            vehicles,
            rules.Dispatches.Excess(lane, members, vehicles, activity)
        );
    }

    private void Add(int item, long time, double count)
    {
        foreach (var term in count == 0 ? [] : rules.TermsOf(item))
        {
            if (term.Window == 0 || rules.Windows[term.Window].Holds(time))
                Rows.Add(term.Row, count * term.Coefficient);
        }
    }

    private double CostOf(int item, long time, double count)
    {
        var cost = 0.0;
        foreach (var term in count == 0 ? [] : rules.TermsOf(item))
        {
            if (term.Window == 0 || rules.Windows[term.Window].Holds(time))
                cost += Rows.CostOf(term.Row, count * term.Coefficient, supposed.Length == 0 ? 0 : supposed[term.Row]);
        }

        return cost;
    }

    private double OfLeg(Traveller traveller, int lane, long time)
    {
        if (last.Lane == lane && last.Time == time)
            return last.Cost;

        var cost = CostOf(traveller.Leg, time, 1);
        if (rules.Weighs(lane))
        {
            var size = rules.Sizes[traveller.Shipment];
            cost += CostOf(rules.Items.Load(lane), time, size);
            cost += CostOf(rules.Items.Transferred(lane), time, GoesOn(traveller.Shipment, lane) ? size : 0);
        }
        if (InTree is not null)
            cost += Rows.CostOf(Rows.DispatchRow, InTree.OfAdding(traveller.Shipment, lane));
        last = (lane, time, cost);
        return cost;
    }

    private double OfChange(int lane, long time, Counted was, Counted now) =>
        CostOf(rules.Items.Dispatches(lane), time, now.Dispatches - was.Dispatches)
        + CostOf(rules.Items.Vehicles(lane), time, now.Vehicles - was.Vehicles)
        + Rows.CostOf(Rows.DispatchRow, now.Excess - was.Excess);

    private double OfMoving(int item, long from, long to, double count)
    {
        var cost = 0.0;
        foreach (var term in rules.TermsOf(item))
        {
            if (rules.Windows[term.Window].Holds(from) != rules.Windows[term.Window].Holds(to))
                cost += Rows.CostOf(
                    term.Row,
                    (rules.Windows[term.Window].Holds(to) ? count : -count) * term.Coefficient
                );
        }

        return cost;
    }

    /// <summary>What a dispatch adds to the rows beside its legs.</summary>
    private readonly record struct Counted(int Dispatches, double Vehicles, double Excess);
}
