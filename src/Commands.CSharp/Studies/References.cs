using PlsNetDesign.Formats;

namespace PlsNetDesign.Studies;

/// <summary>A reference file: a bracket for each instance. Other columns are kept when it is rewritten.</summary>
internal sealed class References
{
    private const string Infeasible = "infeasible";

    private static readonly Layout Columns = new(
        "reference",
        [],
        new Heading("instance", Quantity.Name).Required,
        new Heading("lower", Quantity.Count).Required,
        new Heading("upper", Quantity.Count).Required,
        new("class", Quantity.Name)
    );

    private readonly List<string> header = ["instance", "lower", "upper"];
    private readonly (int Instance, int Lower, int Upper) at = (0, 1, 2);
    private readonly OrderedDictionary<string, (Bracket Bracket, string Class, string[] Cells)> entries = [];

    /// <summary>Without a path, it starts empty.</summary>
    public References(string? path)
    {
        if (path is null)
            return;
        var findings = new Findings();
        var context = new TableContext(new ReadOptions(), findings);
        var table = new Table(Csv.Read(path, context), Columns, context);
        header = [.. table.Header];
        at = (table.IndexOf("instance"), table.IndexOf("lower"), table.IndexOf("upper"));
        foreach (var row in table.Rows)
        {
            double Limit(string column) =>
                row[column].Text().Equals(Infeasible, StringComparison.OrdinalIgnoreCase)
                    ? double.PositiveInfinity
                    : row[column].Double();
            var before = findings.Count;
            var bracket = new Bracket(Limit("lower"), Limit("upper"));
            if (
                findings.Count == before
                && (bracket.Lower > bracket.Upper || double.IsFinite(bracket.Lower) != double.IsFinite(bracket.Upper))
            )
                row["upper"]
                    .Report("This is no bracket. Give an upper bound of at least the lower, or infeasible twice.");
            var entry = (bracket, row["class"].Optional?.Text() ?? "", row.Texts(header.Count));
            if (!entries.TryAdd(row["instance"].Text(), entry))
                row["instance"].Report("The instance is listed twice. Remove one row.");
        }

        findings.ThrowIfAny();
    }

    public IEnumerable<string> Instances => entries.Keys;

    public Bracket this[string instance] =>
        entries.TryGetValue(instance, out var entry) ? entry.Bracket : Bracket.Unknown;

    public string ClassOf(string instance) => entries.GetValueOrDefault(instance).Class ?? "";

    /// <summary>Narrows a bracket to what a run showed, rounding outwards.</summary>
    public void Tighten(Run run)
    {
        var name = run["instance"];
        var known = this[run["instance"]];
        var upper = Math.Min(
            known.Upper,
            Math.Ceiling(Math.Round((run.Number("cost") ?? double.PositiveInfinity) * 1e6, 2)) / 1e6
        );
        var lower =
            run["status"] == Infeasible
                ? double.PositiveInfinity
                : Math.Max(known.Lower, Math.Floor((run.Number("bound") ?? 0) * 1e6) / 1e6);
        if (double.IsInfinity(upper) && double.IsFinite(lower))
            return;
        var cells = entries.GetValueOrDefault(name).Cells ?? [.. header.Select(_ => "")];
        entries[name] = (new Bracket(Math.Min(lower, upper), upper), ClassOf(name), cells);
    }

    public void Write(string path) => OutputFile.Write(path, Csv.Line(header) + string.Concat(Instances.Select(Line)));

    private string Line(string instance)
    {
        static string Show(double limit) => double.IsFinite(limit) ? Figures.Exact(limit) : Infeasible;
        var (bracket, _, cells) = entries[instance];
        cells[at.Instance] = instance;
        cells[at.Lower] = Show(bracket.Lower);
        cells[at.Upper] = Show(bracket.Upper);
        return Csv.Line(cells);
    }
}
