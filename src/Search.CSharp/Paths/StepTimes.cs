using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>When a step can leave, and when its freight is ready again. Without calendars that is plain addition.</summary>
internal readonly struct StepTimes(Network network)
{
    /// <summary>By lane; null if no lane has a calendar.</summary>
    public LaneTimes[]? Calendars { get; } =
        network.Graph.HasCalendars ? [.. network.Lanes.Select(lane => lane.Times)] : null;

    /// <summary>The first departure at or after a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Leave(in Step step, long time) => Calendars is null ? time : Calendars[step.Lane].Leave(time);

    /// <summary>When a departure's freight can go on, or is delivered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long After(in Step step, long depart) =>
        Calendars is null ? depart + step.Travel
        : step.IsLast ? Calendars[step.Lane].Unloaded(depart)
        : Math.Max(depart + step.Travel, Calendars[step.Lane].Ready(depart));

    /// <summary>The last departure after which that is by some time.</summary>
    public long Before(in Step step, long time) =>
        Calendars is null ? time - step.Travel
        : step.IsLast ? Calendars[step.Lane].LastUnloadedBy(time)
        : Calendars[step.Lane].LastReadyBy(time, step.Travel);
}
