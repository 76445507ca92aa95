namespace PlsNetDesign

open System.Collections.Generic



/// A place where freight starts, ends or changes dispatch.
[<Sealed>]
type Terminal internal (index: int, spec: TerminalSpec) =
    /// Its name in files and messages.
    member _.Id: string = spec.Id
    member internal _.Index: int = index
    member internal _.Spec: TerminalSpec = spec
    member internal _.Zone: string = spec.Conditions.TimeZone
    /// Its id.
    override _.ToString() : string = spec.Id

/// A directed move between two terminals, with a travel time and a tariff.
[<Sealed>]
type Lane
    internal
    (
        index: int,
        spec: LaneSpec,
        origin: Terminal,
        destination: Terminal,
        clock: Clock,
        times: LaneTimes,
        room: Room,
        emptyReturn: float
    ) =
    /// Its name in files and messages.
    member _.Id: string = spec.Id
    /// Where it starts.
    member _.From: Terminal = origin
    /// Where it ends.
    member _.To: Terminal = destination
    /// The travel time.
    member _.Time: float<time> = float spec.Time * 1.0<time>
    /// Whether it states a distance.
    member _.HasDistance: bool = spec.Distance.HasValue

    /// Its length. Asking a lane that states none is an `InputException`.
    member _.Distance: float =
        if spec.Distance.HasValue then
            spec.Distance.Value
        else
            raise (InputException $"The lane {spec.Id} has no distance. Give it one.")

    /// What one of its vehicles holds. Where the tariff counts none, it is the heaviest load allowed, which may be infinity.
    member _.Capacity: float<load> =
        match Pricing.vehicleOf spec.Tariff, Curves.maxLoad spec.Tariff with
        | Some vehicle, _ -> float vehicle.Capacity * 1.0<load>
        | None, most -> (if most < Ticks.Endless then Ticks.toFloat most else infinity) * 1.0<load>

    /// Whether its tariff counts vehicles. If not, each dispatch counts as one.
    member _.HasVehicles: bool = (Pricing.vehicleOf spec.Tariff).IsSome

    /// Whether an own fleet runs it, so that its vehicles must come back.
    member _.IsOwnFleet: bool = spec.Conditions.EmptyCost.HasValue

    /// The name of that fleet; null if it has none.
    member _.Fleet: string = spec.Conditions.Fleet

    /// The tariff's charge for one dispatch, or infinity where the load is not allowed.
    member _.Price(load: float<load>) : float<money> = Pricing.price spec.Tariff (decimal load) * 1.0<money>
    member internal _.Index: int = index
    member internal _.Spec: LaneSpec = spec
    member val internal Ticks: int64 = clock.Duration spec.Time
    member val internal MaxLoad: int64 = Curves.maxLoad spec.Tariff
    member internal _.Times: LaneTimes = times
    /// Null if only the size is billed.
    member internal _.Room: Room = room

    /// What it costs to bring a vehicle back empty: 0 off the own fleet, and infinity if it could never return.
    member internal _.EmptyReturn: float = emptyReturn
    member internal _.IsUsable: bool = emptyReturn < infinity
    /// The vehicles that a billed load in ticks takes.
    member internal _.Vehicles(load: int64) : float = float (Pricing.vehicles spec.Tariff (Ticks.toDecimal load))
    /// Its id.
    override _.ToString() : string = spec.Id

/// Freight that travels whole, on one path, between its release and its due time.
[<Sealed>]
type Shipment
    internal
    (
        index: int,
        spec: ShipmentSpec,
        origin: Terminal,
        destination: Terminal,
        clock: Clock,
        lastDelivery: decimal,
        measures: string[],
        labels: Labels,
        limits: ShipmentLimits
    ) =
    let size = float spec.Size
    let ticks = Ticks.up spec.Size
    let amounts = measures |> Array.map (spec.Conditions.Measures.GetValueOrDefault >> Ticks.up)
    let due, deadline = clock.Down spec.Due, clock.Down lastDelivery
    let lateRate = spec.Conditions.LateCost.GetValueOrDefault() / clock.PerUnit

    /// Its name in files and messages.
    member _.Id: string = spec.Id
    /// Its origin.
    member _.From: Terminal = origin
    /// Its destination.
    member _.To: Terminal = destination
    /// Its size.
    member _.Size: float<load> = size * 1.0<load>
    /// The earliest time that it may leave its origin.
    member _.Release: float<time> = float spec.Release * 1.0<time>
    /// The time after which its delivery is late.
    member _.Due: float<time> = float spec.Due * 1.0<time>

    /// Its amount of a measure, such as "pallets"; 0 if it states none.
    member _.Measure(name: string) : float =
        labels.AskForMeasure name
        float (spec.Conditions.Measures.GetValueOrDefault name)

    /// Its labels for rules.
    member _.Tags: IReadOnlyList<string> = spec.Conditions.Tags

    /// Whether it has a tag, in any letter case.
    member _.Has(tag: string) : bool =
        labels.AskForTag tag

        spec.Conditions.Tags
        |> Array.exists (fun own -> own.Equals(tag, System.StringComparison.OrdinalIgnoreCase))

    /// What it pays on a lane beside the tariff: its size times its unit cost there, and the cost of any transfer at its end.
    member _.Handling(lane: Lane) : float<money> =
        let transfer = if lane.To.Index = destination.Index then 0.0 else lane.To.Spec.Conditions.TransferCost
        size * (spec.UnitCosts.GetValueOrDefault(lane.Id, lane.Spec.UnitCost) + transfer) * 1.0<money>

    member internal _.Index: int = index
    member internal _.Spec: ShipmentSpec = spec
    member internal _.Load: int64 = ticks
    /// In ticks, in the order of the instance's measures.
    member internal _.Amounts: int64[] = amounts
    member val internal Start: int64 = clock.Up spec.Release
    /// The latest delivery, lateness included.
    member internal _.Deadline: int64 = deadline
    /// The latest delivery that is not late.
    member internal _.OnTime: int64 = due
    /// For each tick; 0 if it cannot be late.
    member internal _.LateRate: float = if deadline > due then lateRate else 0.0
    member internal _.LateCharge(delivered: int64) : float = lateRate * float (max 0L (delivered - due))
    /// Infinity if it must use the network.
    member val internal OutsourceCost: float = spec.Conditions.OutsourceCost.GetValueOrDefault infinity
    member internal _.CanBeOutsourced: bool = spec.Conditions.OutsourceCost.HasValue

    /// Its billed load by itself.
    member internal _.LoadOn(lane: Lane) : int64 = if isNull lane.Room then ticks else lane.Room.Billed(ticks, amounts)

    /// What it adds to any billed load, at least.
    member internal _.LeastLoadOn(lane: Lane) : int64 =
        if isNull lane.Room then ticks else lane.Room.Least(ticks, amounts)

    member internal _.Limits: ShipmentLimits = limits

    /// Whether it could be on the lane, times aside.
    member internal k.Fits(lane: Lane) : bool =
        lane.IsUsable
        && k.LoadOn lane <= lane.MaxLoad
        && (isNull limits.Barred || not (limits.Barred.Invoke lane.Index))

    /// When it is ready to go on from a lane's end, or is delivered there.
    member internal _.After(lane: Lane, depart: int64) : int64 =
        if lane.To.Index = destination.Index then
            lane.Times.Unloaded depart
        else
            lane.Times.Ready depart

    /// The last departure on a lane with which it is ready to go on, or is delivered, by some time.
    member internal k.Before(lane: Lane, time: int64) : int64 =
        if limits.IsPinned then min k.Start (lane.Times.LastUnloadedBy time)
        elif lane.To.Index = destination.Index then lane.Times.LastUnloadedBy time
        else lane.Times.LastReadyBy time

    /// Its earliest delivery along some lanes.
    member internal k.Delivery(lanes: Lane[]) : int64 =
        let mutable ready = k.Start

        for lane in lanes do
            ready <- k.After(lane, lane.Times.Leave ready)

        ready

    /// What it costs by itself on a lane, given the tariff's charge, if its vehicles go back empty.
    member internal k.AloneOn(lane: Lane, charge: float) : float =
        charge
        + float (k.Handling lane)
        + (if lane.IsOwnFleet then lane.Vehicles(k.LoadOn lane) * lane.EmptyReturn else 0.0)

    /// Its id.
    override _.ToString() : string = spec.Id

/// One way for one shipment to travel. Being outsourced is a path without lanes.
[<Sealed>]
type Path internal (shipment: Shipment, lanes: Lane[]) =
    /// Whose path it is.
    member _.Shipment: Shipment = shipment
    /// Its lanes, in order.
    member _.Lanes: IReadOnlyList<Lane> = lanes
    member internal _.LaneArray: Lane[] = lanes

    /// The shipment and the lanes.
    override _.ToString() : string =
        if lanes.Length = 0 then
            shipment.Id + " outsourced"
        else
            shipment.Id + " via " + String.concat " " (lanes |> Array.map _.Id)

/// When a shipment can leave on a lane if it takes a given path, in ticks.
[<Struct; NoComparison>]
type internal PathWindow = { Path: Path; Opens: int64; Closes: int64 }

/// A shipment on a lane that one or more of its paths use.
[<Sealed>]
type Leg
    internal (index: int, shipment: Shipment, lane: Lane, opens: int64, closes: int64, windows: Leg -> PathWindow[]) =
    /// The shipment.
    member _.Shipment: Shipment = shipment

    /// The lane.
    member _.Lane: Lane = lane

    /// The shipment's paths that use the lane.
    member leg.Paths: IReadOnlyList<Path> = leg.Windows |> Array.map _.Path :> IReadOnlyList<Path>

    member internal _.Index: int = index

    /// The shipment's billed load by itself.
    member internal _.Load: int64 = shipment.LoadOn lane

    /// Asking for these lists the network's paths.
    member internal leg.Windows: PathWindow[] = windows leg

    /// The earliest departure on any path.
    member internal _.Opens: int64 = opens

    /// The latest departure on any path.
    member internal _.Closes: int64 = closes
    /// The shipment and the lane.
    override _.ToString() : string = $"{shipment.Id} on {lane.Id}"

module internal Loads =
    /// The billed load of some shipments together on a lane.
    let billed (lane: Lane) (shipments: Shipment seq) : int64 =
        let size = shipments |> Seq.sumBy _.Load

        if isNull lane.Room then
            size
        else
            lane.Room.Named
            |> Array.fold (fun most m -> max most (lane.Room.AsSize(m, shipments |> Seq.sumBy _.Amounts[m]))) size
