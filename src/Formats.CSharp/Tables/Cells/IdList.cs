namespace PlsNetDesign.Formats;

/// <summary>Several ids in one cell.</summary>
internal static class IdList
{
    public static string Join(IEnumerable<string> ids, char separator = ';') => Csv.Join(ids, separator);

    /// <summary>In as many cells as it takes to keep each within a length.</summary>
    public static List<string> Joined(IEnumerable<string> ids, int longest)
    {
        List<List<string>> cells =
        [
            [],
        ];
        var length = 0L;
        foreach (var id in ids)
        {
            var own = Join([id]).Length + 1;
            if (length > 0 && length + own > longest)
            {
                cells.Add([]);
                length = 0;
            }
            cells[^1].Add(id);
            length += own;
        }
        return cells.ConvertAll(cell => Join(cell));
    }

    public static string[] Split(string text, char separator = ';') =>
        [.. Csv.Rows(text, separator.ToString()).SelectMany(row => row.Cells).Where(id => id.Length > 0)];
}
