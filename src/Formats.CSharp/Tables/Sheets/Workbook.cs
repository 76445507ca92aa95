using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace PlsNetDesign.Formats;

/// <summary>Reads Excel workbooks.</summary>
internal static partial class Workbook
{
    private const long MostUnpackedBytes = 512L << 20;
    private const long MostCells = 20_000_000;

    /// <summary>The text that stands in for a formula which has no saved value.</summary>
    public const string UnsavedFormula = "#FORMULA";

    /// <summary>A workbook is a zip archive.</summary>
    public static bool Recognises(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static List<Sheet> Read(string path, byte[] bytes)
    {
        try
        {
            RefuseBomb(path, bytes);

            // The library asks for Windows-1252 whatever the file.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WithFaultsAsText(bytes));
            var sheets = new List<Sheet>();
            var cellsRead = 0L;
            var from1904 = CountsFrom1904(bytes);
            do
            {
                var rows = new List<(int, object?[])>();
                var hidden = new HashSet<int>();
                for (var number = 1; reader.Read(); number++)
                {
                    var width = reader.FieldCount;
                    if ((cellsRead += 1 + (width / 16)) > MostCells)
                        throw TooManyCells(path);
                    while (width > 0 && reader.GetValue(width - 1) is null)
                        width--;
                    if ((cellsRead += width) > MostCells)
                        throw TooManyCells(path);
                    if (width > 0)
                        rows.Add(
                            (number, [.. Enumerable.Range(0, width).Select(column => Cell(reader, column, from1904))])
                        );
                    if (width > 0 && reader.RowHeight == 0)
                        hidden.Add(number);
                }
                if ((cellsRead += Unmerge(rows, reader.MergeCells ?? [], MostCells - cellsRead)) > MostCells)
                    throw TooManyCells(path);
                var sheet = new Sheet(reader.Name ?? "", $"{path}, sheet \"{reader.Name}\"", rows, false)
                {
                    HiddenRows = hidden,
                };
                sheets.Add(from1904 ? sheet with { DayZero = new DateTime(1904, 1, 1) } : sheet);
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The zip, XML and Excel layers each have their own exceptions for a damaged file.
            throw new InputException(
                $"{path}: The workbook is damaged, or is not an .xlsx file ({error.Message.TrimEnd('.')}). Save it again as .xlsx."
            );
        }
    }

    private static InputException TooManyCells(string path) =>
        new(
            $"{path}: The workbook spans over the limit of {Figures.Count(MostCells)} cells. Delete unused sheets, rows and columns."
        );

    /// <summary>.NET unpacks no more than the size that an entry declares, so the declared sizes are a true limit.</summary>
    private static void RefuseBomb(string path, byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
            throw new InputException(
                $"{path}: The workbook unpacks to over the limit of {MostUnpackedBytes >> 20} MB. Delete unused sheets, or save the tables as CSV."
            );
    }

    private static bool CountsFrom1904(byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        using var part = new StreamReader(archive.GetEntry("xl/workbook.xml")?.Open() ?? Stream.Null);
        return Date1904().IsMatch(part.ReadToEnd());
    }

    /// <summary>
    /// Gives a merged range's value to each of its rows, and a number also to each of its columns: text across columns
    /// is a title or a note. Returns the cells that this took, and stops once they pass a budget.
    /// </summary>
    private static long Unmerge(List<(int Number, object?[] Cells)> rows, CellRange[] ranges, long budget)
    {
        var indices = rows.Index().ToDictionary(row => row.Item.Number - 1, row => row.Index);
        var taken = 0L;
        foreach (var range in ranges)
        {
            if (
                !indices.TryGetValue(range.FromRow, out var first)
                || rows[first].Cells.ElementAtOrDefault(range.FromColumn) is not { } value
            )
                continue;
            var last = value is string ? range.FromColumn : Math.Max(range.FromColumn, range.ToColumn);
            for (
                var r = first;
                r < rows.Count && rows[r].Number <= range.ToRow + 1 && (taken += last + 1) <= budget;
                r++
            )
            {
                var cells = rows[r].Cells;
                Array.Resize(ref cells, Math.Max(cells.Length, last + 1));
                Array.Fill(cells, value, range.FromColumn, last + 1 - range.FromColumn);
                rows[r] = (rows[r].Number, cells);
            }
        }
        return taken;
    }

    /// <summary>The library reads #DIV/0! and a formula without a value as empty, which in an optional column would pass unseen.</summary>
    private static MemoryStream WithFaultsAsText(byte[] bytes)
    {
        var copy = new MemoryStream();
        copy.Write(bytes);
        using var original = new ZipArchive(new MemoryStream(bytes));
        foreach (
            var entry in original.Entries.Where(entry =>
                entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
            )
        )
        {
            using var part = new StreamReader(entry.Open());
            var xml = part.ReadToEnd();
            var hasFormulas = xml.Contains("f>", StringComparison.Ordinal);
            var marked = (
                !hasFormulas
                    ? xml
                    : ValuelessFormula()
                        .Replace(xml, $"<${{ns}}c${{at}} t=\"str\"><${{ns}}v>{UnsavedFormula}</${{ns}}v></${{ns}}c>")
            ).Replace(" t=\"e\"", " t=\"str\"");
            if (marked == xml)
                continue;
            using var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true);
            using var patched = archive.GetEntry(entry.FullName)!.Open();
            patched.SetLength(0);
            patched.Write(Encoding.UTF8.GetBytes(marked));
        }

        copy.Position = 0;
        return copy;
    }

    private static object? Cell(IExcelDataReader reader, int column, bool from1904)
    {
        var value = reader.GetValue(column) is int whole ? (double)whole : reader.GetValue(column);
        var format = value is double or DateTime
            ? Literal().Replace(reader.GetNumberFormatString(column) ?? "", "").ToUpperInvariant()
            : "";
        var zero = from1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 31);
        return value switch
        {
            double number when format.Length > 1 && format.All(c => c == '0') => new FormattedNumber(
                number,
                Figures.Format(number, format)
            ),
            double number when format.Contains('%') => new FormattedNumber(
                number,
                Figures.Format(number, "0.############%")
            ),
            // A duration or a time of day is stored as a date just after the zero.
            DateTime date when date.Year <= zero.Year + (from1904 ? 0 : 1) && !format.Contains('Y') => date
                - (date < zero ? date.Date : zero),
            DateTime date when date.TimeOfDay == TimeSpan.Zero && !format.Contains('H') => DateOnly.FromDateTime(date),
            bool truth => truth ? "yes" : "no",
            _ => value,
        };
    }

    [GeneratedRegex("date1904=\"(?:1|true)\"")]
    private static partial Regex Date1904();

    /// <summary>Text in a number format, which is shown as it is.</summary>
    [GeneratedRegex(@"""[^""]*""|\\.")]
    private static partial Regex Literal();

    /// <summary>A cell with a formula and nothing else, or with an empty value that is not text.</summary>
    [GeneratedRegex(
        @"<(?<ns>\w+:)?c(?<at> r=""\w+"")?(?:(?<text> t=""str"")|[^<>])*?(?<!/)><(?:\w+:)?f\b[^<>]*(?:/>|(?<!/)>[^<>]*</(?:\w+:)?f>)"
            + @"(?(text)|(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?)</(?:\w+:)?c>"
    )]
    private static partial Regex ValuelessFormula();
}
