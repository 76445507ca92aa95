namespace PlsNetDesign.Tours;

/// <summary>Strings timed runs into tours. At each terminal, the vehicle that has waited longest makes the next departure.</summary>
internal sealed class Rotation
{
    private readonly InstanceSpec spec;

    /// <summary>One for each vehicle of each run, in order of departure.</summary>
    private readonly FleetRun[] moves;

    /// <summary>By move: the next of its vehicle, or -1.</summary>
    private readonly int[] next;

    public Rotation(InstanceSpec spec, IEnumerable<FleetRun> runs)
    {
        this.spec = spec;
        moves = [.. runs.OrderBy(run => run.Depart).SelectMany(run => Enumerable.Repeat(run, run.Vehicles))];
        next = new int[moves.Length];
        Array.Fill(next, -1);

        var arrivals = moves.Select(
            (move, i) => new Event(move.Link.To, Repeats.stated(spec, move.Free), Vehicles: 1, i)
        );
        var departures = moves.Select((move, i) => new Event(move.Link.From, move.Depart, Vehicles: -1, i));
        foreach (var events in arrivals.Concat(departures).OrderBy(own => own.Time).GroupBy(own => own.Terminal))
            Link([.. events]);
    }

    public List<Tour> Tours()
    {
        var hasPrevious = next.ToHashSet();
        var isTaken = new bool[moves.Length];
        var tours = new List<Tour>();
        foreach (var first in Enumerable.Range(0, moves.Length).OrderBy(hasPrevious.Contains))
        {
            if (!isTaken[first])
                tours.Add(TourFrom(first, isTaken));
        }
        return [.. tours.OrderBy(tour => tour.Fleet, StringComparer.Ordinal)];
    }

    /// <summary>A repeating plan is linked from the moment at which the terminal has the fewest vehicles, so that none is lacking.</summary>
    private void Link(Event[] events)
    {
        var start = 0;
        var stock = 0;
        var least = 0;
        for (var i = 0; i < events.Length && spec.RepeatEvery is not null; i++)
        {
            stock += events[i].Vehicles;
            if (stock < least)
            {
                least = stock;
                start = i + 1;
            }
        }

        var waiting = new Queue<int>();
        foreach (var own in events[start..].Concat(events[..start]))
        {
            if (own.Vehicles > 0)
                waiting.Enqueue(own.Move);
            else if (waiting.TryDequeue(out var arrived))
                next[arrived] = own.Move;
        }
    }

    private Tour TourFrom(int first, bool[] isTaken)
    {
        var own = new List<TourMove>();
        var free = moves[first].Depart;
        for (var i = first; i >= 0 && !isTaken[i]; i = next[i])
        {
            var depart = Ticks.trim(moves[i].Depart + Repeats.shift(spec, moves[i].Depart, free));
            own.Add(
                moves[i].Dispatch == FleetRun.Empty
                    ? TourMove.Empty(moves[i].Lane.Id, depart)
                    : TourMove.Loaded(moves[i].Dispatch, depart)
            );
            free = TourChecks.freeAfter(moves[i].Lane, depart);
            isTaken[i] = true;
        }
        var periods = Repeats.shift(spec, moves[first].Depart, free) / spec.RepeatEvery ?? 1;
        return new Tour(moves[first].Lane.Fleet, Math.Max(1, (int)Math.Round(periods)), own);
    }

    private readonly record struct Event(int Terminal, decimal Time, int Vehicles, int Move);
}
