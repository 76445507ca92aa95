using System.Text.RegularExpressions;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Formats;

/// <summary>A model's names as every reader of MPS and LP takes them: short, unique, and in plain ASCII.</summary>
internal sealed partial class ExportNames
{
    private const int Longest = 90;

    private readonly HashSet<string> taken = ["cost"];

    public ExportNames(CompiledModel model)
    {
        Model = Illegal().Replace("_" + model.Network.Instance.Name, "_")[1..];
        Columns = [.. Enumerable.Range(0, model.Columns).Select(column => Legal(model.ColumnName(column)))];
        Rows = [.. Enumerable.Range(0, model.Rows).Select(row => Legal(model.RowName(row)))];
    }

    public string Model { get; }

    public string[] Columns { get; }

    public string[] Rows { get; }

    [GeneratedRegex("[^A-Za-z0-9_.,()]")]
    private static partial Regex Illegal();

    /// <summary>LP readers take such a start for part of a number, or for "inf" or "nan".</summary>
    [GeneratedRegex("^([^a-z]|e[0-9e]|inf|nan)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LikeNumber();

    private string Legal(string name)
    {
        // The brackets keep a name without indices apart from the formats' keywords.
        var plain = Illegal()
            .Replace(
                (name.EndsWith(')') ? name : name + "()").Replace(", ", ",").Replace('>', '.').Replace('+', ','),
                "_"
            );
        plain = (LikeNumber().IsMatch(plain) ? "_" : "") + plain[..Math.Min(plain.Length, Longest)];
        while (!taken.Add(plain))
            plain += $"_{taken.Count}";
        return plain;
    }
}
