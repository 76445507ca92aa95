using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.TimeZones;

namespace PlsNetDesign.Formats;

/// <summary>Turns wall-clock times into UTC.</summary>
/// <param name="fixedAt">In a repeating plan, the moment whose offsets hold throughout. Otherwise null.</param>
internal sealed partial class LocalTimes(DateTime? fixedAt)
{
    /// <summary>Parts a zone's name from the end of a time, as in "16:00 CST". The terminal's own zone may be null.</summary>
    public static (Cell Time, string? Zone) Split(Cell cell, string? own)
    {
        if (cell.Verbatim is null || Suffix().Match(cell.Optional?.Text() ?? "") is not { Success: true } match)
            return (cell, null);
        var name = match.Groups["zone"].Value;
        return IsNameIn(own, name) || Zones.find(name) is not null
            ? (cell.Reading(match.Groups["time"].Value), name)
            : (cell, null);
    }

    /// <summary>The offsets that a zone has from one moment until another.</summary>
    public ZoneInterval[] Intervals(string zone, DateTime from, DateTime until) =>
        fixedAt is { } moment
            ? [Zones.find(zone).GetZoneInterval(Zones.instantOf(moment))]
            : [.. Zones.find(zone).GetZoneIntervals(Zones.instantOf(from), Zones.instantOf(until))];

    /// <summary>A zone that the cell states wins over its terminal's. Without either, the time stays as it is.</summary>
    public DateTime ToUtc(Cell cell, DateTime local, string? own, string? stated)
    {
        var zone = stated is null || IsNameIn(own, stated) ? own : stated;
        if (zone is null || local.Kind == DateTimeKind.Utc || local.Year is < 2 or > 9998)
            return local;

        var readings = Readings(zone, local);
        var named = Array.FindAll(readings, interval => interval.Name == stated);
        if (readings is [])
            cell.Report(
                $"{Calendar.format(local)} is skipped in {zone}, where the clocks go forward. Give a time before or after that."
            );
        else if (readings is [var early, var late] && named is not [_])
            cell.Report(
                $"{Calendar.format(local)} occurs twice in {zone}, where the clocks go back. Add {Zones.showOffset(early.WallOffset)} or {Zones.showOffset(late.WallOffset)}."
            );
        var offset = named.Concat(readings).FirstOrDefault()?.WallOffset ?? Offset.Zero;
        return DateTime.SpecifyKind(local - offset.ToTimeSpan(), DateTimeKind.Utc);
    }

    /// <summary>For hours, which recur: a skipped time is the moment of the change, and one that occurs twice is its first.</summary>
    public (DateTime Utc, bool IsCertain) Nearest(DateTime local, string zone)
    {
        var readings = Readings(zone, local);
        return readings is [var first, ..]
            ? (local - first.WallOffset.ToTimeSpan(), readings.Length == 1)
            : (Zones.find(zone).MapLocal(LocalDateTime.FromDateTime(local)).LateInterval.Start.ToDateTimeUtc(), false);
    }

    /// <summary>The wall clock of a zone, which may be null, at a moment.</summary>
    public DateTime ToLocal(DateTime utc, string? zone) =>
        DateTime.SpecifyKind(
            zone is null ? utc : utc + Zones.find(zone).GetUtcOffset(Zones.instantOf(fixedAt ?? utc)).ToTimeSpan(),
            DateTimeKind.Unspecified
        );

    /// <summary>Whether a zone calls one of its offsets so. Such names are not unique in the world.</summary>
    private static bool IsNameIn(string? zone, string name) =>
        zone is not null
        && Zones
            .find(zone)
            .GetZoneIntervals(Instant.FromUtc(2020, 1, 1, 0, 0), Instant.FromUtc(2031, 1, 1, 0, 0))
            .Any(interval => interval.Name == name);

    private ZoneInterval[] Readings(string zone, DateTime local)
    {
        if (fixedAt is not null)
            return Intervals(zone, local, local);
        var mapping = Zones.find(zone).MapLocal(LocalDateTime.FromDateTime(local));
        return [.. new[] { mapping.EarlyInterval, mapping.LateInterval }.Take(mapping.Count)];
    }

    [GeneratedRegex(
        @"^(?<time>.*(?:[0-9]|[AaPp][Mm]))\s+(?<zone>UTC[+-][0-9:]{1,5}|(?![AP]M$)[A-Z][A-Za-z]{1,4}|[A-Z]\w+/[\w/+-]+)$"
    )]
    private static partial Regex Suffix();
}
