namespace PlsNetDesign.Formats;

/// <summary>A table with a row for each of some items, put together column by column.</summary>
internal sealed class TableOf<T>(string name, IEnumerable<T> items)
{
    private readonly List<(string Heading, Func<T, object?> Value)> columns = [];
    private readonly Dictionary<string, string> formats = [];

    public TableOf<T> Column(string heading, Func<T, object?> value)
    {
        while (columns.Exists(column => column.Heading.Equals(heading, StringComparison.OrdinalIgnoreCase)))
            heading = $"your {heading}";
        columns.Add((heading, value));
        return this;
    }

    public TableOf<T> Money(string heading, Func<T, double?> value) => Number(heading, value, "#,##0.00");

    public TableOf<T> Share(string heading, Func<T, double?> value) => Number(heading, value, "0%");

    /// <summary>Six places hide the noise of sums of doubles.</summary>
    public TableOf<T> Number(string heading, Func<T, double?> value, string format)
    {
        formats[heading] = format;
        return Column(
            heading,
            item => value(item) is { } number && double.IsFinite(number) ? Math.Round(number, 6) + 0.0 : null
        );
    }

    /// <summary>Past the first columns, one that is empty throughout is left out, unless it is there to be filled in.</summary>
    public SheetOut Sheet(int always, params string[] toFillIn) =>
        new SheetOut(
            name,
            [.. columns.Select(column => column.Heading)],
            [.. items.Select(item => columns.Select(column => column.Value(item)).ToArray())]
        )
        {
            Formats = formats,
        }.Trimmed(always, toFillIn);
}
