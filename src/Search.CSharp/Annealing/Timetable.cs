namespace PlsNetDesign.Search;

/// <summary>
/// Keeps every trip's earliest and latest departure exact as shipments come and go.
/// A shipment makes each of its trips wait for the one before, so a change spreads through the trips' graph.
/// </summary>
internal sealed class Timetable(PathTree tree, Journal<Trip> trips, Journal<Seat> seats)
{
    private readonly Stack<int> pending = new();
    private readonly List<int> relieved = [];

    /// <summary>Notes that a trip lost a shipment, for the next <see cref="Loosen"/>.</summary>
    public void Relieved(int trip) => relieved.Add(trip);

    /// <summary>Widens the windows that the shipments just removed had narrowed.</summary>
    public void Loosen()
    {
        foreach (var trip in relieved)
        {
            for (pending.Push(trip); pending.TryPop(out var next); )
                RecomputeEarliest(next);
            for (pending.Push(trip); pending.TryPop(out var next); )
                RecomputeLatest(next);
        }

        relieved.Clear();
    }

    /// <summary>Makes a seat's trip wait for its shipment. False if that makes someone late, or closes a cycle.</summary>
    public bool Await(int seat)
    {
        ref var step = ref tree.Steps[seats[seat].Step];
        var previous = step.Depth == 0 ? -1 : seats[seat - 1].Trip;
        var feasible = Delay(seats[seat].Trip, Ready(seat));
        while (feasible && pending.TryPop(out var trip))
        {
            feasible = trip != previous;
            for (var s = trips[trip].FirstSeat; feasible && s >= 0; s = seats[s].NextOnTrip)
            {
                ref var taken = ref tree.Steps[seats[s].Step];
                if (!taken.IsLast && seats[s + 1].Trip >= 0)
                    feasible = Delay(seats[s + 1].Trip, trips[trip].Earliest + taken.Travel);
            }
        }

        pending.Clear();
        return feasible && trips[seats[seat].Trip].Earliest <= step.Closes;
    }

    /// <summary>Brings latest departures forward for a shipment whose seats have all been awaited.</summary>
    public void Hurry(int firstSeat, int count)
    {
        for (var seat = firstSeat + count - 1; seat >= firstSeat; seat--)
        {
            for (Advance(seats[seat].Trip, Due(seat)); pending.TryPop(out var trip); )
            {
                for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
                {
                    if (tree.Steps[seats[s].Step].Depth > 0)
                        Advance(seats[s - 1].Trip, trips[trip].Latest - tree.Steps[seats[s - 1].Step].Travel);
                }
            }
        }
    }

    private long Ready(int seat) =>
        tree.Steps[seats[seat].Step].Depth == 0
            ? tree.Shipments[seat / tree.MaxLanes].Start
            : trips[seats[seat - 1].Trip].Earliest + tree.Steps[seats[seat - 1].Step].Travel;

    private long Due(int seat)
    {
        ref var step = ref tree.Steps[seats[seat].Step];
        return step.IsLast ? step.Closes : trips[seats[seat + 1].Trip].Latest - step.Travel;
    }

    private bool Delay(int trip, long time)
    {
        if (time > trips[trip].Earliest)
        {
            trips.Edit(trip).Earliest = time;
            pending.Push(trip);
        }

        return time <= trips[trip].Latest;
    }

    private void Advance(int trip, long time)
    {
        if (time < trips[trip].Latest)
        {
            trips.Edit(trip).Latest = time;
            pending.Push(trip);
        }
    }

    private void RecomputeEarliest(int trip)
    {
        var earliest = 0L;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
            earliest = Math.Max(earliest, Ready(s));
        if (earliest == trips[trip].Earliest)
            return;
        trips.Edit(trip).Earliest = earliest;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
        {
            if (!tree.Steps[seats[s].Step].IsLast)
                pending.Push(seats[s + 1].Trip);
        }
    }

    private void RecomputeLatest(int trip)
    {
        var latest = Ticks.Endless;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
            latest = Math.Min(latest, Due(s));
        if (latest == trips[trip].Latest)
            return;
        trips.Edit(trip).Latest = latest;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
        {
            if (tree.Steps[seats[s].Step].Depth > 0)
                pending.Push(seats[s - 1].Trip);
        }
    }
}
