using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>A plan as a page.</summary>
internal sealed class ReportPage(
    CheckedPlan plan,
    IEnumerable<(string Label, string? Value)> facts,
    IReadOnlyList<Moment> history
)
{
    /// <summary>Tariffs are drawn for the busiest lanes only, to keep the page small.</summary>
    private const int MostTariffs = 100;

    private static readonly int[] LaneCounts = [25, 60, 150];

    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly PlanTables tables = new(plan);
    private readonly Dictionary<PricedDispatch, int> numbers = plan
        .Dispatches.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);

    public static string Describe(PricedDispatch d, InstanceSpec spec) =>
        $"{d.Lane.Id} at {Calendar.showIn(spec, d.Lane.From.Zone, d.Depart)}: load {Figures.Exact(d.Load)}, cost {Figures.Money(d.Cost)}, {Figures.Short(string.Join(", ", d.Shipments), 200)}";

    public override string ToString()
    {
        var lanes = tables.UsedLanes;
        var terminals = tables.UsedTerminals;
        var timeline = new Timeline(plan, tables, numbers);
        Markup sections = $"""
            {ViolationList.Draw(plan, "this plan")}<section><h2>Network</h2>{Choices()}{Map()}</section>
            <section><h2>What the cost is made of</h2>{Costs()}<h2>At a terminal</h2>{timeline.Terminals()}</section>
            <section class="wide"><h2>Shipments</h2>{Shipments()}</section>{Skipped()}
            <section class="wide"><h2>Dispatches</h2>{timeline.Lanes()}</section>
            <section class="wide"><h2>Table of dispatches</h2>{Dispatches()}</section>{new TourChart(plan).Draw()}
            <section class="wide"><h2>Lanes</h2>{PageTable.Draw(
                tables.Lanes(),
                r => Names(lanes[r].From, lanes[r].To),
                r => Ends(lanes[r])
            )}</section>
            <section class="wide"><h2>Terminals, and what leaves them</h2>{PageTable.Draw(
                tables.Terminals(),
                _ => "",
                r => $"""tabindex="-1" data-terminal="{terminals[r].Index}" """
            )}</section>
            <section><h2>Loads on the tariff</h2>{TariffCharts()}</section>
            <section><h2>Cost and bound</h2>{Progress()}</section>
            """;
        return Page.Of(
            plan.Network.Instance.Name,
            $"plan for {Figures.Count(plan.Network.Shipments.Count)} shipments",
            facts
                .Where(fact => fact is not (("instance" or "made up of", _) or ("plan", "valid")))
                .Append(("on time", OnTime())),
            sections,
            "plan.js"
        );
    }

    /// <summary>What the script needs to know of anything that stands for a lane.</summary>
    public static Markup Ends(Lane lane) =>
        $"""data-lane="{lane.Index}" data-ends="{lane.From.Index} {lane.To.Index}" """;

    private static string Names(params IEnumerable<Terminal> terminals) =>
        string.Join(' ', terminals.Select(t => t.Spec.Name)).Trim();

    private string? OnTime() =>
        new Traffic(plan).OnTime is { } share
            ? Figures.Percent(share) + (plan.Outsourced.Count > 0 ? " of those not outsourced" : "")
            : null;

    private Markup Choices()
    {
        static Markup Terminal(Terminal t) => $"""<option value="{t.Index}">{Page.Named(t)}</option>""";
        static Markup Count(int count) =>
            $"""<option value="{count}"{(count == LaneCounts[1] ? " selected" : "")}>The {count} heaviest</option>""";
        var count = tables.UsedLanes.Count;
        var hasEmpties = plan.Empties.Count > 0;
        return $"""
            <div class="choices"><label>Terminal <select id="terminal"><option value="">All</option>{tables.UsedTerminals.Select(
                Terminal
            )}</select></label>
            <label>Lanes <select id="heaviest"><option value="{count}">All {count}</option>{LaneCounts.Where(few =>
                few < count
            ).Select(Count)}</select></label>
            <label{(hasEmpties ? "" : " hidden")}><input type="checkbox" id="empties" checked> Empty runs</label></div>
            """;
    }

    private Markup Map()
    {
        NetworkMap.Arc Loaded(Lane lane) =>
            new(
                lane,
                (double)tables.LoadOn(lane),
                "loaded",
                $"{lane.Id}: {Figures.Format((double)tables.LoadOn(lane), "#,0.##")} in {tables.On(lane).Count()} dispatches"
            );
        var empties = plan
            .Empties.OrderByDescending(run => run.Value)
            .Select(run => new NetworkMap.Arc(run.Key, 0, "empty", $"{run.Key.Id}: {run.Value} empty"));
        var legend = "A lane is as wide as its load." + (plan.Empties.Count > 0 ? " Empty runs are dashed." : "");
        return NetworkMap.Draw(
            [.. tables.UsedLanes.Where(lane => tables.On(lane).Any()).Select(Loaded), .. empties],
            [plan.Network],
            legend
        );
    }

    private Markup Costs()
    {
        Markup Part(KeyValuePair<string, double> part) =>
            $"""<tr><th scope="row">{Summary.PartInWords(part.Key)}<td class=n>{Summary.Money(plan, part.Value)}<td class=n>{Figures.Format(part.Value / plan.Cost, "0.0%")}<td><i style="width:{100 * part.Value / plan.Cost}%"></i>""";
        return $"""<table id="costs">{plan.Costs.Where(part => part.Value is > 0 and < double.PositiveInfinity).Select(Part)}</table>""";
    }

    private Markup Shipments()
    {
        var shipments = plan.Network.Shipments;
        string State(Shipment k) =>
            plan.Itinerary(k) is [] ? (plan.Outsourced.Contains(k) ? "outsourced" : "")
            : plan.Lateness(k) > 0 ? "late"
            : "";
        string Words(int r) =>
            $"{State(shipments[r])} {Names([shipments[r].From, .. plan.Itinerary(shipments[r]).Select(d => d.Lane.To).DefaultIfEmpty(shipments[r].To)])}".Trim();
        Markup Attributes(int r) =>
            $"""tabindex="-1" class="{State(shipments[r])}" data-dispatches="{string.Join(' ', plan.Itinerary(shipments[r]).Select(d => numbers[d]))}" """;

        return $"""
            {PageTable.Draw(tables.Shipments().Trimmed(always: 8), Words, Attributes)}
            <p id="chosen" aria-live="polite">Choose a shipment, by a click or by the arrow keys and Enter, to light up its path and its companions. Search for "late" or "outsourced" to list those.</p>
            """;
    }

    private Markup Dispatches()
    {
        var all = plan.Dispatches;
        return PageTable.Draw(tables.BriefDispatches(), r => Names(all[r].Lane.From, all[r].Lane.To));
    }

    private Markup Skipped() =>
        plan.Network.Instance.Skipped.Count == 0
            ? Markup.Empty
            : (Markup)
                $"""<section class="wide"><h2>Skipped, since no path can deliver them</h2>{PageTable.Draw(tables.Skipped(), _ => "")}</section>""";

    private Markup TariffCharts()
    {
        Markup Plot(Lane lane)
        {
            var chart = new TariffPlot(lane, spec.Units, tables.On(lane).Max(d => d.BilledLoad)).Chart();
            foreach (var d in tables.On(lane).Where(d => double.IsFinite(d.Charge)))
                chart.Dot((double)d.BilledLoad, d.Charge, numbers[d], Describe(d, spec));
            return $"""<template id="tariff-{lane.Index}">{chart.Svg}</template>""";
        }

        static Markup Option(Lane lane) => $"""<option value="{lane.Index}">{lane.Id}</option>""";
        var drawn = tables.UsedLanes.Where(lane => tables.On(lane).Any()).Take(MostTariffs).ToList();
        var limit = drawn.Count == MostTariffs ? $" Only the {MostTariffs} heaviest lanes are drawn." : "";
        return $"""
            <select id="lane" aria-label="Lane">{drawn.Select(Option)}</select>
            <div id="tariff"></div>{drawn.Select(Plot)}
            <p class="hint">Each dot is a dispatch.{limit}</p>
            """;
    }

    private Markup Progress()
    {
        List<(double X, double Y)> Series(Func<Moment, double?> value) =>
            [.. history.Where(m => value(m) is not null).Select(m => (m.Seconds, value(m)!.Value))];
        var costs = Series(m => m.Cost);
        var bounds = Series(m => m.Bound);
        if (costs.Count == 0)
            return $"<p>The plan's file does not record how it was found.</p>";

        // The first figures are far off, and would flatten the part that matters.
        var cost = costs[^1].Y;
        var bound = bounds.Count > 0 ? bounds[^1].Y : costs[^1].Y;
        var margin = Math.Max(2 * Math.Abs(cost - bound), 0.01 * cost);
        var chart = new Chart(
            "Seconds",
            spec.Units.Cost.Length > 0 ? $"Cost ({spec.Units.Cost})" : "Cost",
            (0, 1.15 * history.Max(m => m.Seconds)),
            (Math.Max(0, bound - margin), cost + margin)
        );
        chart.Steps("Best plan", costs);
        if (bounds.Count > 0)
            chart.Steps("Bound", bounds);
        return $"""{chart.Svg}<p class="hint">No plan that the bound covers can cost less. Values off the scale are drawn at its edge.</p>""";
    }
}
