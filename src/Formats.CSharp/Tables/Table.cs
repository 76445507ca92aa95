namespace PlsNetDesign.Formats;

/// <summary>A sheet whose header row has been found, and whose columns are known by name.</summary>
internal sealed class Table
{
    public const int RowsSearched = 50;

    private readonly Columns columns;

    public Table(Sheet sheet, Layout layout, TableContext context)
    {
        (Sheet, Layout, Findings) = (sheet, layout, context.Findings);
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
        (Header, HeaderPlace) = (top.Texts(top.Width), top.Place);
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
        columns = new Columns(layout, Header, [.. Header.Zip(units, matcher.Read)], IsClock, HeaderPlace, Findings);
        columns.Report(Source, matcher);
        IsReadable = layout.Headings.All(heading => !heading.IsRequired || Has(heading.Name));
        Rows = IsReadable ? DataRows.Of(this) : [];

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

    public StatedUnit UnitOf(string name) => columns[name]?.Unit ?? default;

    /// <summary>Reports a problem with a whole column.</summary>
    public void Report(string name, string message) =>
        Findings.Add(
            Has(name) ? $"{HeaderPlace}, column {Findings.Quote(Header[IndexOf(name)])}" : HeaderPlace,
            message
        );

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
