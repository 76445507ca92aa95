using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>Opening hours as a cell has them, before they are put on the instance's time scale.</summary>
/// <param name="Basis">What the times count from.</param>
/// <param name="Windows">In seconds, unless they are plain numbers.</param>
/// <param name="Every">Likewise; null if they do not repeat.</param>
internal sealed record StatedHours(HoursBasis Basis, List<(decimal Opens, decimal Closes)> Windows, decimal? Every);

internal enum HoursBasis
{
    Numbers,
    Midnight,
    Monday,

    /// <summary>The start of the year 1.</summary>
    Dates,
}

/// <summary>
/// Reads and writes hours: "Mon-Fri 06:00-22:00; Sat 06:00-12:00", "09:00; 20:30", dates, or "5-11; 15-25 every 24".
/// </summary>
internal static partial class HoursText
{
    public const decimal Day = 86_400;
    public const decimal Week = 7 * Day;

    private static readonly string[] Days =
    [
        "Monday",
        "Tuesday",
        "Wednesday",
        "Thursday",
        "Friday",
        "Saturday",
        "Sunday",
    ];

    /// <summary>Null if there is no limit, or after reporting that the cell cannot be read.</summary>
    public static StatedHours? Read(Cell cell, bool hasDates)
    {
        var text = NumberText.Narrow(cell.Text());
        if (Always().IsMatch(text))
            return null;

        try
        {
            var repeat = Repeat().Match(text);
            var entries = text[..(repeat.Success ? repeat.Index : text.Length)]
                .Split([';', '\n', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            var every = repeat.Groups["every"] is { Success: true } period
                ? Number(cell, period.Value)
                : (decimal?)null;
            return hasDates && Array.Exists(entries, Dated().IsMatch) ? OnDates(cell, entries, every * 3600)
                : hasDates || Array.Exists(entries, Clocked().IsMatch)
                    ? OnClock(cell, repeat.Success ? throw Unread(text) : entries)
                : InNumbers(cell, entries, every, repeat.Success);
        }
        catch (FormatException unread)
        {
            cell.Report(unread.Message);
            return null;
        }
    }

    public static string Write(OpeningHours hours, InstanceSpec spec, bool hasDates)
    {
        if (hasDates && OnClock(hours, spec) is { } weekly)
            return weekly;

        string Show(decimal time) => hasDates ? Calendar.show(spec, time) : Figures.Exact(time);
        var windows = hours.Windows.Select(w =>
            w.Item1 == w.Item2 ? Show(w.Item1) : $"{Show(w.Item1)} to {Show(w.Item2)}"
        );
        var every = hours.Every * (hasDates ? Calendar.secondsIn(spec.Units.Time) : 3600) / 3600;
        return string.Join("; ", windows) + (every is { } period ? $" every {Figures.Exact(period)}" : " once");
    }

    /// <summary>Null unless the hours repeat by the day or the week, and each window is shorter than a day.</summary>
    private static string? OnClock(OpeningHours hours, InstanceSpec spec)
    {
        var (unit, zero) = (Calendar.secondsIn(spec.Units.Time), spec.TimeZero!.Value);
        var every = hours.Every * unit;
        if (every is not (Day or Week) || hours.Windows.Any(w => (w.Item2 - w.Item1) * unit >= Day))
            return null;

        // The year 1 began on a Monday.
        decimal InWeek(decimal time) => ((((zero.Ticks / 1e7m) + (time * unit)) % Week) + Week) % Week;
        string Clock(decimal time) => Calendar.format(DateTime.MinValue.AddSeconds((double)InWeek(time)))[11..];
        return string.Join(
            "; ",
            hours.Windows.Select(w =>
                (every == Week ? $"{Days[(int)(InWeek(w.Item1) / Day)][..3]} " : "")
                + Clock(w.Item1)
                + (w.Item1 == w.Item2 ? "" : $"-{Clock(w.Item2)}")
            )
        );
    }

    private static StatedHours InNumbers(Cell cell, string[] entries, decimal? every, bool saysIfItRepeats)
    {
        if (!saysIfItRepeats)
            cell.Warn(
                "These times do not repeat. If they should, add how often, as in \"every 24\"; if not, add \"once\"."
            );
        return new(
            HoursBasis.Numbers,
            [.. entries.Select(entry => Window(Range().Split(entry), end => Number(cell, end)))],
            every
        );
    }

    private static StatedHours OnDates(Cell cell, string[] entries, decimal? every)
    {
        (decimal, decimal) Read(string entry)
        {
            var ends = DatedRange().Split(entry);
            decimal Date(string text) =>
                (cell.Row.Table.Conventions.Date(text).Value ?? throw Unread(text)).Ticks / 1e7m;
            var opens = Date(ends[0]);
            if (ends is [var day] && !day.Contains(':'))
                return (opens, opens + Day);

            return Window(
                ends,
                end =>
                    DateText.TimeOfDay(end) is { } time ? opens - (opens % Day) + (decimal)time.TotalSeconds : Date(end)
            );
        }

        return new(HoursBasis.Dates, [.. entries.Select(Read)], every);
    }

    private static StatedHours OnClock(Cell cell, string[] entries)
    {
        var parts = entries
            .SelectMany(entry => BeforeDays().Split(entry))
            .Select(entry => Entry().Match(entry))
            .ToList();
        var isWeekly = parts.Exists(part => DaysOf(part.Groups["days"].Value).Count < 7);
        var (windows, days) = (new List<(decimal, decimal)>(), DaysOf(""));
        foreach (var part in parts)
        {
            // Times without days go on from the entry before, as in "Mon-Fri 09:00; 20:30".
            days = part.Groups["days"].Length > 0 ? DaysOf(part.Groups["days"].Value) : days;
            foreach (var (opens, closes) in Times(cell, part.Groups["times"].Value.Trim()))
                windows.AddRange((isWeekly ? days : [0]).Select(day => ((day * Day) + opens, (day * Day) + closes)));
        }

        return new(isWeekly ? HoursBasis.Monday : HoursBasis.Midnight, windows, isWeekly ? Week : Day);
    }

    private static IEnumerable<(decimal Opens, decimal Closes)> Times(Cell cell, string text)
    {
        if (text.Equals("closed", StringComparison.OrdinalIgnoreCase))
            yield break;

        foreach (var range in List().Split(text))
        {
            var (opens, closes) =
                range.Length == 0 || Always().IsMatch(range) ? (0, Day) : Ends(Range().Split(range), Seconds);
            if (closes < opens)
                cell.Warn(
                    $"{Findings.Quote(range)} ends before it starts, so it is read as running overnight. If it does not, swap its ends.",
                    "overnight"
                );
            yield return (opens, closes < opens ? closes + Day : closes);
        }
    }

    private static decimal Seconds(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var hour) && text.Length <= 2 && hour is >= 0 and <= 24
            ? hour * 3600
            : (decimal)
                (DateText.TimeOfDay(text.ToUpperInvariant().Replace('.', ':')) ?? throw Unread(text)).TotalSeconds;

    /// <summary>From 0 for Monday.</summary>
    private static List<int> DaysOf(string text)
    {
        int DayOf(string name) =>
            Array.FindIndex(
                Days,
                day => name.Length >= 2 && day.StartsWith(name.TrimEnd('.'), StringComparison.OrdinalIgnoreCase)
            )
                is var day
                    and >= 0
                ? day
                : throw Unread(name);

        IEnumerable<int> Span(string part) =>
            part.ToUpperInvariant() switch
            {
                "" or "DAILY" or "EVERY DAY" => Enumerable.Range(0, 7),
                "WEEKDAYS" or "M-F" => Enumerable.Range(0, 5),
                "WEEKEND" or "WEEKENDS" => [5, 6],
                _ when Ends(Range().Split(part), name => DayOf(name)) is var (first, last) => Enumerable
                    .Range((int)first, ((int)(last - first + 7) % 7) + 1)
                    .Select(day => day % 7),
                _ => [],
            };

        return [.. List().Split(text.Trim(' ', ':', ',')).SelectMany(Span).Distinct()];
    }

    private static (decimal, decimal) Ends(string[] ends, Func<string, decimal> read) =>
        ends.Length <= 2 ? (read(ends[0]), read(ends[^1])) : throw Unread(string.Join('-', ends));

    private static (decimal, decimal) Window(string[] ends, Func<string, decimal> read) =>
        Ends(ends, read) is var (opens, closes) && opens <= closes
            ? (opens, closes)
            : throw new FormatException(
                $"The window from {ends[0]} to {ends[^1]} ends before it starts. Swap its ends; or if it runs overnight, count on into the next day."
            );

    private static decimal Number(Cell cell, string text) =>
        cell.Row.Table.Conventions.Number(text).Value is { } number && Math.Abs(number) <= Limits.Instant
            ? number
            : throw Unread(text);

    private static FormatException Unread(string text) =>
        new(
            $"{Findings.Quote(text)} is not understood. Write hours as \"Mon-Fri 06:00-22:00; Sat 06:00-12:00\", or departures as \"09:00; 20:30\"."
        );

    [GeneratedRegex(@"^(?:24\s*[/x]\s*7|24\s*h(?:ours|rs)?|always|any ?time|all day)$", RegexOptions.IgnoreCase)]
    private static partial Regex Always();

    [GeneratedRegex(@"(?:\bevery\s+(?<every>[0-9][0-9.,]*)|\bonce)$", RegexOptions.IgnoreCase)]
    private static partial Regex Repeat();

    [GeneratedRegex(@"[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]|[0-9][/.][0-9]{1,2}[/.][0-9]{2}")]
    private static partial Regex Dated();

    [GeneratedRegex(@":|\b(?!to\b)\p{L}{2}|[0-9][ap]m", RegexOptions.IgnoreCase)]
    private static partial Regex Clocked();

    [GeneratedRegex(@"(?<=[\p{L}0-9.])\s*(?:[-–—]|\bto\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Range();

    [GeneratedRegex(@"\s+(?:[-–—]|to)\s+|(?<=:[0-9]{2})[-–—]", RegexOptions.IgnoreCase)]
    private static partial Regex DatedRange();

    [GeneratedRegex(@"\s*(?:[,&/]|\band\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex List();

    /// <summary>A comma between a time and the next days.</summary>
    [GeneratedRegex(@"(?<=[0-9](?:\s?[ap]m)?|closed),\s*(?=\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex BeforeDays();

    [GeneratedRegex(@"^(?<days>[^0-9]*?)(?<times>(?:[0-9].*|closed|all day)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Entry();
}
