using System.Text;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Studies;

/// <summary>A study's results as CSV. Each run is appended as one line, so a kill loses at most that line.</summary>
internal static class ResultsFile
{
    public static readonly string[] Measures =
    [
        "columns",
        "rows",
        "nonZeros",
        "consolidations",
        "kept",
        "buildSeconds",
        "lpBound",
        "peakMegabytes",
    ];

    private static readonly string[] Columns =
    [
        "instance",
        "configuration",
        "options",
        "status",
        "cost",
        "bound",
        "gap",
        "seconds",
        .. Measures,
        "message",
    ];

    /// <summary>The runs in some files, and in the CSV files of some folders. A later run of a job replaces an earlier.</summary>
    public static Dictionary<(string, string, string), Run> Read(IEnumerable<string> paths)
    {
        var runs = new Dictionary<(string, string, string), Run>();
        static string[] FilesAt(string path) =>
            Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.csv").Order(StringComparer.Ordinal)] : [path];
        foreach (var path in paths.SelectMany(FilesAt))
        {
            var rows = Csv.Rows(WholeLines(path), ",").Select(row => row.Cells).ToList();
            foreach (var cells in rows.Skip(1).Where(cells => cells.Length == Columns.Length))
            {
                var run = new Run(Columns.Zip(cells.Select(Csv.Unguard)).ToDictionary());
                runs[run.Key] = run;
            }
        }

        return runs;
    }

    /// <summary>Makes a file ready to append to: with a header, and without a line that a kill cut short.</summary>
    public static void Open(string path, bool resume) =>
        OutputFile.Write(path, resume && File.Exists(path) ? WholeLines(path) : Csv.Line(Columns));

    public static void Append(string path, Run run)
    {
        using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read);
        file.Write(
            Encoding.UTF8.GetBytes(
                Csv.Line(Columns.Select(column => run.Number(column) is null ? Csv.Guard(run[column]) : run[column]))
            )
        );
        file.Flush(flushToDisk: true);
    }

    private static string WholeLines(string path) =>
        TextFile.Read(path) switch
        {
            "" => Csv.Line(Columns),
            var text when text.StartsWith(Csv.Line(Columns), StringComparison.Ordinal) => text[
                ..(text.LastIndexOf('\n') + 1)
            ],
            _ => throw new InputException(
                $"{path}: This is not a results file of plsnet bench or regress. Name another file."
            ),
        };
}
