using ClosedXML.Excel;

namespace PlsNetDesign.Formats;

/// <summary>Writes Excel workbooks.</summary>
internal static class WorkbookWriter
{
    /// <summary>Excel's own limit on the text in a cell.</summary>
    private const int LongestText = 32_767;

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
            string text => text.StartsWith('\'') ? "'" + Csv.Guard(text) : text,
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
