using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace PlsNetDesign.Formats;

/// <summary>CSV files, whichever delimiter they were saved with.</summary>
internal static class Csv
{
    private const int RowsSampled = 30;

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    public static Sheet Read(string path, TableContext context) =>
        Parse(path, TextFile.Read(path, context.Options.Encoding, context.Findings));

    public static Sheet Parse(string path, string text)
    {
        var firstLine = text.Split('\n', 2)[0];
        var declared =
            firstLine.TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && firstLine.TrimStart('"').Length > 4;
        var delimiter = declared
            ? firstLine.TrimStart('"')[4..5]
            : Delimiters.MaxBy(candidate => Fit(text, candidate))!;
        if (delimiter is "\"" or "\0")
            throw new InputException(
                $"{path}, row 1: The separator after sep= is not usable. Give a comma, a semicolon or a tab."
            );
        var rows = new List<(int, object?[])>();
        // A badly quoted field is harmless within its line, but one that runs on swallows rows.
        var runsOn = false;
        void Notice(BadDataFoundArgs bad) => runsOn |= bad.Field.StartsWith('"') && bad.Field.TrimEnd().Contains('\n');
        foreach (var (number, cells) in Rows(declared ? text[firstLine.Length..] : text, delimiter, Notice))
        {
            if (runsOn || HasOpenQuote(cells, delimiter))
                throw new InputException(
                    $"{path}, row {number}: A quote opens here and runs on into the next rows. Close it, or remove it."
                );
            rows.Add((number, [.. cells]));
        }

        return new Sheet(FilePath.GetFileNameWithoutExtension(path), path, rows, delimiter == ",");
    }

    public static IEnumerable<(int Number, string[] Cells)> Rows(
        string text,
        string delimiter,
        BadDataFound? onBadData = null
    )
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = onBadData,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        while (parser.Read())
            yield return (parser.Row, parser.Record!);
    }

    /// <summary>With a byte-order mark, without which Excel reads UTF-8 as the local code page.</summary>
    public static string Text(SheetOut sheet) =>
        "\uFEFF" + Line(sheet.Header.Select(Guard)) + string.Concat(sheet.Rows.Select(row => Line(row.Select(Show))));

    public static string Line(IEnumerable<string> cells) => Join(cells, ',') + "\n";

    public static string Join(IEnumerable<string> cells, char delimiter) =>
        string.Join(
            delimiter,
            cells.Select(cell =>
                cell.AsSpan().IndexOfAny([delimiter, ',', '"', '\n', '\r']) < 0 && cell == cell.Trim()
                    ? cell
                    : $"\"{cell.Replace("\"", "\"\"")}\""
            )
        );

    /// <summary>An apostrophe keeps text that begins like a formula from being run as one.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    public static string Unguard(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    /// <summary>A quote that a later stray one closes swallows the rows between, which look like rows still.</summary>
    private static bool HasOpenQuote(string[] cells, string delimiter) =>
        cells.Length > 1
        && cells
            .SelectMany(cell => cell.Split('\n').Skip(1))
            .Any(line => line.AsSpan().Count(delimiter) >= Math.Max(4, cells.Length - 1));

    private static bool NeedsGuard(string text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    private static string Show(object? cell) =>
        cell switch
        {
            string text => Guard(text),
            decimal number => Figures.Exact(number),
            bool truth => truth ? "yes" : "no",
            DateTime date => Calendar.format(date),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>
    /// The right delimiter gives many rows as wide as a header, which is a row of words. Decimal commas can split
    /// rows evenly too, but not the header.
    /// </summary>
    private static int Fit(string text, string delimiter)
    {
        var rows = Rows(text[..Math.Min(text.Length, 1 << 16)], delimiter)
            .Take(RowsSampled)
            .Select(row => row.Cells)
            .ToList();
        static int Words(string[] cells) => cells.Count(cell => cell is [var first, ..] && char.IsLetter(first));
        return rows.Select(header => (Words(header) - 1) * rows.Count(row => row.Length == header.Length))
            .DefaultIfEmpty()
            .Max();
    }
}
