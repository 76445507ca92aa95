using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using ExcelDataReader;

namespace PlsNetDesign.Formats;

/// <summary>Excel workbooks.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 512L << 20;
    private const long MostCells = 20_000_000;

    /// <summary>Excel's own limit on the text in a cell.</summary>
    private const int LongestText = 32_767;

    /// <summary>A workbook is a zip archive.</summary>
    public static bool Recognises(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static List<Sheet> Read(string path, byte[] bytes)
    {
        try
        {
            RefuseBomb(path, bytes);

            // The library asks for Windows-1252 whatever the file.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WithErrorsAsText(bytes));
            var (sheets, cellsRead) = (new List<Sheet>(), 0L);
            do
            {
                var rows = new List<(int, object?[])>();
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
                        rows.Add((number, [.. Enumerable.Range(0, width).Select(column => Cell(reader, column))]));
                }

                sheets.Add(new Sheet(reader.Name ?? "", $"{path}, sheet \"{reader.Name}\"", rows, false));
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

    public static void Write(string path, IEnumerable<SheetOut> sheets)
    {
        using var book = new XLWorkbook();
        foreach (var sheet in sheets)
        {
            if (
                sheet.Rows.Count >= XLHelper.MaxRowNumber
                || sheet.Rows.Any(row => Array.Exists(row, cell => cell is string { Length: >= LongestText }))
            )
                throw new InputException(
                    $"{path}: The sheet \"{sheet.Name}\" has more rows or longer text than Excel allows. Write CSV or JSON instead."
                );
            Fill(book.AddWorksheet(sheet.Name), sheet);
        }

        // The library needs a stream that it can seek and read.
        using var buffer = new MemoryStream();
        book.SaveAs(buffer);
        OutputFile.Write(path, buffer.WriteTo);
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

    /// <summary>The library reads a cell such as #DIV/0! as empty, which in an optional column would pass unseen.</summary>
    private static MemoryStream WithErrorsAsText(byte[] bytes)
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
            var xml = new byte[entry.Length];
            using (var part = entry.Open())
                part.ReadExactly(xml);
            if (xml.AsSpan().IndexOf(" t=\"e\""u8) < 0)
                continue;
            using var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true);
            using var patched = archive.GetEntry(entry.FullName)!.Open();
            patched.Write(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(xml).Replace(" t=\"e\"", " t=\"str\"")));
        }

        copy.Position = 0;
        return copy;
    }

    private static object? Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number
                when reader.GetNumberFormatString(column) is { Length: > 1 } format && format.All(c => c == '0') =>
                new PaddedNumber(number, Figures.Format(number, format)),
            bool truth => truth ? "yes" : "no",
            int number => (double)number,
            var value => value,
        };

    private static void Fill(IXLWorksheet worksheet, SheetOut sheet)
    {
        for (var c = 0; c < sheet.Header.Length; c++)
        {
            worksheet.Cell(1, c + 1).SetValue(sheet.Header[c]).Style.Font.Bold = true;
            static int Length(object? cell) =>
                cell is string text ? text.Length
                : cell is DateTime ? 17
                : 9;
            var longest = sheet.Rows.Take(200).Select(row => Length(row[c])).Append(sheet.Header[c].Length).Max();
            worksheet.Column(c + 1).Width = Math.Min(60, longest + 2);
        }

        for (var r = 0; r < sheet.Rows.Count; r++)
        {
            for (var c = 0; c < sheet.Header.Length; c++)
                Set(worksheet.Cell(r + 2, c + 1), sheet.Rows[r][c]);
        }

        worksheet.SheetView.FreezeRows(1);
    }

    /// <summary>Text is stored as text, so it never runs as a formula.</summary>
    private static void Set(IXLCell cell, object? value)
    {
        cell.Value = value switch
        {
            // The library takes a leading apostrophe for Excel's own mark of text, and drops it.
            string text => text.StartsWith('\'') ? "'" + Csv.Guard(text) : text,
            decimal number when (decimal)(double)number != number => Figures.Exact(number),
            DateTime { Year: < 1901 } date => Calendar.format(date),
            bool truth => truth ? "yes" : "no",
            _ => XLCellValue.FromObject(value),
        };
        if (value is DateTime { Second: var second })
            cell.Style.DateFormat.Format = second == 0 ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd hh:mm:ss";
    }
}
