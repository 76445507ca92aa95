namespace PlsNetDesign.Reports;

/// <summary>Lays out text in columns.</summary>
internal static class TextTable
{
    /// <summary>Labels beside their values. A null value is left out.</summary>
    public static string Facts(params IEnumerable<(string Label, string? Value)> facts) =>
        Align([.. facts.Where(fact => fact.Value is not null).Select(fact => new[] { fact.Label, fact.Value! })], 2);

    /// <summary>Rows of cells. The first <paramref name="textColumns"/> are set to the left, and the rest to the right.</summary>
    public static string Align(IReadOnlyList<string[]> rows, int textColumns)
    {
        var widths = new int[rows.Max(row => row.Length)];
        foreach (var row in rows)
        {
            for (var c = 0; c < row.Length; c++)
                widths[c] = Math.Max(widths[c], row[c].Length);
        }

        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }
}
