namespace PlsNetDesign.Formats;

/// <summary>The tables for those who load and drive: what goes on each dispatch, the timetable, and the vehicles' tours.</summary>
internal sealed class FloorTables(CheckedPlan plan, IReadOnlyDictionary<PricedDispatch, int> numbers)
{
    private readonly InstanceSpec spec = plan.Network.Instance.Spec;

    /// <summary>Each dispatch's shipments, with where they go next and the author's own columns.</summary>
    public SheetOut Loads()
    {
        var aboard = plan.Dispatches.SelectMany(
            d => d.Shipments,
            (d, k) =>
                (Dispatch: d, Shipment: k, Next: plan.Itinerary(k).SkipWhile(own => own != d).ElementAtOrDefault(1))
        );
        var table = new TableOf<(PricedDispatch Dispatch, Shipment Shipment, PricedDispatch? Next)>("loads", aboard)
            .Column("dispatch", row => numbers[row.Dispatch])
            .Column("lane", row => row.Dispatch.Lane.Id)
            .Column("depart", row => Departure(row.Dispatch))
            .Column("shipment", row => row.Shipment.Id)
            .Column("size", row => row.Shipment.Spec.Size)
            .Column("destination", row => row.Shipment.To.Id)
            .Column("next", row => row.Next?.Lane.Id ?? "deliver")
            .Column("next_dispatch", row => row.Next is null ? null : numbers[row.Next])
            .Column("next_depart", row => row.Next is null ? null : Departure(row.Next));
        foreach (var measure in plan.Network.Graph.Measures)
            table.Column(measure, row => row.Shipment.Spec.Conditions.Measures.GetValueOrDefault(measure));
        table.Column("tags", row => IdList.Join(row.Shipment.Tags));
        foreach (var (heading, cells) in plan.Network.Instance.OwnColumns)
            table.Column(heading, row => cells[row.Shipment.Id]);
        return table.Sheet(always: 9);
    }

    /// <summary>A row for each lane, and a column for each day of the period. It has no rows unless the plan repeats.</summary>
    public SheetOut Timetable()
    {
        var onLane = plan
            .Dispatches.Where(_ => spec.RepeatEvery is not null)
            .GroupBy(d => d.Lane)
            .OrderBy(own => own.Key.Index);
        var table = new TableOf<IGrouping<Lane, PricedDispatch>>("timetable", onLane)
            .Column("lane", own => own.Key.Id)
            .Column("from", own => own.Key.From.Id)
            .Column("to", own => own.Key.To.Id);
        var slots = plan.Dispatches.ToDictionary(d => d, Slot);
        var days = Math.Max(1, Days);
        foreach (var day in Enumerable.Range(0, days))
            table.Column(
                Days == 0 ? "departures"
                    : spec.TimeZero is null ? $"day {day + 1}"
                    : Calendar.dayName(spec, day),
                own => string.Join("; ", own.Where(d => slots[d].Day == day).OrderBy(d => slots[d].Time).Select(Entry))
            );

        string Entry(PricedDispatch d) =>
            (Days == 0 ? Calendar.showIn(spec, d.Lane.From.Zone, d.Depart) : Calendar.clock(slots[d].Time))
            + (d.Vehicles > 1 ? $" ×{Figures.Exact(d.Vehicles)}" : "");
        return table
            .Column("time_zone", own => Calendar.hasZones(spec) ? own.Key.From.Zone ?? "UTC" : null)
            .Sheet(always: 3 + days);
    }

    /// <summary>A row for each move. In a repeating plan, a tour's vehicles each do one of its periods.</summary>
    public SheetOut Tours() =>
        new TableOf<TourLeg>("tours", TourLeg.Of(plan))
            .Column("tour", leg => leg.Tour + 1)
            .Column("vehicle", leg => leg.Vehicle + 1)
            .Column("dispatch", leg => leg.Dispatch is null ? "empty" : numbers[leg.Dispatch])
            .Column("lane", leg => leg.Lane.Id)
            .Column("from", leg => leg.Lane.From.Id)
            .Column("to", leg => leg.Lane.To.Id)
            .Column("depart", leg => PlanTables.Time(spec, leg.Lane.From.Zone, leg.Depart))
            .Column("arrive", leg => PlanTables.Time(spec, leg.Lane.To.Zone, leg.Depart + leg.Lane.Spec.Time))
            .Column("fleet", leg => leg.Lane.Fleet)
            .Column("tour_vehicles", leg => plan.Plan.Tours[leg.Tour].Vehicles)
            .Column("distance", leg => leg.Lane.Spec.Distance)
            .Sheet(always: 8);

    /// <summary>The days of the period, or 0 if it is no whole number of them.</summary>
    private int Days =>
        (spec.RepeatEvery ?? 0) * Calendar.secondsIn(spec.Units.Time) / HoursText.Day is var days
        && decimal.IsInteger(days)
        && days <= 366
            ? (int)days
            : 0;

    /// <summary>Without a calendar, time 0 starts the first day.</summary>
    private (int Day, DateTime Time) Slot(PricedDispatch d)
    {
        if (Days == 0)
            return default;
        if (Calendar.toLocal(spec, d.Lane.From.Zone, d.Depart) is { } local)
            return (Calendar.dayInPeriod(spec, local), DateTime.MinValue + local.TimeOfDay);
        var since = TimeSpan.FromSeconds(
            (double)(Repeats.stated(spec, d.Depart) * Calendar.secondsIn(spec.Units.Time))
        );
        return (since.Days, DateTime.MinValue + since - TimeSpan.FromDays(since.Days));
    }

    private object Departure(PricedDispatch d) => PlanTables.Time(spec, d.Lane.From.Zone, d.Depart);
}
