using System.Globalization;

namespace PlsNetDesign.Formats;

/// <summary>The example instance, for someone who has only the tool.</summary>
internal static class Template
{
    private const string Notes = "README.txt";
    private static readonly string[] Tables = ["shipments", "lanes", "terminals", "rates", "settings"];

    /// <summary>As a workbook with a note on each heading, or as a folder of CSV files with the notes beside them.</summary>
    public static void Write(string path)
    {
        var format = InstanceFormats.ByName(path);
        if (format is not (InstanceFormat.Xlsx or InstanceFormat.Csv))
            throw new InputException($"{path}: The template is tables. Name an .xlsx file or a folder.");

        // Whatever is there may be a template that has been filled in.
        if (
            File.Exists(path)
            || (
                Directory.Exists(path)
                && (TableFolder.Files(path).Exists(TableFolder.IsTable) || File.Exists(FilePath.Combine(path, Notes)))
            )
        )
            throw new InputException(
                $"{path}: The template would replace what is there. Choose another name, or remove that."
            );

        if (format == InstanceFormat.Xlsx)
        {
            WorkbookWriter.Write(path, Tables.Select(Sheet));
            return;
        }

        OutputFile.CreateFolder(path);
        OutputFile.WriteTogether(
            [
                .. Tables
                    .Select(table => $"{table}.csv")
                    .Append(Notes)
                    .Select(file => (FilePath.Combine(path, file), Text(file))),
            ]
        );
    }

    private static string Text(string file)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream($"week/{file}")!);
        return reader.ReadToEnd();
    }

    private static SheetOut Sheet(string table)
    {
        var rows = Csv.Rows(Text($"{table}.csv"), ",").Select(row => row.Cells).ToList();
        var notes = Text(Notes)
            .Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split(": ", 2))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
        var sheet = new SheetOut(table, rows[0], [.. rows.Skip(1).Select(row => Array.ConvertAll(row, Typed))]);
        return sheet with
        {
            Notes = rows[0].ToDictionary(heading => heading, heading => notes[$"{table}.{heading.Split(' ')[0]}"]),
            Formats = rows[0]
                .Where((_, c) => rows.Exists(row => row[c].EndsWith('%')))
                .ToDictionary(heading => heading, _ => "0%"),
        };
    }

    /// <summary>As a spreadsheet would take the text if it were typed, but for ids with leading zeros.</summary>
    private static object? Typed(string text) =>
        text is [] ? null
        : text is ['0', >= '0' and <= '9', ..] ? text
        : decimal.TryParse(text.TrimEnd('%'), CultureInfo.InvariantCulture, out var number)
            ? number / (text[^1] == '%' ? 100 : 1)
        : DateText.Seconds(text) is { } seconds ? TimeSpan.FromSeconds((long)seconds)
        : DateText.Readings(text).DayFirst as object ?? text;
}
