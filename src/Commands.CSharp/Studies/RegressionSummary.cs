using System.Text.Json.Nodes;
using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Studies;

/// <summary>The runs of a regression, as text or as JSON.</summary>
internal static class RegressionSummary
{
    private static readonly string[] Header = ["instance", "result", "status", "cost", "bound", "gap", "seconds"];

    public static string Text(List<Run> runs) =>
        $"{TextTable.Align([Header, .. runs.Select(Cells)], 3)}\n"
        + string.Concat(runs.Where(run => run.HasFailed).Select(run => $"{run["instance"]}: {run["message"]}\n"))
        + $"{runs.Count(run => !run.HasFailed)} of {runs.Count} instances pass.\n";

    public static string Json(List<Run> runs)
    {
        var failed = runs.Count(run => run.HasFailed);
        return JsonLayout.Write(
            new()
            {
                ["passed"] = runs.Count - failed,
                ["failed"] = failed,
                ["instances"] = runs.ToJson(Write),
            }
        );
    }

    private static string[] Cells(Run run) =>
        [
            run["instance"],
            run.HasFailed ? "FAIL" : "pass",
            run["status"],
            Figures.Money(run.Number("cost")),
            Figures.Money(run.Number("bound")),
            Figures.Percent(run.Number("gap")),
            Figures.Seconds(run.Number("seconds")),
        ];

    private static JsonObject Write(Run run)
    {
        var entry = new JsonObject { ["instance"] = run["instance"], ["status"] = run["status"] };
        foreach (var column in Header[3..])
            entry[column] = run.Number(column).OrNull();
        entry["failure"] = run["message"].IfAny();
        return entry;
    }
}
