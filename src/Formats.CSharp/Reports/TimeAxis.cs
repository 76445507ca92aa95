using System.Globalization;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>The time that a report's timelines span: from the first departure to the last arrival, or one period.</summary>
internal sealed class TimeAxis
{
    /// <summary>In percent of the width, so that a short trip can be seen.</summary>
    private const double ShortestBar = 0.4;

    private readonly InstanceSpec spec;

    public TimeAxis(CheckedPlan plan, IEnumerable<(decimal Depart, decimal Arrive)> trips)
    {
        spec = plan.Network.Instance.Spec;
        Zone = plan
            .Network.Terminals.CountBy(t => t.Zone ?? "")
            .OrderByDescending(zone => zone.Value)
            .FirstOrDefault()
            .Key?.IfAny();
        Start = spec.RepeatEvery is null ? trips.Min(trip => (decimal?)trip.Depart) ?? 0 : -OffsetAt(Zone, 0);
        End = Start + spec.RepeatEvery ?? trips.Max(trip => (decimal?)trip.Arrive) ?? 0;
    }

    /// <summary>The zone of most terminals, which the labels are in; or null.</summary>
    public string? Zone { get; }

    public decimal Start { get; }

    public decimal End { get; }

    public string Hint =>
        (spec.RepeatEvery is null ? "" : " The plan repeats, so a bar that runs off the right goes on at the left.")
        + (Calendar.hasZones(spec) ? $" The axis is in {Zone ?? "UTC"}, and each bar's tip gives local time." : "");

    public double Percent(decimal time) => (double)(100 * (time - Start) / (End > Start ? End - Start : 1));

    /// <summary>In a repeating plan, the occurrence of a time that lies on the axis.</summary>
    public decimal Wrapped(decimal time) => time + Repeats.shift(spec, time, Start);

    /// <summary>A trip's left edge and width in percent. If it wraps round, a second part follows.</summary>
    public (double Left, double Width)[] Bars(decimal depart, decimal duration)
    {
        var left = Math.Round(Percent(Wrapped(depart)), 2);
        var width = Math.Round(Math.Max(ShortestBar, Percent(Start + duration)), 2);
        return spec.RepeatEvery is null || left + width <= 100
            ? [(left, width)]
            : [(left, 100 - left), (0, Math.Min(100, left + width - 100))];
    }

    /// <summary>With labels in a zone, which may be null.</summary>
    public Markup Draw(string? zone)
    {
        var ticks = Marks(zone)
            .Select(tick => Markup.Of($"""<em style="left:{Percent(tick)}%">{Label(zone, tick)}</em>"""));
        return $"""<div class="axis"><b>{(spec.TimeZero is null ? spec.Units.Time : "")}</b><span>{ticks}</span></div>""";
    }

    private decimal OffsetAt(string? zone, decimal time) =>
        Calendar.toLocal(spec, zone, time) is { } local ? Calendar.ofDate(spec, local) - time : 0;

    private string Label(string? zone, decimal time)
    {
        if (Calendar.toLocal(spec, zone, time) is not { } date)
            return Calendar.show(spec, time);
        var isMidnight = date.TimeOfDay == TimeSpan.Zero;
        return Calendar.daysInPeriod(spec) switch
        {
            0 => date.ToString(isMidnight ? "ddd d MMM" : "ddd HH:mm", CultureInfo.InvariantCulture),
            1 => Calendar.clock(date),
            _ => Calendar.dayName(spec, Calendar.dayInPeriod(spec, date))
                + (isMidnight ? "" : " " + Calendar.clock(date)),
        };
    }

    /// <summary>Round numbers, or on a calendar whole hours and days.</summary>
    private IEnumerable<decimal> Marks(string? zone)
    {
        if (spec.TimeZero is null)
            return Chart.Ticks(((double)Start, (double)End)).Select(tick => (decimal)tick);
        var hour = 3600 / Calendar.secondsIn(spec.Units.Time);
        var rough = (End - Start) / 7 / hour;
        var hours = rough > 12 ? 24 * Math.Ceiling(rough / 24) : Array.Find<decimal>([1, 2, 3, 6, 12], h => h >= rough);
        var step = hour * hours;
        var first = Math.Ceiling((Start + OffsetAt(zone, Start)) / step);
        return Enumerable
            .Range(0, 8)
            .Select(i => (first + i) * step)
            .Select(local => local - OffsetAt(zone, local))
            .TakeWhile(tick => tick <= End - (step / 2));
    }
}
