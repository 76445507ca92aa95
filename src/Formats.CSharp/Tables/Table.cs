namespace PlsNetDesign.Formats;

/// <summary>A sheet whose header row has been found, and whose columns are known by name.</summary>
internal sealed class Table
{
    public const int RowsSearched = 50;

    private readonly Columns columns;
    private readonly Dictionary<string, Quantity> quantities;

    /// <summary>By column whose heading states no unit: the first one that a cell states.</summary>
    private readonly Dictionary<string, StatedUnit> unitsInCells = [];

    public Table(Sheet sheet, Layout layout, TableContext context)
    {
        Sheet = sheet;
        Layout = layout;
        Findings = context.Findings;
        quantities = layout.Headings.ToDictionary(heading => heading.Name, heading => heading.Holds);
        var matcher = new HeadingMatcher(layout, context.Mappings);
        var filled = sheet
            .Rows.Select(row => new TableRow(this, row.Number, row.Cells))
            .Where(row => row.Texts(row.Width).Any(text => text.Trim('-', '–', '—', '=').Length > 0))
            .ToList();
        int Matches(TableRow row) =>
            row.Texts(row.Width)
                .Where(text => text is [var first, ..] && !char.IsDigit(first))
                .Select(text => matcher.Read(text)?.Heading)
                .OfType<Heading>()
                .Distinct()
                .Count();
        var top = filled.Take(RowsSearched).MaxBy(Matches) ?? new TableRow(this, 1, []);
        Header = top.Texts(top.Width);
        HeaderPlace = top.Place;
        Titles = [.. filled.TakeWhile(row => row != top).SelectMany(row => row.Texts(row.Width))];
        // Printed reports repeat their header on each page.
        Rows = filled.FindAll(row =>
            row.Number > top.Number && !(row.Width == top.Width && row.Texts(row.Width).SequenceEqual(Header))
        );

        var units = TakeUnits(Array.ConvertAll(Header, text => matcher.Read(text)?.Heading));
        bool IsClock(int column) =>
            Rows.Select(row => row[column].OptionalNumber)
                .OfType<Cell>()
                .Take(1)
                .Any(cell => cell.TimeOfDay() is not null);
        Reading?[] readings = [.. Header.Zip(units, matcher.Read)];
        ColumnsByContent.AddEnds(this, readings, context);
        columns = new Columns(layout, Header, readings, IsClock, HeaderPlace, Findings);
        new ColumnsReport(this, matcher).Write();
        IsReadable = layout.Headings.All(heading => !heading.IsRequired || Has(heading.Name));
        RowsBelowHeader = Rows;
        Rows = IsReadable ? DataRows.Of(this) : [];
        foreach (var heading in layout.Headings.Where(heading => heading.Holds != Quantity.Name && Has(heading.Name)))
            NoteUnitsInCells(heading.Name);

        var values = layout
            .Headings.Where(heading => heading.Holds != Quantity.Name)
            .Select(heading => IndexOf(heading.Name))
            .ToList();
        var texts = Rows.SelectMany(row => values.Select(row.Raw)).OfType<string>();
        context.Values.Add((sheet.IsCommaSeparated, texts));
        Conventions = new Conventions(texts, context, sheet.IsCommaSeparated);
    }

    public Sheet Sheet { get; }

    public Layout Layout { get; }

    public string Source => Sheet.Source;

    public Findings Findings { get; }

    /// <summary>The text above the header.</summary>
    public string[] Titles { get; }

    public string[] Header { get; }

    public string HeaderPlace { get; }

    /// <summary>Whether it has every required column. If not, it has no rows.</summary>
    public bool IsReadable { get; }

    public List<TableRow> Rows { get; }

    /// <summary>With totals and notes, and even if the table is not readable.</summary>
    public List<TableRow> RowsBelowHeader { get; }

    public Conventions Conventions { get; }

    /// <summary>A heading or sheet name without its case, spacing, punctuation or unit in brackets.</summary>
    public static string Normalise(string name) =>
        string.Concat(HeadingMatcher.WithoutBrackets(name).Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The columns that have a heading, and are read as nothing.</summary>
    public IEnumerable<int> OtherColumns => columns.Others;

    public bool Has(string name) => columns[name] is not null;

    /// <summary>-1 if the table lacks the column.</summary>
    public int IndexOf(string name) => columns[name]?.Index ?? -1;

    /// <summary>The column that holds the time of day for a column of dates, or -1.</summary>
    public int TimeOfDayOf(string name) => columns[name]?.TimeOfDay ?? -1;

    public StatedUnit UnitOf(string name) =>
        unitsInCells.TryGetValue(name, out var unit) ? unit : columns[name]?.Unit ?? default;

    public Quantity QuantityOf(string name) => quantities.GetValueOrDefault(name, Quantity.Name);

    /// <summary>Whether the column's cells are converted to one unit as they are read. Times and prices each keep their own.</summary>
    public bool HasOneUnit(string name) => QuantityOf(name) is Quantity.Size or Quantity.Distance or Quantity.Measure;

    /// <summary>Reports a problem with a whole column.</summary>
    public void Report(string name, string message) =>
        Findings.Add(
            Has(name) ? $"{HeaderPlace}, column {Findings.Quote(Header[IndexOf(name)])}" : HeaderPlace,
            message
        );

    private void NoteUnitsInCells(string name)
    {
        var cells = Rows.Select(row => row[name].OptionalNumber).OfType<Cell>();
        if (
            !UnitOf(name).IsEmpty
            || cells.Select(cell => cell.OwnUnit).FirstOrDefault(own => own is not null) is not { } first
        )
            return;
        if (HasOneUnit(name))
            unitsInCells[name] = first.Unit;

        // A rule's limit may be a size in one row and a count in the next.
        var reading = HasOneUnit(name) ? $"in {first.Unit.Of?.Label}" : "as if no cell had one";
        foreach (
            var bare in cells.Where(cell =>
                cell.OwnUnit is null && cell.ClockSeconds() is null && Layout != Layout.Rules
            )
        )
            bare.Warn(
                $"Other cells here state a unit, and this one does not. It is read {reading}. To be sure, add its unit."
            );
    }

    /// <summary>Takes out a first row that has words, and no values, under the quantities. Returns a unit for each column.</summary>
    private string[] TakeUnits(Heading?[] headings)
    {
        // Under a heading that is merged down over both rows, the cell repeats it.
        string UnitAt(int c) =>
            Rows.Count > 0 && Rows[0][c].OptionalNumber?.Text() is { } text && text != Header[c] ? text : "";
        var cells = Enumerable.Range(0, Header.Length).Select(c => (headings[c], Text: UnitAt(c))).ToList();
        var stated = cells.FindAll(cell => cell.Item1 is { Holds: not Quantity.Name } && cell.Text.Length > 0);
        bool IsKnown(string text) =>
            StatedUnit.Parse(text) is var unit && (unit.Of ?? unit.Per)?.Dimension > Dimension.Unknown;
        var isUnits =
            Layout != Layout.Settings
            && stated.Count > 0
            && !stated.Exists(cell =>
                CellUnit.Of(cell.Text) is not null
                && cells.Exists(other => other.Item1?.Holds == Quantity.Name && other.Text.Length > 0)
            )
            && stated.TrueForAll(cell =>
                NumberText.Readings(cell.Text) == (null, null) && (IsKnown(cell.Text) || !cell.Text.Any(char.IsDigit))
            )
            && (
                stated.Exists(cell => IsKnown(cell.Text))
                || !cells.Exists(cell => cell.Item1?.Holds == Quantity.Name && cell.Text.Length > 0)
            );
        if (isUnits)
            Rows.RemoveAt(0);
        return [.. cells.Select(cell => isUnits ? cell.Text : "")];
    }
}
