namespace PlsNetDesign.Formats;

/// <summary>A CSV file or a worksheet as read: each cell is null, text, a double, a FormattedNumber, a DateTime, a DateOnly or a TimeSpan.</summary>
/// <param name="Name">The file's name without its extension, or the worksheet's.</param>
/// <param name="Source">How messages name it.</param>
/// <param name="Rows">Each with the number that a spreadsheet shows for it.</param>
/// <param name="IsCommaSeparated">Programs only separate by commas where the decimal mark is a point.</param>
internal sealed record Sheet(
    string Name,
    string Source,
    List<(int Number, object?[] Cells)> Rows,
    bool IsCommaSeparated
)
{
    public HashSet<int> HiddenRows { get; init; } = [];

    /// <summary>The date that Excel's day number 0 stands for.</summary>
    public DateTime DayZero { get; init; } = new(1899, 12, 30);
}

/// <summary>A table to write: each cell is null, text, a number, a bool or a DateTime.</summary>
internal sealed record SheetOut(string Name, string[] Header, IReadOnlyList<object?[]> Rows)
{
    /// <summary>By heading: how a column's numbers are shown, in a format that both .NET and Excel know.</summary>
    public IReadOnlyDictionary<string, string> Formats { get; init; } = new Dictionary<string, string>();

    /// <summary>By heading: a note on the column.</summary>
    public IReadOnlyDictionary<string, string> Notes { get; init; } = new Dictionary<string, string>();

    /// <summary>The same without the columns that are empty throughout, but for the first few and those that are named.</summary>
    public SheetOut Trimmed(int always, params string[] named)
    {
        var kept = Enumerable
            .Range(0, Header.Length)
            .Where(c => c < always || named.Contains(Header[c]) || Rows.Any(row => row[c] is not (null or "")))
            .ToArray();
        return this with
        {
            Header = [.. kept.Select(c => Header[c])],
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, c => row[c]))],
        };
    }
}

/// <summary>A number that its cell shows with leading zeros, as ids such as 007 often are, or as a percentage.</summary>
internal sealed record FormattedNumber(double Value, string Text);
