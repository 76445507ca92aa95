using System.Globalization;
using System.Text;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Studies;

/// <summary>What one job gave, by column of the results file.</summary>
internal sealed class Run(Dictionary<string, string> values)
{
    public (string, string, string) Key => (this["instance"], this["configuration"], this["options"]);

    public bool IsSolved => this["status"] is "optimal" or "withinGap" or "infeasible";

    public string this[string column]
    {
        get => values.GetValueOrDefault(column, "");
        set => values[column] = value.ReplaceLineEndings(" ");
    }

    public static Run Of(Job job, string status, double seconds) =>
        new([])
        {
            ["instance"] = job.Instance,
            ["configuration"] = job.Configuration,
            ["options"] = string.Join(' ', job.Options),
            ["status"] = status,
            ["seconds"] = Figures.Format(seconds, "0.000"),
        };

    public double? Number(string column) =>
        double.TryParse(this[column], CultureInfo.InvariantCulture, out var value) ? value : null;

    public void Set(string column, double? value) => this[column] = value is { } known ? Figures.Exact(known) : "";
}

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
        foreach (
            var path in paths.SelectMany(path =>
                Directory.Exists(path)
                    ? Directory.GetFiles(path, "*.csv").Order(StringComparer.Ordinal).ToArray()
                    : [path]
            )
        )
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
