/// Random networks that are small enough for brute force, and crowded enough that consolidation and timing matter.
module internal PlsNetDesign.SmallInstances

open System
open System.Collections.ObjectModel

let private vehicle (random: SeededRandom) : Vehicle = {
    Capacity = decimal (random.Pick [| 6; 10; 12 |])
    TruckloadCost = float (random.Between(5, 30))
}

let private rateSheet (random: SeededRandom) : Tariff =
    let breaks = [ WeightBreak(0m, 3.0); WeightBreak(decimal (random.Between(3, 6)), 2.0); WeightBreak(9m, 1.0) ]

    Tariffs.WeightBreaks(
        breaks,
        1.0,
        random.Chance 0.6,
        random.Pick [| 0.0; 0.25 |],
        float (random.Below 8),
        random.Pick [| 0.0; 0.1 |]
    )

let private subadditive (random: SeededRandom) : Tariff =
    match random.Below 10 with
    | 0 -> rateSheet random
    | 1 -> MixedFleet(vehicle random, Nullable(), Harmonic({ vehicle random with Capacity = 20m }, 2))
    | 2 -> Piecewise([| Segment(4m, float (random.Below 6) + 2.0, 2.0); Segment(Nullable(), 4.0, 1.0) |], false)
    | 3
    | 4
    | 5 -> PerVehicle(vehicle random, Nullable())
    | _ -> Harmonic(vehicle random, random.Between(1, 4))

/// Jumps, falls, rising rates and load limits.
let private irregular (random: SeededRandom) : Tariff =
    let segment (upTo: Nullable<decimal>) = Segment(upTo, float (random.Below 15), float (random.Below 4))
    let last = if random.Chance 0.5 then Nullable(decimal (random.Between(8, 14))) else Nullable()

    let piecewise =
        Piecewise([| segment (Nullable(decimal (random.Between(2, 7)))); segment last |], random.Chance 0.5)

    match random.Below 4 with
    | 0 -> MixedFleet(vehicle random, Nullable(random.Below 2), rateSheet random)
    | 1 -> MixedFleet(vehicle random, (if random.Chance 0.5 then Nullable 1 else Nullable()), piecewise)
    | _ -> piecewise

let private duration (random: SeededRandom) (wide: bool) (low: int) (high: int) : decimal =
    decimal (random.Between(low, high))
    + (if wide && random.Chance 0.3 then 0.25m * decimal (random.Between(1, 3)) else 0m)

/// A ring, so that paths are long and cross, with a few shortcuts and parallel lanes.
let private lanes (random: SeededRandom) (wide: bool) (terminals: string[]) : LaneSpec[] = [|
    for i, origin in Array.indexed terminals do
        for j, destination in Array.indexed terminals do
            let count =
                if i = j then 0
                elif j = (i + 1) % terminals.Length then (if random.Chance 0.08 then 2 else 1)
                elif random.Chance 0.2 then 1
                else 0

            for n in 1..count ->
                {
                    Id = LaneSpec.DefaultId(origin, destination) + (if n > 1 then $"/{n}" else "")
                    From = origin
                    To = destination
                    Time = duration random wide 1 2
                    Distance = Nullable()
                    UnitCost = (if random.Chance 0.15 then 0.5 else 0.0)
                    Tariff = if wide && random.Chance 0.5 then irregular random else subadditive random
                    Conditions = LaneConditions.None
                }
|]

let private shipment (random: SeededRandom) (wide: bool) (graph: Graph) (number: int) : ShipmentSpec =
    let origin = random.Pick graph.Terminals
    let destination = random.Pick(graph.Terminals |> Array.filter ((<>) origin))
    let fastest = Ticks.toDecimal (graph.Distances(destination, _.Ticks)[origin.Index])
    let release = duration random wide 0 3

    {
        Id = $"S{number}"
        From = origin.Id
        To = destination.Id
        Size = decimal (if random.Chance 0.08 then random.Between(9, 15) else random.Between(1, 7))
        Release = release
        Due = release + fastest + (if random.Chance 0.01 then -1m else duration random wide 0 4)
        Paths = [||]
        UnitCosts = ReadOnlyDictionary.Empty
        Conditions = ShipmentConditions.None
    }

/// Now and then many lanes take no time. That has its own random numbers, and leaves the other instances as they are.
let private withInstantLanes (seed: int) (lanes: LaneSpec[]) : LaneSpec[] =
    let random = SeededRandom(~~~(int64 seed))
    let share = if random.Chance 0.12 then 0.6 else 0.0
    lanes |> Array.map (fun lane -> if random.Chance share then { lane with Time = 0m } else lane)

/// Terminals are A, B, C and perhaps D and E; shipments are S1, S2, S3 and perhaps S4 and S5.
/// Times are whole and tariffs subadditive, unless `wide`.
let generate (seed: int) (wide: bool) : Instance =
    let random = SeededRandom(int64 seed)
    let terminals = Array.init (random.Between(3, 5)) (fun i -> string (char (int 'A' + i)))

    let empty = {
        Name = $"random-{seed}"
        Units = Units.None
        TimeZero = Nullable()
        RepeatEvery = Nullable()
        PathPolicy = AllPaths
        StatesPolicy = true
        Terminals = [| for id in terminals -> TerminalSpec.Plain id |]
        Lanes = lanes random wide terminals |> withInstantLanes seed
        Shipments = [||]
        Rules = [||]
    }

    let graph = Graph(Validation.accept empty)

    Validation.accept {
        empty with
            Shipments = Array.init (random.Between(3, 5)) (fun i -> shipment random wide graph (i + 1))
    }
