using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>A plan over time: each lane's dispatches, and what arrives at and leaves each terminal.</summary>
internal sealed class Timeline(CheckedPlan plan, PlanTables tables, IReadOnlyDictionary<PricedDispatch, int> numbers)
{
    private const int Bins = 100;

    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly TimeAxis axis = new(plan, plan.Dispatches.Select(d => (d.Depart, d.Arrive)));

    /// <summary>A bar for each dispatch, from departure to arrival. A lane has as many tracks as keep its bars apart.</summary>
    public Markup Lanes()
    {
        Markup Row(Lane lane)
        {
            var tracks = new List<double>();
            var bars = new List<Markup>();
            var parts = tables
                .On(lane)
                .SelectMany(d => axis.Bars(d.Depart, lane.Spec.Time), (d, bar) => (d, bar.Left, bar.Width));
            foreach (var (d, left, width) in parts.OrderBy(part => part.Left))
            {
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
                <div id="timeline" tabindex="0" role="region" aria-label="Dispatches over time">{axis.Draw(axis.Zone)}{tables.UsedLanes.Where(
                    lane => tables.On(lane).Any()
                ).Select(Row)}</div>
                <p class="hint">Dark bars carry several shipments, and light bars one. The heaviest lanes come first.{axis.Hint}</p>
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
                {axis.Draw(t.Zone)}<div class="flows"><b><u>Arrives</u><u>Leaves</u></b><svg viewBox="0 0 {Bins} 100" preserveAspectRatio="none" role="img" aria-label="Loads at {t.Id} over time">
                <path class="closed" d="{Closed(t)}"/><path class="arrives" d="{Bars(
                    into,
                    -1
                )}"/><path class="leaves" d="{Bars(outOf, 1)}"/></svg></div>
                <p class="hint">The longest bar is a load of {Figures.Format(
                    most,
                    "#,0.##"
                )} {spec.Units.Size}. {hours}{(Calendar.hasZones(spec) ? $" Times are in {t.Zone ?? "UTC"}." : "")}</p></template>
                """;
        }

        return $"""<div id="flows" aria-live="polite"></div>{tables.UsedTerminals.Select(Chart)}""";
    }

    private Dictionary<int, double> Loads(List<PricedDispatch> dispatches, Func<PricedDispatch, decimal> time) =>
        dispatches
            .AggregateBy(
                d => Math.Min(Bins - 1, (int)(axis.Percent(axis.Wrapped(time(d))) * Bins / 100)),
                0.0,
                (total, d) => total + (double)d.Load
            )
            .ToDictionary();

    private IEnumerable<Markup> Closed(Terminal terminal)
    {
        var clock = plan.Network.Clock;
        if (new Calendars(spec, clock).Of(terminal.Spec.Conditions.Hours) is not { } hours)
            yield break;

        // Hours are written out from the first release on, so a repeating plan shows them in a period after that.
        var shift = Repeats.shift(spec, axis.Start, clock.Zero);
        double Percent(long ticks) => axis.Percent(clock.Time(ticks) - shift);
        var from = 0.0;
        foreach (var (opens, closes) in hours.Within(clock.Up(axis.Start + shift), clock.Up(axis.End + shift)))
        {
            // Gaps too short to see would only swell the page.
            if (Percent(opens) - from > 0.05)
                yield return $"M{from} 0V100H{Percent(opens)}V0z";
            from = Percent(closes);
        }
        yield return $"M{from} 0V100H100V0z";
    }
}
