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

    /// <summary>The files that may be read as an instance's tables: by their own names, or as options or settings map them.</summary>
    public static IEnumerable<string> Inputs(string folder, ReadOptions options)
    {
        var mapped =
            string.Join('\n', options.Sheets.Values)
            + (Find(folder, "settings") is { } settings ? TextFile.Read(settings, options.Encoding) : "");
        var names = mapped.Split([',', ';', '\t', '|', '"', '\n']).Select(Names.Fold).ToHashSet();
        return Files(folder)
            .Where(file =>
                IsTable(file)
                || names.Overlaps(
                    [Names.Fold(FilePath.GetFileName(file)), Names.Fold(FilePath.GetFileNameWithoutExtension(file))]
                )
            );
    }

    /// <summary>Excel needs a byte-order mark, which programs that read benchmark formats do not expect.</summary>
    public static void Write(string folder, IReadOnlyList<SheetOut> sheets, bool forExcel = true)
    {
        OutputFile.CreateFolder(folder);
        var paths = sheets.Select(sheet => FilePath.Combine(folder, sheet.Name + ".csv")).ToList();
        if (Files(folder).Except(paths).FirstOrDefault(IsTable) is { } stale)
            throw new InputException(
                $"{stale}: This table would become part of the instance written to {folder}. Remove it, or choose another folder."
            );
        OutputFile.WriteTogether([.. paths.Zip(sheets.Select(sheet => Csv.Text(sheet)[(forExcel ? 0 : 1)..]))]);
    }
}
