namespace PlsNetDesign.Formats;

/// <summary>Reads the shipments' release and due times, which are all numbers or all dates, and says what it assumed.</summary>
internal static class Instants
{
    /// <summary>Some of the release and due times, as they are written.</summary>
    public static List<When> Of(Table shipments, List<Cell> cells, bool mayBeDayNumbers, bool othersAreDates)
    {
        var read = cells.ConvertAll(cell => cell.When());
        var times = read.ConvertAll(time => time ?? default);
        if (mayBeDayNumbers && CouldBeDayNumbers(times.ConvertAll(time => time.Number)))
        {
            var areDates = times.Exists(time => time.Number % 1 != 0);
            shipments.Findings.Warn(
                shipments.Source,
                areDates
                    ? "The times are read as Excel dates saved as day numbers. If they are plain numbers, give their unit, as in \"release (hours)\"."
                    : "The times look like Excel's day numbers, but are read as plain numbers. If they are dates, format them as dates."
            );
            if (areDates)
                return times.ConvertAll(time => When.OfExcel(shipments.Sheet.DayZero.AddDays((double)time.Number)));
        }
        if (othersAreDates || times.Exists(time => time.Date is not null))
            JudgeDates(cells.Zip(read));
        return times;
    }

    /// <summary>Where no terminal has a zone, either all times have an offset or none has. Returns whether any has.</summary>
    public static bool JudgeOffsets(Table shipments, List<(Cell Cell, When When)> times)
    {
        var zoned = times.FindAll(time => time.When.Date?.Kind == DateTimeKind.Utc);
        if (zoned is [var (first, _), ..])
        {
            first.Warn($"{Findings.Quote(first.Text())} is read as having a time zone, so plans give times in UTC.");
            foreach (var (cell, _) in times.Where(time => time.When.Date is { Kind: not DateTimeKind.Utc }))
                cell.Report("This date has no time zone, but others in the table do. Give all of them one, or none.");
        }
        else if (
            times is [{ When.Date: not null }, ..]
            && shipments.UnitOf("release").With(shipments.UnitOf("due")) is null
        )
        {
            shipments.Report(
                "due",
                "Its heading and that of the release state different zones or formats. Give both in one."
            );
        }
        return zoned.Count > 0;
    }

    private static void JudgeDates(IEnumerable<(Cell Cell, When? When)> times)
    {
        foreach (var (cell, when) in times)
        {
            if (when is { Date: null })
                cell.Report("This is a plain number, but other times in the table are dates. Give a date here too.");
            else if (when is { HasTime: false })
                cell.Warn(
                    "The date has no time of day, so it is taken as 00:00, the start of that day."
                        + (cell.Name == "due" ? " Add a time if delivery may be later." : "")
                );
        }
    }

    /// <summary>A CSV file holds a date as Excel's count of days if its cell was not formatted as one.</summary>
    private static bool CouldBeDayNumbers(List<decimal> times) =>
        times.Count > 0
        && times.TrueForAll(time => time is > 40_000 and < 60_000)
        && times.Chunk(2).All(window => window[^1] - window[0] < 60);
}
