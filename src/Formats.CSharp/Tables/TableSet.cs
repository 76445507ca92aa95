namespace PlsNetDesign.Formats;

/// <summary>The tables of an instance, found among a folder's CSV files or a workbook's sheets.</summary>
internal sealed class TableSet
{
    private readonly Dictionary<Layout, Table> tables = [];

    /// <summary>Each sheet comes as its name and a way to read it, so that a file that is no table is never opened.</summary>
    public TableSet(string path, List<(string Name, Func<Sheet> Read)> sheets, TableContext context)
    {
        var findings = context.Findings;
        var mappings = context.Mappings;
        var unread = sheets.ConvertAll(sheet => sheet.Name);
        void Open(Layout layout, Layout? columns = null)
        {
            var own = sheets.FindAll(sheet => mappings.Holds(sheet.Name, layout));
            if (own is [] && mappings.Sheet(layout) is null)
                own = Likely(layout, sheets.FindAll(sheet => unread.Contains(sheet.Name)), context);
            unread.RemoveAll(name => own.Exists(sheet => sheet.Name == name));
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
            {
                findings.Settings.Add($"{layout.Title}.sheet,NAME");
                findings.Add(
                    path,
                    $"There is no table of {layout.Title}. Add {layout.Title}.csv to a folder or a sheet \"{layout.Title}\" to a workbook, or name it with {option}."
                );
            }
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
        context.Terminals = TerminalsIn(Layout.Terminals, "id");
        var lanes = MeasureColumns.WithCapacities(Layout.Lanes, listed);
        var hasVehicles = sheets.Exists(sheet => mappings.Holds(sheet.Name, Layout.Vehicles));
        Open(Layout.Lanes, hasVehicles ? lanes.Adding(Layout.VehicleTypes) : lanes);
        if (this[Layout.Lanes]?.Has(Layout.VehicleTypes.Name) == true)
            Open(Layout.Vehicles, MeasureColumns.WithCapacities(Layout.Vehicles, listed));
        context.Terminals ??= TerminalsIn(Layout.Lanes, "from", "to");
        Measures = MeasureColumns.InUse(listed, [.. RowsOf(Layout.Lanes), .. RowsOf(Layout.Vehicles)], mappings);
        var shipments = Layout.Shipments.Measuring(Measures);
        Open(Layout.Shipments, Settings.Repeats ? shipments.Adding(Layout.ShipmentDays) : shipments);
        foreach (var layout in (Layout[])[Layout.Rates, Layout.Segments, Layout.UnitCosts, Layout.Rules])
            Open(layout);

        unread.ForEach(name =>
            findings.Warn(
                path,
                $"Ignored the table {Findings.Quote(name)}."
                    + (
                        mappings.Holds(name, Layout.Vehicles)
                            ? " To use it, name its types in a column \"vehicle\" of the lanes."
                            : ""
                    )
            )
        );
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

    /// <summary>
    /// The one sheet that no table's name claims, and that has another usual name for this table. For lanes and
    /// shipments, which must be somewhere, most of their required columns will do too.
    /// </summary>
    private static List<(string Name, Func<Sheet> Read)> Likely(
        Layout layout,
        List<(string Name, Func<Sheet> Read)> sheets,
        TableContext context
    )
    {
        var isNeeded = layout == Layout.Lanes || layout == Layout.Shipments;
        bool IsNamed(string name) => layout.OtherNames.Any(other => Table.Normalise(other) == Table.Normalise(name));
        bool Fits((string Name, Func<Sheet> Read) sheet)
        {
            var matcher = new HeadingMatcher(layout, context.Mappings);
            var found = sheet
                .Read()
                .Rows.Take(Table.RowsSearched)
                .Select(row =>
                    row.Cells.Select(cell => matcher.Read(Cell.TextOf(cell))?.Heading)
                        .Distinct()
                        .Count(heading => heading?.IsRequired == true)
                )
                .DefaultIfEmpty()
                .Max();
            return found
                >= Math.Min(
                    3 + (layout == Layout.Shipments ? 1 : 0),
                    layout.Headings.Count(heading => heading.IsRequired)
                );
        }

        var free = sheets.FindAll(sheet => !Layout.OfInstance.Any(other => context.Mappings.Holds(sheet.Name, other)));
        var likely = free.FindAll(sheet => IsNamed(sheet.Name) && (isNeeded || Fits(sheet)));
        likely = likely is [] && isNeeded ? free.FindAll(Fits) : likely;
        if (likely is not [var only])
            return [];
        context.Findings.Notes.Add($"Read the table {Findings.Quote(only.Name)} as {layout.Title}.");
        return likely;
    }

    private Names? TerminalsIn(Layout layout, params string[] columns) =>
        this[layout]?.RowsBelowHeader is [_, ..] rows
            ? new Names(rows.SelectMany(row => columns.Select(column => Cell.TextOf(row[column].Copy))))
            : null;
}
