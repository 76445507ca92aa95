namespace PlsNetDesign.Tours;

/// <summary>The arrivals and departures of one fleet at one terminal, in order of their phase.</summary>
internal sealed class Yard(long length)
{
    /// <summary>A stretch with one vehicle more in the yard counts for this share of one with none.</summary>
    private const double Damping = 0.15;

    /// <summary>The tightness of a yard that is never empty. With its weight, it keeps the tie-breaker below one vehicle.</summary>
    private const double LeastTightness = 0.01;
    private const double TightnessWeight = 0.2;

    private static readonly double[] Shares = [.. Enumerable.Range(0, 4).Select(stock => Math.Pow(Damping, stock))];

    /// <summary>An arrival comes before a departure with the same phase.</summary>
    private readonly List<(long Phase, int Leaving)> events = [];

    public int Count => events.Count;

    public long PhaseAt(int place) => events[place].Phase;

    /// <summary>Vehicles that arrive are counted below 0.</summary>
    public void Add(long phase, int leaving)
    {
        var found = events.BinarySearch((phase, leaving));
        events.Insert(found >= 0 ? found : ~found, (phase, leaving));
    }

    public void Move(long from, long to, int leaving)
    {
        events.RemoveAt(events.BinarySearch((from, leaving)));
        Add(to, leaving);
    }

    /// <summary>
    /// The vehicles that must stand here at phase 0, and a tie-breaker: the less time the yard is empty or nearly so, the
    /// closer it is to sparing a vehicle.
    /// </summary>
    public (int Vehicles, double Energy) Rate()
    {
        var all = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(events);
        var shortfall = 0;
        var deepest = 0;
        foreach (var (_, leaving) in all)
        {
            shortfall += leaving;
            deepest = Math.Max(deepest, shortfall);
        }

        var tight = 0.0;
        var since = all.IsEmpty ? 0 : all[^1].Phase - length;
        foreach (var (phase, leaving) in all)
        {
            tight += deepest - shortfall < Shares.Length ? (phase - since) * Shares[deepest - shortfall] : 0;
            shortfall += leaving;
            since = phase;
        }
        return (deepest, deepest + (TightnessWeight * Math.Log(LeastTightness + (tight / length))));
    }
}
