using PlsNetDesign.Modelling;

namespace PlsNetDesign;

/// <summary>How to put a plan on vehicles. Every property has a default.</summary>
public sealed record TourOptions
{
    /// <summary>Whether every dispatch must keep its time. The count of vehicles is then the least possible.</summary>
    public bool KeepTimes { get; init; }

    /// <summary>Wall time for moving departures. The default is 20 seconds, and a small plan takes less.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>The present time. No dispatch moves out of the past or into it. By default it is that of the solve.</summary>
    public decimal? Now { get; init; }

    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Rules that the plan must still meet, beside the instance's own.</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];
}
