using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>A column that a table may have, and the other headings that people give it.</summary>
/// <param name="Name">Its own heading.</param>
/// <param name="IsRequired">Whether the table must have it.</param>
/// <param name="Synonyms">Other headings, separated by commas.</param>
/// <param name="IsName">Whether it holds names, which say nothing about how the file writes numbers and dates.</param>
internal sealed record Heading(string Name, bool IsRequired, string Synonyms = "", bool IsName = false);

/// <summary>A sheet whose header row has been found, and whose columns are known by name.</summary>
internal sealed partial class Table
{
    private const int RowsSearched = 50;

    private readonly Dictionary<string, int> columns = [];

    public Table(
        Sheet sheet,
        Heading[] headings,
        ReadOptions options,
        Findings findings,
        Func<string, bool>? isKnownExtra = null
    )
    {
        (Source, Findings) = (sheet.Source, findings);
        var known = new Dictionary<string, Heading>();
        foreach (var heading in headings)
        {
            foreach (
                var name in heading.Synonyms.Split(',', StringSplitOptions.RemoveEmptyEntries).Prepend(heading.Name)
            )
                known[Normalise(name)] = heading;
        }

        var filled = sheet.Rows.FindAll(row => Array.Exists(row.Cells, cell => Cell.TextOf(cell).Length > 0));
        var top = filled
            .Take(RowsSearched)
            .DefaultIfEmpty((1, []))
            .MaxBy(row =>
                row.Item2.Select(cell => known.GetValueOrDefault(Normalise(Cell.TextOf(cell))))
                    .OfType<Heading>()
                    .Distinct()
                    .Count()
            );
        Header = Array.ConvertAll(top.Item2, Cell.TextOf);
        Match(known, top.Item1, isKnownExtra ?? (_ => false));

        var absent = headings.Where(heading => heading.IsRequired && !Has(heading.Name)).ToList();
        foreach (var heading in absent)
            findings.Add(
                $"{Source}, row {top.Item1}",
                $"There is no column \"{heading.Name}\". Add it, or rename the column that holds it."
            );
        IsReadable = absent.Count == 0;

        // Printed reports repeat their header on each page.
        Rows = IsReadable
            ?
            [
                .. filled
                    .Where(row => row.Number > top.Item1 && !row.Cells.Select(Cell.TextOf).SequenceEqual(Header))
                    .Select(row => new TableRow(this, row.Number, row.Cells)),
            ]
            : [];
        DropTotal(headings);
        RefuseOverflow();
        var values = headings
            .Where(heading => !heading.IsName && Has(heading.Name))
            .Select(heading => columns[heading.Name])
            .ToList();
        Conventions = new Conventions(
            Rows.SelectMany(row => values.Select(row.Raw)).OfType<string>(),
            options,
            sheet.IsCommaSeparated
        );
    }

    public string Source { get; }

    public Findings Findings { get; }

    public string[] Header { get; }

    /// <summary>Whether it has every required column. If not, it has no rows.</summary>
    public bool IsReadable { get; }

    public List<TableRow> Rows { get; }

    public Conventions Conventions { get; }

    /// <summary>A heading or sheet name without its case, spacing, punctuation or unit in brackets.</summary>
    public static string Normalise(string name) =>
        string.Concat(Unit().Replace(name.Length > 200 ? "" : NumberText.Narrow(name), "").Where(char.IsLetterOrDigit))
            .ToUpperInvariant();

    public bool Has(string name) => columns.ContainsKey(name);

    /// <summary>-1 if the table lacks the column.</summary>
    public int IndexOf(string name) => columns.GetValueOrDefault(name, -1);

    /// <summary>The unit that a heading such as "weight (kg)" gives; empty if none.</summary>
    public string UnitOf(string name) =>
        Has(name) ? Unit().Match(NumberText.Narrow(Header[columns[name]])).Groups[1].Value.Trim() : "";

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Unit();

    /// <summary>A column under its own name wins over one under a synonym.</summary>
    private void Match(Dictionary<string, Heading> known, int row, Func<string, bool> isKnownExtra)
    {
        var ignored = new List<string>();
        foreach (
            var group in Header
                .Index()
                .Where(cell => cell.Item.Length > 0)
                .GroupBy(cell => known.GetValueOrDefault(Normalise(cell.Item)))
        )
        {
            var exact = group.Where(cell => Normalise(cell.Item) == Normalise(group.Key?.Name ?? "")).ToList();
            var candidates =
                group.Key is null ? []
                : exact.Count > 0 ? exact
                : [.. group];
            if (candidates.Count > 0)
                columns[group.Key!.Name] = candidates[0].Index;
            if (candidates.Count > 1)
                Findings.Add(
                    $"{Source}, row {row}",
                    $"The columns {string.Join(" and ", candidates.Select(cell => Findings.Quote(cell.Item)))} both mean \"{group.Key!.Name}\". Rename or remove one."
                );
            ignored.AddRange(group.Except(candidates).Select(cell => cell.Item).Where(name => !isKnownExtra(name)));
        }

        if (ignored.Count > 0)
            Findings.Warnings.Add(
                $"{Source}: Ignored the column{(ignored.Count > 1 ? "s" : "")} {string.Join(", ", ignored.Select(Findings.Quote))}."
            );
    }

    /// <summary>A last row that starts with "Total" and names nothing else is a sum of the rows above.</summary>
    private void DropTotal(Heading[] headings)
    {
        if (
            Rows is not [_, .., var last]
            || Normalise(last.Texts(last.Width).First(text => text.Length > 0))
                is not ("TOTAL" or "TOTALS" or "GRANDTOTAL" or "SUM")
            || headings.Count(heading => heading.IsName && last[heading.Name].Optional is not null) > 1
        )
            return;
        Findings.Warnings.Add($"{last.Place}: Ignored the row of totals.");
        Rows.Remove(last);
    }

    /// <summary>An unquoted 1,250 spills into the next column and shifts the rest, which only shows at the row's end.</summary>
    private void RefuseOverflow()
    {
        var width = Array.FindLastIndex(Header, name => name.Length > 0) + 1;
        foreach (var row in Rows.Where(row => row.Width > width))
            Findings.Add(
                row.Place,
                "The row has more cells than the header has headings. Quote any number that holds the separator, or give the column a heading."
            );
    }
}
