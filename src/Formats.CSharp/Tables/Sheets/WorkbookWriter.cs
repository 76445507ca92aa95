using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace PlsNetDesign.Formats;

/// <summary>Writes Excel workbooks.</summary>
internal static partial class WorkbookWriter
{
    /// <summary>Excel's own limit on the text in a cell.</summary>
    public const int LongestText = 32_767;

    /// <summary>No text means anything by this character. Until the file is saved, it leads the code of one that needs an escape.</summary>
    private const char Escape = '\uFDD0';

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
        FinishEscapes(buffer);
        OutputFile.Write(path, buffer.WriteTo);
    }

    /// <summary>The library loses carriage returns, and misses text that looks like two escapes in a row.</summary>
    private static string Escaped(string text) =>
        NeedsEscape().Replace(text, match => $"{Escape}{(int)match.Value[0]:X4}");

    private static void FinishEscapes(MemoryStream book)
    {
        using var archive = new ZipArchive(book, ZipArchiveMode.Update, leaveOpen: true);
        using var part = archive.GetEntry("xl/sharedStrings.xml")?.Open() ?? new MemoryStream();
        using var reader = new StreamReader(part, leaveOpen: true);
        var xml = Regex.Replace(reader.ReadToEnd(), $"{Escape}(.{{4}})", "_x$1_");
        part.SetLength(0);
        part.Write(Encoding.UTF8.GetBytes(xml));
    }

    [GeneratedRegex(@"[\r\uFDD0]|_(?=[xX][0-9A-Fa-f]{4})")]
    private static partial Regex NeedsEscape();

    private static void Fill(IXLWorksheet worksheet, SheetOut sheet)
    {
        for (var c = 0; c < sheet.Header.Length; c++)
        {
            Set(worksheet.Cell(1, c + 1), sheet.Header[c]);
            worksheet.Cell(1, c + 1).Style.Font.Bold = true;
            static int Length(object? cell) =>
                cell is string text ? text.Length
                : cell is DateTime ? 17
                : 9;
            var longest = sheet.Rows.Take(200).Select(row => Length(row[c])).Append(sheet.Header[c].Length).Max();
            worksheet.Column(c + 1).Width = Math.Min(60, longest + 4);
            if (sheet.Formats.TryGetValue(sheet.Header[c], out var format))
                worksheet.Column(c + 1).Style.NumberFormat.Format = format;
            if (sheet.Notes.TryGetValue(sheet.Header[c], out var note))
            {
                var comment = worksheet.Cell(1, c + 1).CreateComment();
                comment.AddText(note);
                comment.Style.Size.SetWidth(45).Size.SetHeight(80);
            }
        }

        for (var r = 0; r < sheet.Rows.Count; r++)
        {
            for (var c = 0; c < sheet.Header.Length; c++)
                Set(worksheet.Cell(r + 2, c + 1), sheet.Rows[r][c]);
        }

        worksheet.SheetView.FreezeRows(1);
        worksheet.Range(1, 1, sheet.Rows.Count + 1, sheet.Header.Length).SetAutoFilter();
    }

    /// <summary>Text is stored as text, so it never runs as a formula.</summary>
    private static void Set(IXLCell cell, object? value)
    {
        cell.Value = value switch
        {
            // The library takes a leading apostrophe for Excel's own mark of text, and drops it.
            string text => Escaped(text.StartsWith('\'') ? "'" + Csv.Guard(text) : text),
            decimal number when (decimal)(double)number != number => Figures.Exact(number),
            DateTime { Year: < 1901 } date => Calendar.format(date),
            bool truth => truth ? "yes" : "no",
            _ => XLCellValue.FromObject(value),
        };
        if (value is TimeSpan)
            cell.Style.NumberFormat.Format = "[h]:mm";
        if (value is DateTime { Second: var second })
            cell.Style.DateFormat.Format = second == 0 ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd hh:mm:ss";
    }
}
