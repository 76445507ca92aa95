namespace PlsNetDesign

open System
open System.Collections.Generic

[<NoComparison>]
type internal TerminalSpec = {
    Id: string
    /// Empty when it has none.
    Name: string
    Lat: Nullable<float>
    Lon: Nullable<float>
    Conditions: TerminalConditions
} with

    /// One with nothing but an id.
    static member Plain(id: string) : TerminalSpec = {
        Id = id
        Name = ""
        Lat = Nullable()
        Lon = Nullable()
        Conditions = TerminalConditions.None
    }

[<NoComparison>]
type internal LaneSpec = {
    Id: string
    From: string
    To: string
    Time: decimal
    Distance: Nullable<float>
    UnitCost: float
    Tariff: Tariff
    Conditions: LaneConditions
} with

    /// The id of a lane that is given none.
    static member DefaultId(origin: string, destination: string) : string = origin + ">" + destination
    member lane.HasOwnId: bool = lane.Id <> LaneSpec.DefaultId(lane.From, lane.To)

    /// Whether it is billed per vehicle, with a limit on those of one dispatch.
    member lane.LimitsVehicles: bool =
        match lane.Tariff with
        | PerVehicle(_, most) -> most.HasValue
        | _ -> false

[<NoComparison>]
type internal ShipmentSpec = {
    Id: string
    From: string
    To: string
    Size: decimal
    Release: decimal
    Due: decimal
    /// Terminal by terminal. Empty when the path policy applies.
    Paths: string[][]
    /// By lane id, in place of the lane's own unit cost.
    UnitCosts: IReadOnlyDictionary<string, float>
    Conditions: ShipmentConditions
} with

    /// The latest time at which it may be delivered.
    member k.Deadline: decimal = k.Due + k.Conditions.MaxLate.GetValueOrDefault()

type internal PathPolicy =
    | AllPaths
    | Fastest of MaxPaths: int * MaxTransfers: int * MaxDetour: float

    /// Section 4.1 of the paper.
    static member Default: PathPolicy = Fastest(10, 3, 1.5)

/// Labels for display; empty where none is given.
type internal Units = {
    Time: string
    Size: string
    Distance: string
    Cost: string
} with

    static member None: Units = { Time = ""; Size = ""; Distance = ""; Cost = "" }

/// A field of one entry in a list of the instance, named as in the JSON format.
[<Struct>]
type internal Place = { List: string; Index: int; Field: string }

[<NoComparison; NoEquality>]
type internal InstanceSpec = {
    Name: string
    Units: Units
    /// The calendar time that time 0 stands for, where the input had dates. It is in UTC if a terminal has a time zone.
    TimeZero: Nullable<DateTime>
    /// The time after which every shipment and dispatch recurs, if they do.
    RepeatEvery: Nullable<decimal>
    PathPolicy: PathPolicy
    /// False where the policy is the default because the author gave none.
    StatesPolicy: bool
    Terminals: TerminalSpec[]
    Lanes: LaneSpec[]
    Shipments: ShipmentSpec[]
    Rules: RuleSpec[]
} with

    /// Those of its terminals, lanes and shipments.
    member spec.Ids: string[] =
        Array.concat [
            spec.Terminals |> Array.map _.Id
            spec.Lanes |> Array.map _.Id
            spec.Shipments |> Array.map _.Id
        ]

    /// The operating conditions that it uses.
    member spec.Conditions: OperatingConditions =
        let flag (kind: OperatingConditions) (isUsed: bool) = if isUsed then kind else OperatingConditions.None
        let terminal (test: TerminalConditions -> bool) = spec.Terminals |> Array.exists (_.Conditions >> test)
        let lane (test: LaneConditions -> bool) = spec.Lanes |> Array.exists (_.Conditions >> test)
        let shipment (test: ShipmentConditions -> bool) = spec.Shipments |> Array.exists (_.Conditions >> test)

        flag OperatingConditions.Transfer (terminal (fun t -> t.TransferTime > 0m || t.TransferCost > 0.0))
        ||| flag OperatingConditions.Hours (terminal (_.Hours >> isNull >> not) || lane (_.Departures >> isNull >> not))
        ||| flag OperatingConditions.Late (shipment _.MaxLate.HasValue)
        ||| flag OperatingConditions.Outsource (shipment _.OutsourceCost.HasValue)
        ||| flag OperatingConditions.Room (lane (fun l -> l.SameRoom.Count > 1))
        ||| flag OperatingConditions.Empties (lane _.EmptyCost.HasValue)
        ||| flag OperatingConditions.Repeat spec.RepeatEvery.HasValue
        ||| flag OperatingConditions.Packing (spec.Lanes |> Array.exists _.LimitsVehicles)
        ||| flag OperatingConditions.Fleets (lane (_.Fleet >> isNull >> not))

/// How the kept dispatches narrow a shipment in what is left to plan. Lanes are given by their index.
[<NoComparison; NoEquality>]
type internal ShipmentLimits = {
    /// The only paths that it may take, in place of the path policy; or null.
    Routes: int[][]
    /// The lanes that it may not use; or null.
    Barred: Predicate<int>
    /// Whether it stands for the freight of a pinned dispatch, and so must leave at its release.
    IsPinned: bool
} with

    static member val None: ShipmentLimits = { Routes = null; Barred = null; IsPinned = false }

/// What the kept dispatches add to an instance of what is left to plan.
[<NoComparison; NoEquality>]
type internal Commitments = {
    /// By shipment.
    Limits: ShipmentLimits[]
    /// The own vehicles that have left already, each number with the index of its lane.
    Departed: (int * int64)[]
}

/// A valid problem as its author stated it: terminals, lanes, shipments and rules. It never changes.
[<Sealed>]
type Instance internal (spec: InstanceSpec, locate: Func<Place, string>, skipped: KeyValuePair<string, string>[]) =
    internal new(spec: InstanceSpec, locate: Func<Place, string>) = Instance(spec, locate, [||])

    /// The name that plans and tables show.
    member _.Name: string = spec.Name

    /// The same with every simple path allowed, in place of its path policy. A shipment's own paths still bind it.
    member instance.WithAllPaths() : Instance =
        Instance(
            { spec with PathPolicy = AllPaths; StatesPolicy = true },
            locate,
            skipped,
            OwnColumns = instance.OwnColumns
        )

    /// The ids of the shipments that were taken out because no path can deliver them, each with the reason.
    member _.Skipped: IReadOnlyList<KeyValuePair<string, string>> = skipped

    member internal _.Spec: InstanceSpec = spec

    /// The columns of the author's table of shipments that plsnet does not read: each heading, with its cells by id.
    member val internal OwnColumns: KeyValuePair<string, IReadOnlyDictionary<string, obj>>[] = [||] with get, set

    /// Set on what is left of an instance once some dispatches are kept.
    member val internal Commitments: Commitments option = None with get, set

    /// Where a field stood in the author's file, for messages.
    member internal _.Locate(place: Place) : string = locate.Invoke place
