namespace PlsNetDesign.Formats;

internal enum InstanceFormat
{
    Json,
    Xlsx,
    Csv,
    Boland,
    SndRr,
}

/// <summary>Chooses an instance's reader by its content, and its writer by its name.</summary>
internal static class InstanceFormats
{
    public static Instance Read(string path, ReadOptions options)
    {
        try
        {
            return Findings.Collect(
                options,
                findings =>
                    Directory.Exists(path)
                        ? ReadFolder(path, new(options, findings))
                        : ReadFile(path, new(options, findings))
            );
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{path}: The folder cannot be read: {error.Message}");
        }
    }

    public static bool IsInstanceFolder(string path) =>
        Directory.Exists(path)
        && (
            SndRrReader.Recognises(path)
            || TableFolder.Files(path).Exists(file => Layout.Lanes.Names(FilePath.GetFileNameWithoutExtension(file)))
        );

    public static InstanceFormat ByName(string path) =>
        FilePath.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => InstanceFormat.Json,
            ".XLSX" => InstanceFormat.Xlsx,
            ".TXT" => InstanceFormat.Boland,
            ".CSV" or ".XLS" => throw new InputException(
                $"{path}: An instance is several tables. Name a folder or an .xlsx file."
            ),
            _ => OutputFile.IsDevice(path) ? InstanceFormat.Json : InstanceFormat.Csv,
        };

    public static void Write(InstanceSpec spec, string path, InstanceFormat format, Action<string> warn)
    {
        if (format == InstanceFormat.Json)
            OutputFile.Write(path, InstanceJsonWriter.Write(spec));
        else if (format == InstanceFormat.Boland)
            OutputFile.Write(path, BenchmarkWriter.Boland(spec, path, warn));
        else if (format == InstanceFormat.SndRr)
            TableFolder.Write(path, BenchmarkWriter.SndRr(spec, path, warn), forExcel: false);
        else if (format == InstanceFormat.Xlsx)
            WorkbookWriter.Write(path, new TablesWriter(spec, path, warn).Sheets());
        else
            TableFolder.Write(path, new TablesWriter(spec, path, warn).Sheets());
    }

    private static Instance ReadFolder(string path, TableContext context)
    {
        if (context.Options.Sheets.Count == 0 && SndRrReader.Recognises(path))
            return new SndRrReader(path, context).Read();
        (string, Func<Sheet>) Open(string file) =>
            (FilePath.GetFileNameWithoutExtension(file), () => Csv.Read(file, context));
        return new TablesReader(path, TableFolder.Files(path).Select(Open), context).Read();
    }

    private static Instance ReadFile(string path, TableContext context)
    {
        var bytes = TextFile.ReadBytes(path);
        static (string, Func<Sheet>) Open(Sheet sheet) => (sheet.Name, () => sheet);
        if (Workbook.Recognises(bytes))
            return new TablesReader(path, Workbook.Read(path, bytes).Select(Open), context).Read();
        var text = TextFile.Decode(path, bytes, context.Options.Encoding, context.Findings);
        if (JsonSource.Recognises(text))
            return InstanceJsonReader.Read(path, text);
        if (BolandReader.Recognises(text))
            return new BolandReader(path).Read(text);
        throw new InputException(
            $"{path}: This is not an instance. "
                + FilePath.GetExtension(path).ToUpperInvariant() switch
                {
                    ".CSV" => "For CSV tables, name the folder that holds lanes.csv and shipments.csv.",
                    ".XLS" or ".XLSX" => "Save the workbook as .xlsx, without a password.",
                    _ =>
                        "Give plsnet JSON, an .xlsx workbook, a folder of CSV tables, an SND-RR folder or a Boland text file.",
                }
        );
    }
}
