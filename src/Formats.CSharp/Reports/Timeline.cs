using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>A plan over time: each lane's dispatches, and what arrives at and leaves each terminal.</summary>
internal sealed class Timeline(CheckedPlan plan, PlanTables tables, IReadOnlyDictionary<PricedDispatch, int> numbers)
{
    /// <summary>In percent of the width, so that a short trip can be seen.</summary>
    private const double ShortestBar = 0.4;
    private const int Bins = 100;

    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly decimal start = plan.Dispatches.Min(d => (decimal?)d.Depart) ?? 0;
    private readonly decimal end = plan.Dispatches.Max(d => (decimal?)d.Arrive) ?? 0;

    /// <summary>A bar for each dispatch, from departure to arrival. A lane has as many tracks as keep its bars apart.</summary>
    public Markup Lanes()
    {
        Markup Row(Lane lane)
        {
            var tracks = new List<double>();
            var bars = new List<Markup>();
            foreach (var d in tables.On(lane))
            {
                var left = Math.Round(Percent(d.Depart), 2);
                var width = Math.Round(Math.Max(ShortestBar, Percent(d.Arrive) - Percent(d.Depart)), 2);
                var track = tracks.FindIndex(taken => taken <= left) is >= 0 and var free ? free : tracks.Count;
                if (track == tracks.Count)
                    tracks.Add(0);
                tracks[track] = left + width;
                bars.Add(
                    $"""<i class="{(d.Shipments.Count > 1 ? "shared" : "alone")}" style="left:{left}%;width:{width}%;--track:{track}" data-dispatch="{numbers[d]}" title="{ReportPage.Describe(d, spec)}"></i>"""
                );
            }

            return $"""<div class="lane" style="--tracks:{tracks.Count}" {ReportPage.Ends(lane)}><b title="{Page.Named(lane.From)} to {Page.Named(lane.To)}">{lane.Id}</b><span>{bars}</span></div>""";
        }

        return plan.Dispatches.Count == 0
            ? Markup.Of($"<p>Nothing is dispatched.</p>")
            : Markup.Of(
                $"""
                <div id="timeline" tabindex="0" role="region" aria-label="Dispatches over time">{Axis()}{tables.UsedLanes.Where(
                    lane => tables.On(lane).Any()
                ).Select(Row)}</div>
                <p class="hint">Dark bars carry several shipments, and light bars one. The heaviest lanes come first.</p>
                """
            );
    }

    /// <summary>A chart for each terminal, of which the script shows one.</summary>
    public Markup Terminals()
    {
        Markup Chart(Terminal t)
        {
            var arriving = plan.Network.LanesInto(t).SelectMany(tables.On).ToList();
            var leaving = plan.Network.LanesOut(t).SelectMany(tables.On).ToList();
            var into = Loads(arriving, d => d.Arrive);
            var outOf = Loads(leaving, d => d.Depart);
            var most = into.Concat(outOf).Select(bin => bin.Value).Append(1e-9).Max();
            IEnumerable<Markup> Bars(Dictionary<int, double> loads, int sign) =>
                loads.Select(bin => Markup.Of($"M{bin.Key + 0.5} 50v{sign * Math.Max(1, 48 * bin.Value / most)}"));
            var hours = t.Spec.Conditions.Hours is null ? "It never closes." : "Grey is closed.";
            return $"""
                <template id="terminal-{t.Index}"><p><b>{Page.Named(
                    t
                )}</b>: {arriving.Count} dispatches arrive, and {leaving.Count} leave.</p>
                {Axis()}<div class="flows"><b><u>Arrives</u><u>Leaves</u></b><svg viewBox="0 0 {Bins} 100" preserveAspectRatio="none" role="img" aria-label="Loads at {t.Id} over time">
                <path class="closed" d="{Closed(t)}"/><path class="arrives" d="{Bars(
                    into,
                    -1
                )}"/><path class="leaves" d="{Bars(outOf, 1)}"/></svg></div>
                <p class="hint">The longest bar is a load of {Figures.Format(
                    most,
                    "#,0.##"
                )} {spec.Units.Size}. {hours}</p></template>
                """;
        }

        return $"""<div id="flows" aria-live="polite"></div>{tables.UsedTerminals.Select(Chart)}""";
    }

    private double Percent(decimal time) => (double)(100 * (time - start) / (end > start ? end - start : 1));

    private Dictionary<int, double> Loads(List<PricedDispatch> dispatches, Func<PricedDispatch, decimal> time) =>
        dispatches
            .AggregateBy(
                d => Math.Min(Bins - 1, (int)(Percent(time(d)) * Bins / 100)),
                0.0,
                (total, d) => total + (double)d.Load
            )
            .ToDictionary();

    private IEnumerable<Markup> Closed(Terminal terminal)
    {
        var clock = plan.Network.Clock;
        if (new Calendars(spec, clock).Of(terminal.Spec.Conditions.Hours) is not { } hours)
            yield break;

        var from = 0.0;
        foreach (var (opens, closes) in hours.Within(clock.Up(start), clock.Up(end)))
        {
            // Gaps too short to see would only swell the page.
            if (Percent(clock.Time(opens)) - from > 0.05)
                yield return $"M{from} 0V100H{Percent(clock.Time(opens))}V0z";
            from = Percent(clock.Time(closes));
        }

        yield return $"M{from} 0V100H100V0z";
    }

    private Markup Axis()
    {
        string Label(decimal time) =>
            Calendar.toDate(spec, time) is { } date
                ? date.ToString(
                    date.TimeOfDay == TimeSpan.Zero ? "ddd d MMM" : "ddd HH:mm",
                    System.Globalization.CultureInfo.InvariantCulture
                )
                : Calendar.show(spec, time);
        var ticks = Marks(spec, (double)start, (double)end)
            .Select(tick => Markup.Of($"""<em style="left:{Percent((decimal)tick)}%">{Label((decimal)tick)}</em>"""));
        return $"""<div class="axis"><b>{(spec.TimeZero is null ? spec.Units.Time : "")}</b><span>{ticks}</span></div>""";
    }

    /// <summary>Round numbers, or on a calendar whole hours and days.</summary>
    private static IEnumerable<double> Marks(InstanceSpec spec, double start, double end)
    {
        if (spec.TimeZero is null)
            return Chart.Ticks((start, end));
        var hour = 3600 / (double)Calendar.secondsIn(spec.Units.Time);
        var rough = (end - start) / 6 / hour;
        var hours = rough > 12 ? 24 * Math.Ceiling(rough / 24) : Array.Find<double>([1, 2, 3, 6, 12], h => h >= rough);
        var step = hour * hours;
        return Enumerable
            .Range(0, 8)
            .Select(i => (Math.Ceiling(start / step) + i) * step)
            .TakeWhile(tick => tick <= end - (step / 2));
    }
}
