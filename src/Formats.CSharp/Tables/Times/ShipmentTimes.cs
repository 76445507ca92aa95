namespace PlsNetDesign.Formats;

/// <summary>One shipment of a row, with its times on the instance's clock. A row with several days makes one for each.</summary>
internal sealed record ShipmentWindow(TableRow Row, string? Day, When Release, When Due);

/// <summary>Reads the shipments' release and due times as numbers, dates or weekdays, each in its terminal's local time.</summary>
internal sealed class ShipmentTimes
{
    private readonly TerminalZones zones;

    /// <summary>In seconds; null if the plan does not repeat.</summary>
    private readonly decimal? period;

    public ShipmentTimes(Table shipments, TerminalZones zones, decimal? period, bool mayBeDayNumbers)
    {
        this.zones = zones;
        this.period = period;
        var rows = shipments.Rows.ConvertAll(row =>
            (Release: Stated(row, "release", "from"), Due: Stated(row, "due", "to"))
        );
        var all = rows.SelectMany(row => new[] { row.Release, row.Due }).ToList();
        var dated = all.FindAll(time => time.Week is null);
        var hasWeekTimes = dated.Count < all.Count;
        foreach (
            var (time, when) in dated.Zip(
                Instants.Of(shipments, dated.ConvertAll(time => time.Cell), mayBeDayNumbers, hasWeekTimes)
            )
        )
            time.When = when;

        Zero =
            dated.Min(time => time.When.Date) is { } first ? DateTime.SpecifyKind(first.Date, DateTimeKind.Unspecified)
            : hasWeekTimes ? WeekTime.FirstMonday
            : null;
        Local = new LocalTimes(period is null ? null : Zero);
        Windows = [.. rows.SelectMany(row => WindowsOf(row.Release, row.Due))];
        var instants = Windows.SelectMany(window =>
            new[] { (window.Row["release"], window.Release), (window.Row["due"], window.Due) }
        );
        AreInUtc = !zones.AreStated && Instants.JudgeOffsets(shipments, [.. instants]);
    }

    /// <summary>Midnight before the first date; null if times are plain numbers.</summary>
    public DateTime? Zero { get; }

    public LocalTimes Local { get; }

    public List<ShipmentWindow> Windows { get; }

    /// <summary>Whether times have offsets although no terminal has a zone.</summary>
    public bool AreInUtc { get; }

    private StatedTime Stated(TableRow row, string column, string terminal)
    {
        var (cell, zone) = LocalTimes.Split(row[column], zones.Of(row[terminal]));
        var week = WeekTime.In(cell);

        // Without repeating, only a due time that counts from the release can do without a date.
        var counts = period is not null || (column == "due" && week?.Kind == DayKind.Later);
        if (!counts && week is { Kind: not DayKind.None })
        {
            cell.Report(
                "This time has no date, which only a repeating plan allows. Give the date, or add the setting repeat_every."
            );
            return new StatedTime(cell, row[terminal], zone, week);
        }
        return new StatedTime(cell, row[terminal], zone, counts ? week : null);
    }

    private IEnumerable<ShipmentWindow> WindowsOf(StatedTime release, StatedTime due)
    {
        var row = release.Cell.Row;
        if (Zero is not { } zero)
        {
            row["days"]
                .OptionalNumber?.Report(
                    "Days need a time of day as the release. Write it as 16:00, or clear the days."
                );
            return [new(row, null, release.When, due.When)];
        }
        if (row["days"].OptionalNumber is { } days)
            return DaysIn(days, release, due)
                .Select(day =>
                    Window(
                        release,
                        due,
                        (release.Week!.Value with { Kind = DayKind.Weekday, Day = day }).From(zero),
                        DaysText.Names[day][..3]
                    )
                );

        if (period is { } every && release.Week?.Fault(every) is { } fault)
            release.Cell.Report(fault);
        return [Window(release, due, release.Week?.From(zero) ?? release.When.Date ?? zero, null)];
    }

    private int[] DaysIn(Cell days, StatedTime release, StatedTime due)
    {
        try
        {
            if (period != HoursText.Week)
                days.Report(
                    "Days need a plan that repeats every week. Set repeat_every to \"week\", or clear the days."
                );
            else if (release.Week?.Kind != DayKind.None)
                release.Cell.Report(
                    "The column \"days\" gives the days, so this must be just a time. Write it as 16:00, or clear the days."
                );
            else if (due.Week is null)
                due.Cell.Report("One date cannot serve several days. Write the due time as \"+2 days 09:00\".");
            else
                return DaysText.Read(days.Text().Replace(';', ','));
        }
        catch (FormatException)
        {
            days.Report($"{Findings.Quote(days.Text())} is not understood. Write days as \"Mon-Fri\" or \"Mon, Wed\".");
        }
        return [];
    }

    private ShipmentWindow Window(StatedTime release, StatedTime due, DateTime releasedAt, string? day)
    {
        var start = OnClock(release, releasedAt);
        var end = due.Week switch
        {
            null => OnClock(due, due.When.Date ?? start),
            { Kind: DayKind.Later } later => OnClock(due, later.From(Local.ToLocal(start, zones.Of(release.Terminal)))),
            { } recurring => FirstAfter(start, due, recurring),
        };
        return new ShipmentWindow(release.Cell.Row, day, new When(0, start), new When(0, end));
    }

    /// <summary>A due time without a date is its first occurrence after the release.</summary>
    private DateTime FirstAfter(DateTime release, StatedTime due, WeekTime recurring)
    {
        var seconds = recurring.Kind == DayKind.None ? HoursText.Day : period ?? HoursText.Week;
        if (recurring.Kind == DayKind.Weekday && recurring.Fault(seconds) is { } fault)
            due.Cell.Report(fault);
        var some = OnClock(due, recurring.From(Zero!.Value));
        var wait = Repeats.phase(seconds, (some - release).Ticks / 1e7m);
        return DateTime.SpecifyKind(release.AddSeconds((double)Math.Min(wait == 0 ? seconds : wait, 1e9m)), some.Kind);
    }

    private DateTime OnClock(StatedTime time, DateTime local)
    {
        if (time.Zone is null && local.Kind != DateTimeKind.Utc)
            zones.RefuseUnzoned(time.Cell, time.Terminal);
        return Local.ToUtc(time.Cell, local, zones.Of(time.Terminal), time.Zone);
    }

    /// <summary>A cell without the zone that it may end in, and the cell that names its terminal.</summary>
    private sealed record StatedTime(Cell Cell, Cell Terminal, string? Zone, WeekTime? Week)
    {
        public When When { get; set; }
    }
}
