namespace PlsNetDesign.Formats;

/// <summary>Several ids in one cell.</summary>
internal static class IdList
{
    public static string Join(IEnumerable<string> ids, char separator = ';') => Csv.Join(ids, separator);

    public static string[] Split(string text, char separator = ';') =>
        [.. Csv.Rows(text, separator.ToString()).SelectMany(row => row.Cells).Where(id => id.Length > 0)];
}
