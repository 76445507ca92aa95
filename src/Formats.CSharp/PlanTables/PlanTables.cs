namespace PlsNetDesign.Formats;

/// <summary>A plan as tables. Its dispatches or its itineraries can be read back, and the rest follows from them.</summary>
internal sealed class PlanTables(CheckedPlan plan)
{
    /// <summary>Leads the headings of the columns in which a dispatch's list of shipments goes on.</summary>
    public const string MoreShipments = "more_shipments_";

    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly string[] measures = plan.Network.Graph.Measures;
    private readonly Dictionary<PricedDispatch, int> numbers = plan
        .Dispatches.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index + 1);
    private readonly ILookup<Lane, PricedDispatch> onLane = plan.Dispatches.ToLookup(d => d.Lane);
    private readonly ILookup<Lane, int> empties = plan.Empties.ToLookup(run => run.Key, run => run.Value);

    /// <summary>Every table that a plan can have, the dispatches first.</summary>
    public static string[] Names { get; } =
    ["dispatches", "itineraries", "shipments", "lanes", "terminals", "loads", "timetable", "tours", "skipped"];

    /// <summary>A longer list of shipments goes on in further columns.</summary>
    public int LongestList { get; init; } = int.MaxValue;

    /// <summary>The lanes that anything runs on, the heaviest first.</summary>
    public List<Lane> UsedLanes =>
        field ??= [
            .. plan
                .Network.Lanes.Where(lane => onLane.Contains(lane) || empties.Contains(lane))
                .OrderByDescending(LoadOn),
        ];

    public List<Terminal> UsedTerminals =>
        field ??= [.. UsedLanes.SelectMany(lane => new[] { lane.From, lane.To }).Distinct().OrderBy(t => t.Index)];

    /// <summary>
    /// A time at a terminal in some zone, which may be null. It is a number unless the instance has a calendar and the time
    /// is a whole second, and text where it needs a zone or a weekday.
    /// </summary>
    public static object Time(InstanceSpec spec, string? zone, decimal time) =>
        !Calendar.isWholeSecond(spec, time) ? time
        : Calendar.daysInPeriod(spec) > 0 || Calendar.hasZones(spec) ? Calendar.showIn(spec, zone, time)
        : Calendar.toDate(spec, time)!.Value;

    /// <summary>Whether a column of the dispatches or itineraries is worked out from the others.</summary>
    public static bool IsDerived(string heading) =>
        Table.Normalise(heading)
            is "ARRIVE"
                or "LOAD"
                or "COST"
                or "LEG"
                or "SIZE"
                or "DUE"
                or "COMPANIONS"
                or "BY"
                or "BILLEDLOAD"
                or "VEHICLECHARGE"
                or "CARRIERLOAD"
                or "CARRIERCHARGE"
                or "BREAK"
                or "RATE"
                or "LISTED"
                or "BUMPING"
                or "DISCOUNT"
                or "MINIMUM"
                or "FUEL"
                or "HANDLING"
                or ['F', 'I', 'L', 'L', ..]
        || heading.StartsWith(MoreShipments, StringComparison.Ordinal);

    /// <summary>With <paramref name="isWanted"/>, a table that the plan does not have can be asked for, and comes empty.</summary>
    public IEnumerable<SheetOut> All(Predicate<string>? isWanted = null)
    {
        var floor = new FloorTables(plan, numbers);
        SheetOut[] optional = [floor.Timetable(), floor.Tours(), Skipped()];
        return
        [
            Dispatches(),
            Itineraries(),
            Shipments(),
            Lanes(),
            Terminals(),
            floor.Loads(),
            .. optional.Where(table => table.Rows.Count > 0 || isWanted?.Invoke(table.Name) == true),
        ];
    }

    public SheetOut Skipped() =>
        new TableOf<KeyValuePair<string, string>>("skipped", plan.Network.Instance.Skipped)
            .Column("shipment", skipped => skipped.Key)
            .Column("reason", skipped => skipped.Value)
            .Sheet(always: 2);

    public IEnumerable<PricedDispatch> On(Lane lane) => onLane[lane];

    public decimal LoadOn(Lane lane) => onLane[lane].Sum(d => d.Load);

    public int EmptiesOn(Lane lane) => empties[lane].Sum();

    public SheetOut Shipments()
    {
        var costs = CostShares.ofShipments(plan);
        var outsourced = plan.Outsourced.ToHashSet();
        decimal? Delivered(Shipment k) =>
            plan.Passages(k) is [.., { Dispatch.Unloaded: not null } last] && last.Dispatch.Lane.To == k.To
                ? last.Unloaded
                : null;

        // Beside dates, spans are in hours, as they are in the instance's tables.
        var hours = spec.TimeZero is null ? 1 : (double)Calendar.secondsIn(spec.Units.Time) / 3600;
        var table = new TableOf<Shipment>("shipments", plan.Network.Shipments)
            .Column("shipment", k => k.Id)
            .Column("from", k => k.From.Id)
            .Column("to", k => k.To.Id)
            .Column(
                "path",
                k =>
                    plan.Itinerary(k) is []
                        ? (outsourced.Contains(k) ? "outsourced" : "not sent")
                        : string.Join('>', plan.Itinerary(k).Select(d => d.Lane.To.Id).Prepend(k.From.Id))
            )
            .Column("size", k => k.Spec.Size)
            .Column("ready", k => Time(spec, k.From.Zone, k.Spec.Release))
            .Column("due", k => Time(spec, k.To.Zone, k.Spec.Due))
            .Column("delivered", k => Delivered(k) is { } time ? Time(spec, k.To.Zone, time) : null)
            .Number(
                "slack",
                k => k.Spec.Due - Delivered(k) is >= 0 and var slack ? (double)slack * hours : null,
                "0.00"
            )
            .Number("lateness", k => plan.Lateness(k) > 0 ? (double)plan.Lateness(k) * hours : null, "0.00")
            .Column("transfers", k => Math.Max(0, plan.Itinerary(k).Length - 1))
            .Money("cost", k => costs[k.Index])
            .Number("cost_per_size", k => costs[k.Index] / k.Size, "#,##0.0000")
            .Money("cost_alone", k => plan.Network.CostAloneOf(k));
        foreach (var (heading, cells) in plan.Network.Instance.OwnColumns)
            table.Column(heading, k => cells[k.Id]);
        return table.Sheet(always: 14);
    }

    /// <summary>The dispatches without their invoices, as a page has room for them.</summary>
    public SheetOut BriefDispatches() =>
        Move(new TableOf<PricedDispatch>("dispatches", plan.Dispatches).Column("dispatch", d => numbers[d]), d => d)
            .Column("load", d => d.Load)
            .Column("vehicles", d => Vehicles(d))
            .Share("fill", d => Fill([d], _ => d.BilledLoad))
            .Money("cost", d => d.Cost)
            .Column("pinned", Pinned)
            .Column("shipments", d => string.Join(", ", d.Shipments))
            .Sheet(always: 7);

    public SheetOut Lanes() =>
        Traffic(
                new TableOf<Lane>("lanes", UsedLanes)
                    .Column("lane", lane => lane.Id)
                    .Column("from", lane => lane.From.Id)
                    .Column("to", lane => lane.To.Id),
                lane => [lane],
                lane => onLane[lane].Sum(Transfers)
            )
            .Sheet(always: 10);

    /// <summary>Each with what leaves it.</summary>
    public SheetOut Terminals() =>
        Traffic(
                new TableOf<Terminal>("terminals", UsedTerminals)
                    .Column("terminal", t => t.Id)
                    .Column("name", t => t.Spec.Name),
                plan.Network.LanesOut,
                t => plan.Network.LanesOut(t).SelectMany(On).Sum(Transfers)
            )
            .Column("dispatches_in", t => plan.Network.LanesInto(t).Sum(lane => onLane[lane].Count()))
            .Column("load_in", t => plan.Network.LanesInto(t).Sum(LoadOn))
            .Sheet(always: 11);

    /// <summary>The shipments aboard that came by another dispatch.</summary>
    private static int Transfers(PricedDispatch d) => d.Shipments.Count(k => k.From != d.Lane.From);

    private static string? Pinned(PricedDispatch d) => d.Pinned ? "yes" : null;

    private static decimal? Vehicles(PricedDispatch d) =>
        Pricing.vehicleOf(d.Lane.Spec.Tariff) is null ? null : d.Vehicles;

    /// <summary>The share of the vehicles that some load fills. What a carrier takes beside them is not counted.</summary>
    private static double? Fill(IEnumerable<PricedDispatch> dispatches, Func<PricedDispatch, decimal> load) =>
        dispatches.Sum(d => d.Space) is > 0 and var space
            ? (double)(dispatches.Sum(d => Math.Min(load(d), d.Space)) / space)
            : null;

    private TableOf<T> Traffic<T>(TableOf<T> table, Func<T, IReadOnlyList<Lane>> lanes, Func<T, int> transfers) =>
        table
            .Column("dispatches", item => lanes(item).Sum(lane => onLane[lane].Count()))
            .Column("vehicles", item => lanes(item).SelectMany(On).Sum(Vehicles))
            .Column("empties", item => lanes(item).Sum(EmptiesOn))
            .Column("load", item => lanes(item).Sum(LoadOn))
            .Share("fill", item => Fill([.. lanes(item).SelectMany(On)], d => d.BilledLoad))
            .Column("transfers", item => transfers(item))
            .Money(
                "cost",
                item =>
                    lanes(item)
                        .Sum(lane =>
                            onLane[lane].Sum(d => d.Cost) + (EmptiesOn(lane) * lane.Spec.Conditions.EmptyCost ?? 0)
                        )
            );

    private TableOf<T> Move<T>(TableOf<T> table, Func<T, PricedDispatch> dispatch) =>
        table
            .Column("lane", item => dispatch(item).Lane.Id)
            .Column("from", item => dispatch(item).Lane.From.Id)
            .Column("to", item => dispatch(item).Lane.To.Id)
            .Column("depart", item => Time(spec, dispatch(item).Lane.From.Zone, dispatch(item).Depart))
            .Column("arrive", item => Time(spec, dispatch(item).Lane.To.Zone, dispatch(item).Arrive));

    private SheetOut Dispatches()
    {
        var invoices = plan.Dispatches.ToDictionary(d => d, d => d.Invoice);
        Func<PricedDispatch, double?> Stage(Func<Pricing.RateStages, double> part) =>
            d => invoices[d].Stages is { } stages ? part(stages.Value) : null;
        string By(PricedDispatch d) =>
            invoices[d].CarrierLoad == 0 ? "own vehicles"
            : invoices[d].CarrierLoad == d.BilledLoad ? "carrier"
            : "both";

        var lists = plan.Dispatches.ToDictionary(
            d => d,
            d => IdList.Joined(d.Shipments.Select(k => k.Id), LongestList)
        );
        var table = Move(
                new TableOf<PricedDispatch>("dispatches", plan.Dispatches).Column("dispatch", d => numbers[d]),
                d => d
            )
            .Column("shipments", d => lists[d][0])
            .Column("load", d => d.Load)
            .Money("cost", d => d.Cost)
            .Column("by", By)
            .Column("vehicles", d => Vehicles(d))
            .Column("billed_load", d => d.Lane.Room is null ? null : d.BilledLoad)
            .Share("fill", d => Fill([d], _ => d.Load));
        foreach (var measure in measures)
            table.Share(
                $"fill_{measure}",
                d =>
                    d.Lane.Spec.Conditions.SameRoom.ContainsKey(measure)
                        ? Fill([d], _ => Room.AsSizeExactly(d.Lane.Spec, measure, d.Shipments.Select(k => k.Spec)))
                        : null
            );
        foreach (var part in Enumerable.Range(1, lists.Values.Select(list => list.Count).DefaultIfEmpty(1).Max() - 1))
            table.Column($"{MoreShipments}{part}", d => lists[d].ElementAtOrDefault(part));
        return table
            .Money("vehicle_charge", d => invoices[d].Vehicles)
            .Money("carrier_charge", d => invoices[d].Carrier)
            .Money("handling", d => d.Cost - d.Charge)
            .Column("carrier_load", d => invoices[d].CarrierLoad > 0 ? invoices[d].CarrierLoad : null)
            .Column("break", d => invoices[d].Stages?.Value.Break.From)
            .Number("rate", Stage(stages => stages.Break.Rate), "#,##0.00##")
            .Money("listed", Stage(stages => stages.Listed))
            .Money("bumping", Stage(stages => stages.Bumped - stages.Listed))
            .Money("discount", Stage(stages => stages.Discounted - stages.Bumped))
            .Money("minimum", Stage(stages => stages.AtLeastMinimum - stages.Discounted))
            .Money("fuel", Stage(stages => stages.WithFuel - stages.AtLeastMinimum))
            .Column("vehicles_run", d => d.VehiclesRun)
            .Column("pinned", Pinned)
            .Sheet(always: 11, "pinned");
    }

    private SheetOut Itineraries()
    {
        var legs = plan.Network.Shipments.SelectMany(k =>
            plan.Itinerary(k).Select((d, i) => (Shipment: k, Number: i + 1, Dispatch: d))
        );
        var table = new TableOf<(Shipment Shipment, int Number, PricedDispatch Dispatch)>("itineraries", legs)
            .Column("shipment", leg => leg.Shipment.Id)
            .Column("leg", leg => leg.Number)
            .Column("dispatch", leg => numbers[leg.Dispatch]);
        return Move(table, leg => leg.Dispatch)
            .Column("due", leg => Time(spec, leg.Shipment.To.Zone, leg.Shipment.Spec.Due))
            .Column("size", leg => leg.Shipment.Spec.Size)
            .Column("companions", leg => leg.Dispatch.Shipments.Count - 1)
            .Sheet(always: 11);
    }
}
