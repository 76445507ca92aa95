namespace PlsNetDesign.Reports;

/// <summary>A row for each lane, and on it a bar for each dispatch from departure to arrival.</summary>
internal static class Timeline
{
    public static Markup Draw(
        CheckedPlan plan,
        IReadOnlyList<IGrouping<Lane, PricedDispatch>> lanes,
        IReadOnlyDictionary<PricedDispatch, int> numbers
    )
    {
        if (lanes.Count == 0)
            return $"<p>Nothing is dispatched.</p>";
        var spec = plan.Network.Instance.Spec;
        var (start, end) = (plan.Dispatches.Min(d => d.Depart), plan.Dispatches.Max(d => d.Arrive));
        double Percent(decimal span) => (double)(100 * span / (end > start ? end - start : 1));
        Markup Bar(PricedDispatch d) =>
            $"""<i class="{(d.Shipments.Count > 1 ? "shared" : "alone")}" style="left:{Percent(d.Depart - start)}%;width:{Percent(d.Arrive - d.Depart)}%" data-dispatch="{numbers[d]}" title="{ReportPage.Describe(d, spec)}"></i>""";
        Markup Row(IGrouping<Lane, PricedDispatch> lane) =>
            $"""<div class="lane" data-lane="{lane.Key.Index}"><b title="{lane.Key.Id}">{lane.Key.Id}</b><span>{lane.Select(Bar)}</span></div>""";

        var ticks = Marks(spec, (double)start, (double)end)
            .Select(tick => (decimal)tick)
            .Select(tick =>
                Markup.Of($"""<em style="left:{Percent(tick - start)}%">{Calendar.show(spec, tick)}</em>""")
            );
        return $"""
            <div id="timeline"><div class="axis"><b>{(
                spec.TimeZero is null ? spec.Units.Time : ""
            )}</b><span>{ticks}</span></div>{lanes.Select(Row)}</div>
            <p class="hint">Dark bars carry several shipments, and light bars one. The busiest lanes come first.</p>
            """;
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
