using PlsNetDesign.Reports;

namespace PlsNetDesign.Formats;

/// <summary>Chooses a plan's reader by its content, and its writer by its name.</summary>
internal static class PlanFormats
{
    public static void Write(SolveResult result, CheckedPlan plan, string path)
    {
        if (IsCsv(path))
        {
            // A table that only an earlier plan had must not stay beside this one.
            var all = new PlanTables(plan).All(table => File.Exists(FileOf(table, path)));
            OutputFile.WriteTogether([.. all.Select(table => (FileOf(table.Name, path), Csv.Text(table)))]);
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
                    .. new PlanTables(plan) { LongestList = WorkbookWriter.LongestText - 2 }.All(),
                    new SheetOut("summary", ["figure", "value"], [.. facts]),
                ]
            );
        }
        else
        {
            OutputFile.Write(path, PlanJson.Write(result, plan.Network.Instance.Name));
        }
    }

    /// <summary>Every file that writing a plan to a path may replace.</summary>
    public static IEnumerable<string?> Files(string? path) =>
        path is not null && IsCsv(path)
            ? PlanTables.Names.Select<string, string?>(table => FileOf(table, path))
            : [path];

    public static StatedPlan Read(string path, Instance instance, ReadOptions options) =>
        Findings.Collect(options, findings => Read(path, instance.Spec, new TableContext(options, findings)));

    private static bool IsCsv(string path) => path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    private static string FileOf(string table, string path) =>
        table == PlanTables.Names[0] ? path : $"{path[..^4]}-{table}.csv";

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
