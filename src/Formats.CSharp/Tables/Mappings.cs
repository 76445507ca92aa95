namespace PlsNetDesign.Formats;

/// <summary>The sheets and headings that the user has named for tables and columns.</summary>
internal sealed class Mappings
{
    private static readonly Layout[] Layouts = [.. Layout.OfInstance, Layout.Dispatches];

    /// <summary>By table: the column that it only has beside another table or a setting.</summary>
    private static readonly Dictionary<Layout, Heading> Occasional = new()
    {
        [Layout.Lanes] = Layout.VehicleTypes,
        [Layout.Shipments] = Layout.ShipmentDays,
    };

    private readonly Dictionary<string, string> names = [];

    public Mappings(ReadOptions options, Findings findings)
    {
        foreach (
            var (key, name) in options
                .Columns.Select(c => (c.Key, c.Value))
                .Concat(options.Sheets.Select(s => ($"{s.Key}.sheet", s.Value)))
        )
        {
            if (Add(key, name) is { } problem)
                findings.Add($"The mapping to {Findings.Quote(name)}", problem);
        }
    }

    /// <summary>Adds TABLE.COLUMN or TABLE.sheet, unless it is mapped already. Returns what is wrong with the key, if anything.</summary>
    public string? Add(string key, string name)
    {
        if (key.Split('.', 2) is not [var table, var column])
            return $"{Findings.Quote(key)} names no table and column. Write it as in shipments.size.";
        if (Array.Find(Layouts, known => known.Names(table)) is not { } layout)
            return $"There is no table {Findings.Quote(table)}.{Spelling.choose(table, Layouts.Select(known => known.Title))}";
        var headings = Occasional.TryGetValue(layout, out var more) ? layout.Adding(more).Headings : layout.Headings;
        string[] columns = [.. headings.Select(heading => heading.Name), "sheet"];
        if (Array.Find(columns, known => Table.Normalise(known) == Table.Normalise(column)) is not { } own)
            return $"The table {layout.Title} has no column {Findings.Quote(column)}.{Spelling.choose(column, columns[..^1])}";
        names.TryAdd($"{layout.Title}.{own}", name.Trim());
        return null;
    }

    /// <summary>Null if it is not mapped, and empty if no column is to be read as it.</summary>
    public string? Column(Layout layout, Heading heading) => names.GetValueOrDefault($"{layout.Title}.{heading.Name}");

    /// <summary>The name of the sheet that holds a table, if the user gave one.</summary>
    public string? Sheet(Layout layout) => names.GetValueOrDefault($"{layout.Title}.sheet");

    /// <summary>Whether a sheet, or a file with or without its extension, holds a table.</summary>
    public bool Holds(string sheet, Layout layout) =>
        Sheet(layout) is { } mapped
            ? Names.Fold(sheet) == Names.Fold(mapped) || Names.Fold(sheet + ".csv") == Names.Fold(mapped)
            : layout.Names(sheet) && !Layouts.Any(other => Sheet(other) is not null && Holds(sheet, other));
}
