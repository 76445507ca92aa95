namespace PlsNetDesign.Formats;

/// <summary>The tables of an instance, found among a folder's CSV files or a workbook's sheets.</summary>
internal sealed class TableSet
{
    private readonly Dictionary<Layout, Table> tables = [];

    /// <summary>Each sheet comes as its name and a way to read it, so that a file that is no table is never opened.</summary>
    public TableSet(string path, List<(string Name, Func<Sheet> Read)> sheets, TableContext context)
    {
        var (findings, mappings, unread) = (context.Findings, context.Mappings, sheets.ConvertAll(sheet => sheet.Name));
        void Open(Layout layout, Layout? columns = null)
        {
            var own = sheets.FindAll(sheet => mappings.Holds(sheet.Name, layout));
            unread.RemoveAll(name => mappings.Holds(name, layout));
            var option = $"--sheet {layout.Title}=NAME";
            if (own is [var (_, read), ..])
                tables[layout] = new Table(
                    layout == Layout.Rates ? WideRates.Unpivot(read(), context) : read(),
                    columns ?? layout,
                    context
                );
            else if (mappings.Sheet(layout) is { } mapped)
                findings.Add(
                    path,
                    $"There is no table {Findings.Quote(mapped)} to read as {layout.Title}.{Spelling.choose(mapped, sheets.Select(sheet => sheet.Name))}"
                );
            else if (layout == Layout.Lanes || layout == Layout.Shipments)
                findings.Add(
                    path,
                    $"There is no table of {layout.Title}. Add {layout.Title}.csv to a folder or a sheet \"{layout.Title}\" to a workbook, or name it with {option}."
                );
            if (own.Count > 1)
                findings.Add(
                    path,
                    $"There are two tables of {layout.Title}, one of them {Findings.Quote(own[1].Name)}. Merge them, or choose with {option}."
                );
        }

        // The settings come first, since they may say where the others are.
        Open(Layout.Settings);
        Settings = new SettingsTable(RowsOf(Layout.Settings), mappings);
        var listed = Settings.Measures();
        Open(Layout.Terminals);
        Open(Layout.Lanes, MeasureColumns.Lanes(listed));
        Measures = MeasureColumns.InUse(listed, this[Layout.Lanes], mappings);
        Open(Layout.Shipments, Layout.Shipments.Measuring(Measures));
        foreach (
            var layout in Layout.OfInstance.Except([Layout.Settings, Layout.Terminals, Layout.Lanes, Layout.Shipments])
        )
            Open(layout);

        unread.ForEach(name => findings.Warn(path, $"Ignored the table {Findings.Quote(name)}."));
        if (
            this[Layout.Lanes]?.IsReadable != true
            || this[Layout.Shipments]?.IsReadable != true
            || this[Layout.Terminals]?.IsReadable == false
        )
            findings.ThrowIfAny();
    }

    public SettingsTable Settings { get; }

    public string[] Measures { get; }

    public IReadOnlyCollection<Table> All => tables.Values;

    /// <summary>Null if the set lacks the table. It always has lanes and shipments.</summary>
    public Table? this[Layout layout] => tables.GetValueOrDefault(layout);

    public List<TableRow> RowsOf(Layout layout) => this[layout]?.Rows ?? [];
}
