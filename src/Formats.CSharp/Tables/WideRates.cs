using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>Turns a rate sheet with a column for each weight break into one with a row for each.</summary>
internal static partial class WideRates
{
    /// <summary>The sheet itself if it is not wide.</summary>
    public static Sheet Unpivot(Sheet sheet, TableContext context)
    {
        var matcher = new HeadingMatcher(Layout.Rates, context.Mappings);
        bool Names(object?[] cells, string column) =>
            cells.Any(cell => cell is string text && matcher.Read(text)?.Heading.Name == column);
        var tops = sheet.Rows.Take(Table.RowsSearched).ToList();
        var top = tops.FindIndex(row =>
            Names(row.Cells, "tariff") && row.Cells.Count(cell => Break(cell) is not null) > 1
        );
        if (top < 0 || tops.Take(top + 1).Any(row => Names(row.Cells, "from_weight") && Names(row.Cells, "rate")))
            return sheet;

        var (number, header) = sheet.Rows[top];
        var breaks = header
            .Index()
            .Select(cell => (cell.Index, Of: Break(cell.Item)))
            .Where(cell => cell.Of is not null)
            .Select(cell => (cell.Index, Of: cell.Of!))
            .OrderBy(b => b.Of.From ?? (b.Of.Until - 0.5m))
            .ToList();
        var starts = breaks
            .Select((b, i) => b.Of.From ?? (i == 0 ? 0 : breaks[i - 1].Of.Until ?? b.Of.Until!.Value))
            .ToList();
        if (starts.Min() is > 0 and var lowest)
        {
            context.Findings.Warn(
                sheet.Source,
                $"No column is for loads under {lowest}, so they are billed at its rate. If that is wrong, add a column \"0\"."
            );
            starts[starts.IndexOf(lowest)] = 0;
        }
        context.Findings.Notes.Add(
            $"{sheet.Source}: Read {string.Join(", ", breaks.Select((b, i) => $"{Findings.Quote(Cell.TextOf(header[b.Index]))} as the rate from {starts[i]}"))}."
        );

        var others = Enumerable.Range(0, header.Length).Except(breaks.Select(b => b.Index)).ToList();
        object?[] Row(object?[] cells, params object?[] more) =>
            [.. others.Select(cells.ElementAtOrDefault), .. more, .. cells.Skip(header.Length)];
        string Heading(string name, Func<WeightColumn, string> unit) =>
            name
            + string.Concat(
                breaks.Select(b => unit(b.Of)).Where(text => text.Length > 0).Distinct().Select(text => $" ({text})")
            );
        var rows = sheet.Rows[..top];
        rows.Add((number, Row(header, Heading("from_weight", b => b.Unit), Heading("rate", b => b.Price))));
        foreach (var (row, cells) in sheet.Rows.Skip(top + 1).Where(row => !row.Cells.SequenceEqual(header)))
        {
            var rates = breaks
                .Select((b, i) => (From: starts[i], Rate: cells.ElementAtOrDefault(b.Index)))
                .Where(rate => !Cell.IsBlank(rate.Rate))
                .ToList();
            // A row of units has words where the rates would be.
            if (
                row == number + 1
                && rates.Count > 0
                && rates.TrueForAll(rate =>
                    rate.Rate is string text
                    && text == rates[0].Rate as string
                    && StatedUnit.Parse(text).Per is not null
                )
            )
                rows.Add((row, Row(cells, null, rates[0].Rate)));
            else
                rows.AddRange(
                    rates
                        .Select(rate => (row, Row(cells, (double)rate.From, rate.Rate)))
                        .DefaultIfEmpty((row, Row(cells, null, null)))
                );
        }
        return sheet with { Rows = rows };
    }

    private static WeightColumn? Break(object? cell)
    {
        var text = Figures.Short(Cell.TextOf(cell), 60);
        static decimal Number(Group digits) =>
            decimal.Parse(string.Concat(digits.Value.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture)
            * (digits.Value[^1] is 'k' or 'K' ? 1000 : 1);
        if (Code().Match(text) is { Success: true } code)
        {
            var weight = Number(code.Groups["count"]) * (code.Groups["scale"].Value is "C" or "c" ? 100 : 1000);
            return code.Groups["less"].Success ? new(null, weight, "lb", "") : new(weight, null, "lb", "");
        }
        if (Range().Match(text) is not { Success: true } range)
            return null;
        var unit = range.Groups["unit"].Value;
        var bracket = range.Groups["bracket"].Value;
        if (unit.Length > 0 && Unit.Parse(unit)?.Dimension != Dimension.Weight)
            return null;
        var isPrice = StatedUnit.Parse(bracket) is not { Of.Dimension: Dimension.Weight, Per: null };
        var first = Number(range.Groups["number"]);
        var isUpper = range.Groups["less"].Success;
        return new(isUpper ? null : first, isUpper ? first : null, isPrice ? unit : bracket, isPrice ? bracket : "");
    }

    /// <summary>The carriers' codes: L5C is less than 500 lb, M5C is 500 or more, and M1M is 1,000 or more.</summary>
    [GeneratedRegex(
        "^(?:(?<less>L)|M)?(?<count>[0-9]{1,3})(?<scale>[CM])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^(?:(?<less><=?|≤|-|under|below|up to|less than)|>=?|≥|\+|from|over)?\s*(?<number>[0-9]{1,9}(?:[.,' ][0-9]{3}){0,2}(?:k\b)?)"
            + @"\s*(?:\+|(?:-|–|to)\s*[0-9][0-9.,' ]*(?:k\b)?)?\s*(?<unit>[a-z#]*)\.?\s*\+?\s*(?:\((?<bracket>[^()]*)\))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Range();

    /// <summary>A column for the loads from some weight on, or for those until one, with the units of weight and price that it states.</summary>
    private sealed record WeightColumn(decimal? From, decimal? Until, string Unit, string Price);
}
