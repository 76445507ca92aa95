namespace PlsNetDesign.Formats;

/// <summary>
/// Turns a table's dates and travel times into numbers of one unit. With dates that is the hour if every time is
/// then exact in six places, and otherwise the minute or the second. With numbers it is the shipments' own.
/// </summary>
internal sealed class TimeScale
{
    private static readonly Unit Second = Formats.Unit.Parse("second")!;

    public TimeScale(Table lanes, Table shipments, Unit? setting)
    {
        var (release, due, travel) = (
            shipments.UnitOf("release").Of,
            shipments.UnitOf("due").Of,
            lanes.UnitOf("time").Of
        );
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
        var unit = Zero is not null
            ? Second
            : release ?? due ?? setting ?? travel ?? (hasClock ? Formats.Unit.Hour : null);
        var assumed = setting ?? (Zero is not null ? Formats.Unit.Hour : unit);
        var durations = lanes.Rows.ConvertAll(row => Duration(row["time"], assumed, unit, Zero is not null));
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
            bool Suits(string name) =>
                durations.Concat(instants).All(seconds => Ticks.isExact(seconds / Calendar.secondsIn(name)));
            var seconds = Calendar.secondsIn(Unit = Array.Find(["hour", "minute", "second"], Suits) ?? "hour");
            (durations, instants) = (
                durations.ConvertAll(s => Clock.Cut(s / seconds)),
                instants.ConvertAll(s => Clock.Cut(s / seconds))
            );
        }
        (Travel, Windows) = (durations, [.. instants.Chunk(2).Select(pair => (pair[0], pair[1]))]);
    }

    /// <summary>Midnight before the first date; null if times are plain numbers.</summary>
    public DateTime? Zero { get; }

    public string Unit { get; }

    /// <summary>By lane.</summary>
    public List<decimal> Travel { get; }

    /// <summary>By shipment.</summary>
    public List<(decimal Release, decimal Due)> Windows { get; }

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

    private static decimal Duration(Cell cell, Unit? assumed, Unit? unit, bool hasDates)
    {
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
