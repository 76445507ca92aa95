namespace PlsNetDesign.Formats;

/// <summary>A folder of CSV files.</summary>
internal static class TableFolder
{
    /// <summary>Its tables, without the hidden and lock files that editors leave.</summary>
    public static List<string> Files(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file =>
                    FilePath.GetExtension(file).ToUpperInvariant() is ".CSV" or ".TSV"
                    && FilePath.GetFileName(file)[0] is not ('.' or '~')
                )
                .Order(StringComparer.Ordinal),
        ];

    public static string? Find(string folder, string name) =>
        Files(folder)
            .Find(file => Table.Normalise(FilePath.GetFileNameWithoutExtension(file)) == Table.Normalise(name));

    /// <summary>Whether a file in a folder would be read as part of an instance there.</summary>
    public static bool IsTable(string file) =>
        FilePath.GetFileNameWithoutExtension(file) is var name
        && (
            Array.Exists(Layout.OfInstance, layout => layout.Names(name))
            || SndRrReader.TableNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        );

    public static void Write(string folder, IReadOnlyList<SheetOut> sheets)
    {
        OutputFile.CreateFolder(folder);
        var paths = sheets.Select(sheet => FilePath.Combine(folder, sheet.Name + ".csv")).ToList();
        if (Files(folder).Except(paths).FirstOrDefault(IsTable) is { } stale)
            throw new InputException(
                $"{stale}: This table would become part of the instance written to {folder}. Remove it, or choose another folder."
            );
        OutputFile.WriteTogether([.. paths.Zip(sheets.Select(Csv.Text))]);
    }
}
