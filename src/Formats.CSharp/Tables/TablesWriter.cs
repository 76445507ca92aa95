namespace PlsNetDesign.Formats;

/// <summary>Lays an instance out as tables.</summary>
internal sealed class TablesWriter(InstanceSpec spec, string path, Action<string> warn)
{
    private readonly Dictionary<Tariff, string> names = [];

    private readonly Dictionary<string, string?> zones = spec.Terminals.ToDictionary(
        t => t.Id,
        t => (string?)t.Conditions.TimeZone
    );
    private readonly string[] measures =
    [
        .. spec
            .Lanes.SelectMany(lane => lane.Conditions.Measures)
            .Concat(spec.Shipments.SelectMany(k => k.Conditions.Measures.Keys))
            .Distinct(),
    ];

    /// <summary>A date cell holds whole seconds, and travel times beside dates are in hours.</summary>
    private readonly bool hasDates =
        spec.TimeZero is not null
        && spec.Shipments.All(k => Calendar.isWholeSecond(spec, k.Release) && Calendar.isWholeSecond(spec, k.Due))
        && spec.Lanes.Select(lane => lane.Time)
            .Concat(spec.Terminals.SelectMany(t => new[] { t.Conditions.TransferTime, t.Conditions.TurnTime }))
            .Append(spec.RepeatEvery ?? 0)
            .Concat(spec.Shipments.Select(k => k.Conditions.MaxLate ?? 0))
            .All(time =>
                decimal.IsInteger(time * Calendar.secondsIn(spec.Units.Time))
                || Ticks.isExact(time * Calendar.secondsIn(spec.Units.Time) / 3600)
            )
        && spec.Lanes.Select(lane => lane.Conditions.Departures)
            .Concat(spec.Terminals.Select(t => t.Conditions.Hours))
            .OfType<OpeningHours>()
            .All(hours =>
                hours.Ends.All(time => Calendar.isWholeSecond(spec, time))
                && Ticks.isExact((hours.Every ?? 0) * Calendar.secondsIn(spec.Units.Time) / 3600)
            );

    public List<SheetOut> Sheets()
    {
        if (spec.Ids.FirstOrDefault(id => Cell.TextOf(Csv.Guard(id)) != id) is { } padded)
            throw new InputException(
                $"{path}: Tables cannot hold the id {Findings.Quote(padded)}, as a cell keeps only plain spaces between words. Rename it, or write JSON."
            );
        if (MeasureColumns.Clashing(measures) is { } clash)
            throw new InputException(
                $"{path}: Tables cannot hold the measure {Findings.Quote(clash)}, as another column has that name. Rename it, or write JSON."
            );
        if (spec.TimeZero is not null && !hasDates)
            warn(
                $"{path}: Some times are not whole seconds, so times are written as numbers and the calendar is lost."
            );

        // Writing the lanes names the tariffs.
        List<SheetOut> sheets =
        [
            MeasureColumns.WithCapacities(Layout.Lanes, measures).With(spec.Lanes.Select(Row)),
            Layout.Shipments.Measuring(measures).With(spec.Shipments.Select(Row)),
            Layout.Terminals.With(spec.Terminals.Select(Row)),
            Layout.Rates.With(names.SelectMany(Rates)),
            Layout.Segments.With(names.SelectMany(Segments)),
            Layout.UnitCosts.With(
                spec.Shipments.SelectMany(k => k.UnitCosts.Select(cost => new object?[] { k.Id, cost.Key, cost.Value }))
            ),
            Layout.Rules.With(spec.Rules.Select(Row)),
            Layout.Settings.With(
                Settings(spec.StatesPolicy ? spec.PathPolicy as PathPolicy.Fastest : null)
                    .Where(row => row[1] is not (null or ""))
            ),
        ];
        return [.. sheets.Where((sheet, i) => i < 2 || sheet.Rows.Count > 0)];
    }

    private static IEnumerable<object?[]> Rates(KeyValuePair<Tariff, string> named) =>
        named.Key is Tariff.WeightBreaks { Sheet: var s }
            ? s.Breaks.Select(
                object?[] (b) =>
                    [named.Value, b.From, b.Rate, s.Per, s.Bump, s.Discount, s.MinimumCharge, s.FuelSurcharge]
            )
            : [];

    private static IEnumerable<object?[]> Segments(KeyValuePair<Tariff, string> named) =>
        named.Key is Tariff.Piecewise piecewise
            ? piecewise.Segments.Select(s => new object?[] { named.Value, s.UpTo, s.Fixed, s.Rate, piecewise.Repeat })
            : [];

    private static decimal? Amount(IReadOnlyDictionary<string, decimal> amounts, string name) =>
        amounts.TryGetValue(name, out var amount) ? amount : null;

    private object?[] Row(RuleSpec rule) =>
        [
            rule.Kind,
            .. BuiltInRules.fields.Select(field =>
                (field.Holds, rule.ValueOf(field.Name)) switch
                {
                    (_, string[] ids) => IdList.Join(ids),
                    (FieldType.Duration, decimal span) => Travel(span),
                    (FieldType.Instant, decimal time) when hasDates => Calendar.isWholeSecond(spec, time)
                        ? Instant((string)rule.ValueOf("terminal"), time)
                        : Travel(time),
                    (_, var value) => value,
                }
            ),
        ];

    private object?[] Row(LaneSpec lane)
    {
        var vehicle = Pricing.vehicleOf(lane.Tariff)?.Value;
        var fleet = lane.Tariff as Tariff.MixedFleet;
        var byName = fleet?.Outsourced ?? (vehicle is null ? lane.Tariff : null);
        if (byName is not null && Pricing.vehicleOf(byName) is not null)
            throw new InputException(
                $"{path}: Tables cannot hold the tariff of {lane.Id}, a mixed fleet that outsources to other vehicles. Write JSON instead."
            );
        if (byName is not null)
            names.TryAdd(byName, $"tariff {names.Count + 1}");
        return
        [
            lane.From,
            lane.To,
            Travel(lane.Time),
            vehicle?.Capacity,
            vehicle?.TruckloadCost,
            (lane.Tariff as Tariff.Harmonic)?.Segments,
            lane.HasOwnId ? lane.Id : null,
            lane.Distance,
            lane.UnitCost == 0 ? null : lane.UnitCost,
            byName is null ? null : names[byName],
            fleet?.MaxVehicles ?? (lane.Tariff as Tariff.PerVehicle)?.MaxVehicles,
            Hours(lane.Conditions.Departures, lane.From),
            lane.Conditions.EmptyCost,
            Amount(lane.Conditions.SameRoom, LaneConditions.Size) is var room && room != vehicle?.Capacity
                ? room
                : null,
            lane.Conditions.Fleet,
            .. measures.Select(measure => Amount(lane.Conditions.SameRoom, measure)),
        ];
    }

    private object?[] Row(ShipmentSpec k) =>
        [
            k.From,
            k.To,
            k.Size,
            Instant(k.From, k.Release),
            HasWeekTimes ? DaysLater(k) : Instant(k.To, k.Due),
            k.Id,
            IdList.Join(k.Paths.Select(stops => IdList.Join(stops, '>'))),
            null,
            k.Conditions.LateCost * (hasDates ? 3600 / (double)Calendar.secondsIn(spec.Units.Time) : 1),
            k.Conditions.MaxLate is { } late ? Travel(late) : null,
            k.Conditions.OutsourceCost,
            IdList.Join(k.Conditions.Tags) + (k.Conditions.Tags is [var tag] && tag.Contains(',') ? ";" : ""),
            .. measures.Select(measure => Amount(k.Conditions.Measures, measure)),
        ];

    private object?[] Row(TerminalSpec t) =>
        [
            t.Id,
            t.Name,
            t.Lat,
            t.Lon,
            t.Conditions.TransferTime == 0 ? null : Travel(t.Conditions.TransferTime),
            t.Conditions.TransferCost == 0 ? null : t.Conditions.TransferCost,
            Hours(t.Conditions.Hours, t.Id),
            null,
            null,
            t.Conditions.TurnTime == 0 ? null : Travel(t.Conditions.TurnTime),
            t.Conditions.TimeZone ?? (Calendar.hasZones(spec) ? "UTC" : null),
        ];

    /// <summary>Whether times can do without dates and be read back as they were.</summary>
    private bool HasWeekTimes => hasDates && spec.TimeZero == WeekTime.FirstMonday && Calendar.daysInPeriod(spec) > 0;

    private object Instant(string terminal, decimal time) =>
        !hasDates ? time
        : HasWeekTimes ? Calendar.showIn(spec, zones[terminal], time)
        : Calendar.hasZones(spec) ? Calendar.showDate(spec, zones[terminal], time)
        : Calendar.toDate(spec, time)!.Value;

    private string DaysLater(ShipmentSpec k)
    {
        var due = Calendar.toLocal(spec, zones[k.To], k.Due)!.Value;
        var days = (due.Date - Calendar.toLocal(spec, zones[k.From], k.Release)!.Value.Date).Days;
        return days < 0 ? Calendar.showIn(spec, zones[k.To], k.Due) : $"+{days} days {Calendar.clock(due)}";
    }

    private string? Hours(OpeningHours? hours, string terminal) =>
        hours is null
            ? null
            : HoursText.Write(hours, spec, hasDates, hasDates && zones[terminal] is { } zone ? OffsetOf(zone) : 0);

    private int? OffsetOf(string zone)
    {
        var zero = spec.TimeZero!.Value;
        var first = Calendar.toDate(spec, spec.Shipments.Min(k => (decimal?)k.Release) ?? 0) ?? zero;
        var last = Calendar.toDate(spec, spec.Shipments.Max(k => (decimal?)k.Deadline) ?? 0) ?? zero;
        return new LocalHours(new LocalTimes(spec.RepeatEvery is null ? null : zero), first, last).OffsetOf(zone);
    }

    private object Travel(decimal time)
    {
        var seconds = time * Calendar.secondsIn(spec.Units.Time);
        return !hasDates ? time
            : Ticks.isExact(seconds / 3600) ? seconds / 3600
            : FormattableString.Invariant(
                $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:{(long)seconds % 60:00}"
            );
    }

    private IEnumerable<object?[]> Settings(PathPolicy.Fastest? fastest) =>
        [
            ["name", spec.Name],
            ["paths", spec.PathPolicy.IsAllPaths ? "all" : null],
            ["max_paths", fastest?.MaxPaths],
            ["max_transfers", fastest?.MaxTransfers],
            ["max_detour", fastest is null ? null : Math.Min(fastest.MaxDetour, 1e15)],
            ["time_unit", hasDates ? "" : spec.Units.Time],
            ["size_unit", spec.Units.Size],
            ["distance_unit", spec.Units.Distance],
            ["cost_unit", spec.Units.Cost],
            [
                "repeat_every",
                spec.RepeatEvery is not { } every ? null
                : hasDates && Calendar.daysInPeriod(spec) == 7 ? "week"
                : Travel(every),
            ],
            ["measures", IdList.Join(measures)],
        ];
}
