using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>The times of one day as people write them: "06:00-12:00, 1pm to midnight", "0900 and noon", "24 hours".</summary>
internal static partial class ClockText
{
    private const decimal Hour = 3600;
    private const decimal Noon = 12 * Hour;

    public static bool IsAlways(string text) => Always().IsMatch(text);

    /// <summary>The parts of a list.</summary>
    public static string[] Items(string text) => List().Split(text);

    /// <summary>The two ends of a range, or the text itself.</summary>
    public static string[] Ends(string text) => Range().Split(text);

    /// <summary>In seconds from midnight. A window that runs overnight closes on the next day.</summary>
    /// <exception cref="FormatException">If a part is no time.</exception>
    public static List<(decimal Opens, decimal Closes)> Windows(Cell cell, string text) =>
        IsAlways(text) ? [(0, HoursText.Day)] : [.. Items(text).Select(range => Window(cell, range))];

    /// <summary>Seconds from midnight; null if the text is no time of day.</summary>
    public static decimal? Seconds(string text)
    {
        if (Word().Match(text) is { Success: true } word)
            return word.Groups["noon"].Success ? Noon : 0;
        var match = Time().Match(text);
        decimal Part(string name) =>
            match.Groups[name].Success ? decimal.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var hour = Part("h");
        var half = match.Groups["half"].Value.ToUpperInvariant();
        var seconds =
            ((half is "" ? hour : (hour % 12) + (half is "P" ? 12 : 0)) * Hour) + (Part("m") * 60) + Part("s");
        return match.Success && seconds <= HoursText.Day && (half is "" || hour is >= 1 and <= 12) ? seconds : null;
    }

    private static (decimal, decimal) Window(Cell cell, string range)
    {
        var ends = Ends(range);
        var times = Array.ConvertAll(ends, end => Seconds(end) ?? throw HoursText.Unread(end));
        if (times is [var instant])
            return (instant, instant);
        if (times is not [var opens, var closes])
            throw HoursText.Unread(range);
        if (
            opens >= Hour
            && opens + Noon < closes
            && Half(ends[0]) is ""
            && Half(ends[1]) is not ""
            && ends[0][0] != '0'
        )
            throw new FormatException(
                $"{Findings.Quote(range)} could start before or after noon. Add am or pm to its start."
            );
        if (closes > 0 && closes < opens)
            cell.Warn(
                $"{Findings.Quote(range)} ends before it starts, so it is read as running overnight. If it does not, swap its ends.",
                "overnight"
            );
        return (opens, closes <= opens ? closes + HoursText.Day : closes);
    }

    private static string Half(string time) => Time().Match(time).Groups["half"].Value;

    [GeneratedRegex(
        @"^(?:open\s+)?(?:24\s*[/x]\s*7(?:\s*[/x]\s*365)?|24\s*h(?:ours?|rs?)?(?: a day)?|always(?: open)?|any ?time|all day|a?round the clock)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Always();

    [GeneratedRegex(@"^(?:12(?::00)?\s*)?(?:(?<noon>noon|midday)|midnight)$", RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    [GeneratedRegex(
        @"^(?:(?<h>[0-9]{1,2})(?:[:.h](?<m>[0-5][0-9])(?::(?<s>[0-5][0-9]))?)?|(?<h>[0-9]{1,2})(?<m>[0-5][0-9]))\s*(?:(?<half>[ap])\.?(?:m\.?)?|h|hrs|uhr)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<=[\p{L}0-9.])\s*(?:[-–—]|\b(?:to|until|till|thru|through)\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Range();

    [GeneratedRegex(@"\s*(?:[,&/+]|\band\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex List();
}
