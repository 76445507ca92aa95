namespace PlsNetDesign.Formats;

/// <summary>Moves hours from a terminal's wall clock to the instance's clock. Times are seconds from time zero.</summary>
internal sealed class LocalHours(LocalTimes local, DateTime zero, DateTime lastDay)
{
    /// <summary>Around a change of the clocks, hours are written out window by window, up to so many.</summary>
    private const int MostWindows = 100_000;

    /// <summary>No zone is so far from UTC.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromDays(2);

    /// <summary>The zone's offset in seconds, or null if it changes within the horizon.</summary>
    public int? OffsetOf(string zone) =>
        local.Intervals(zone, zero - Margin, lastDay < DateTime.MaxValue - Margin ? lastDay + Margin : lastDay)
            is [var only]
            ? only.WallOffset.Seconds
            : null;

    public StatedHours OnClock(StatedHours hours, string zone, Cell cell)
    {
        if (OffsetOf(zone) is { } offset)
            return hours with { Windows = hours.Windows.ConvertAll(w => (w.Opens - offset, w.Closes - offset)) };

        var first = -(decimal)Margin.TotalSeconds;
        var last = (decimal)(lastDay - zero + Margin).TotalSeconds;
        var windows = hours
            .Windows.SelectMany(w => Occurrences(w, hours.Every, first, last))
            .Take(MostWindows + 1)
            .ToList();
        if (windows.Count > MostWindows)
        {
            cell.Report(
                $"Local hours are written out until the last due time, which takes over {Figures.Count(MostWindows)} windows. Bring it closer."
            );
            return hours;
        }

        decimal Utc(decimal seconds)
        {
            var time = zero.AddSeconds((double)Math.Clamp(seconds, first, last));
            var (utc, isCertain) = local.Nearest(time, zone);
            if (!isCertain)
                cell.Warn(
                    $"The clocks change in {zone} around {Calendar.format(time)}, so that time is read as {Calendar.format(utc)} UTC. To be sure, give that date hours of its own.",
                    "change"
                );
            return (utc - zero).Ticks / 1e7m;
        }
        return hours with
        {
            Windows = windows is [] ? [(first, first)] : windows.ConvertAll(w => (Utc(w.Opens), Utc(w.Closes))),
            Every = null,
        };
    }

    private static IEnumerable<(decimal Opens, decimal Closes)> Occurrences(
        (decimal Opens, decimal Closes) window,
        decimal? every,
        decimal first,
        decimal last
    )
    {
        if (every is not (> 0 and var period))
        {
            yield return window;
            yield break;
        }
        for (
            var shift = Math.Ceiling((first - window.Closes) / period) * period;
            window.Opens + shift <= last;
            shift += period
        )
            yield return (window.Opens + shift, window.Closes + shift);
    }
}
