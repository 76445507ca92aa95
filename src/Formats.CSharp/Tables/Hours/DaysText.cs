namespace PlsNetDesign.Formats;

/// <summary>Days of the week as people write them: "Mon-Fri", "M, W, F", "weekends".</summary>
internal static class DaysText
{
    public static string[] Names { get; } =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    public static int[] All { get; } = [0, 1, 2, 3, 4, 5, 6];

    /// <summary>From 0 for Monday.</summary>
    /// <exception cref="FormatException">If a word is no day.</exception>
    public static int[] Read(string text) => [.. ClockText.Items(text.Trim(' ', ':', ',')).SelectMany(Span).Distinct()];

    /// <summary>From 0 for Monday; -1 unless just one day can be meant.</summary>
    public static int Find(string name)
    {
        name = name.TrimEnd('.');
        var stem = name.Length > 3 ? name.TrimEnd('s', 'S') : name;
        return Array.FindAll(All, day => Names[day].StartsWith(stem, StringComparison.OrdinalIgnoreCase)) is [var only]
            ? only
            : -1;
    }

    private static IEnumerable<int> Span(string part) =>
        part.ToUpperInvariant() switch
        {
            "DAILY" or "EVERY DAY" or "EVERYDAY" or "ALL WEEK" => All,
            "WEEKDAY" or "WEEKDAYS" => All[..5],
            "WEEKEND" or "WEEKENDS" => All[5..],
            "HOLIDAY" or "HOLIDAYS" or "PUBLIC HOLIDAYS" or "BANK HOLIDAYS" => throw new FormatException(
                "plsnet knows no holidays. Give their dates, as in \"Mon-Fri 06:00-22:00; 2027-12-24 closed\"."
            ),
            _ => Array.ConvertAll(ClockText.Ends(part), Day) switch
            {
                [var day] => [day],
                [var first, var last] => Enumerable.Range(first, ((last - first + 7) % 7) + 1).Select(day => day % 7),
                _ => throw HoursText.Unread(part),
            },
        };

    private static int Day(string name) => Find(name) is >= 0 and var day ? day : throw HoursText.Unread(name);
}
