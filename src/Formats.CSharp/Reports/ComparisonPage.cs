using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>What changed from one plan to another, as a page.</summary>
internal static class ComparisonPage
{
    private const int MostLanesDrawn = 150;

    public static string Of(CheckedPlan before, CheckedPlan after, string beforeName, string afterName)
    {
        var report = new ComparisonReport(before, after);
        var comparison = report.Comparison;
        var changes = comparison.Lanes;
        var moved = comparison.Shipments;
        static Markup Row(string[] cells) =>
            $"""<tr><th scope="row"{Markup.Trusted(cells[0].StartsWith(' ') ? " class=part" : "")}>{cells[0].Trim()}{cells.Skip(1).Select(cell => Markup.Of($"<td class=n>{cell}"))}""";
        var lanes = new TableOf<LaneChange>("lanes", changes)
            .Column("lane", lane => lane.Lane.Id)
            .Column("dispatches_before", lane => lane.Dispatches)
            .Column("dispatches_after", lane => lane.NewDispatches)
            .Money("cost_before", lane => lane.Cost)
            .Money("cost_after", lane => lane.NewCost)
            .Money("change", lane => lane.Change);
        var shipments = new SheetOut(
            "shipments",
            ComparisonReport.ShipmentColumns,
            Array.ConvertAll(moved, report.Cells)
        );
        var arcs = changes
            .Where(lane => double.IsFinite(lane.Change))
            .Take(MostLanesDrawn)
            .Select(lane => new NetworkMap.Arc(
                lane.Lane,
                Math.Abs(lane.Change),
                lane.Change > 0 ? "dearer" : "cheaper",
                $"{lane.Lane.Id}: {Figures.Money(lane.Cost)} to {Figures.Money(lane.NewCost)}"
            ));

        Markup sections = $"""
            <section><h2>Side by side</h2><table id="figures"><thead><tr><td><th class=n>{beforeName}<th class=n>{afterName}<th class=n>change</thead>
            {report.SideBySide.Select(Row)}</table></section>
            <section><h2>Where the money went</h2>{NetworkMap.Draw(
                [.. arcs],
                [before.Network, after.Network],
                "Blue lanes cost less than before and orange ones more, by their width."
                    + (changes.Length > MostLanesDrawn ? $" Only the {MostLanesDrawn} largest changes are drawn." : "")
            )}</section>{ViolationList.Draw(before, beforeName)}{ViolationList.Draw(after, afterName)}
            <section class="wide"><h2>Lanes that changed</h2>{PageTable.Draw(
                lanes.Sheet(always: 6),
                r => $"{changes[r].Lane.From.Spec.Name} {changes[r].Lane.To.Spec.Name}"
            )}</section>
            <section class="wide"><h2>Shipments that changed</h2>{PageTable.Draw(
                shipments,
                r => $"{Page.Named(moved[r].Item1.From)} {Page.Named(moved[r].Item1.To)}"
            )}</section>
            """;
        var warning =
            before.IsValid && after.IsValid ? null : $"The {(before.IsValid ? "second" : "first")} plan is not valid";
        return Page.Of(
            $"{beforeName} and {afterName}",
            "two plans compared",
            [("warning", warning), .. report.Facts.Where(fact => fact.Label is not ("of which" or "dispatches"))],
            sections
        );
    }
}
