using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>Dates and durations in their usual spellings.</summary>
internal static partial class DateText
{
    private const int Longest = 60;

    /// <summary>The text's value in each order of day and month; null where it cannot be read so. A zone makes it UTC.</summary>
    public static (DateTime? DayFirst, DateTime? MonthFirst) Readings(string text)
    {
        if (text.Length > Longest)
            return (null, null);
        if (Numeric().Match(text) is { Success: true } match)
        {
            var first = match.Groups["first"].Value;
            var second = match.Groups["second"].Value;
            var rest = match.Groups["rest"].Value;
            var year = match.Groups["year"].Value.PadLeft(3, '0').PadLeft(4, '2');
            var dayFirst = Parse($"{year}-{second}-{first} {rest}");
            var monthFirst = Parse($"{year}-{first}-{second} {rest}");

            // Dots go with the day first wherever they are used.
            return match.Groups["mark"].Value == "." && dayFirst is not null
                ? (dayFirst, dayFirst)
                : (dayFirst, monthFirst);
        }

        var date = YearFirstOrNamed().IsMatch(text) ? Parse(Ordinal().Replace(text, "")) : null;
        return (date, date);
    }

    /// <summary>The seconds in a duration written h:mm or h:mm:ss.</summary>
    public static decimal? Seconds(string text)
    {
        var match = Duration().Match(text);
        decimal Part(string name) =>
            match.Groups[name].Success ? decimal.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return match.Success ? (Part("h") * 3600) + (Part("m") * 60) + Part("s") : null;
    }

    /// <summary>Such as 18:00, 6 PM or 0630.</summary>
    public static TimeSpan? TimeOfDay(string text)
    {
        string[] formats = ["H:mm", "H:mm:ss", "h:mm tt", "h:mm:ss tt", "h:mmtt", "h tt", "htt", "HHmm"];
        return text is "24:00" or "24:00:00" ? TimeSpan.FromDays(1)
            : TimeOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? time.ToTimeSpan()
            : null;
    }

    /// <summary>Whether a date ends in two times, such as 06:00-08:00, of which the second would pass for an offset from UTC.</summary>
    public static bool IsWindow(string text) =>
        text.Length <= Longest
        && Window().Match(text) is { Success: true } match
        && (
            match.Groups["gap"].Value != "-"
            || Seconds(match.Groups["end"].Value) > Seconds(match.Groups["start"].Value)
        );

    [GeneratedRegex(@"\s(?<start>[0-9]{1,2}:[0-9]{2})(?<gap>\s*[-–]\s+|[-–]|\s+to\s+)(?<end>[0-9]{1,2}:[0-9]{2})$")]
    private static partial Regex Window();

    private static DateTime? Parse(string text) =>
        DateTime.TryParse(
            text.Replace(" UTC", "Z").Replace(" at ", " "),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces,
            out var date
        )
            ? date
            : null;

    [GeneratedRegex(
        @"^(?:\p{L}{2,9}\.?,?\s+)?(?<first>[0-9]{1,2})(?<mark>[/.-])\s?(?<second>[0-9]{1,2})\k<mark>\s?(?<year>[0-9]{4}|[0-9]{2})(?:,?[\sT]+(?<rest>[0-9]{1,2}(?::.*|\s?[AaPp][Mm])))?$"
    )]
    private static partial Regex Numeric();

    /// <summary>A day, a month and a year must all be there, or the parser would fill in today's.</summary>
    [GeneratedRegex(
        @"^(?:[a-z]{3,9},?\s+)?(?:[0-9]{4}[/.-][0-9]{1,2}[/.-][0-9]{1,2}|(?:[0-9]{1,2}(?:st|nd|rd|th|\.)?[\s/-]+[a-z]{3,9}\.?|[a-z]{3,9}\.?[\s-]+[0-9]{1,2}(?:st|nd|rd|th)?),?[\s/-]+(?:[0-9]{4}|[0-9]{2})(?![0-9:]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex YearFirstOrNamed();

    [GeneratedRegex("(?<=[0-9])(?:st|nd|rd|th)")]
    private static partial Regex Ordinal();

    [GeneratedRegex("^(?<h>[0-9]{1,9}):(?<m>[0-5][0-9])(?::(?<s>[0-5][0-9]))?$")]
    private static partial Regex Duration();
}
