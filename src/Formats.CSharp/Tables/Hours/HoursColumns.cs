namespace PlsNetDesign.Formats;

/// <summary>A terminal's hours, from one cell or from columns for the days, the opening and the closing.</summary>
internal static class HoursColumns
{
    /// <summary>Null if the terminal never closes, or after reporting a problem.</summary>
    public static StatedHours? Read(TableRow row, (DateTime First, DateTime Last)? horizon)
    {
        var opens = row["hours"].OptionalNumber;
        var closes = row["closes"].OptionalNumber;
        var days = row["open_days"].OptionalNumber;
        if ((opens ?? closes ?? days) is not { } cell)
            return null;
        if (opens is null && closes is not null)
        {
            row["hours"]
                .Report("The terminal closes, but no time says when it opens. Give one, or clear the closing time.");
            return null;
        }

        var times = closes is null ? Text(opens) : $"{Text(opens)}-{Text(closes)}";
        var hours = HoursText.Read(cell, $"{days?.Text()} {times}".Trim(), horizon);
        if (hours is { Windows: [_, ..] all } && all.TrueForAll(window => window.Opens == window.Closes))
            cell.Warn(
                "The terminal is only open for instants, so freight is unloaded and leaves at no other time. If it stays open, give a range, as in 06:00-22:00."
            );
        return hours;
    }

    /// <summary>A workbook may hold a time of day as a share of a day.</summary>
    private static string Text(Cell? cell) =>
        cell?.Copy is not double && cell?.TimeOfDay() is { } time
            ? $"{(int)time.TotalHours:00}:{time.Minutes:00}:{time.Seconds:00}"
            : cell?.Text() ?? "";
}
