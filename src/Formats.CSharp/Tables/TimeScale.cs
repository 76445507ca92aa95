namespace PlsNetDesign.Formats;

/// <summary>
/// Turns a table's dates and travel times into numbers. With dates the unit is the hour if every time is
/// then exact in six places, and otherwise the minute or the second: three trips of 0:20 must make an hour.
/// </summary>
internal sealed class TimeScale
{
    public TimeScale(Table lanes, Table shipments, string statedUnit)
    {
        var times = shipments
            .Rows.SelectMany(row => new[] { row["release"], row["due"] })
            .Select(cell => (Cell: cell, When: cell.When()))
            .ToList();
        if (
            statedUnit + shipments.UnitOf("release") + shipments.UnitOf("due") == ""
            && AreDayNumbers(times.ConvertAll(time => time.When))
        )
        {
            shipments.Findings.Warnings.Add(
                $"{shipments.Source}: The times are read as Excel dates saved as day numbers. If they are plain numbers, give their unit, as in \"release (hours)\"."
            );
            times = times.ConvertAll(time =>
                time with
                {
                    When = When.OfExcel(DateTime.FromOADate((double)time.When!.Value.Number)),
                }
            );
        }

        var dates = times.Select(time => time.When?.Date).OfType<DateTime>().ToList();
        Zero = dates.Count == 0 ? null : DateTime.SpecifyKind(dates.Min().Date, DateTimeKind.Unspecified);
        RefuseMixtures(times, dates, shipments);

        var travel = lanes.Rows.ConvertAll(row =>
            row["time"].ClockSeconds() is { } seconds
                ? (Value: seconds, IsClock: true)
                : (Value: Bounded(row["time"].Decimal()), IsClock: false)
        );
        var (laneUnit, shipmentUnit) = (
            UnitIn(lanes.UnitOf("time")),
            UnitIn(shipments.UnitOf("release")) ?? UnitIn(shipments.UnitOf("due"))
        );
        var hasClock = Zero is not null || travel.Exists(time => time.IsClock);
        Unit = Zero is not null
            ? "hour"
            : shipmentUnit ?? (statedUnit.Length > 0 ? statedUnit : laneUnit ?? (hasClock ? "hour" : ""));
        var secondsPerNumber = Calendar.secondsIn(Unit) is > 0 and var known ? known : 3600;
        var secondsPerUnit = secondsPerNumber;
        var secondsPerLaneNumber = laneUnit is null ? secondsPerNumber : Calendar.secondsIn(laneUnit);

        var travelSeconds = travel.ConvertAll(time => time.IsClock ? time.Value : time.Value * secondsPerLaneNumber);
        var instants = times.ConvertAll(time =>
            time.When is { Date: { } date }
                ? (date - Zero!.Value).Ticks / 1e7m
                : Bounded(time.When?.Number ?? 0) * secondsPerNumber
        );
        if (Zero is not null)
            secondsPerUnit = Calendar.secondsIn(
                Unit =
                    Array.Find(
                        ["hour", "minute", "second"],
                        unit => travelSeconds.Concat(instants).All(s => Ticks.isExact(s / Calendar.secondsIn(unit)))
                    ) ?? "hour"
            );
        Travel = travelSeconds.ConvertAll(seconds => Ticks.trim(seconds / secondsPerUnit));
        Windows =
        [
            .. instants
                .Select(seconds => Ticks.trim(seconds / secondsPerUnit))
                .Chunk(2)
                .Select(pair => (pair[0], pair[1])),
        ];
    }

    /// <summary>Midnight before the first date; null if times are plain numbers.</summary>
    public DateTime? Zero { get; }

    public string Unit { get; }

    /// <summary>By lane.</summary>
    public List<decimal> Travel { get; }

    /// <summary>By shipment.</summary>
    public List<(decimal Release, decimal Due)> Windows { get; }

    /// <summary>Far past what validation accepts, and small enough to multiply.</summary>
    private static decimal Bounded(decimal value) => Math.Clamp(value, -1e20m, 1e20m);

    private static string? UnitIn(string label) =>
        label.ToUpperInvariant() switch
        {
            "D" or "DAY" or "DAYS" => "day",
            "H" or "HR" or "HRS" or "HOUR" or "HOURS" => "hour",
            "MIN" or "MINS" or "MINUTE" or "MINUTES" => "minute",
            "S" or "SEC" or "SECOND" or "SECONDS" => "second",
            _ => null,
        };

    private static void RefuseMixtures(List<(Cell Cell, When? When)> times, List<DateTime> dates, Table shipments)
    {
        var hasZones = dates.Exists(date => date.Kind == DateTimeKind.Utc);
        foreach (var (cell, when) in dates.Count == 0 ? [] : times)
        {
            if (when is { Date: null })
                cell.Report("This is a plain number, but other times in the table are dates. Give a date here too.");
            else if (hasZones && when is { Date.Kind: not DateTimeKind.Utc })
                cell.Report("This date has no time zone, but others in the table do. Give all of them one, or none.");
        }

        var warnings = shipments.Findings.Warnings;
        if (hasZones)
            warnings.Add($"{shipments.Source}: The dates have time zones, so plans give times in UTC.");
        if (dates.Count > 0 && dates.TrueForAll(date => date.TimeOfDay == TimeSpan.Zero))
            warnings.Add($"{shipments.Source}: No date has a time of day, so each is taken as 00:00.");
    }

    /// <summary>A CSV file holds a date as Excel's count of days if its cell was not formatted as one.</summary>
    private static bool AreDayNumbers(List<When?> times) =>
        times.TrueForAll(time => time?.Number is > 40_000 and < 60_000)
        && times.Exists(time => time?.Number % 1 != 0)
        && times.Chunk(2).All(window => window[1]?.Number - window[0]?.Number < 60);
}
