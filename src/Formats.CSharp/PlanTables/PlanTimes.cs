namespace PlsNetDesign.Formats;

/// <summary>Reads the departures in a plan's tables: numbers, dates or weekdays, each in its terminal's local time.</summary>
internal sealed class PlanTimes(InstanceSpec spec)
{
    private readonly LocalTimes local = new(spec.RepeatEvery is null ? null : spec.TimeZero);
    private readonly Dictionary<string, string?> zones = spec
        .Lanes.Join(
            spec.Terminals,
            lane => lane.From,
            t => t.Id,
            (lane, t) => (lane.Id, (string?)t.Conditions.TimeZone)
        )
        .ToDictionary();
    private (decimal, decimal)? horizon;

    /// <summary>In a repeating plan, a date stands for its time within the period.</summary>
    public decimal Depart(Cell stated, string lane) => In(stated, zones.GetValueOrDefault(lane));

    /// <summary>A time from the command line. Where terminals have several zones, a date must state its own.</summary>
    public static decimal Parse(string option, string text, InstanceSpec spec, ReadOptions options) =>
        Findings.Collect(
            options,
            findings =>
            {
                var layout = new Layout(
                    option,
                    [],
                    new Heading("time", Quantity.Instant),
                    new Heading("row", Quantity.Name)
                );
                var sheet = new Sheet(option, option, [(1, ["time", "row"]), (2, [text, "1"])], IsCommaSeparated: true);
                var cell = new Table(sheet, layout, new TableContext(options, findings)).Rows[0]["time"];
                var all = spec.Terminals.Select(t => (string?)t.Conditions.TimeZone).Distinct().ToList();
                var (rest, own) = LocalTimes.Split(cell, all.FirstOrDefault());
                if (
                    Calendar.hasZones(spec)
                    && all.Count > 1
                    && own is null
                    && rest.When()?.Date is { Kind: not DateTimeKind.Utc }
                )
                    cell.Report(
                        "The terminals lie in several time zones. Add one to this time, as in \"2027-03-01 12:00 CT\"."
                    );
                return new PlanTimes(spec).In(cell, all.FirstOrDefault());
            }
        );

    private decimal In(Cell stated, string? zone)
    {
        var (cell, ownZone) = LocalTimes.Split(stated, zone);
        var (number, date) = Read(cell);
        if (date is not null && spec.TimeZero is not null)
            return Repeats.stated(spec, Calendar.ofDate(spec, local.ToUtc(cell, date.Value, zone, ownZone)));
        if (date is not null)
            cell.Report("This is a date, but the instance's times are plain numbers. Give a number.");
        else if (Math.Abs(number) > 2 * Limits.Instant)
            cell.Report("The time is past the limit of 1e18. Correct it.");
        return number;
    }

    private (decimal Number, DateTime? Date) Read(Cell cell)
    {
        if (spec is { RepeatEvery: { } every, TimeZero: { } zero } && WeekTime.In(cell) is { } week)
        {
            if (week.Fault(every * Calendar.secondsIn(spec.Units.Time)) is { } fault)
                cell.Report(fault);
            return (0, week.From(zero));
        }

        var (number, date, _) = cell.When() ?? default;
        if (date is null && cell.Unit.Of is { Dimension: Dimension.Time } unit)
            return (TimeScale.Convert(number, unit, Unit.Parse(spec.Units.Time), cell), null);
        if (date is not null || AsDayNumber(number, cell.Row.Table.Sheet) is not { } day)
            return (number, date);
        cell.Warn("The number is read as an Excel date saved as a day number.");
        return (number, day);
    }

    /// <summary>The date that a number is in Excel, if that is nearer to the instance's days than the number itself.</summary>
    private DateTime? AsDayNumber(decimal number, Sheet sheet)
    {
        if (spec.TimeZero is null || number is < 20_000 or > 80_000 || spec.Shipments.Length == 0)
            return null;
        var (first, last) = horizon ??= (spec.Shipments.Min(k => k.Release), spec.Shipments.Max(k => k.Due));
        decimal Distance(decimal time) => Math.Max(0, Math.Max(first - time, time - last));
        var day = When.OfExcel(sheet.DayZero.AddDays((double)number)).Date!.Value;
        return Distance(Calendar.ofDate(spec, day)) < Distance(number) ? day : null;
    }
}
