using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>How a <see cref="WeekTime"/> names its day.</summary>
internal enum DayKind
{
    /// <summary>Not at all, as in "16:00".</summary>
    None,

    /// <summary>As in "Mon 16:00". Monday is day 0.</summary>
    Weekday,

    /// <summary>As in "day 3 16:00", which is day 2 from time zero.</summary>
    Numbered,

    /// <summary>As in "+2 days 09:00", counted from another time.</summary>
    Later,
}

/// <summary>A time without a date. Only a later day may lack a time of day.</summary>
internal readonly partial record struct WeekTime(DayKind Kind, int Day, TimeSpan? Clock)
{
    /// <summary>Time zero where no date is given. It is a Monday in January, so northern zones are on standard time.</summary>
    public static DateTime FirstMonday { get; } = new(2029, 1, 1);

    /// <summary>Null if the cell holds anything else. Its time of day may have a column of its own.</summary>
    public static WeekTime? In(Cell cell)
    {
        var clock = cell.Row[cell.Row.Table.TimeOfDayOf(cell.Name)].OptionalNumber?.TimeOfDay();
        var text = cell.Optional?.Text() ?? "";
        if (cell.Copy is not string)
            return null;
        if (cell.TimeOfDay() is { } time && !text.All(char.IsAsciiDigit))
            return new WeekTime(DayKind.None, 0, time);

        var match = Parts().Match(text);
        var rest = match.Groups["clock"].Value;
        clock =
            rest is "" ? clock
            : ClockText.Seconds(rest) is { } seconds ? TimeSpan.FromSeconds((long)seconds)
            : null;
        int Count(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
        if (match.Groups["later"].Success && (clock is not null || rest is ""))
            return new WeekTime(DayKind.Later, Count("later"), clock);
        if (match.Groups["number"].Success && clock is not null)
            return new WeekTime(DayKind.Numbered, Count("number") - 1, clock);
        var weekday = match.Groups["name"].Success ? DaysText.Find(match.Groups["name"].Value) : -1;
        return weekday >= 0 && clock is not null ? new WeekTime(DayKind.Weekday, weekday, clock) : null;
    }

    /// <summary>Its first occurrence from some day on.</summary>
    public DateTime From(DateTime day) =>
        day.Date.AddDays(Kind == DayKind.Weekday ? (Day - (int)day.DayOfWeek + 8) % 7 : Day) + (Clock ?? day.TimeOfDay);

    /// <summary>Why it has no one meaning in a plan that repeats after some seconds; null if it has.</summary>
    public string? Fault(decimal period) =>
        Kind switch
        {
            DayKind.Weekday when period != HoursText.Week =>
                "A weekday needs a plan that repeats every week. Set repeat_every to \"week\", or write the time as \"day 2 16:00\".",
            DayKind.None when HoursText.Day % period != 0 =>
                "This is a time without a day. Add the day, as in \"Mon 16:00\", or list the shipment's days in a column \"days\".",
            DayKind.Later => "Only a due time can count from another. Give a day and a time, as in \"Mon 16:00\".",
            _ => null,
        };

    [GeneratedRegex(
        @"^(?:\+\s*(?<later>[0-9]{1,4})\s*(?:days?|d)\b|day\s*(?<number>[1-9][0-9]{0,3})\b|(?<name>\p{L}{2,9}\.?))[\s,]*(?:at\s+)?(?<clock>.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Parts();
}
