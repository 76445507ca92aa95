using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>What changed from one plan to another, as a page.</summary>
internal static class ComparisonPage
{
    public static string Of(CheckedPlan before, CheckedPlan after)
    {
        var report = new ComparisonReport(before, after);
        var comparison = new Comparison(before, after);
        var changes = comparison.Lanes;
        var moved = comparison.Shipments;
        var parts = new TableOf<(string Name, double Before, double After)>(
            "parts",
            report.Parts.Where(part => part.Before + part.After != 0)
        )
            .Column("part", part => Summary.PartInWords(part.Name))
            .Money("before", part => part.Before)
            .Money("after", part => part.After)
            .Money("change", part => part.After - part.Before);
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
            .Select(lane => new NetworkMap.Arc(
                lane.Lane,
                Math.Abs(lane.Change),
                lane.Change > 0 ? "dearer" : "cheaper",
                $"{lane.Lane.Id}: {Figures.Money(lane.Cost)} to {Figures.Money(lane.NewCost)}"
            ));

        Markup sections = $"""
            <section><h2>Where the money went</h2>{NetworkMap.Draw(
                before.Network,
                [.. arcs],
                "Blue lanes cost less than before and orange ones more, by their width."
            )}</section>
            <section><h2>Parts of the cost</h2>{PageTable.Draw(parts.Sheet(always: 4), _ => "")}
            <h2>Lanes that changed</h2>{PageTable.Draw(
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
            before,
            "two plans",
            [("warning", warning), .. report.Facts.Where(fact => fact.Label != "of which")],
            sections
        );
    }
}
