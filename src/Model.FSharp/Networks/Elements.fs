namespace PlsNetDesign

open System.Collections.Generic



/// A place where freight starts, ends or changes dispatch.
[<Sealed>]
type Terminal internal (index: int, spec: TerminalSpec) =
    /// Its name in files and messages.
    member _.Id: string = spec.Id
    member internal _.Index: int = index
    member internal _.Spec: TerminalSpec = spec
    /// Its id.
    override _.ToString() : string = spec.Id

/// A directed move between two terminals, with a travel time and a tariff.
[<Sealed>]
type Lane internal (index: int, spec: LaneSpec, origin: Terminal, destination: Terminal, clock: Clock) =
    /// Its name in files and messages.
    member _.Id: string = spec.Id
    /// Where it starts.
    member _.From: Terminal = origin
    /// Where it ends.
    member _.To: Terminal = destination
    /// The travel time.
    member _.Time: float<time> = float spec.Time * 1.0<time>
    /// The tariff's charge for one dispatch, or infinity where the load is not allowed.
    member _.Price(load: float<load>) : float<money> = Pricing.price spec.Tariff (decimal load) * 1.0<money>
    member internal _.Index: int = index
    member internal _.Spec: LaneSpec = spec
    member val internal Ticks: int64 = clock.Duration spec.Time
    member val internal MaxLoad: int64 = Curves.maxLoad spec.Tariff
    /// Its id.
    override _.ToString() : string = spec.Id

/// Freight that travels whole, on one path, between its release and its due time.
[<Sealed>]
type Shipment internal (index: int, spec: ShipmentSpec, origin: Terminal, destination: Terminal, clock: Clock) =
    let size = float spec.Size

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
    /// The latest time that it may reach its destination.
    member _.Due: float<time> = float spec.Due * 1.0<time>

    /// What it pays on a lane beside the tariff: its size times its unit cost there.
    member _.Handling(lane: Lane) : float<money> =
        size * spec.UnitCosts.GetValueOrDefault(lane.Id, lane.Spec.UnitCost) * 1.0<money>

    member internal _.Index: int = index
    member internal _.Spec: ShipmentSpec = spec
    member val internal Load: int64 = Ticks.up spec.Size
    member val internal Start: int64 = clock.Up spec.Release
    member val internal Deadline: int64 = clock.Down spec.Due
    /// Its id.
    override _.ToString() : string = spec.Id

/// One way for one shipment to travel.
[<Sealed>]
type Path internal (shipment: Shipment, lanes: Lane[]) =
    /// Whose path it is.
    member _.Shipment: Shipment = shipment
    /// Its lanes, in order.
    member _.Lanes: IReadOnlyList<Lane> = lanes
    member internal _.Steps: Lane[] = lanes
    /// The shipment and the lanes.
    override _.ToString() : string = shipment.Id + " via " + String.concat " " (lanes |> Array.map _.Id)

/// When a shipment can leave on a lane if it takes a given path, in ticks.
[<Struct; NoComparison>]
type internal Window = { Path: Path; Opens: int64; Closes: int64 }

/// A shipment on a lane that one or more of its paths use.
[<Sealed>]
type Leg internal (index: int, shipment: Shipment, lane: Lane, opens: int64, closes: int64, windows: Leg -> Window[]) =
    /// The shipment.
    member _.Shipment: Shipment = shipment

    /// The lane.
    member _.Lane: Lane = lane

    /// The shipment's paths that use the lane.
    member leg.Paths: IReadOnlyList<Path> = leg.Windows |> Array.map _.Path :> IReadOnlyList<Path>

    member internal _.Index: int = index

    /// Asking for these lists the network's paths.
    member internal leg.Windows: Window[] = windows leg

    /// The earliest departure on any path.
    member internal _.Opens: int64 = opens

    /// The latest departure on any path.
    member internal _.Closes: int64 = closes
    /// The shipment and the lane.
    override _.ToString() : string = $"{shipment.Id} on {lane.Id}"
