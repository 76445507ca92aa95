/// Operating conditions for synthetic less-than-truckload instances, whose times are hours and whose sizes are pounds.
module internal PlsNetDesign.LtlConditions

open System

/// The largest cities come first. They never close, and the own fleet runs between them.
[<Literal>]
let private Hubs = 8

let private daily (windows: (decimal * decimal) list) : OpeningHours =
    OpeningHours([ for opens, closes in windows -> struct (opens, closes) ], 24m)

let private terminal (random: SeededRandom) (on: OperatingConditions) (index: int) (spec: TerminalSpec) : TerminalSpec =
    let transfers = on.HasFlag OperatingConditions.Transfer

    let conditions = {
        TerminalConditions.None with
            TransferTime = if transfers then random.Pick [| 0.5m; 1m; 1.5m; 2m |] else 0m
            TransferCost = if transfers then random.Pick [| 0.001; 0.002; 0.003 |] else 0.0
            Hours =
                if on.HasFlag OperatingConditions.Hours && index >= Hubs then
                    daily [ 5m, 11m; 15m, 25m ]
                else
                    null
    }

    { spec with Conditions = conditions }

let private lane (random: SeededRandom) (on: OperatingConditions) (isHub: string -> bool) (spec: LaneSpec) : LaneSpec =
    let vehicle = (Pricing.vehicleOf spec.Tariff).Value

    let isOwn =
        on &&& (OperatingConditions.Empties ||| OperatingConditions.Fleets) <> OperatingConditions.None
        && (spec.Tariff.IsPerVehicle || (isHub spec.From && isHub spec.To))

    let most = if on.HasFlag OperatingConditions.Packing then Nullable 1 else Nullable()
    let isScheduled = on.HasFlag OperatingConditions.Hours && random.Chance 0.35

    let conditions = {
        Departures =
            if isScheduled then
                daily [ for t in [ 0.5m; 9m; decimal (random.Between(20, 22)) ] -> t, t ]
            else
                null
        SameRoom =
            readOnlyDict [
                if on.HasFlag OperatingConditions.Room then
                    yield! [ LaneConditions.Size, vehicle.Capacity; "volume", 2400m ]
            ]
        EmptyCost = if isOwn then Nullable(Math.Round(0.8 * vehicle.TruckloadCost)) else Nullable()
        Fleet = if isOwn && on.HasFlag OperatingConditions.Fleets then "truck" else null
    }

    {
        spec with
            Tariff = (if isOwn || most.HasValue then PerVehicle(vehicle, most) else spec.Tariff)
            Conditions = conditions
    }

/// Beside each truck's lane, one for a van that takes a quarter of the load at half of the cost.
let private withVans (lanes: LaneSpec[]) : LaneSpec[] =
    let van (lane: LaneSpec) =
        match lane.Tariff with
        | PerVehicle(truck, most) when not (isNull lane.Conditions.Fleet) ->
            Some {
                lane with
                    Id = lane.Id + " van"
                    Tariff =
                        PerVehicle({ Capacity = truck.Capacity / 4m; TruckloadCost = truck.TruckloadCost / 2.0 }, most)
                    Conditions = {
                        lane.Conditions with
                            EmptyCost = Nullable(lane.Conditions.EmptyCost.Value / 2.0)
                            Fleet = "van"
                    }
            }
        | _ -> None

    Array.append lanes (Array.choose van lanes)

let private shipment (random: SeededRandom) (on: OperatingConditions) (graph: Graph) (k: Shipment) : ShipmentSpec =
    let mayBeLate = on.HasFlag OperatingConditions.Late && random.Chance 0.5
    let hours = Ticks.toFloat (graph.Distances(k.To, _.Ticks)[k.From.Index])
    let byCarrier = (40.0 + 100.0 * hours * float k.Spec.Size / 11_000.0) * (0.8 + 0.6 * random.Uniform())
    let poundsPerCubicFoot = exp (2.2 + 0.5 * random.Normal())
    let volume = decimal (Math.Clamp(Math.Round(float k.Spec.Size / poundsPerCubicFoot), 1.0, 2300.0))

    let conditions = {
        k.Spec.Conditions with
            MaxLate = if mayBeLate then Nullable 12m else Nullable()
            LateCost = if mayBeLate then Nullable(float (random.Between(2, 12))) else Nullable()
            OutsourceCost =
                if on.HasFlag OperatingConditions.Outsource then
                    Nullable(Math.Round byCarrier)
                else
                    Nullable()
            Measures =
                readOnlyDict [
                    for KeyValue(name, amount) in k.Spec.Conditions.Measures do
                        name, amount
                    if on.HasFlag OperatingConditions.Room then "volume", volume
                ]
    }

    // A due time that the conditions put out of reach moves back by whole days.
    let earliest = graph.Clock.Time(min (graph.Earliest(k)[k.To.Index]) (k.Start + 1000L * Ticks.PerUnit))

    {
        k.Spec with
            Due = k.Spec.Due + 24m * max 0m (ceil ((earliest - k.Spec.Due) / 24m))
            Conditions = conditions
    }

let add (on: OperatingConditions) (seed: int) (instance: Instance) : Instance =
    let random, plain = SeededRandom(int64 seed + (1L <<< 40)), instance.Spec
    let hubs = plain.Terminals |> Array.truncate Hubs |> Array.map _.Id |> Set.ofArray

    let spec = {
        plain with
            Name = plain.Name + "-" + on.ToString().Replace(", ", "-").ToLowerInvariant()
            Terminals = plain.Terminals |> Array.mapi (terminal random on)
            Lanes = plain.Lanes |> Array.map (lane random on hubs.Contains) |> withVans
    }

    // Hours are only written out up to the last due time, so the earliest arrivals need a longer horizon.
    let graph =
        Graph(
            Validation.accept { spec with Shipments = [| for k in spec.Shipments -> { k with Due = k.Due + 500m } |] }
        )

    let own (k: Shipment) =
        Shipment(
            k.Index,
            spec.Shipments[k.Index],
            k.From,
            k.To,
            graph.Clock,
            spec.Shipments[k.Index].Deadline,
            graph.Measures,
            graph.Labels,
            k.Limits
        )

    // The period is the days on which freight is released, and five of those are a week.
    let days = floor ((plain.Shipments |> Array.maxBy _.Release).Release / 24m) + 1m

    let period =
        if on.HasFlag OperatingConditions.Repeat then
            Nullable(24m * (if days = 5m then 7m else days))
        else
            Nullable()

    Validation.accept {
        spec with
            RepeatEvery = period
            Shipments = graph.Shipments |> Array.map (own >> shipment random on graph)
    }
