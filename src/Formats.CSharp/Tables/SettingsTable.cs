namespace PlsNetDesign.Formats;

/// <summary>An instance's name, units and path policy, as a table of settings and values.</summary>
internal sealed class SettingsTable
{
    private static readonly string[] Names =
    [
        "name",
        "paths",
        "max_paths",
        "max_transfers",
        "max_detour",
        "time_unit",
        "size_unit",
        "distance_unit",
        "cost_unit",
    ];

    private readonly Dictionary<string, Cell> values = [];

    public SettingsTable(IEnumerable<TableRow> rows)
    {
        foreach (var row in rows)
        {
            var name = row["setting"].Text();
            if (Array.Find(Names, known => Table.Normalise(known) == Table.Normalise(name)) is not { } setting)
                row["setting"].Report($"There is no setting {Findings.Quote(name)}.{Spelling.choose(name, Names)}");
            else if (row["value"].Optional is { } value && !values.TryAdd(setting, value))
                row["setting"].Report("The setting appears twice. Remove one row.");
        }
    }

    public string Text(string name, string otherwise = "") =>
        values.TryGetValue(name, out var cell) ? cell.Text() : otherwise;

    public string PlaceOf(string name) => values[name].Place;

    public PathPolicy Policy()
    {
        if (Text("paths").Equals("all", StringComparison.OrdinalIgnoreCase))
            return PathPolicy.AllPaths;
        if (values.TryGetValue("paths", out var other))
            other.Report("The setting paths is \"all\", or is left out for the fastest paths.");
        var papers = (PathPolicy.Fastest)PathPolicy.Default;
        return PathPolicy.NewFastest(
            values.TryGetValue("max_paths", out var paths) ? paths.Integer() : papers.MaxPaths,
            values.TryGetValue("max_transfers", out var transfers) ? transfers.Integer() : papers.MaxTransfers,
            values.TryGetValue("max_detour", out var detour) ? detour.Double() : papers.MaxDetour
        );
    }
}
