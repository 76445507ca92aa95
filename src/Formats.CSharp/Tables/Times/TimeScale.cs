namespace PlsNetDesign.Formats;

/// <summary>
/// Turns a table's dates and travel times into numbers of one unit. With dates that is the hour if every time is
/// then exact in six places, and otherwise the minute or the second. With numbers it is the shipments' own.
/// </summary>
internal sealed class TimeScale
{
    private static readonly Unit Second = Formats.Unit.Parse("second")!;

    private readonly Dictionary<(Table, int Row, string Column), decimal> durations = [];
    private readonly Dictionary<(Table, int Row), StatedHours> hours = [];
    private readonly ShipmentTimes times;

    /// <summary>Null if times are plain numbers.</summary>
    private readonly LocalHours? localHours;

    /// <summary>The unit of times as they are first read; null if nothing states one.</summary>
    private readonly Unit? unit;

    /// <summary>The unit of a duration whose column states none.</summary>
    private readonly Unit? assumed;

    /// <summary>How many of <see cref="unit"/> make one of the instance's.</summary>
    private readonly decimal divisor = 1;

    public TimeScale(TableSet tables)
    {
        var lanes = tables[Layout.Lanes]!;
        var shipments = tables[Layout.Shipments]!;
        var setting = tables.Settings.Unit("time_unit", Quantity.Duration);
        var release = shipments.UnitOf("release").Of;
        var due = shipments.UnitOf("due").Of;
        var travel = lanes.UnitOf("time").Of;
        var repeat = tables.Settings.Repeat();
        Zones = new TerminalZones(tables.RowsOf(Layout.Terminals));
        times = new ShipmentTimes(
            shipments,
            Zones,
            repeat is { } stated
                ? Math.Max(1, (stated.Unit ?? setting ?? Formats.Unit.Hour).Convert(stated.Number, Second) ?? 1)
                : null,
            mayBeDayNumbers: setting is null && release?.Dimension != Dimension.Time && due?.Dimension != Dimension.Time
        );
        var hasClock = lanes.Rows.Exists(row => row["time"].ClockSeconds() is not null);
        if (
            release is not null
            && due is not null
            && release.Name != due.Name
            && Zero is null
            && travel is null
            && setting is null
            && !hasClock
        )
            lanes.Report(
                "time",
                "The column states no unit, and release and due are in different ones. Add its unit to the heading."
            );

        // Beside dates, what the shipments' headings say is no unit, and seconds serve until the unit is chosen.
        unit = Zero is not null ? Second : release ?? due ?? setting ?? travel ?? (hasClock ? Formats.Unit.Hour : null);
        assumed = setting ?? (Zero is not null ? Formats.Unit.Hour : unit);
        ReadDurations(lanes.Rows, "time");
        ReadDurations(tables.RowsOf(Layout.Terminals), "transfer_time");
        ReadDurations(tables.RowsOf(Layout.Terminals), "turn_time");
        ReadDurations(shipments.Rows, "max_late");
        ReadDurations(tables.RowsOf(Layout.Rules), "every");
        var period = repeat is { } own ? PeriodOf(own.Number, own.Unit, own.Cell) : (decimal?)null;

        (DateTime First, DateTime Last)? horizon = null;
        if (Zero is { } zero)
        {
            horizon = (
                zero,
                LastDay(
                    times.Windows.Max(window =>
                        window.Due.Date > window.Release.Date ? window.Due.Date : window.Release.Date
                    ) ?? zero
                )
            );
            localHours = new LocalHours(times.Local, zero, horizon.Value.Last);
        }
        foreach (var row in tables.RowsOf(Layout.Terminals))
            Keep(HoursColumns.Read(row, horizon), row["hours"], row["id"]);
        foreach (var cell in lanes.Rows.Select(row => row["departures"].OptionalNumber).OfType<Cell>())
            Keep(HoursText.Read(cell, cell.Text(), horizon), cell, cell.Row["from"]);
        DescribeZones(tables[Layout.Terminals], repeat is not null);

        decimal Instant(When when, Cell cell) =>
            when.Date is { } date
                ? (date - Zero!.Value).Ticks / 1e7m
                : Convert(when.Number, cell.Unit.Of ?? assumed, unit, cell);
        var windows = times.Windows.ConvertAll(window =>
            (Release: Instant(window.Release, window.Row["release"]), Due: Instant(window.Due, window.Row["due"]))
        );

        Unit =
            unit is null ? ""
            : ReferenceEquals(unit, setting) || unit.Size == 0 ? unit.Label
            : unit.Name;
        if (Zero is not null)
        {
            var all = hours
                .Values.SelectMany(own => own.Windows.SelectMany(w => new[] { w.Opens, w.Closes, own.Every ?? 0 }))
                .Concat(durations.Values)
                .Concat(windows.SelectMany(window => new[] { window.Release, window.Due }))
                .Append(period ?? 0);
            bool Suits(string name) => all.All(seconds => Ticks.isExact(seconds / Calendar.secondsIn(name)));
            divisor = Calendar.secondsIn(Unit = Array.Find(["hour", "minute", "second"], Suits) ?? "hour");
        }

        Shipments =
        [
            .. times.Windows.Zip(
                windows,
                (own, window) => (own.Row, own.Day, Scaled(window.Release), Scaled(window.Due))
            ),
        ];
        RepeatEvery = period is { } length ? Scaled(length) : null;
    }

    /// <summary>Midnight before the first date; null if times are plain numbers.</summary>
    public DateTime? Zero => times.Zero;

    public TerminalZones Zones { get; }

    public decimal? RepeatEvery { get; }

    public string Unit { get; }

    /// <summary>Each with its row, and its weekday if the row has several.</summary>
    public List<(TableRow Row, string? Day, decimal Release, decimal Due)> Shipments { get; }

    /// <summary>Null if the cell is empty.</summary>
    public decimal? DurationIn(TableRow row, string column) =>
        durations.TryGetValue((row.Table, row.Number, column), out var value) ? Scaled(value) : null;

    /// <summary>A terminal's hours or a lane's departures; null if it has none.</summary>
    public OpeningHours? HoursIn(TableRow row) =>
        hours.TryGetValue((row.Table, row.Number), out var own)
            ? new OpeningHours(
                own.Windows.Select(w => (Scaled(w.Opens), Scaled(w.Closes))),
                own.Every is { } every ? Scaled(every) : null
            )
            : null;

    /// <summary>A number, or beside dates a date or a time on the first day, at a terminal. An empty cell is that day's midnight.</summary>
    public decimal InstantIn(Cell cell, Cell terminal)
    {
        if (Zero is not { } zero)
            return cell.OptionalNumber is null ? 0 : Duration(cell);

        var zone = Zones.Of(terminal);
        var (time, stated) = LocalTimes.Split(cell, zone);
        var local =
            time.OptionalNumber is null ? zero
            : time.ClockSeconds() is not null ? null
            : WeekTime.In(time) is { Kind: DayKind.Weekday or DayKind.Numbered } week ? week.From(zero)
            : time.When()?.Date;
        if (zone is null && stated is null && local is null)
            return Scaled(Duration(time));
        if (zone is not null && localHours!.OffsetOf(zone) is null)
            cell.Warn(
                $"The clocks change in {zone} during the plan. Shifts keep their length, so they then start an hour off by the wall clock."
            );
        local ??= zero.AddSeconds((double)Math.Clamp(Duration(time), -1e9m, 1e9m));
        return Scaled((times.Local.ToUtc(time, local.Value, zone, stated) - zero).Ticks / 1e7m);
    }

    /// <summary>How many of the instance's units of time a price in a cell is for.</summary>
    public double PricedPer(Cell cell)
    {
        var per = cell.Unit.Per ?? assumed;
        if (per is null || unit is null || per.Name == unit.Name)
            return 1 / (double)divisor;
        if (per.Convert(1, unit) is { } length)
            return (double)length / (double)divisor;

        cell.ReportColumn(per.Mismatch(unit));
        return 1;
    }

    /// <summary>A number from one unit to another, cut so that 20 and 40 minutes make no more than an hour.</summary>
    public static decimal Convert(decimal value, Unit? from, Unit? to, Cell cell)
    {
        if (from is null || to is null || from.Name == to.Name)
            return Ticks.trim(value);
        if (from.Convert(value, to) is { } converted)
            return Clock.Cut(converted);
        cell.ReportColumn(from.Mismatch(to));
        return 1;
    }

    private decimal Scaled(decimal value) => Zero is null ? value : Clock.Cut(value / divisor);

    private void ReadDurations(List<TableRow> rows, string column)
    {
        foreach (var row in rows.Where(row => column == "time" || row[column].OptionalNumber is not null))
            durations[(row.Table, row.Number, column)] = Duration(row[column]);
    }

    /// <summary>The last day on which anything can be delivered, lateness included.</summary>
    private DateTime LastDay(DateTime lastDue)
    {
        var late = durations
            .Where(entry => entry.Key.Column == "max_late")
            .Select(entry => entry.Value)
            .DefaultIfEmpty()
            .Max();
        return lastDue.AddSeconds(
            Math.Clamp(
                (double)(late + (Zones.AreStated ? HoursText.Day : 0)),
                0,
                (DateTime.MaxValue.Date - lastDue.Date).TotalSeconds
            )
        );
    }

    private decimal PeriodOf(decimal number, Unit? own, Cell cell)
    {
        if (own is null || unit is not null)
            return Convert(number, own ?? assumed, unit, cell);
        cell.Report(
            "This has a unit of time, but the shipments' times have none. Set time_unit, or give a plain number."
        );
        return 1;
    }

    private void DescribeZones(Table? terminals, bool repeats)
    {
        if (terminals is null || !Zones.AreStated)
            return;
        string Offset(string zone) =>
            $"{zone} at {PlsNetDesign.Zones.showOffset(NodaTime.Offset.FromSeconds(localHours.OffsetOf(zone)!.Value))}";
        if (localHours is null)
            terminals.Findings.Warn(
                terminals.Source,
                "The shipments' times are plain numbers on one clock, so the time zones change nothing. For local times, give dates or weekdays."
            );
        else if (repeats)
            terminals.Findings.Notes.Add(
                $"A repeating plan has no change of the clocks. It keeps {string.Join(", ", Zones.All.Select(Offset))}."
            );
    }

    private void Keep(StatedHours? stated, Cell cell, Cell terminal)
    {
        if (stated is null || Timing(cell, stated.Basis) is not { } time)
            return;
        var own = stated with
        {
            Windows = stated.Windows.ConvertAll(w => (time(w.Opens), time(w.Closes))),
            Every = stated.Every is { } every ? time(every) - time(0) : null,
        };
        if (localHours is not null && stated.Basis != HoursBasis.UtcDates)
        {
            Zones.RefuseUnzoned(cell, terminal);
            own = Zones.Of(terminal) is { } zone ? localHours.OnClock(own, zone, cell) : own;
            if (times.AreInUtc)
                cell.Warn(
                    "The shipments' times have offsets, but the terminal has no time zone, so these times are read as UTC. If they are local, add a column time_zone to the terminals, with a name such as America/Chicago."
                );
        }
        hours[(cell.Row.Table, cell.Row.Number)] = own;
    }

    /// <summary>How to make a time of some stated hours one of this scale; null after reporting that it cannot be done.</summary>
    private Func<decimal, decimal>? Timing(Cell cell, HoursBasis basis)
    {
        if (Zero is { } zero)
        {
            var start =
                basis is HoursBasis.Dates or HoursBasis.UtcDates ? zero.Ticks / 1e7m
                : basis == HoursBasis.Monday ? zero.Ticks / 1e7m % HoursText.Week
                : 0;
            return seconds => seconds - start;
        }

        if (basis == HoursBasis.Numbers)
            return number => Convert(number, assumed, unit, cell);

        if (basis == HoursBasis.Monday)
            cell.Report(
                "Days of the week need dates for the shipments' release and due times. Give those, or write numbers, as in \"6-22; 30-46 every 168\"."
            );
        else if (unit is null)
            cell.Report(
                "Times of day need a unit for the other times. Set time_unit, or add it to the heading of the release."
            );
        else
        {
            cell.Warn("The shipments' times are plain numbers, so time 0 is taken to be midnight.", "midnight");
            return seconds => Convert(seconds, Second with { Label = "h:mm" }, unit, cell);
        }

        return null;
    }

    private decimal Duration(Cell cell)
    {
        var hasDates = Zero is not null;
        if (!hasDates && unit is null && (cell.Unit.Of is not null || cell.ClockSeconds() is not null))
            cell.ReportColumn(
                "This has a unit of time, but the shipments' times have none. Set time_unit, or add it to the heading of the release."
            );

        var own = cell.Unit.Of ?? assumed;
        if (cell.ClockSeconds() is { } seconds)
        {
            if (cell.Unit.Of?.Size is > 0 and < 3600)
                cell.Report(
                    $"This could be h:mm or m:ss, as the heading says {own!.Label}. Give a plain number, or correct the heading."
                );
            return Convert(seconds, Second with { Label = "h:mm" }, unit, cell);
        }
        if (!hasDates || own!.Size > 0)
            return Convert(cell.Decimal(), own, unit, cell);
        var source = cell.Unit.Of is null ? "that time_unit sets" : "of the heading";
        cell.ReportColumn(
            $"The unit {source}, {Findings.Quote(own.Label)}, has no certain length beside dates. Give hours, minutes or days."
        );
        return 1;
    }
}
