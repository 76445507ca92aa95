namespace PlsNetDesign.Formats;

/// <summary>Tells a table's data from the totals among it and the notes under it.</summary>
internal static class DataRows
{
    private static readonly string[] TotalWords = ["TOTAL", "TOTALS", "SUBTOTAL", "SUBTOTALS", "SUM"];

    public static List<TableRow> Of(Table table)
    {
        var rows = table.Rows;
        var findings = table.Findings;
        var required = Array.FindAll(table.Layout.Headings, heading => heading.IsRequired);
        // Where one cell makes a row, a note cannot be told from data.
        var end =
            required.Length < 2
                ? rows.Count
                : rows.FindLastIndex(row => !IsTotal(row, row == rows[^1]) && HasValues(row, required)) + 1;
        var data = new List<TableRow>();
        var isPastBreak = false;
        foreach (var (index, row) in rows.Index())
        {
            var isTotal = IsTotal(row, index == rows.Count - 1 && index > 0);
            isPastBreak |= index >= end && index > 0 && (isTotal || row.Number > rows[index - 1].Number + 1);
            if (isTotal)
                findings.Warn(row.Place, "Ignored the row of totals.");
            else if (index >= end && end > 0 && IsNote(row, required, isPastBreak))
                findings.Warn(row.Place, "Ignored the note under the table.");
            else
                data.Add(row);
        }
        foreach (var row in data)
        {
            // An unquoted 1,250 spills into the next column and shifts the rest, which only shows at the row's end.
            if (row.Width > table.Header.Length)
                findings.Add(
                    row.Place,
                    "The row has more cells than the header has headings. Quote any number that holds the separator, or give the column a heading."
                );
            if (table.Sheet.HiddenRows.Contains(row.Number))
                findings.Warn(
                    row.Place,
                    "The row is hidden or filtered out, and is read all the same. Delete it if it is not meant."
                );
        }
        return data;
    }

    private static bool HasValues(TableRow row, Heading[] required) =>
        required.Any(heading =>
            heading.Holds != Quantity.Name && row[heading.Name].Optional?.Text().Any(char.IsDigit) == true
        ) || required.All(heading => row[heading.Name].Optional is not null);

    /// <summary>It starts with a cell such as "Total" or "DAL Total", and leaves out what a row of data would name.</summary>
    private static bool IsTotal(TableRow row, bool isLast)
    {
        var headings = row.Table.Layout.Headings;
        var isPartial = headings.Any(heading => heading.IsRequired && row[heading.Name].Optional is null);
        if (!isPartial && !isLast)
            return false;
        var first = row.Texts(row.Width).First(text => text.Length > 0);
        var words = HeadingMatcher.Words(first);
        var names = headings.Count(heading => heading.Holds == Quantity.Name && row[heading.Name].Optional is not null);
        return TotalWords.Contains(Table.Normalise(first)) || Table.Normalise(first) == "GRANDTOTAL"
            ? names <= (isPartial ? 2 : 1)
            : isPartial
                && names <= 1
                && words.Length > 0
                && (TotalWords.Contains(words[0]) || TotalWords.Contains(words[^1]));
    }

    /// <summary>A sentence by itself; or, after a blank row or totals, text that does not name all that a row of data would.</summary>
    private static bool IsNote(TableRow row, Heading[] required, bool isPastBreak) =>
        row.Texts(row.Width).Where(text => text.Length > 0).ToList() is [var only]
            ? isPastBreak || only.AsSpan().ContainsAny(" :*")
            : isPastBreak
                && required.Any(heading => heading.Holds == Quantity.Name && row[heading.Name].Optional is null);
}
