using System.Text.RegularExpressions;
using Windows = System.Collections.Generic.List<(decimal Opens, decimal Closes)>;

namespace PlsNetDesign.Formats;

/// <summary>
/// Hours by the day of the week, with exceptions for some days and dates. An entry is days or dates with their times, in
/// either order, or with the word "closed". The entry that names the fewest days decides a day, and a date beats them all.
/// </summary>
internal sealed partial class WeeklyHours
{
    public const string DatePattern =
        @"[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[/.][0-9]{1,2}[/.][0-9]{2}(?:[0-9]{2})?(?![0-9])";

    /// <summary>Hours with dates among them are written out for each day, up to so many.</summary>
    private const int MostDays = 3660;

    private readonly Cell cell;

    /// <summary>One without windows closes its days.</summary>
    private readonly List<(int[] Days, Windows Times)> weekly = [];
    private readonly List<(DateTime First, DateTime Last, Windows Times)> dated = [];

    /// <summary>The windows of the last entry, which times without days add to, as in "Mon-Fri 09:00; 20:30".</summary>
    private Windows? last;

    /// <exception cref="FormatException">If an entry is outside the grammar.</exception>
    public WeeklyHours(Cell cell, IEnumerable<string> entries)
    {
        this.cell = cell;
        foreach (var entry in entries)
        {
            var parts = Except().Split(entry);
            foreach (var part in BeforeDays().Split(parts[0]).Where(part => part.Length > 0))
                Add(part, isException: false);
            foreach (var part in parts.Skip(1))
                Add(part, isException: true);
        }
    }

    /// <exception cref="FormatException">If entries contradict each other, or dates have no horizon.</exception>
    public StatedHours Over((DateTime First, DateTime Last)? horizon)
    {
        if (!weekly.Exists(entry => entry.Times is not []))
            throw new FormatException(
                "This only says when it is closed. Say when it is open too, as in \"24/7; Sun closed\"."
            );
        var byDay = Array.ConvertAll(DaysText.All, On);
        if (dated is [] && weekly.TrueForAll(entry => entry.Days.Length == 7))
            return new(HoursBasis.Midnight, byDay[0], HoursText.Day);
        if (dated is [])
        {
            var days = weekly.SelectMany(entry => entry.Days).Distinct();
            return new(HoursBasis.Monday, [.. days.SelectMany(day => Shifted(byDay[day], day))], HoursText.Week);
        }

        if (horizon is not var (first, end))
            throw new FormatException(
                "Dates in hours need dates for the shipments' release and due times. Give those, or remove the dates."
            );
        if ((end - first).TotalDays > MostDays)
            throw new FormatException(
                $"Hours with dates are written out for each day, and the last due time is over {MostDays} days away. Bring it closer."
            );

        // The year 1 began on a Monday. The week before the first day shows a window that is still open then.
        var windows = new Windows();
        for (var day = Math.Max(0, DayOf(first) - 7); day <= DayOf(end); day++)
        {
            var own = dated.FindAll(entry => DayOf(entry.First) <= day && day <= DayOf(entry.Last));
            var shortest = own.GroupBy(entry => entry.Last - entry.First, entry => entry.Times)
                .MinBy(alike => alike.Key);
            windows.AddRange(Shifted(shortest is null ? byDay[day % 7] : Together(shortest, "A date"), day));
        }
        return new(HoursBasis.Dates, windows is [] ? [(0, 0)] : windows, null);
    }

    private static int DayOf(DateTime date) => DateOnly.FromDateTime(date).DayNumber;

    private static IEnumerable<(decimal, decimal)> Shifted(Windows windows, int days) =>
        windows.Select(w => (w.Opens + (days * HoursText.Day), w.Closes + (days * HoursText.Day)));

    private static Windows Together(IEnumerable<Windows> entries, string day) =>
        entries.Any(times => times is []) && entries.Any(times => times is not [])
            ? throw new FormatException($"{day} is both open and closed. Remove one of its entries.")
            : [.. entries.SelectMany(times => times)];

    /// <summary>The entry with the fewest days replaces the others, unless its times lie wholly outside theirs.</summary>
    private Windows On(int day)
    {
        Windows times = [];
        var entries = weekly
            .Where(entry => entry.Days.Contains(day))
            .GroupBy(entry => entry.Days.Length, entry => entry.Times);
        foreach (var alike in entries.OrderByDescending(alike => alike.Key))
        {
            var own = Together(alike, DaysText.Names[day]);
            var isExtra =
                own is not []
                && times is not []
                && !own.Exists(a => times.Exists(b => a.Opens < b.Closes && b.Opens < a.Closes));
            if (isExtra)
                cell.Warn(
                    $"{DaysText.Names[day]} has two entries whose times do not overlap, so both hold. If one replaces the other, leave the day out of that other.",
                    "both"
                );
            times = isExtra ? [.. times, .. own] : own;
        }
        return times;
    }

    private void Add(string entry, bool isException)
    {
        var text = Fillers().Replace(entry, " ").Trim(' ', ',', '.');
        if (Workweek().Match(text) is { Success: true } workweek)
        {
            weekly.Add((DaysText.All[..(workweek.Groups[1].Value[0] - '0')], [(0, HoursText.Day)]));
            last = null;
            return;
        }

        var isClosed = Closed().IsMatch(text);
        text = Closed().Replace(text, " ");
        var dates = Dates().Matches(text);
        var parts = Entry().Match(Dates().Replace(text, " ").Trim(' ', ',', ':'));
        var days = (parts.Groups["before"].Value + parts.Groups["after"].Value).Trim(' ', ',', ':');
        var clock = parts.Groups["times"].Value.Trim();
        var hasBoth = parts.Groups["before"].Length > 0 && parts.Groups["after"].Length > 0;
        var isBare = days is "" && dates.Count == 0;
        if (!parts.Success || hasBoth || (isClosed && clock is not "") || (isBare && (isException || clock is "")))
            throw HoursText.Unread(entry);

        var times =
            clock is not "" ? ClockText.Windows(cell, clock)
            : isClosed || isException ? []
            : [(0, HoursText.Day)];
        if (isBare && last is [_, ..])
        {
            last.AddRange(times);
            return;
        }

        last = times;
        dated.AddRange(dates.Select(date => Span(date, times)));
        if (days is not "" || dates.Count == 0)
            weekly.Add((days is "" ? DaysText.All : DaysText.Read(days), times));
    }

    private (DateTime, DateTime, Windows) Span(Match dates, Windows times)
    {
        DateTime Date(Capture text) =>
            cell.Row.Table.Conventions.Date(text.Value) is var (date, problem) && date is { } known
                ? known
                : throw new FormatException($"{Findings.Quote(text.Value)} {problem}");
        var ends = dates.Groups["date"].Captures;
        var first = Date(ends[0]);
        var end = Date(ends[^1]);
        return first <= end
            ? (first, end, times)
            : throw new FormatException($"{Findings.Quote(dates.Value)} ends before it starts. Swap its ends.");
    }

    [GeneratedRegex(@",?\s*\(?\b(?:except|excluding|excl\.?|but not)\s+", RegexOptions.IgnoreCase)]
    private static partial Regex Except();

    [GeneratedRegex(@"\b(?:open|from|on)\b|[()]", RegexOptions.IgnoreCase)]
    private static partial Regex Fillers();

    [GeneratedRegex(@"\bclosed\b", RegexOptions.IgnoreCase)]
    private static partial Regex Closed();

    [GeneratedRegex(@"^24\s*[/x]\s*([56])$", RegexOptions.IgnoreCase)]
    private static partial Regex Workweek();

    /// <summary>A date or a range of them, with any weekday before it and any "and" after it.</summary>
    [GeneratedRegex(
        $@"(?:\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?\s+)?(?<![0-9:.])(?<date>{DatePattern})(?:\s*(?:[-–—]|to|until|through)\s*(?<date>{DatePattern}))?(?:\s*(?:,|&|and\b))?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Dates();

    /// <summary>A comma between one entry and the next, where the first has both its days and its times.</summary>
    [GeneratedRegex(
        $@"(?<=(?:[0-9]\s?(?:[ap]\.?m?\.?|h|hrs|hours)?|noon|midnight|all day|\S\s+closed)\s*)(?<!{DatePattern}),\s*(?=(?!noon|midnight)\p{{L}}|{DatePattern})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BeforeDays();

    /// <summary>Days, then times, then days. The times run from their first digit or word to their last.</summary>
    [GeneratedRegex(
        @"^(?<before>(?:(?!noon|midday|midnight|all day)[^0-9])*)(?<times>(?:(?:.*(?:[0-9]|noon|midday|midnight)(?:\s*(?:[ap]\.?m\b\.?|[ap]\b|h\b|hrs?\b|hours?(?: a day)?\b|uhr\b))?)|all day)?)(?<after>[^0-9]*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Entry();
}
