/// Operating conditions for small random networks. They have random numbers of their own, so the network stays as it was.
module internal PlsNetDesign.SmallConditions

open System
open System.Collections.Generic

let private kinds =
    Enum.GetValues<OperatingConditions>()
    |> Array.filter (fun kind -> Int32.IsPow2(int kind) && OperatingConditions.All.HasFlag kind)

/// None, one alone, all, or each by chance.
let private choose (random: SeededRandom) (allowed: OperatingConditions) : OperatingConditions =
    let own = kinds |> Array.filter allowed.HasFlag

    match random.Below 8 with
    | _ when own.Length <= 1 -> allowed
    | 0 -> OperatingConditions.None
    | 1 -> allowed
    | draw when draw < 5 -> random.Pick own
    | _ -> own |> Array.filter (fun _ -> random.Chance 0.5) |> Array.fold (|||) OperatingConditions.None

let private time (random: SeededRandom) (wide: bool) (low: int) (high: int) : decimal =
    decimal (random.Between(low, high)) + (if wide && random.Chance 0.3 then 0.5m else 0m)

let private hours (random: SeededRandom) (wide: bool) : OpeningHours =
    let opens = time random wide 0 2

    match random.Below 4 with
    | 0 -> OpeningHours([ struct (opens, opens) ], 2m)
    | 1 -> OpeningHours([ struct (0m, opens); struct (opens + 2m, opens + 2m); struct (opens + 4m, 30m) ])
    | _ -> OpeningHours([ struct (opens + 1m, opens + time random wide 2 3) ], decimal (random.Between(3, 4)))

let private terminal (random: SeededRandom) (wide: bool) (on: OperatingConditions) (spec: TerminalSpec) : TerminalSpec =
    let transfers = on.HasFlag OperatingConditions.Transfer

    let conditions = {
        TerminalConditions.None with
            TransferTime = if transfers then time random wide 0 1 else 0m
            TransferCost = if transfers then random.Pick [| 0.0; 0.5; 2.0 |] else 0.0
            Hours =
                if on.HasFlag OperatingConditions.Hours && random.Chance 0.35 then
                    hours random wide
                else
                    null
    }

    { spec with Conditions = conditions }

let private lane (random: SeededRandom) (wide: bool) (on: OperatingConditions) (spec: LaneSpec) : LaneSpec =
    let has (kind: OperatingConditions) (chance: float) = on.HasFlag kind && random.Chance chance
    let isOwn, cost = has OperatingConditions.Empties 0.93, random.Pick [| 0; 8; 12; 17; 21; 25; 30 |]

    let conditions = {
        Departures = if has OperatingConditions.Hours 0.3 then hours random wide else null
        SameRoom =
            readOnlyDict [
                if has OperatingConditions.Room 0.8 then
                    LaneConditions.Size, 12m
                    "volume", decimal (random.Pick [| 7; 9; 12 |])
                    if random.Chance 0.3 then "pallets", 4m
            ]
        EmptyCost = if isOwn then Nullable(float (random.Between(0, cost))) else Nullable()
        Fleet = null
    }

    {
        spec with
            Tariff = if isOwn then Tariffs.PerVehicle(10m, float cost) else spec.Tariff
            Conditions = conditions
    }

let private shipment (random: SeededRandom) (wide: bool) (on: OperatingConditions) (spec: ShipmentSpec) : ShipmentSpec =
    let has (kind: OperatingConditions) (chance: float) = on.HasFlag kind && random.Chance chance
    let mayBeLate = has OperatingConditions.Late 0.7

    let waits =
        on &&& (OperatingConditions.Transfer ||| OperatingConditions.Hours) <> OperatingConditions.None

    let conditions = {
        ShipmentConditions.None with
            MaxLate = if mayBeLate then Nullable(time random wide 1 3) else Nullable()
            LateCost =
                if mayBeLate && random.Chance 0.9 then
                    Nullable(random.Pick [| 0.5; 2.0; 6.0 |])
                else
                    Nullable()
            OutsourceCost =
                if has OperatingConditions.Outsource 0.6 then
                    Nullable(float (random.Below 40))
                else
                    Nullable()
            Measures =
                readOnlyDict [
                    if has OperatingConditions.Room 0.9 then
                        "volume", decimal (random.Below 8)
                    if has OperatingConditions.Room 0.4 then
                        "pallets", decimal (random.Below 4)
                ]
    }

    // Waiting needs more time, and lateness only matters with less.
    {
        spec with
            Due = spec.Due + (if waits then 3m else 0m) - (if mayBeLate then 1m else 0m)
            Conditions = conditions
    }

/// Draws some of the allowed conditions. Times are whole, unless `wide`.
let add (allowed: OperatingConditions) (seed: int) (wide: bool) (instance: Instance) : Instance =
    let random, spec = SeededRandom(int64 seed + (1L <<< 40)), instance.Spec

    match choose random (allowed &&& OperatingConditions.All) with
    | OperatingConditions.None -> instance
    | on ->
        Validation.accept {
            spec with
                Terminals = spec.Terminals |> Array.map (terminal random wide on)
                Lanes = spec.Lanes |> Array.map (lane random wide on)
                Shipments = spec.Shipments |> Array.map (shipment random wide on)
        }

/// Gives the shipments tags, and any measures that they lack, for rules to read. By themselves those change no plan's cost.
let label (seed: int) (instance: Instance) : Instance =
    let random, billed = SeededRandom(int64 seed + (1L <<< 41)), Room.MeasuresOf instance.Spec

    let labelled (k: ShipmentSpec) =
        let drawn = [ "volume", decimal (random.Below 8); "pallets", decimal (random.Below 4) ]

        let measures = [
            for name, amount in drawn ->
                name,
                if Array.contains name billed then
                    k.Conditions.Measures.GetValueOrDefault name
                else
                    amount
        ]

        {
            k with
                Conditions = {
                    k.Conditions with
                        Tags = Array.filter (fun _ -> random.Chance 0.35) [| "food"; "hazardous" |]
                        Measures = readOnlyDict measures
                }
        }

    Validation.accept { instance.Spec with Shipments = Array.map labelled instance.Spec.Shipments }
