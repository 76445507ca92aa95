/// Random networks that are small enough for brute force, and crowded enough that consolidation and timing matter.
module internal PlsNetDesign.SmallInstances

open System
open System.Collections.ObjectModel

let private vehicle (dice: Dice) : Vehicle = {
    Capacity = decimal (dice.Pick [| 6; 10; 12 |])
    TruckloadCost = float (dice.Between(5, 30))
}

let private rateSheet (dice: Dice) : Tariff =
    let breaks = [ WeightBreak(0m, 3.0); WeightBreak(decimal (dice.Between(3, 6)), 2.0); WeightBreak(9m, 1.0) ]

    Tariffs.WeightBreaks(
        breaks,
        1.0,
        dice.Chance 0.6,
        dice.Pick [| 0.0; 0.25 |],
        float (dice.Below 8),
        dice.Pick [| 0.0; 0.1 |]
    )

let private subadditive (dice: Dice) : Tariff =
    match dice.Below 10 with
    | 0 -> rateSheet dice
    | 1 -> MixedFleet(vehicle dice, Nullable(), Harmonic({ vehicle dice with Capacity = 20m }, 2))
    | 2 -> Piecewise([| Segment(4m, float (dice.Below 6) + 2.0, 2.0); Segment(Nullable(), 4.0, 1.0) |], false)
    | 3
    | 4
    | 5 -> PerVehicle(vehicle dice)
    | _ -> Harmonic(vehicle dice, dice.Between(1, 4))

/// Jumps, falls, rising rates and load limits.
let private irregular (dice: Dice) : Tariff =
    let segment (upTo: Nullable<decimal>) = Segment(upTo, float (dice.Below 15), float (dice.Below 4))
    let last = if dice.Chance 0.5 then Nullable(decimal (dice.Between(8, 14))) else Nullable()

    let piecewise =
        Piecewise([| segment (Nullable(decimal (dice.Between(2, 7)))); segment last |], dice.Chance 0.5)

    match dice.Below 4 with
    | 0 -> MixedFleet(vehicle dice, Nullable(dice.Below 2), rateSheet dice)
    | 1 -> MixedFleet(vehicle dice, (if dice.Chance 0.5 then Nullable 1 else Nullable()), piecewise)
    | _ -> piecewise

let private duration (dice: Dice) (wide: bool) (low: int) (high: int) : decimal =
    decimal (dice.Between(low, high))
    + (if wide && dice.Chance 0.3 then 0.25m * decimal (dice.Between(1, 3)) else 0m)

/// A ring, so that paths are long and cross, with a few shortcuts and parallel lanes.
let private lanes (dice: Dice) (wide: bool) (terminals: string[]) : LaneSpec[] = [|
    for i, origin in Array.indexed terminals do
        for j, destination in Array.indexed terminals do
            let count =
                if i = j then 0
                elif j = (i + 1) % terminals.Length then (if dice.Chance 0.08 then 2 else 1)
                elif dice.Chance 0.2 then 1
                else 0

            for n in 1..count ->
                {
                    Id = LaneSpec.DefaultId(origin, destination) + (if n > 1 then $"/{n}" else "")
                    From = origin
                    To = destination
                    Time = duration dice wide 1 2
                    Distance = Nullable()
                    UnitCost = (if dice.Chance 0.15 then 0.5 else 0.0)
                    Tariff = if wide && dice.Chance 0.5 then irregular dice else subadditive dice
                }
|]

let private shipment (dice: Dice) (wide: bool) (graph: Graph) (number: int) : ShipmentSpec =
    let origin = dice.Pick graph.Terminals
    let destination = dice.Pick(graph.Terminals |> Array.filter ((<>) origin))
    let fastest = Ticks.toDecimal (graph.Distances(destination, _.Ticks)[origin.Index])
    let release = duration dice wide 0 3

    {
        Id = $"S{number}"
        From = origin.Id
        To = destination.Id
        Size = decimal (if dice.Chance 0.08 then dice.Between(9, 15) else dice.Between(1, 7))
        Release = release
        Due = release + fastest + (if dice.Chance 0.01 then -1m else duration dice wide 0 4)
        Paths = [||]
        UnitCosts = ReadOnlyDictionary.Empty
    }

/// Terminals are A, B, C and perhaps D and E; shipments are S1, S2, S3 and perhaps S4 and S5.
/// Times are whole and tariffs subadditive, unless `wide`.
let generate (seed: int) (wide: bool) : Instance =
    let dice = Dice(int64 seed)
    let terminals = Array.init (dice.Between(3, 5)) (fun i -> string (char (int 'A' + i)))

    let empty = {
        Name = $"random-{seed}"
        Units = Units.None
        TimeZero = Nullable()
        PathPolicy = AllPaths
        Terminals = [| for id in terminals -> { Id = id; Name = ""; Lat = Nullable(); Lon = Nullable() } |]
        Lanes = lanes dice wide terminals
        Shipments = [||]
        Rules = [||]
    }

    let graph = Graph(Validation.accept empty)

    Validation.accept {
        empty with
            Shipments = Array.init (dice.Between(3, 5)) (fun i -> shipment dice wide graph (i + 1))
    }
