/// Random rules for small instances.
[<AutoOpen>]
module internal PlsNetDesign.Properties.DrawnRules

open PlsNetDesign
open PlsNetDesign.Modelling

/// A rule aimed at what the rule-free optimum does, so that it often binds.
let private aimed (kind: BuiltInRules.Kind) (random: SeededRandom) (instance: Instance) : RuleSpec =
    let free = Solver.Solve(instance, exactly Cons.pruned).Plan

    let used =
        if isNull (box free) || free.Dispatches.Count = 0 then
            instance.Spec.Lanes
        else
            [| for d in free.Dispatches -> d.Lane.Spec |]

    let lengths =
        [| 2m; 3m; 4m; 5m |]
        |> Array.filter (fun length -> instance.Spec.RepeatEvery.GetValueOrDefault() % length = 0m)

    let shift = lengths[instance.Spec.Lanes.Length % lengths.Length]

    let values: obj[] =
        match kind.Name with
        | "terminalCapacity" -> [| (random.Pick used).To; decimal (random.Below 8) |]
        | "laneCapacity" -> [| (random.Pick used).Id; decimal (random.Below 12) |]
        | "maxDispatches" -> [| (random.Pick used).Id; decimal (random.Below 2) |]
        | "keepApart" -> [| [| "S1"; "S2"; "S3" |] |]
        | "keepTagsApart" -> [| [| "food"; "hazardous" |] |]
        | "shiftCapacity" -> [|
            (random.Pick used).From
            shift
            random.Pick [| 0m; -0.5m |]
            decimal (random.Between(4, 10))
          |]
        | _ -> [||]

    kind.With values

let under (kind: BuiltInRules.Kind) (seed: int) : Instance =
    let instance = SmallConditions.label seed (anything seed)

    instance
    |> edit (fun spec -> { spec with Rules = [| aimed kind (SeededRandom(int64 seed + 1L)) instance |] })

/// With a built-in rule of any kind, or in a third of the cases with none.
let anyRuled (seed: int) : Instance =
    let random = SeededRandom(int64 seed + 2L)
    if random.Below 3 = 0 then anything seed else under (random.Pick BuiltInRules.all) seed

/// Rows of every form at once, with coefficients of both signs.
let drawnRules (seed: int) : Rule list =
    let number (key: int) (range: int) = SeededRandom(int64 seed * 7919L + int64 key).Below range
    let coefficient (key: int) = float (number key 5 - 1)
    let from = float (number -1 5) * 1.0<time>
    let until = from + 3.0<time>

    let total (plan: Decisions) (offset: int) =
        sum plan.Network.Legs (fun leg ->
            let key = offset + 100 * leg.Shipment.Index + leg.Lane.Index

            if number (key + 5000) 2 = 0 then
                coefficient key * plan.Uses leg
            else
                coefficient key * plan.LeavesIn(leg, from, until))

    [
        rule "legs" (fun plan -> [ 0 => (total plan 0 .<= float (number -2 8)) ])
        dispatchRule "pallets" (fun d -> [ d.Lane => (d.Total "pallets" - d.Total "volume" .<= 2.0) ])
        penalty "legs" (fun plan -> [ for offset in [ 1000; 2000 ] -> 0, 3.0<money> * total plan offset ])
        penalty "counts" (fun plan -> [
            0, 4.0<money> * (sum plan.Network.Lanes (fun lane -> plan.VehiclesIn(lane, from, until)) - 1.0)
            1, 3.0<money> * (sum plan.Network.Lanes plan.Dispatches - 3.0)
            2, 5.0<money> * sum plan.Network.Shipments plan.Outsourced
        ])
        penalty "company" (fun plan -> [
            for a, b in pairs plan.Network.Legs do
                if a.Lane = b.Lane then
                    let sign = coefficient (3000 + a.Shipment.Index + 10 * b.Shipment.Index + 100 * a.Lane.Index)
                    (a, b), 2.0<money> * (plan.Uses a + plan.Uses b - 1.0 - sign * plan.Together(a, b))
        ])
    ]
    |> List.indexed
    |> List.filter (fun (i, _) -> number (-3 - i) 3 > 0)
    |> List.map snd
