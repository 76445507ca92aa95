using PlsNetDesign.Formats;

namespace PlsNetDesign;

/// <summary>Reads and writes instances.</summary>
public static class InstanceFile
{
    /// <summary>Reads JSON, a Boland text file, a workbook, or a folder of tables or of SND-RR, recognised by content.</summary>
    /// <exception cref="InputException">With all the problems of the input.</exception>
    public static Instance Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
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

    /// <summary>Writes JSON (.json), a workbook (.xlsx), a Boland file (.txt), or for any other name a folder of CSV tables.</summary>
    /// <exception cref="InputException">The format cannot hold the instance, or the file cannot be written.</exception>
    public static void Write(Instance instance, string path)
    {
        ArgumentNullException.ThrowIfNull(instance);
        Write(instance.Spec, path, FormatOf(path), _ => { });
    }

    internal static bool IsInstanceFolder(string path) =>
        Directory.Exists(path)
        && (
            SndRrReader.Recognises(path)
            || TableFolder.Files(path).Exists(file => Layout.Lanes.Names(FilePath.GetFileNameWithoutExtension(file)))
        );

    internal static string FormatOf(string path) =>
        FilePath.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => "json",
            ".XLSX" => "xlsx",
            ".TXT" => "boland",
            ".CSV" or ".XLS" => throw new InputException(
                $"{path}: An instance is several tables. Name a folder or an .xlsx file."
            ),
            _ => OutputFile.IsDevice(path) ? "json" : "csv",
        };

    internal static void Write(InstanceSpec spec, string path, string format, Action<string> warn)
    {
        if (format is "json" or "boland")
            OutputFile.Write(
                path,
                format == "json" ? InstanceJsonWriter.Write(spec) : BenchmarkWriter.Boland(spec, path, warn)
            );
        else if (format == "xlsx")
            Workbook.Write(path, new TablesWriter(spec, path, warn).Sheets());
        else
            TableFolder.Write(
                path,
                format == "csv" ? new TablesWriter(spec, path, warn).Sheets() : BenchmarkWriter.SndRr(spec, path, warn)
            );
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
