namespace PlsNetDesign.Formats;

/// <summary>An instance's name, units, path policy and mappings, as a table of settings and values.</summary>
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
        "measures",
        "repeat_every",
    ];

    private readonly Dictionary<string, Cell> values = [];

    public SettingsTable(IEnumerable<TableRow> rows, Mappings mappings)
    {
        foreach (var row in rows)
        {
            var name = row["setting"].Text();
            if (name.Contains('.'))
            {
                if (mappings.Add(name, row["value"].Optional?.Text() ?? "") is { } problem)
                    row["setting"].Report(problem);
            }
            else if (
                StatedUnit.Parse(name[Math.Max(0, name.IndexOfAny(['(', '[']))..]).Of
                    is { Dimension: not Dimension.Unknown }
                || name.Contains('%')
            )
                row["setting"]
                    .Report("A setting takes no unit. Write a detour as 1.5 or as 150%, and a unit under \"value\".");
            else if (Array.Find(Names, known => Table.Normalise(known) == Table.Normalise(name)) is not { } setting)
                row["setting"].Report($"There is no setting {Findings.Quote(name)}.{Spelling.choose(name, Names)}");
            else if (row["value"].Optional is { } value && !values.TryAdd(setting, value))
                row["setting"].Report("The setting appears twice. Remove one row.");
        }
    }

    public bool StatesPolicy =>
        values.Keys.Any(name => name == "paths" || name.StartsWith("max_", StringComparison.Ordinal));

    public string Text(string name, string otherwise = "") =>
        values.TryGetValue(name, out var cell) ? cell.Text() : otherwise;

    /// <summary>The unit for the columns of a quantity that state none.</summary>
    public Unit? Unit(string name, Quantity quantity)
    {
        var unit = Formats.Unit.Parse(Text(name));
        // A label such as "kUSD" is the unit of all money, and so needs no conversion.
        if (unit is { Dimension: not Dimension.Unknown } && !new StatedUnit(unit, null).Suits(quantity))
            values[name]
                .Report(
                    $"{Findings.Quote(unit.Label)} is a unit of {unit.Dimension.ToString().ToLowerInvariant()}. Give one that suits {name}."
                );
        return unit;
    }

    public bool Repeats => values.ContainsKey("repeat_every");

    /// <summary>The period, with its unit if it states one; null if the plan does not repeat.</summary>
    public (decimal Number, Unit? Unit, Cell Cell)? Repeat()
    {
        if (!values.TryGetValue("repeat_every", out var cell))
            return null;
        var text = cell.Text();
        if (cell.ClockSeconds() is { } seconds)
            return (seconds, Formats.Unit.Parse("second"), cell);
        if (StatedUnit.Parse(text) is var word && (word.Of ?? word.Per) is { Dimension: Dimension.Time, Size: > 0 } one)
            return (1, one, cell);
        if (CellUnit.Of(text) is { Unit: { Of: { Dimension: Dimension.Time, Size: > 0 } unit, Per: null } } stated)
            return (cell.Reading(stated.Number).Decimal(), unit, cell);
        if (NumberText.Readings(text) != (null, null))
            return (cell.Decimal(), null, cell);
        cell.Report(
            $"{Findings.Quote(text)} is no length of time. Give \"week\", \"day\", or a time such as \"72 h\"."
        );
        return (1, Formats.Unit.Parse("week"), cell);
    }

    /// <summary>The measures that it lists.</summary>
    public string[] Measures()
    {
        var listed = IdList.Split(Text("measures"));
        if (MeasureColumns.Clashing(listed) is not { } clash)
            return listed;

        values["measures"].Report($"The measure {Findings.Quote(clash)} has the name of another column. Rename it.");
        return [];
    }

    public string PlaceOf(string name) => values[name].Place;

    public PathPolicy Policy()
    {
        if (Text("paths").Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            foreach (
                var (name, cell) in values.Where(setting => setting.Key.StartsWith("max_", StringComparison.Ordinal))
            )
                cell.Warn($"{name} is not used, since paths is \"all\". Remove one of the two.");
            return PathPolicy.AllPaths;
        }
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
