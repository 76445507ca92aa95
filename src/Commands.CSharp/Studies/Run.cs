using System.Globalization;

namespace PlsNetDesign.Studies;

/// <summary>What one job gave, by column of the results file.</summary>
internal sealed class Run(Dictionary<string, string> values)
{
    public (string, string, string) Key => (this["instance"], this["configuration"], this["options"]);

    public bool IsSolved => this["status"] is "optimal" or "withinGap" or "infeasible";

    public bool HasFailed => this["message"].Length > 0;

    public string this[string column]
    {
        get => values.GetValueOrDefault(column, "");
        set => values[column] = value.ReplaceLineEndings(" ");
    }

    public static Run Of(Job job, string status, double seconds, string message = "") =>
        new([])
        {
            ["instance"] = job.Instance,
            ["configuration"] = job.Configuration,
            ["options"] = string.Join(' ', job.Options),
            ["status"] = status,
            ["seconds"] = Figures.Format(seconds, "0.000"),
            ["message"] = message,
        };

    public double? Number(string column) =>
        double.TryParse(this[column], CultureInfo.InvariantCulture, out var value) ? value : null;

    public void Set(string column, double? value) => this[column] = value is { } known ? Figures.Exact(known) : "";
}
