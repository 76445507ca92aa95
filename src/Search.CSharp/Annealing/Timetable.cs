namespace PlsNetDesign.Search;

/// <summary>
/// Keeps every trip's earliest and latest departure exact as shipments come and go.
/// A shipment makes each of its trips wait for the one before, so a change spreads through the trips' graph.
/// </summary>
internal sealed class Timetable(Journal<Trip> trips, Journal<Seat> seats)
{
    /// <summary>Trips whose earliest departure has changed, or may.</summary>
    private readonly Stack<int> forward = new();

    /// <summary>Likewise for the latest departure.</summary>
    private readonly Stack<int> backward = new();

    /// <summary>Notes that a seat was given up, for the next <see cref="Loosen"/>.</summary>
    public void Relieve(in Seat seat)
    {
        ref readonly var trip = ref trips[seat.Trip];
        if (Ready(seat) == trip.Earliest)
            forward.Push(seat.Trip);
        if (Due(seat) == trip.Latest)
            backward.Push(seat.Trip);
    }

    /// <summary>Widens the windows that the shipments just removed had narrowed.</summary>
    public void Loosen()
    {
        while (forward.TryPop(out var trip))
            RecomputeEarliest(trip);
        while (backward.TryPop(out var trip))
            RecomputeLatest(trip);
    }

    /// <summary>Makes a seat's trip wait for its shipment. False if that makes someone late, or closes a cycle.</summary>
    public bool Await(in Seat seat)
    {
        var feasible = Delay(seat.Trip, Ready(seat));
        while (feasible && forward.TryPop(out var trip))
        {
            feasible = trip != seat.Before;
            for (var s = trips[trip].FirstSeat; feasible && s >= 0; s = seats[s].NextOnTrip)
                feasible = Delay(seats[s].After, trips[trip].Earliest + seats[s].Lag);
        }

        forward.Clear();
        return feasible && trips[seat.Trip].Earliest <= Due(seat);
    }

    /// <summary>Brings latest departures forward for a seat. All its shipment's seats must have been awaited.</summary>
    public void Hurry(in Seat seat)
    {
        for (Advance(seat.Trip, Due(seat)); backward.TryPop(out var trip); )
        {
            for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
                Advance(seats[s].Before, trips[trip].Latest - seats[s].Lead);
        }
    }

    private long Ready(in Seat seat) => trips[seat.Before].Earliest + seat.Lead;

    private long Due(in Seat seat) => trips[seat.After].Latest - seat.Lag;

    private bool Delay(int trip, long time)
    {
        if (time <= trips[trip].Earliest)
            return true;
        if (time > trips[trip].Latest)
            return false;
        trips.Edit(trip).Earliest = time;
        forward.Push(trip);
        return true;
    }

    private void Advance(int trip, long time)
    {
        if (time < trips[trip].Latest)
        {
            trips.Edit(trip).Latest = time;
            backward.Push(trip);
        }
    }

    private void RecomputeEarliest(int trip)
    {
        var (earliest, was) = (0L, trips[trip].Earliest);
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
            earliest = Math.Max(earliest, Ready(seats[s]));
        if (earliest == was)
            return;
        trips.Edit(trip).Earliest = earliest;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
        {
            ref readonly var seat = ref seats[s];
            if (was + seat.Lag == trips[seat.After].Earliest && seat.After != Trip.Clock)
                forward.Push(seat.After);
        }
    }

    private void RecomputeLatest(int trip)
    {
        var (latest, was) = (Ticks.Endless, trips[trip].Latest);
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
            latest = Math.Min(latest, Due(seats[s]));
        if (latest == was)
            return;
        trips.Edit(trip).Latest = latest;
        for (var s = trips[trip].FirstSeat; s >= 0; s = seats[s].NextOnTrip)
        {
            ref readonly var seat = ref seats[s];
            if (was - seat.Lead == trips[seat.Before].Latest && seat.Before != Trip.Clock)
                backward.Push(seat.Before);
        }
    }
}
