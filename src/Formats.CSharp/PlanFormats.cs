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
            Workbook.Write(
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

    public static StatedPlan Read(string path, Instance instance, ReadOptions options)
    {
        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Recognises(bytes))
        {
            var sheets = Workbook.Read(path, bytes);
            return new StatedPlan(
                PlanTables.Read(
                    sheets.Find(sheet => Layout.Dispatches.Names(sheet.Name)) ?? sheets[0],
                    instance.Spec,
                    options
                )
            );
        }

        var text = TextFile.Decode(path, bytes);
        return JsonSource.Recognises(text)
            ? PlanJson.Read(path, text)
            : new StatedPlan(PlanTables.Read(Csv.Parse(path, text), instance.Spec, options));
    }
}
