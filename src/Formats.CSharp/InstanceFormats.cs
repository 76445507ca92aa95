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
        var findings = new Findings();
        try
        {
            return Directory.Exists(path) ? ReadFolder(path, options, findings) : ReadFile(path, options, findings);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{path}: The folder cannot be read: {error.Message}");
        }
        finally
        {
            // An ignored column often explains a missing one, so warnings are given on failure too.
            findings.Warnings.ForEach(warning => options.OnWarning?.Invoke(warning));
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
            TableFolder.Write(path, BenchmarkWriter.SndRr(spec, path, warn));
        else if (format == InstanceFormat.Xlsx)
            Workbook.Write(path, new TablesWriter(spec, path, warn).Sheets());
        else
            TableFolder.Write(path, new TablesWriter(spec, path, warn).Sheets());
    }

    private static Instance ReadFolder(string path, ReadOptions options, Findings findings) =>
        SndRrReader.Recognises(path)
            ? new SndRrReader(path, options, findings).Read()
            : new TablesReader(
                path,
                TableFolder
                    .Files(path)
                    .Select(file => (FilePath.GetFileNameWithoutExtension(file), (Func<Sheet>)(() => Csv.Read(file)))),
                options,
                findings
            ).Read();

    private static Instance ReadFile(string path, ReadOptions options, Findings findings)
    {
        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Recognises(bytes))
            return new TablesReader(
                path,
                Workbook.Read(path, bytes).Select(sheet => (sheet.Name, (Func<Sheet>)(() => sheet))),
                options,
                findings
            ).Read();
        var text = TextFile.Decode(path, bytes);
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
