using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>A plan being edited. Every edit since the last commit can be undone. Lists end in -1.</summary>
internal sealed class Draft
{
    /// <summary>Asks <see cref="Insert"/> for a dispatch of the shipment's own.</summary>
    public const int NewDispatch = -1;

    /// <summary>In place of a shipment's first leg.</summary>
    private const int Unplanned = -1;
    private const int Outsourced = -2;

    private readonly PathSpace space;
    private readonly IJournal[] journals;
    private readonly IndexPool legPool;
    private readonly Journal<int> firstOnLane;
    private readonly Journal<int> firstLeg;
    private readonly DraftMeasures? measures;
    private readonly DraftFleet? fleet;

    /// <summary>The dispatches whose load or time has changed; null if no cost depends on when they leave.</summary>
    private readonly List<int>? changed;

    /// <summary>The legs of the path that is being inserted.</summary>
    private readonly int[] added;
    private Totals totals;
    private Totals committed;

    public Draft(PathSpace space)
    {
        this.space = space;
        firstOnLane = new Journal<int>(space.Lanes.Length);
        firstLeg = new Journal<int>(space.Shipments.Length);
        added = new int[space.Network.Terminals.Count];
        List<IJournal> all = [firstOnLane, firstLeg];
        DispatchPool = new IndexPool(all);
        legPool = new IndexPool(all);
        Dispatches = DispatchPool.NewJournal<DraftDispatch>();
        Legs = legPool.NewJournal<DraftLeg>();
        Timetable = new Timetable(Dispatches, Legs, space.Times.Calendars, space.Period);
        Blend = Blend.None(space);

        var graph = space.Network.Graph;
        measures = graph.Measures is [] ? null : new DraftMeasures(space, DispatchPool);
        fleet = space.Fleet is null ? null : new DraftFleet(space.Fleet, Dispatches);
        Rules = space.Rules is null ? null : new DraftRules(space, space.Rules, this);
        DraftCondition?[] conditions = [graph.HasLateCosts ? new DraftLateness(space, this) : null, Rules, fleet];
        Conditions = [.. conditions.OfType<DraftCondition>()];
        journals = [.. all, DispatchPool, legPool, .. Conditions];

        changed = Array.Exists(Conditions, condition => condition.FollowsTimes) ? [] : null;
        Timetable.Moved = changed;
        Timetable.NotBefore = Rules?.NotBefore;
        for (var k = 0; k < firstLeg.Length; k++)
            firstLeg.Edit(k) = Unplanned;
        for (var lane = 0; lane < firstOnLane.Length; lane++)
            firstOnLane.Edit(lane) = -1;
        Commit();
    }

    public IndexPool DispatchPool { get; }

    public Journal<DraftDispatch> Dispatches { get; }

    public Journal<DraftLeg> Legs { get; }

    public Timetable Timetable { get; }

    public DraftCondition[] Conditions { get; }

    /// <summary>Null if no rule is followed.</summary>
    public DraftRules? Rules { get; }

    /// <summary>After a change of its rates, call <see cref="Recount"/>.</summary>
    public Blend Blend { get; set; }

    /// <summary>What the annealer minimises. Until it is committed, the cost of empties is an estimate.</summary>
    public double Cost => CostAt(Blend.Share);

    /// <summary>What the plan costs, with the weights of any broken rows.</summary>
    public double RealCost => CostAt(0);

    /// <summary>Whether it breaks nothing that may be broken for a while.</summary>
    public bool IsValid => Rules?.Rows.AllHold != false;

    /// <summary>Whether the exact cost is below a limit.</summary>
    public bool CostsLessThan(double limit)
    {
        foreach (var condition in Conditions)
            condition.Correct((limit - Cost) / (1 - Blend.Share));
        return Cost < limit;
    }

    /// <summary>As in <see cref="DraftCondition.Guide"/>.</summary>
    public void Guide(Guidance guidance, SeededRandom? random)
    {
        foreach (var condition in Conditions)
            condition.Guide(guidance, random);
    }

    /// <summary>As in <see cref="DraftCondition.Reweigh"/>.</summary>
    public void Reweigh(Guidance guidance, bool isUrgent)
    {
        foreach (var condition in Conditions)
            condition.Reweigh(guidance, isUrgent);
    }

    /// <summary>The factor on a lane's charges that allows for what a vehicle there causes elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scale(int lane) => fleet?.Scale(lane) ?? 1;

    /// <summary>A dispatch's billed load if a shipment joined it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LoadWith(int index, Shipment shipment)
    {
        var size = Dispatches[index].Load + shipment.Load;
        return measures?.Billed(index, Dispatches[index].Lane, size, shipment.Amounts) ?? size;
    }

    public int FirstOnLane(int lane) => firstOnLane[lane];

    /// <summary>Below 0 while the shipment is outsourced or out of the plan.</summary>
    public int FirstLeg(int shipment) => firstLeg[shipment];

    public bool IsAboard(int shipment) => firstLeg[shipment] >= 0;

    /// <summary>The number of lanes on the shipment's path.</summary>
    public int Length(int shipment)
    {
        var length = 0;
        for (var leg = firstLeg[shipment]; leg >= 0; leg = Legs[leg].Next)
            length++;
        return length;
    }

    /// <summary>One of the legs of a shipment that is aboard.</summary>
    public int RandomLegOf(int shipment, SeededRandom random)
    {
        var leg = firstLeg[shipment];
        for (var skipped = random.Below(Length(shipment)); skipped > 0; skipped--)
            leg = Legs[leg].Next;
        return leg;
    }

    /// <summary>What would put a leg back as it is.</summary>
    public Ride RideOf(in DraftLeg leg)
    {
        ref readonly var dispatch = ref Dispatches[leg.Dispatch];
        var travel = leg.Next < 0 ? 0 : leg.Lag + space.Period.Span(Legs[leg.Next].Lap - leg.Lap);
        return new Ride(
            dispatch.Lane,
            leg.Traveller.Leg,
            leg.Dispatch,
            leg.Lap,
            dispatch.Earliest,
            travel,
            leg.Handling
        );
    }

    public void Remove(ReadOnlySpan<int> shipments)
    {
        foreach (var shipment in shipments)
        {
            for (var leg = firstLeg[shipment]; leg >= 0; leg = Legs[leg].Next)
                RemoveLeg(leg);
            if (firstLeg[shipment] == Outsourced)
                totals.Besides -= space.Shipments[shipment].OutsourceCost;
            firstLeg.Edit(shipment) = Unplanned;
        }

        Timetable.Loosen();
        FollowTimes();
    }

    /// <summary>
    /// Puts a shipment on a dispatch for each ride, or without rides outsources it. False if the dispatches cannot be
    /// timed: the caller must then undo.
    /// </summary>
    public bool Insert(int shipment, ReadOnlySpan<Ride> path)
    {
        Debug.Assert(firstLeg[shipment] == Unplanned, "A shipment is only inserted once it has been removed.");
        var k = space.Shipments[shipment];
        if (path.IsEmpty)
        {
            firstLeg.Edit(shipment) = Outsourced;
            totals.Besides += k.OutsourceCost;
            return true;
        }

        DispatchPool.Reserve(path.Length);
        legPool.Reserve(path.Length);
        for (var i = 0; i < path.Length; i++)
        {
            var index = added[i] = legPool.Take();
            var dispatch = path[i].Dispatch == NewDispatch ? Open(path[i].Lane, path[i].Depart) : path[i].Dispatch;
            var lane = space.Lanes[path[i].Lane];
            var shift = space.Period.Span(path[i].Lap);
            ref var leg = ref Legs.Edit(index);
            leg.Dispatch = dispatch;
            leg.Traveller = new Traveller(shipment, path[i].Leg);
            leg.Handling = path[i].Handling;
            leg.Lap = path[i].Lap;
            leg.Next = -1;
            leg.After = DraftDispatch.Clock;
            leg.Lag = shift - (i == path.Length - 1 ? k.Before(lane, k.Deadline) : k.Deadline);
            if (i == 0)
            {
                firstLeg.Edit(shipment) = index;
                leg.Before = DraftDispatch.Clock;
                leg.Lead = lane.Times.Leave(k.Start) - shift;
            }
            else
            {
                ref var previous = ref Legs.Edit(added[i - 1]);
                previous.Next = index;
                previous.After = dispatch;
                previous.Lag = leg.Lead = path[i - 1].Travel + space.Period.Span(previous.Lap) - shift;
                leg.LapBefore = previous.Lap;
                leg.Before = previous.Dispatch;
            }

            Board(index, ref leg);
            if (!Timetable.PropagateEarliest(leg))
                return false;
        }

        for (var i = path.Length - 1; i >= 0; i--)
            Timetable.PropagateLatest(Legs[added[i]]);
        FollowTimes();
        return true;
    }

    /// <summary>Commits the edits if they worked out, and undoes them if not.</summary>
    public bool Settle(bool worked)
    {
        if (worked)
            Commit();
        else
            Undo();
        return worked;
    }

    public void Commit()
    {
        foreach (var journal in journals)
            journal.Commit();
        committed = totals;
    }

    public void Undo()
    {
        foreach (var journal in journals)
            journal.Undo();
        changed?.Clear();
        totals = committed;
    }

    /// <summary>Adds the committed cost up afresh, which clears the drift of many small edits.</summary>
    public void Recount()
    {
        totals = default;
        for (var k = 0; k < firstLeg.Length; k++)
            totals.Besides += firstLeg[k] == Outsourced ? space.Shipments[k].OutsourceCost : 0;
        for (var lane = 0; lane < firstOnLane.Length; lane++)
        {
            for (var d = firstOnLane[lane]; d >= 0; d = Dispatches[d].NextOnLane)
            {
                totals.Charges += Dispatches[d].Charge;
                totals.AtFullRates += Dispatches[d].Billed * Blend.Rates[lane];
                for (var leg = Dispatches[d].FirstLeg; leg >= 0; leg = Legs[leg].NextAboard)
                    totals.Besides += Legs[leg].Handling;
            }
        }

        committed = totals;
        foreach (var condition in Conditions)
            condition.Recount();
    }

    /// <summary>The committed plan, recounted. Its cost is infinite if it breaks a rule or lacks a shipment.</summary>
    public Routing Snapshot()
    {
        Recount();
        var lanes = new int[firstLeg.Length][];
        var groups = new int[firstLeg.Length][];
        var laps = space.Period.Repeats ? new int[firstLeg.Length][] : null;
        var isValid = IsValid;
        for (var k = 0; k < lanes.Length; k++)
        {
            isValid &= firstLeg[k] != Unplanned;
            lanes[k] = new int[Length(k)];
            groups[k] = new int[lanes[k].Length];
            laps?[k] = new int[lanes[k].Length];
            for (int i = 0, leg = firstLeg[k]; leg >= 0; i++, leg = Legs[leg].Next)
            {
                groups[k][i] = Legs[leg].Dispatch;
                lanes[k][i] = Dispatches[groups[k][i]].Lane;
                laps?[k][i] = Legs[leg].Lap;
            }
        }
        return new Routing(lanes, groups, isValid ? RealCost : double.PositiveInfinity)
        {
            Laps = laps,
            Departs = Rules is null
                ? null
                : Array.ConvertAll(groups, own => Array.ConvertAll(own, d => Dispatches[d].Earliest)),
        };
    }

    private double CostAt(double blend)
    {
        var cost = totals.Besides + totals.Charges + (blend * (totals.AtFullRates - totals.Charges));
        foreach (var condition in Conditions)
            cost += condition.Cost(blend);
        return cost;
    }

    private int Open(int lane, long depart)
    {
        var index = DispatchPool.Take();
        Dispatches.Edit(index) = new DraftDispatch
        {
            Lane = lane,
            Earliest = Rules?.Open(index, lane, depart) ?? DraftDispatch.AnyTime,
            Latest = Ticks.Endless,
            FirstLeg = -1,
            NextOnLane = firstOnLane[lane],
        };
        return firstOnLane.Edit(lane) = index;
    }

    private void Close(int index)
    {
        ref readonly var dispatch = ref Dispatches[index];
        var before = firstOnLane[dispatch.Lane];
        if (before == index)
        {
            firstOnLane.Edit(dispatch.Lane) = dispatch.NextOnLane;
        }
        else
        {
            while (Dispatches[before].NextOnLane != index)
                before = Dispatches[before].NextOnLane;
            Dispatches.Edit(before).NextOnLane = dispatch.NextOnLane;
        }

        DispatchPool.Release(index);
    }

    private void Board(int index, ref DraftLeg leg)
    {
        ref var dispatch = ref Dispatches.Edit(leg.Dispatch);
        leg.PreviousAboard = -1;
        leg.NextAboard = dispatch.FirstLeg;
        if (dispatch.FirstLeg >= 0)
            Legs.Edit(dispatch.FirstLeg).PreviousAboard = index;
        dispatch.FirstLeg = index;
        Reload(ref dispatch, leg, 1);
    }

    private void RemoveLeg(int index)
    {
        ref readonly var leg = ref Legs[index];
        ref var dispatch = ref Dispatches.Edit(leg.Dispatch);
        if (leg.PreviousAboard < 0)
            dispatch.FirstLeg = leg.NextAboard;
        else
            Legs.Edit(leg.PreviousAboard).NextAboard = leg.NextAboard;
        if (leg.NextAboard >= 0)
            Legs.Edit(leg.NextAboard).PreviousAboard = leg.PreviousAboard;

        legPool.Release(index);
        Reload(ref dispatch, leg, -1);
        if (dispatch.FirstLeg < 0)
            Close(leg.Dispatch);
        else
            Timetable.NoteRemoval(leg);
    }

    /// <summary>Charges a leg's dispatch for its shipment, or with a sign of -1 for no longer having it.</summary>
    private void Reload(ref DraftDispatch dispatch, in DraftLeg leg, int sign)
    {
        var shipment = space.Shipments[leg.Shipment];
        var billedBefore = dispatch.Billed;
        dispatch.Load += sign * shipment.Load;
        measures?.Add(leg.Dispatch, shipment, sign);
        dispatch.Billed = measures?.Billed(leg.Dispatch, dispatch.Lane, dispatch.Load) ?? dispatch.Load;
        Debug.Assert(
            dispatch.Load >= 0 && (dispatch.Load == 0) == (dispatch.FirstLeg < 0),
            "The load is of those aboard."
        );

        var charge = dispatch.Billed == 0 ? 0 : space.Charges[dispatch.Lane].Of(dispatch.Billed);
        totals.Charges += charge - dispatch.Charge;
        totals.AtFullRates += (dispatch.Billed - billedBefore) * Blend.Rates[dispatch.Lane];
        totals.Besides += sign * leg.Handling;
        dispatch.Charge = charge;
        changed?.Add(leg.Dispatch);
        foreach (var condition in Conditions)
            condition.Reload(leg, sign, billedBefore);
    }

    private void FollowTimes()
    {
        if (changed is null)
            return;

        foreach (var condition in Conditions)
        {
            foreach (var dispatch in changed)
                condition.Retime(dispatch);
        }
        changed.Clear();
    }

    private struct Totals
    {
        public double Charges;

        /// <summary>What the billed loads would be charged at the blend's rates.</summary>
        public double AtFullRates;

        /// <summary>Handling and outsourcing.</summary>
        public double Besides;
    }
}
