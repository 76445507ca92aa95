using PlsNetDesign.Reports;

namespace PlsNetDesign.Formats;

/// <summary>Chooses a plan's reader by its content, and its writer by its name.</summary>
internal static class PlanFormats
{
    public static void Write(SolveResult result, CheckedPlan plan, string path)
    {
        if (ItinerariesBeside(path) is { } itineraries)
        {
            OutputFile.WriteTogether(
                [(path, Csv.Text(PlanTables.Dispatches(plan))), (itineraries, Csv.Text(PlanTables.Itineraries(plan)))]
            );
        }
        else if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            var facts = Summary
                .Of(result, plan)
                .Where(fact => fact.Value is not null)
                .Select(fact => new object?[] { fact.Label, fact.Value });
            WorkbookWriter.Write(
                path,
                [
                    PlanTables.Dispatches(plan),
                    PlanTables.Itineraries(plan),
                    new SheetOut("summary", ["figure", "value"], [.. facts]),
                ]
            );
        }
        else
        {
            OutputFile.Write(path, PlanJson.Write(result, plan.Network.Instance.Name));
        }
    }

    public static string? ItinerariesBeside(string? path) =>
        path is not null && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? $"{path[..^4]}-itineraries.csv"
            : null;

    public static StatedPlan Read(string path, Instance instance, ReadOptions options) =>
        Findings.Collect(options, findings => Read(path, instance.Spec, new TableContext(options, findings)));

    private static StatedPlan Read(string path, InstanceSpec spec, TableContext context)
    {
        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Recognises(bytes))
            return new StatedPlan(new PlanTableReader(spec, context).Read(path, Workbook.Read(path, bytes)));
        var text = TextFile.Decode(path, bytes, context.Options.Encoding, context.Findings);
        return JsonSource.Recognises(text)
            ? PlanJson.Read(path, text)
            : new StatedPlan(new PlanTableReader(spec, context).Read(Csv.Parse(path, text)));
    }
}
