namespace PlsNetDesign.Reports;

/// <summary>A plan as one HTML page that needs no network. The script only filters and highlights what is drawn here.</summary>
internal sealed class ReportPage(
    CheckedPlan plan,
    IEnumerable<(string Label, string? Value)> facts,
    IReadOnlyList<Moment> history
)
{
    /// <summary>Tariffs are drawn for the busiest lanes only, to keep the page small.</summary>
    private const int MostTariffs = 600;

    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly Dictionary<PricedDispatch, int> numbers = plan
        .Dispatches.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);
    private readonly List<IGrouping<Lane, PricedDispatch>> lanes =
    [
        .. plan.Dispatches.GroupBy(d => d.Lane).OrderByDescending(lane => lane.Sum(d => d.Load)),
    ];

    public static string Describe(PricedDispatch d, InstanceSpec spec) =>
        $"{d.Lane.Id} at {Calendar.show(spec, d.Depart)}: load {Figures.Exact(d.Load)}, cost {Figures.Money(d.Cost)}, {Figures.Short(string.Join(", ", d.Shipments), 200)}";

    public override string ToString() =>
        Markup
            .Of(
                $"""
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>{spec.Name}: plan</title>
                <style>{Resource("report.css")}</style>
                </head>
                <body>
                <h1>{spec.Name} <small>{Figures.Count(spec.Shipments.Length)} shipments</small></h1>
                <dl>{facts.Skip(1).Where(fact => fact.Value is not null).Select(Fact)}</dl>
                <main>
                <section><h2>Network</h2>{NetworkMap.Draw(plan.Network, lanes)}</section>
                <section><h2>Shipments</h2>{Shipments()}</section>
                <section class="wide"><h2>Dispatches</h2>{Timeline.Draw(plan, lanes, numbers)}</section>
                <section><h2>Loads on the tariff</h2>{TariffCharts()}</section>
                <section><h2>Cost and bound</h2>{Progress()}</section>
                </main>
                <script>{Resource("report.js")}</script>
                </body>
                </html>
                """
            )
            .ToString();

    private static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return Markup.Trusted(reader.ReadToEnd());
    }

    private static Markup Fact((string Label, string? Value) fact)
    {
        var parts = fact.Value!.Split(" against ", 2);
        return $"<div><dt>{fact.Label}{(parts.Length > 1 ? $" against {parts[1]}" : "")}</dt><dd>{parts[0]}</dd></div>";
    }

    private Markup Shipments()
    {
        Markup Row(Shipment k)
        {
            var trip = plan.Itinerary(k);
            var stops = string.Join(" › ", trip.Select(d => d.Lane.To.Id).Prepend(k.From.Id));
            return $"""
                <tr tabindex="0" data-dispatches="{string.Join(
                    ' ',
                    trip.Select(d => numbers[d])
                )}"><td>{k.Id}</td><td>{stops}</td><td>{Figures.Format(k.Size, "#,0.######")}</td><td>{Calendar.show(
                    spec,
                    trip[0].Depart
                )}</td><td>{Calendar.show(spec, trip[^1].Arrive)}</td></tr>
                """;
        }

        return $"""
            <input id="search" type="search" placeholder="Search by shipment, terminal or time" aria-label="Search shipments">
            <div id="list"><table><thead><tr><th>Shipment</th><th>Path</th><th>Size</th><th>Leaves</th><th>Arrives</th></tr></thead>
            <tbody>{plan.Network.Shipments.Select(Row)}</tbody></table></div>
            <p id="count" class="hint"></p><p id="chosen" aria-live="polite">Choose a shipment to light up its path and its companions.</p>
            """;
    }

    private Markup TariffCharts()
    {
        Markup Plot(IGrouping<Lane, PricedDispatch> lane)
        {
            var chart = new TariffPlot(lane.Key, spec.Units, lane.Max(d => d.Load)).Chart();
            foreach (var d in lane)
                chart.Dot((double)d.Load, d.Charge, numbers[d], Describe(d, spec));
            return $"""<template id="tariff-{lane.Key.Index}">{chart.Svg}</template>""";
        }

        var drawn = lanes.Take(MostTariffs).ToList();
        return $"""
            <select id="lane" aria-label="Lane">{drawn.Select(lane =>
                Markup.Of($"""<option value="{lane.Key.Index}">{lane.Key.Id}</option>""")
            )}</select>
            <div id="tariff"></div>{drawn.Select(Plot)}
            <p class="hint">Each dot is a dispatch.{(
                lanes.Count > MostTariffs ? $" Only the {MostTariffs} busiest lanes are drawn." : ""
            )}</p>
            """;
    }

    private Markup Progress()
    {
        List<(double X, double Y)> Series(Func<Moment, double?> value) =>
            [.. history.Where(m => value(m) is not null).Select(m => (m.Seconds, value(m)!.Value))];
        var (costs, bounds) = (Series(m => m.Cost), Series(m => m.Bound));
        if (costs.Count == 0)
            return $"<p>The plan's file does not record how it was found.</p>";

        // The first figures are far off, and would flatten the part that matters.
        var (cost, bound) = (costs[^1].Y, bounds.Count > 0 ? bounds[^1].Y : costs[^1].Y);
        var room = Math.Max(2 * Math.Abs(cost - bound), 0.01 * cost);
        var chart = new Chart(
            "Seconds",
            spec.Units.Cost.Length > 0 ? $"Cost ({spec.Units.Cost})" : "Cost",
            (0, 1.15 * history.Max(m => m.Seconds)),
            (Math.Max(0, bound - room), cost + room)
        );
        chart.Steps("Best plan", costs);
        if (bounds.Count > 0)
            chart.Steps("Bound", bounds);
        return $"""{chart.Svg}<p class="hint">No plan that the bound covers can cost less. Values off the scale are drawn at its edge.</p>""";
    }
}
