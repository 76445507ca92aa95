namespace PlsNetDesign.Formats;

/// <summary>
/// Turns a table's dates and travel times into numbers of one unit. With dates that is the hour if every time is
/// then exact in six places, and otherwise the minute or the second. With numbers it is the shipments' own.
/// </summary>
internal sealed class TimeScale
{
    private static readonly Unit Second = Formats.Unit.Parse("second")!;

    private readonly Dictionary<(TableRow, string), decimal> durations = [];
    private readonly Dictionary<TableRow, StatedHours> hours = [];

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
        var times = Instants.Of(
            shipments,
            mayBeDayNumbers: setting is null && release?.Dimension != Dimension.Time && due?.Dimension != Dimension.Time
        );
        Zero = times.Select(time => time.When.Date).Min() is { } first
            ? DateTime.SpecifyKind(first.Date, DateTimeKind.Unspecified)
            : null;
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
        ReadDurations(shipments.Rows, "max_late");
        ReadDurations(tables.RowsOf(Layout.Rules), "every");
        (DateTime, DateTime)? horizon = Zero is { } zero
            ? (zero, LastDay(times.Max(time => time.When.Date)!.Value))
            : null;
        foreach (var row in tables.RowsOf(Layout.Terminals))
            Keep(HoursColumns.Read(row, horizon), row["hours"]);
        foreach (var cell in lanes.Rows.Select(row => row["departures"].OptionalNumber).OfType<Cell>())
            Keep(HoursText.Read(cell, cell.Text(), horizon), cell);
        var instants = times.ConvertAll(time =>
            time.When.Date is { } date ? (date - Zero!.Value).Ticks / 1e7m
            : Zero is null ? Convert(time.When.Number, time.Cell.Unit.Of ?? assumed, unit, time.Cell)
            : 0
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
                .Concat(instants);
            bool Suits(string name) => all.All(seconds => Ticks.isExact(seconds / Calendar.secondsIn(name)));
            divisor = Calendar.secondsIn(Unit = Array.Find(["hour", "minute", "second"], Suits) ?? "hour");
        }

        Windows = [.. instants.Select(Scaled).Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    /// <summary>Midnight before the first date; null if times are plain numbers.</summary>
    public DateTime? Zero { get; }

    public string Unit { get; }

    /// <summary>By shipment.</summary>
    public List<(decimal Release, decimal Due)> Windows { get; }

    /// <summary>Null if the cell is empty.</summary>
    public decimal? DurationIn(TableRow row, string column) =>
        durations.TryGetValue((row, column), out var value) ? Scaled(value) : null;

    /// <summary>A terminal's hours or a lane's departures; null if it has none.</summary>
    public OpeningHours? HoursIn(TableRow row) =>
        hours.TryGetValue(row, out var own)
            ? new OpeningHours(
                own.Windows.Select(w => (Scaled(w.Opens), Scaled(w.Closes))),
                own.Every is { } every ? Scaled(every) : null
            )
            : null;

    /// <summary>A number, or beside dates a date or a time on the first day. An empty cell is time 0.</summary>
    public decimal InstantIn(Cell cell) =>
        cell.OptionalNumber is null ? 0
        : Zero is not null && cell.ClockSeconds() is null && cell.When() is { Date: { } date }
            ? Scaled((date - Zero.Value).Ticks / 1e7m)
        : Scaled(Duration(cell));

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
            durations[(row, column)] = Duration(row[column]);
    }

    /// <summary>The last day on which anything can be delivered, lateness included.</summary>
    private DateTime LastDay(DateTime lastDue)
    {
        var late = durations
            .Where(entry => entry.Key.Item2 == "max_late")
            .Select(entry => entry.Value)
            .DefaultIfEmpty()
            .Max();
        return lastDue.AddSeconds(Math.Clamp((double)late, 0, (DateTime.MaxValue.Date - lastDue.Date).TotalSeconds));
    }

    private void Keep(StatedHours? stated, Cell cell)
    {
        if (stated is not null && Timing(cell, stated.Basis) is { } time)
            hours[cell.Row] = stated with
            {
                Windows = stated.Windows.ConvertAll(w => (time(w.Opens), time(w.Closes))),
                Every = stated.Every is { } every ? time(every) - time(0) : null,
            };
    }

    /// <summary>How to make a time of some stated hours one of this scale; null after reporting that it cannot be done.</summary>
    private Func<decimal, decimal>? Timing(Cell cell, HoursBasis basis)
    {
        if (Zero is { } zero)
        {
            var start =
                basis == HoursBasis.Dates ? zero.Ticks / 1e7m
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
