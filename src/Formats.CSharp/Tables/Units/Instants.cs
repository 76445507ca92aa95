namespace PlsNetDesign.Formats;

/// <summary>Reads the shipments' release and due times, which are all numbers or all dates, and says what it assumed.</summary>
internal static class Instants
{
    /// <summary>Each shipment's release, and then its due time.</summary>
    public static List<(Cell Cell, When When)> Of(Table shipments, bool mayBeDayNumbers)
    {
        var read = shipments
            .Rows.SelectMany(row => new[] { row["release"], row["due"] })
            .Select(cell => (Cell: cell, When: cell.When()))
            .ToList();
        var times = read.ConvertAll(time => (time.Cell, When: time.When ?? default));
        if (mayBeDayNumbers && CouldBeDayNumbers(times.ConvertAll(time => time.When.Number)))
        {
            var areDates = times.Exists(time => time.When.Number % 1 != 0);
            shipments.Findings.Warn(
                shipments.Source,
                areDates
                    ? "The times are read as Excel dates saved as day numbers. If they are plain numbers, give their unit, as in \"release (hours)\"."
                    : "The times look like Excel's day numbers, but are read as plain numbers. If they are dates, format them as dates."
            );
            if (areDates)
                return times.ConvertAll(time =>
                    (time.Cell, When.OfExcel(shipments.Sheet.DayZero.AddDays((double)time.When.Number)))
                );
        }
        if (times.Exists(time => time.When.Date is not null))
            JudgeDates(shipments, read);
        return times;
    }

    private static void JudgeDates(Table shipments, List<(Cell Cell, When? When)> times)
    {
        var zoned = times.FindAll(time => time.When?.Date?.Kind == DateTimeKind.Utc);
        foreach (var (index, (cell, when)) in times.Index())
        {
            if (when is { Date: null })
                cell.Report("This is a plain number, but other times in the table are dates. Give a date here too.");
            else if (zoned.Count > 0 && when is { Date.Kind: not DateTimeKind.Utc })
                cell.Report("This date has no time zone, but others in the table do. Give all of them one, or none.");
            else if (when is { HasTime: false })
                cell.Warn(
                    "The date has no time of day, so it is taken as 00:00, the start of that day."
                        + (index % 2 == 0 ? "" : " Add a time if delivery may be later.")
                );
        }
        if (zoned is [var (first, _), ..])
            first.Warn($"{Findings.Quote(first.Text())} is read as having a time zone, so plans give times in UTC.");
        if (zoned.Count == 0 && shipments.UnitOf("release").With(shipments.UnitOf("due")) is null)
            shipments.Report(
                "due",
                "Its heading and that of the release state different zones or formats. Give both in one."
            );
    }

    /// <summary>A CSV file holds a date as Excel's count of days if its cell was not formatted as one.</summary>
    private static bool CouldBeDayNumbers(List<decimal> times) =>
        times.Count > 0
        && times.TrueForAll(time => time is > 40_000 and < 60_000)
        && times.Chunk(2).All(window => window[1] - window[0] < 60);
}
