using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>A table on a page, which can be sorted by any column and searched.</summary>
internal static class PageTable
{
    /// <summary>Laying out more rows makes a page slow. The others are found by searching and sorting, and are all printed.</summary>
    private const int RowsShown = 500;

    /// <summary>Even hidden cells take long to parse, so a later row keeps all but its first in an attribute until it is shown.</summary>
    private const int RowsWithCells = 2000;

    /// <summary><paramref name="names"/> gives each row more words to be found by, and <paramref name="attributes"/> what a script needs.</summary>
    public static Markup Draw(SheetOut sheet, Func<int, string> names, Func<int, Markup>? attributes = null)
    {
        var isNumber = sheet
            .Header.Select((_, c) => sheet.Rows.All(row => row[c] is null or decimal or double or int))
            .ToArray();
        Markup Heading(string text, int c) =>
            $"""<th scope="col"{Align(c)}><button type="button">{text.Replace('_', ' ')}</button></th>""";
        Markup Align(int c) => isNumber[c] ? Markup.Trusted(" class=n") : Markup.Empty;
        string Text(object? value, int c) =>
            Show(value, sheet.Formats.GetValueOrDefault(sheet.Header[c], "#,0.######"));
        Markup Cell(object? value, int c) => $"<td{Align(c)}>{Text(value, c)}";
        Markup Row(object?[] cells, int r)
        {
            Markup start =
                $"""<tr data-names="{names(r)}" {(r < RowsShown ? "" : "data-more ")}{attributes?.Invoke(r) ?? Markup.Empty}""";
            if (r < RowsWithCells)
                return $"{start}>{cells.Select(Cell)}";
            var others = string.Join('\t', cells.Select(Text).Skip(1).Select(text => text.Replace('\t', ' ')));
            return $"""{start} data-cells="{others}">{Cell(cells[0], 0)}""";
        }

        return $"""
            <div class="table" id="{sheet.Name}" data-shown="{RowsShown}"><input type="search" placeholder="Search by id or name" aria-label="Search {sheet.Name}">
            <div class="rows" tabindex="0" role="region" aria-label="{sheet.Name}"><table><thead><tr>{sheet.Header.Select(
                Heading
            )}</tr></thead>
            <tbody>{sheet.Rows.Select(Row)}</tbody></table></div><p class="count hint" aria-live="polite"></p></div>
            """;
    }

    private static string Show(object? value, string format) =>
        value switch
        {
            DateTime date => Calendar.format(date),
            IFormattable number => number.ToString(format, System.Globalization.CultureInfo.InvariantCulture),
            _ => $"{value}",
        };
}
