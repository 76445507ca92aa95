using System.Text;

namespace PlsNetDesign.Formats;

/// <summary>Some ids, and the one that is meant by a spelling which differs in letter case, outer spaces or Unicode form.</summary>
internal sealed class Names(IEnumerable<string> ids)
{
    private readonly HashSet<string> exact = [.. ids];
    private ILookup<string, string>? folded;

    public static string Fold(string id) =>
        Ascii.IsValid(id)
            ? id.Trim().ToUpperInvariant()
            : Accents.Compose(NumberText.Narrow(Cell.TextOf(id)).ToUpperInvariant());

    /// <summary>Null unless just one id can be meant.</summary>
    public string? Find(string text) =>
        exact.Contains(text) ? text
        : (folded ??= exact.ToLookup(Fold))[Fold(text)].ToList() is [var only] ? only
        : null;

    /// <summary>The id in a cell, or its text if there is none such.</summary>
    public string In(Cell cell) => cell.Verbatim is { } text && exact.Contains(text) ? text : In(cell, cell.Text());

    /// <summary>The id that one of several texts in a cell means, or that text if there is none such.</summary>
    public string In(Cell cell, string text)
    {
        var id = Find(text) ?? text;
        if (id.Trim() != text.Trim())
            cell.Warn(
                $"Read {Findings.Quote(text)} as {Findings.Quote(id)}, which differs only in letter case or Unicode form.",
                "spelling"
            );
        return id;
    }
}
