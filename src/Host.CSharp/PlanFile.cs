using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign;

/// <summary>Reads and writes plans.</summary>
public static class PlanFile
{
    /// <summary>Reads a plan for an instance from JSON, CSV or a workbook, without checking it.</summary>
    /// <exception cref="InputException">With all the problems of the file.</exception>
    public static Plan Read(string path, Instance instance, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return ReadStated(path, instance, options ?? new ReadOptions()).Plan;
    }

    /// <summary>Writes a result's plan as a workbook (.xlsx), as CSV with NAME-itineraries.csv beside it (.csv), or else as JSON.</summary>
    /// <exception cref="InputException">The result has no plan, or the file cannot be written.</exception>
    public static void Write(SolveResult result, string path)
    {
        var plan = PlanOf(result, path);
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

    /// <summary>Writes a result's plan as an HTML report: one file that works offline.</summary>
    /// <exception cref="InputException">The result has no plan, or the file cannot be written.</exception>
    public static void WriteReport(SolveResult result, string path)
    {
        var plan = PlanOf(result, path);
        OutputFile.Write(path, new ReportPage(plan, Summary.Of(result, plan), result.History).ToString());
    }

    internal static string? ItinerariesBeside(string? path) =>
        path is not null && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? $"{path[..^4]}-itineraries.csv"
            : null;

    internal static StatedPlan ReadStated(string path, Instance instance, ReadOptions options)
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

    private static CheckedPlan PlanOf(SolveResult result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Plan ?? throw new InputException($"{path}: The result has no plan to write.");
    }
}
