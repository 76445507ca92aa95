using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>Opening hours as a cell has them, before they are put on the instance's time scale.</summary>
/// <param name="Basis">What the times count from.</param>
/// <param name="Windows">In seconds, unless they are plain numbers.</param>
/// <param name="Every">The time between repeats, in the same unit; null if they do not repeat.</param>
internal sealed record StatedHours(HoursBasis Basis, List<(decimal Opens, decimal Closes)> Windows, decimal? Every);

internal enum HoursBasis
{
    Numbers,
    Midnight,
    Monday,

    /// <summary>The start of the year 1.</summary>
    Dates,

    /// <summary>The same for dates that have an offset, and so are not local.</summary>
    UtcDates,
}

/// <summary>
/// Reads and writes hours: "Mon-Fri 06:00-22:00; Sat 06:00-12:00", "09:00; 20:30", dates, or "5-11; 15-25 every 24".
/// </summary>
internal static partial class HoursText
{
    public const decimal Day = 86_400;
    public const decimal Week = 7 * Day;

    /// <summary>Null if there is no limit, or after reporting that the text cannot be read.</summary>
    /// <param name="cell">Where to report.</param>
    /// <param name="text">The cell's text, or that of several cells together.</param>
    /// <param name="horizon">The first and the last day that matter; null if times are plain numbers.</param>
    public static StatedHours? Read(Cell cell, string text, (DateTime First, DateTime Last)? horizon)
    {
        text = NumberText.Narrow(text);
        if (ClockText.IsAlways(text))
            return null;

        try
        {
            var repeat = Repeat().Match(text);
            var entries = text[..(repeat.Success ? repeat.Index : text.Length)]
                .Split([';', '\n', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            var every = repeat.Groups["every"] is { Success: true } period
                ? Number(cell, period.Value)
                : (decimal?)null;
            if (horizon is not null && entries is not [] && Array.TrueForAll(entries, IsDatedWindow))
                return OnDates(cell, entries, every * 3600);
            if (horizon is null && !Array.Exists(entries, Clocked().IsMatch))
                return InNumbers(cell, entries, every, repeat.Success);
            return repeat.Success ? throw Unread(text) : new WeeklyHours(cell, entries).Over(horizon);
        }
        catch (FormatException unread)
        {
            cell.Report(unread.Message);
            return null;
        }
    }

    public static FormatException Unread(string text) =>
        new(
            $"{Findings.Quote(text)} is not understood. Write hours as \"Mon-Fri 06:00-22:00; Sat 06:00-12:00; 2027-12-25 closed\", or departures as \"09:00; 20:30\"."
        );

    /// <summary>The terminal's offset from UTC is in seconds, and null if it changes. Dates are then written in UTC.</summary>
    public static string Write(OpeningHours hours, InstanceSpec spec, bool hasDates, int? offset)
    {
        if (
            hasDates
            && offset is { } seconds
            && OnClock(hours, spec, spec.TimeZero!.Value.AddSeconds(seconds)) is { } weekly
        )
            return weekly;

        string Show(decimal time) => hasDates ? Calendar.showDate(spec, null, time) : Figures.Exact(time);
        var windows = hours.Windows.Select(w =>
            w.Item1 == w.Item2 ? Show(w.Item1) : $"{Show(w.Item1)} to {Show(w.Item2)}"
        );
        var every = hours.Every * (hasDates ? Calendar.secondsIn(spec.Units.Time) : 3600) / 3600;
        return string.Join("; ", windows) + (every is { } period ? $" every {Figures.Exact(period)}" : " once");
    }

    /// <summary>Null unless the hours repeat by the day or the week, and each window is shorter than a day.</summary>
    private static string? OnClock(OpeningHours hours, InstanceSpec spec, DateTime zero)
    {
        var unit = Calendar.secondsIn(spec.Units.Time);
        var every = hours.Every * unit;
        if (every is not (Day or Week) || hours.Windows.Any(w => (w.Item2 - w.Item1) * unit >= Day))
            return null;

        // The year 1 began on a Monday.
        decimal InWeek(decimal time) => ((((zero.Ticks / 1e7m) + (time * unit)) % Week) + Week) % Week;
        string Clock(decimal time) => Calendar.format(DateTime.MinValue.AddSeconds((double)InWeek(time)))[11..];
        return string.Join(
            "; ",
            hours.Windows.Select(w =>
                (every == Week ? $"{DaysText.Names[(int)(InWeek(w.Item1) / Day)][..3]} " : "")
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
            [.. entries.Select(entry => Window(ClockText.Ends(entry), end => Number(cell, end)))],
            every
        );
    }

    private static StatedHours OnDates(Cell cell, string[] entries, decimal? every)
    {
        var isUtc = false;
        decimal Date(string text)
        {
            var date = cell.Row.Table.Conventions.Date(text).Value ?? throw Unread(text);
            isUtc |= date.Kind == DateTimeKind.Utc;
            return date.Ticks / 1e7m;
        }
        (decimal, decimal) Read(string entry)
        {
            var ends = DatedRange().Split(entry);
            var opens = Date(ends[0]);
            if (ends is [var day] && !day.Contains(':'))
                return (opens, opens + Day);

            return Window(
                ends,
                end =>
                    DateText.TimeOfDay(end) is { } time ? opens - (opens % Day) + (decimal)time.TotalSeconds : Date(end)
            );
        }

        var windows = entries.Select(Read).ToList();
        return new(isUtc ? HoursBasis.UtcDates : HoursBasis.Dates, windows, every);
    }

    private static bool IsDatedWindow(string entry) => DatedWindow().IsMatch(entry) && !Exception().IsMatch(entry);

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

    [GeneratedRegex(@"(?:\bevery\s+(?<every>[0-9][0-9.,]*)|\bonce)$", RegexOptions.IgnoreCase)]
    private static partial Regex Repeat();

    [GeneratedRegex($@"^(?:\p{{L}}+\.?,?\s+)?(?:{WeeklyHours.DatePattern})")]
    private static partial Regex DatedWindow();

    [GeneratedRegex(@"\b(?:closed|except)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Exception();

    [GeneratedRegex(@":|\b(?!to\b)\p{L}{2}|[0-9][ap]|/", RegexOptions.IgnoreCase)]
    private static partial Regex Clocked();

    [GeneratedRegex(@"\s+(?:[-–—]|to)\s+|(?<=:[0-9]{2})[-–—]", RegexOptions.IgnoreCase)]
    private static partial Regex DatedRange();
}
