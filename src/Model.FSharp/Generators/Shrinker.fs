/// Simpler neighbours of an instance, for cutting a counterexample down to its cause.
module internal PlsNetDesign.Shrinker

let private removals (items: 'T[]) : 'T[] seq = seq { for i in 0 .. items.Length - 1 -> Array.removeAt i items }

let private edits (simpler: 'T -> 'T list) (items: 'T[]) : 'T[] seq =
    seq {
        for i in 0 .. items.Length - 1 do
            for item in simpler items[i] -> Array.updateAt i item items
    }

/// The whole number below, down to a least value.
let private lower (least: decimal) (value: decimal) : decimal list =
    if value > least then [ max least (ceil value - 1m) ] else []

let private plainest = Tariffs.PerVehicle(10m, 10.0)

/// The item without one of its conditions, for each that it has.
let private changed (item: 'T) (simpler: 'T list) : 'T list = simpler |> List.filter ((<>) item)

let private simplerTerminals (terminal: TerminalSpec) : TerminalSpec list = [
    let own = terminal.Conditions

    for simpler in
        changed own [ { own with Hours = null }; { own with TransferTime = 0m }; { own with TransferCost = 0.0 } ] do
        { terminal with Conditions = simpler }
]

let private simplerLanes (lane: LaneSpec) : LaneSpec list = [
    let own, none = lane.Conditions, LaneConditions.None

    for simpler in
        changed own [
            { own with Departures = null }
            { own with SameRoom = none.SameRoom }
            { own with EmptyCost = none.EmptyCost; Fleet = null }
        ] do
        { lane with Conditions = simpler }

    if lane.Tariff <> plainest then
        { lane with Tariff = plainest }

    if lane.UnitCost > 0.0 then { lane with UnitCost = 0.0 }

    for time in lower 1m lane.Time do
        { lane with Time = time }
]

let private simplerShipments (k: ShipmentSpec) : ShipmentSpec list = [
    let own, none = k.Conditions, ShipmentConditions.None

    for simpler in
        changed own [
            { own with LateCost = none.LateCost; MaxLate = none.MaxLate }
            { own with OutsourceCost = none.OutsourceCost }
            { own with Measures = none.Measures }
        ] do
        { k with Conditions = simpler }

    for size in lower 1m k.Size do
        { k with Size = size }

    for release in lower 0m k.Release do
        { k with Release = release; Due = k.Due - (k.Release - release) }

    for due in lower k.Release k.Due do
        { k with Due = due }
]

/// Each differs by one step, the largest steps first. Every chain of steps ends.
let shrink (instance: Instance) : Instance seq =
    let spec = instance.Spec

    seq {
        for shipments in removals spec.Shipments -> { spec with Shipments = shipments }
        for lanes in removals spec.Lanes -> { spec with Lanes = lanes }
        for terminals in removals spec.Terminals -> { spec with Terminals = terminals }

        if spec.RepeatEvery.HasValue then
            yield { spec with RepeatEvery = System.Nullable() }

        for rules in removals spec.Rules -> { spec with Rules = rules }
        for terminals in edits simplerTerminals spec.Terminals -> { spec with Terminals = terminals }
        for lanes in edits simplerLanes spec.Lanes -> { spec with Lanes = lanes }
        for shipments in edits simplerShipments spec.Shipments -> { spec with Shipments = shipments }
    }
    |> Seq.filter (fun candidate -> Validation.problems(candidate).Count = 0)
    |> Seq.map Validation.accept
