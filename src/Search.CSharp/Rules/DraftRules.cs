namespace PlsNetDesign.Search;

/// <summary>
/// Counts a draft's legs, dispatches and vehicles in the rules' rows. A dispatch never goes back to an earlier period of its
/// lane, so it can wait out a curfew.
/// </summary>
internal sealed class DraftRules(
    PathGraph graph,
    RuleRows rules,
    Journal<DraftDispatch> dispatches,
    Journal<DraftLeg> legs
)
{
    private readonly Journal<Counted> counted = new(dispatches.Length);
    private readonly long[] capacities =
    [
        .. graph.Network.Lanes.Select(lane =>
            Pricing.vehicleOf(lane.Spec.Tariff) is { } vehicle ? Ticks.down(vehicle.Value.Capacity) : Ticks.Endless
        ),
    ];
    private readonly int[] aboard = new int[graph.Shipments.Length + 1];
    private readonly double[] activity = new double[rules.Dispatches.MostRows];

    /// <summary>By row: what the path being searched would add so far. Empty if no path can count twice in a row.</summary>
    private readonly double[] supposed = new double[rules.IsAlongPath.Contains(true) ? rules.Rows.Length : 0];
    private readonly List<int> supposedRows = [];

    /// <summary>The last leg's cost, which is the same for most ways to leave on it.</summary>
    private (int Leg, long Time, double Cost) last;

    public RowActivities Rows { get; } = new(rules);

    /// <summary>By dispatch: the first departure of its period.</summary>
    public Journal<long> NotBefore { get; } = new(dispatches.Length);

    /// <summary>The most that more shipments could take off the cost.</summary>
    public double Relief => rules.HasRelief ? Rows.Cost : 0;

    /// <summary>Puts a new dispatch in the period of a time, and returns its first departure.</summary>
    public long Open(int dispatch, int lane, long time) => NotBefore.Edit(dispatch) = PeriodStart(lane, time);

    /// <summary>Counts a leg that has joined a dispatch, or with a sign of -1 has left it.</summary>
    public void Reload(int dispatch, int leg, int sign, long billed)
    {
        var (lane, time, was) = (dispatches[dispatch].Lane, NotBefore[dispatch], counted[dispatch]);
        Add(leg, time, sign);
        if (!rules.Counts(lane) && !rules.Dispatches.HasRows(lane))
            return;

        var now = counted.Edit(dispatch) = Count(lane, Aboard(dispatch), billed);
        Add(rules.Items.Dispatches(lane), time, now.Dispatches - was.Dispatches);
        Add(rules.Items.Vehicles(lane), time, now.Vehicles - was.Vehicles);
        Rows.Add(Rows.DispatchRow, now.Excess - was.Excess);
    }

    /// <summary>Moves a dispatch on to the period of its earliest departure.</summary>
    public void Follow(int dispatch)
    {
        ref readonly var own = ref dispatches[dispatch];
        if (own.FirstLeg < 0 || PeriodStart(own.Lane, own.Earliest) is var start && start <= NotBefore[dispatch])
            return;

        foreach (var (time, sign) in (ReadOnlySpan<(long, int)>)[(NotBefore[dispatch], -1), (start, 1)])
        {
            foreach (var leg in Aboard(dispatch))
                Add(leg, time, sign);
            Add(rules.Items.Dispatches(own.Lane), time, sign);
            Add(rules.Items.Vehicles(own.Lane), time, sign * counted[dispatch].Vehicles);
        }

        NotBefore.Edit(dispatch) = start;
    }

    /// <summary>Makes the estimates below go on from the label that a search has settled.</summary>
    public void Suppose(PathSearch search, Label label)
    {
        last.Leg = -1;
        supposedRows.ForEach(row => supposed[row] = 0);
        supposedRows.Clear();
        for (; label.Depth > 0 && supposed.Length > 0; label = search.ParentOf(label))
        {
            foreach (var term in rules.TermsOf(graph.Steps[label.Hop.Step].Leg))
            {
                if (!rules.IsAlongPath[term.Row] || !rules.Windows[term.Window].Holds(label.Hop.Depart))
                    continue;

                supposed[term.Row] += term.Coefficient;
                supposedRows.Add(term.Row);
            }
        }
    }

    /// <summary>An estimate of what it costs if a leg joins a dispatch that then leaves at a time; infinity if it may not.</summary>
    public double OfJoining(int dispatch, int leg, long depart, long billed)
    {
        var (lane, was) = (dispatches[dispatch].Lane, counted[dispatch]);
        for (
            var s = rules.Dispatches.HasConflicts(leg) ? dispatches[dispatch].FirstLeg : -1;
            s >= 0;
            s = legs[s].NextAboard
        )
        {
            if (rules.Dispatches.Conflict(leg, graph.Steps[legs[s].Step].Leg))
                return double.PositiveInfinity;
        }

        var time = PeriodStart(lane, depart);
        var cost = OfLeg(leg, time);
        if (time > NotBefore[dispatch])
        {
            foreach (var other in Aboard(dispatch))
                cost += OfMoving(other, NotBefore[dispatch], time, 1);
            cost +=
                OfMoving(rules.Items.Dispatches(lane), NotBefore[dispatch], time, 1)
                + OfMoving(rules.Items.Vehicles(lane), NotBefore[dispatch], time, was.Vehicles);
        }

        return rules.Counts(lane) || rules.Dispatches.HasRows(lane)
            ? cost + OfChange(lane, time, was, Count(lane, Aboard(dispatch, leg), billed))
            : cost;
    }

    /// <summary>Likewise if it opens one.</summary>
    public double OfOpening(int leg, int lane, long depart)
    {
        var time = PeriodStart(lane, depart);
        return OfLeg(leg, time)
            + (
                rules.Counts(lane) || rules.Dispatches.HasRows(lane)
                    ? OfChange(lane, time, default, Count(lane, [leg], graph.Legs[leg].Load))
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
                seen < Math.Min(others.Length, Tuning.MostLegsScanned)
                    && count < Math.Min(Tuning.MostRivals, aboard.Length);
                seen++
            )
            {
                var other = others[(at + seen) % others.Length].Item;
                if (
                    other < rules.Items.Legs
                    && IsTaken(graph.Legs[other])
                    && !aboard.AsSpan(0, count).Contains(graph.Legs[other].Shipment.Index)
                )
                    aboard[count++] = graph.Legs[other].Shipment.Index;
            }
        }

        return aboard.AsSpan(0, count);
    }

    public void Commit()
    {
        Rows.Commit();
        counted.Commit();
        NotBefore.Commit();
    }

    public void Undo()
    {
        Rows.Undo();
        counted.Undo();
        NotBefore.Undo();
    }

    private bool IsTaken(Leg leg)
    {
        for (
            var s = graph.FirstHop(leg.Shipment.Index);
            s < graph.FirstHop(leg.Shipment.Index + 1) && legs[s].Dispatch >= 0;
            s++
        )
        {
            if (graph.Steps[legs[s].Step].Leg == leg.Index)
                return true;
        }

        return false;
    }

    private long PeriodStart(int lane, long time) =>
        rules.Boundaries[lane] is [] ? 0 : graph.Network.Lanes[lane].Times.Leave(rules.PeriodAt(lane, time).From);

    private ReadOnlySpan<int> Aboard(int dispatch, int joining = -1)
    {
        aboard[0] = joining;
        var count = joining < 0 ? 0 : 1;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
            aboard[count++] = graph.Steps[legs[s].Step].Leg;
        return aboard.AsSpan(0, count);
    }

    private Counted Count(int lane, ReadOnlySpan<int> members, long billed)
    {
        var vehicles =
            rules.TermsOf(rules.Items.Vehicles(lane)).IsEmpty ? 0
            : rules.IsInEveryDispatch(rules.Items.Vehicles(lane)) ? Ticks.stepsUp(capacities[lane], billed)
            : graph.Network.Lanes[lane].Vehicles(billed);
        return new Counted(members.IsEmpty ? 0 : 1, vehicles, rules.Dispatches.Excess(lane, members, activity));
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

    private double OfLeg(int leg, long time) =>
        (last.Leg == leg && last.Time == time ? last : last = (leg, time, CostOf(leg, time, 1))).Cost;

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
