namespace PlsNetDesign

open System
open System.Collections.Generic

type internal TerminalSpec = {
    Id: string
    /// Empty when it has none.
    Name: string
    Lat: Nullable<float>
    Lon: Nullable<float>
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
} with

    /// The id of a lane that is given none.
    static member DefaultId(origin: string, destination: string) : string = origin + ">" + destination
    member lane.HasOwnId: bool = lane.Id <> LaneSpec.DefaultId(lane.From, lane.To)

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
}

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
    /// The calendar time that time 0 stands for, where the input had dates.
    TimeZero: Nullable<DateTime>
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

/// A valid problem as its author stated it: terminals, lanes, shipments and rules. It never changes.
[<Sealed>]
type Instance internal (spec: InstanceSpec, locate: Func<Place, string>) =
    /// The name that plans and tables show.
    member _.Name: string = spec.Name

    /// The same with every simple path allowed, in place of its path policy. A shipment's own paths still bind it.
    member _.WithAllPaths() : Instance = Instance({ spec with PathPolicy = AllPaths; StatesPolicy = true }, locate)

    member internal _.Spec: InstanceSpec = spec

    /// Where a field stood in the author's file, for messages.
    member internal _.Locate(place: Place) : string = locate.Invoke place
