using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>When an arc can leave, and when its freight is ready again. Without calendars that is plain addition.</summary>
internal readonly struct ArcTimes(Network network)
{
    /// <summary>By lane; null if no lane has a calendar.</summary>
    public LaneTimes[]? Calendars { get; } =
        network.Graph.HasCalendars ? [.. network.Lanes.Select(lane => lane.Times)] : null;

    /// <summary>The first departure at or after a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Leave(in Arc arc, long time) => Calendars is null ? time : Calendars[arc.Lane].Leave(time);

    /// <summary>When a departure's freight can go on, or is delivered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long After(in Arc arc, long depart) =>
        Calendars is null ? depart + arc.Travel
        : arc.IsLast ? Calendars[arc.Lane].Unloaded(depart)
        : Math.Max(depart + arc.Travel, Calendars[arc.Lane].Ready(depart));

    /// <summary>The latest departure on the arc for which the freight is ready to go on, or is delivered, by some time.</summary>
    public long Before(in Arc arc, long time) =>
        Calendars is null ? time - arc.Travel
        : arc.IsLast ? Calendars[arc.Lane].LastUnloadedBy(time)
        : Calendars[arc.Lane].LastReadyBy(time, arc.Travel);
}
