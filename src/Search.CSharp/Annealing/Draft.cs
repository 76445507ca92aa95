using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>A plan being edited. Every edit since the last commit can be undone. Lists end in -1.</summary>
internal sealed class Draft
{
    /// <summary>Asks <see cref="Insert"/> for a dispatch of the shipment's own.</summary>
    public const int NewDispatch = -1;

    private readonly PathGraph graph;
    private readonly Timetable timetable;
    private readonly Journal<int> firstOnLane;
    private readonly Journal<bool> isOutsourced;
    private readonly DraftRoom? room;

    /// <summary>The dispatches whose load or time has changed; null if no cost depends on when they leave.</summary>
    private readonly List<int>? changed;

    /// <summary>Dispatches released in a move are only reused after it, so undoing the move need only reset the count.</summary>
    private readonly int[] spare;
    private readonly List<int> released = [];
    private int spareCount;
    private int committedSpareCount;
    private double committedCost;

    /// <summary>All but what the rules add.</summary>
    private double cost;

    public Draft(PathGraph graph)
    {
        this.graph = graph;
        var legs = graph.FirstHop(graph.Shipments.Length);
        Legs = new Journal<DraftLeg>(legs + 1);
        Dispatches = new Journal<DraftDispatch>((2 * legs) + 1);
        firstOnLane = new Journal<int>(graph.Curves.Length);
        isOutsourced = new Journal<bool>(graph.Shipments.Length);
        Rules = graph.Rules is null ? null : new DraftRules(graph, graph.Rules, Dispatches, Legs);
        changed = graph.Network.Graph.HasLateCosts || graph.Rules?.Windows.Length > 1 ? [] : null;
        timetable = new Timetable(Dispatches, Legs, graph.Times.Calendars)
        {
            Moved = changed,
            NotBefore = Rules?.NotBefore,
        };
        Lateness = !graph.Network.Graph.HasLateCosts ? null : new DraftLateness(graph, Dispatches, Legs, timetable);
        room = graph.Network.Graph.Measures is [] ? null : new DraftRoom(graph, Dispatches.Length);
        Fleet = graph.Fleet is null ? null : new DraftFleet(graph.Fleet);
        spare = new int[2 * legs];
        for (; spareCount < spare.Length; spareCount++)
            spare[spareCount] = spare.Length - spareCount;
        for (var leg = 0; leg <= legs; leg++)
            Legs.Edit(leg).Dispatch = -1;
        for (var lane = 0; lane < graph.Curves.Length; lane++)
            firstOnLane.Edit(lane) = -1;
        Commit();
    }

    public Journal<DraftDispatch> Dispatches { get; }

    public Journal<DraftLeg> Legs { get; }

    /// <summary>Null if lateness costs nothing.</summary>
    public DraftLateness? Lateness { get; }

    /// <summary>Null if there is no own fleet.</summary>
    public DraftFleet? Fleet { get; }

    /// <summary>Null if no rule is followed.</summary>
    public DraftRules? Rules { get; }

    /// <summary>With the weights of any broken rows. Until it is committed, the cost of empties is an estimate.</summary>
    public double Cost => Rules is null ? cost : cost + Rules.Rows.Cost;

    public bool MeetsRules => Rules?.Rows.AllHold != false;

    /// <summary>Whether the exact cost is below a limit.</summary>
    public bool CostsLessThan(double limit)
    {
        cost += Fleet?.Correct(limit - Cost) ?? 0;
        return Cost < limit;
    }

    /// <summary>A dispatch's billed load if a shipment joined it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LoadWith(int index, Shipment shipment)
    {
        var size = Dispatches[index].Load + shipment.Load;
        return room?.Billed(index, Dispatches[index].Lane, size, shipment.Amounts) ?? size;
    }

    public int FirstOnLane(int lane) => firstOnLane[lane];

    public int FirstLeg(int shipment) => graph.FirstHop(shipment);

    /// <summary>The number of lanes on the shipment's path; 0 while it is outsourced or out of the plan.</summary>
    public int Length(int shipment)
    {
        var length = 0;
        while (FirstLeg(shipment) + length < FirstLeg(shipment + 1) && Legs[FirstLeg(shipment) + length].Dispatch >= 0)
            length++;
        return length;
    }

    /// <summary>Whether the shipment of a whole draft is on dispatches.</summary>
    public bool IsAboard(int shipment) => !isOutsourced[shipment];

    public void Remove(ReadOnlySpan<int> shipments)
    {
        foreach (var shipment in shipments)
        {
            for (int leg = FirstLeg(shipment), end = leg + Length(shipment); leg < end; leg++)
                RemoveLeg(leg);
            if (isOutsourced[shipment])
                (isOutsourced.Edit(shipment), cost) = (false, cost - graph.Shipments[shipment].OutsourceCost);
        }

        timetable.Loosen();
        FollowTimes();
    }

    /// <summary>Puts a shipment on a dispatch for each step, or without steps outsources it.
    /// False if they cannot be timed: the caller must then undo.</summary>
    public bool Insert(int shipment, ReadOnlySpan<Hop> path)
    {
        if (path.IsEmpty)
        {
            (isOutsourced.Edit(shipment), cost) = (true, cost + graph.Shipments[shipment].OutsourceCost);
            return true;
        }

        var first = FirstLeg(shipment);
        var (before, lead) = (
            DraftDispatch.Clock,
            graph.Times.Leave(graph.Steps[path[0].Step], graph.Shipments[shipment].Start)
        );
        for (var i = 0; i < path.Length; i++)
        {
            ref var step = ref graph.Steps[path[i].Step];
            var index = path[i].Slot == NewDispatch ? Open(step.Lane, path[i].Depart) : path[i].Slot;
            ref var dispatch = ref Dispatches.Edit(index);
            ref var leg = ref Legs.Edit(first + i);
            (leg.Dispatch, leg.Step, leg.NextAboard, leg.Shipment) = (index, path[i].Step, dispatch.FirstLeg, shipment);
            (leg.Before, leg.Lead, leg.After, leg.Lag) = (before, lead, DraftDispatch.Clock, -step.Closes);
            if (i > 0)
            {
                ref var previous = ref Legs.Edit(first + i - 1);
                (previous.After, previous.Lag) = (index, lead);
            }

            (dispatch.FirstLeg, before, lead) = (first + i, index, step.Travel);
            Reload(ref dispatch, leg, 1);
            if (!timetable.PropagateEarliest(leg))
                return false;
        }

        for (var i = path.Length - 1; i >= 0; i--)
            timetable.PropagateLatest(Legs[first + i]);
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
        cost += Fleet?.Correct(double.PositiveInfinity) ?? 0;
        Rules?.Commit();
        Fleet?.Commit();
        Lateness?.Charges.Commit();
        room?.Totals.Commit();
        isOutsourced.Commit();
        Dispatches.Commit();
        Legs.Commit();
        firstOnLane.Commit();
        foreach (var dispatch in released)
            spare[spareCount++] = dispatch;
        released.Clear();
        (committedSpareCount, committedCost) = (spareCount, cost);
    }

    public void Undo()
    {
        Fleet?.Undo();
        Rules?.Undo();
        Lateness?.Charges.Undo();
        room?.Totals.Undo();
        changed?.Clear();
        isOutsourced.Undo();
        Dispatches.Undo();
        Legs.Undo();
        firstOnLane.Undo();
        released.Clear();
        (spareCount, cost) = (committedSpareCount, committedCost);
    }

    /// <summary>The committed plan. Its cost is added up afresh, which clears the drift of many small edits,
    /// and is infinite if it breaks a rule.</summary>
    public Routing Snapshot()
    {
        var (steps, groups) = (new int[graph.Shipments.Length][], new int[graph.Shipments.Length][]);
        var isValid = MeetsRules;
        cost = Fleet?.Recount() ?? 0;
        for (var k = 0; k < steps.Length; k++)
        {
            (steps[k], groups[k]) = (new int[Length(k)], new int[Length(k)]);
            isValid &= isOutsourced[k] || steps[k].Length > 0;
            cost += isOutsourced[k] ? graph.Shipments[k].OutsourceCost : 0;
            for (var i = 0; i < groups[k].Length; i++)
            {
                ref readonly var leg = ref Legs[FirstLeg(k) + i];
                (groups[k][i], steps[k][i]) = (leg.Dispatch, leg.Step);
                cost +=
                    graph.Steps[leg.Step].Handling
                    + (
                        leg.NextAboard < 0
                            ? Dispatches[leg.Dispatch].Charge + (Lateness?.Charges[leg.Dispatch] ?? 0)
                            : 0
                    );
            }
        }

        committedCost = cost;
        Rules?.Rows.Recount();
        return new Routing(steps, groups, isValid ? Cost : double.PositiveInfinity)
        {
            Departs = Rules is null
                ? null
                : Array.ConvertAll(groups, own => Array.ConvertAll(own, d => Dispatches[d].Earliest)),
        };
    }

    private int Open(int lane, long depart)
    {
        var index = spare[--spareCount];
        Dispatches.Edit(index) = new DraftDispatch
        {
            Lane = lane,
            Earliest = Rules?.Open(index, lane, depart) ?? 0,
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

        released.Add(index);
    }

    private void RemoveLeg(int index)
    {
        var leg = Legs[index];
        ref var dispatch = ref Dispatches.Edit(leg.Dispatch);
        if (dispatch.FirstLeg == index)
        {
            dispatch.FirstLeg = leg.NextAboard;
        }
        else
        {
            var before = dispatch.FirstLeg;
            while (Legs[before].NextAboard != index)
                before = Legs[before].NextAboard;
            Legs.Edit(before).NextAboard = leg.NextAboard;
        }

        Legs.Edit(index).Dispatch = -1;
        Reload(ref dispatch, leg, -1);
        if (dispatch.FirstLeg < 0)
            Close(leg.Dispatch);
        else
            timetable.NoteRemoval(leg);
    }

    /// <summary>Puts a leg's shipment on its dispatch, or with a sign of -1 takes it off.</summary>
    private void Reload(ref DraftDispatch dispatch, in DraftLeg leg, int sign)
    {
        var shipment = graph.Shipments[leg.Shipment];
        var before = Fleet is null ? 0 : room?.Billed(leg.Dispatch, dispatch.Lane, dispatch.Load) ?? dispatch.Load;
        dispatch.Load += sign * shipment.Load;
        room?.Add(leg.Dispatch, shipment, sign);
        changed?.Add(leg.Dispatch);

        var billed = room?.Billed(leg.Dispatch, dispatch.Lane, dispatch.Load) ?? dispatch.Load;
        var charge = graph.Curves[dispatch.Lane].Price(billed);
        cost += charge - dispatch.Charge + (sign * graph.Steps[leg.Step].Handling);
        dispatch.Charge = charge;
        cost += Fleet?.Reload(dispatch.Lane, before, billed) ?? 0;
        Rules?.Reload(leg.Dispatch, graph.Steps[leg.Step].Leg, sign, billed);
    }

    private void FollowTimes()
    {
        if (changed is null)
            return;

        foreach (var dispatch in changed)
        {
            cost += Lateness?.Update(dispatch) ?? 0;
            Rules?.Follow(dispatch);
        }
        changed.Clear();
    }
}
