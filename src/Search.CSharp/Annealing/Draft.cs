namespace PlsNetDesign.Search;

/// <summary>A plan being edited. Every edit since the last commit can be undone. Lists end in -1.</summary>
internal sealed class Draft
{
    /// <summary>Asks <see cref="Insert"/> for a trip of the shipment's own.</summary>
    public const int NewTrip = -1;

    private readonly PathTree tree;
    private readonly Timetable timetable;
    private readonly Journal<int> firstOnLane;

    /// <summary>Trips released in a move are only reused after it, so undoing the move need only reset the count.</summary>
    private readonly int[] spare;
    private readonly List<int> released = [];
    private int spareCount;
    private int committedSpareCount;
    private double committedCost;

    public Draft(PathTree tree)
    {
        this.tree = tree;
        var seats = tree.Shipments.Length * tree.MaxLanes;
        Seats = new Journal<Seat>(seats + 1);
        Trips = new Journal<Trip>((2 * seats) + 1);
        firstOnLane = new Journal<int>(tree.Curves.Length);
        timetable = new Timetable(Trips, Seats);
        spare = new int[2 * seats];
        for (; spareCount < spare.Length; spareCount++)
            spare[spareCount] = spare.Length - spareCount;
        for (var seat = 0; seat <= seats; seat++)
            Seats.Edit(seat).Trip = -1;
        for (var lane = 0; lane < tree.Curves.Length; lane++)
            firstOnLane.Edit(lane) = -1;
        Commit();
    }

    public Journal<Trip> Trips { get; }

    public Journal<Seat> Seats { get; }

    public double Cost { get; private set; }

    public int FirstOnLane(int lane) => firstOnLane[lane];

    public int FirstSeat(int shipment) => shipment * tree.MaxLanes;

    /// <summary>The number of lanes on the shipment's path; 0 while it is out of the plan.</summary>
    public int Length(int shipment)
    {
        var length = 0;
        while (length < tree.MaxLanes && Seats[FirstSeat(shipment) + length].Trip >= 0)
            length++;
        return length;
    }

    public void Remove(ReadOnlySpan<int> shipments)
    {
        foreach (var shipment in shipments)
        {
            for (int seat = FirstSeat(shipment), end = seat + Length(shipment); seat < end; seat++)
                Vacate(seat, tree.Shipments[shipment].Load);
        }

        timetable.Loosen();
    }

    /// <summary>Seats a shipment on a trip for each step. False if they cannot be timed: the caller must then undo.</summary>
    public bool Insert(int shipment, ReadOnlySpan<int> steps, ReadOnlySpan<int> trips)
    {
        var first = FirstSeat(shipment);
        var (before, lead) = (Trip.Clock, tree.Shipments[shipment].Start);
        for (var i = 0; i < steps.Length; i++)
        {
            ref var step = ref tree.Steps[steps[i]];
            var index = trips[i] == NewTrip ? Open(step.Lane) : trips[i];
            ref var trip = ref Trips.Edit(index);
            ref var seat = ref Seats.Edit(first + i);
            (seat.Trip, seat.Step, seat.NextOnTrip, seat.Shipment) = (index, steps[i], trip.FirstSeat, shipment);
            (seat.Before, seat.Lead, seat.After, seat.Lag) = (before, lead, Trip.Clock, -step.Closes);
            if (i > 0)
            {
                ref var previous = ref Seats.Edit(first + i - 1);
                (previous.After, previous.Lag) = (index, lead);
            }

            (trip.FirstSeat, before, lead) = (first + i, index, step.Travel);
            Reload(ref trip, tree.Shipments[shipment].Load, step.Handling);
            if (!timetable.Await(seat))
                return false;
        }

        for (var i = steps.Length - 1; i >= 0; i--)
            timetable.Hurry(Seats[first + i]);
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
        Trips.Commit();
        Seats.Commit();
        firstOnLane.Commit();
        foreach (var trip in released)
            spare[spareCount++] = trip;
        released.Clear();
        (committedSpareCount, committedCost) = (spareCount, Cost);
    }

    public void Undo()
    {
        Trips.Undo();
        Seats.Undo();
        firstOnLane.Undo();
        released.Clear();
        (spareCount, Cost) = (committedSpareCount, committedCost);
    }

    /// <summary>The committed plan. Its cost is added up afresh, which clears the drift of many small edits.</summary>
    public Routing Snapshot()
    {
        var lastStep = new int[tree.Shipments.Length];
        var groups = new int[lastStep.Length][];
        var cost = 0.0;
        for (var k = 0; k < lastStep.Length; k++)
        {
            groups[k] = new int[Length(k)];
            for (var i = 0; i < groups[k].Length; i++)
            {
                ref readonly var seat = ref Seats[FirstSeat(k) + i];
                (groups[k][i], lastStep[k]) = (seat.Trip, seat.Step);
                cost += tree.Steps[seat.Step].Handling + (seat.NextOnTrip < 0 ? Trips[seat.Trip].Charge : 0);
            }
        }

        Cost = committedCost = cost;
        return new Routing(lastStep, groups, cost);
    }

    private int Open(int lane)
    {
        var index = spare[--spareCount];
        Trips.Edit(index) = new Trip
        {
            Lane = lane,
            Latest = Ticks.Endless,
            FirstSeat = -1,
            NextOnLane = firstOnLane[lane],
        };
        return firstOnLane.Edit(lane) = index;
    }

    private void Close(int index)
    {
        ref readonly var trip = ref Trips[index];
        var before = firstOnLane[trip.Lane];
        if (before == index)
        {
            firstOnLane.Edit(trip.Lane) = trip.NextOnLane;
        }
        else
        {
            while (Trips[before].NextOnLane != index)
                before = Trips[before].NextOnLane;
            Trips.Edit(before).NextOnLane = trip.NextOnLane;
        }

        released.Add(index);
    }

    private void Vacate(int index, long load)
    {
        var seat = Seats[index];
        ref var trip = ref Trips.Edit(seat.Trip);
        if (trip.FirstSeat == index)
        {
            trip.FirstSeat = seat.NextOnTrip;
        }
        else
        {
            var before = trip.FirstSeat;
            while (Seats[before].NextOnTrip != index)
                before = Seats[before].NextOnTrip;
            Seats.Edit(before).NextOnTrip = seat.NextOnTrip;
        }

        Seats.Edit(index).Trip = -1;
        Reload(ref trip, -load, -tree.Steps[seat.Step].Handling);
        if (trip.FirstSeat < 0)
            Close(seat.Trip);
        else
            timetable.Relieve(seat);
    }

    private void Reload(ref Trip trip, long load, double handling)
    {
        trip.Load += load;
        var charge = tree.Curves[trip.Lane].Price(trip.Load);
        Cost += charge - trip.Charge + handling;
        trip.Charge = charge;
    }
}
