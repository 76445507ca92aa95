// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

module PlsNetDesign.Properties.TourProperties

open System
open FsCheck.FSharp
open PlsNetDesign

/// With fleets and turn times, and in every other case repeating. No lane is without time, so no loop is without a vehicle.
let private fleets (seed: int) : Instance =
    let random = SeededRandom(int64 seed)

    SmallConditions.add OperatingConditions.All seed true (wide seed)
    |> SmallCarriers.add OperatingConditions.Fleets seed
    |> SmallCarriers.add (if seed % 2 = 0 then OperatingConditions.Repeat else OperatingConditions.None) seed
    |> edit (fun spec -> {
        spec with
            Terminals =
                spec.Terminals
                |> Array.map (fun t -> { t with Conditions.TurnTime = random.Pick [| 0m; 0m; 0.5m; 2m |] })
            Lanes = spec.Lanes |> Array.map (fun lane -> { lane with Time = max 0.5m lane.Time })
            Shipments = Array.truncate 3 spec.Shipments
    })

/// The cost and the time of each way to run empty from one terminal to another on a fleet's lanes.
let rec private ways (lanes: Lane list) (place: Terminal) (goal: Terminal) : (float * decimal) list =
    if place = goal then
        [ 0.0, 0m ]
    else
        [
            for lane in lanes |> List.filter (fun lane -> lane.From = place) do
                for cost, time in ways (lanes |> List.filter (fun other -> other.To <> place)) lane.To goal ->
                    cost + lane.Spec.Conditions.EmptyCost.Value,
                    time + lane.Spec.Time + lane.To.Spec.Conditions.TurnTime
        ]

/// Tries every choice of each loaded run's successor, and every way there. Going back in time takes one more vehicle.
let private fewestVehicles (plan: CheckedPlan) (runs: PricedDispatch list) : int =
    let period = plan.Network.Instance.Spec.RepeatEvery
    let budget = (plan.Costs |> Seq.find (fun part -> part.Key = "empties")).Value + 1e-9

    let links (before: PricedDispatch) (after: PricedDispatch) = [
        let lanes =
            plan.Network.Lanes |> Seq.filter (fun lane -> lane.IsOwnFleet && lane.Fleet = before.Lane.Fleet)

        if before.Lane.Fleet = after.Lane.Fleet then
            for cost, time in ways (List.ofSeq lanes) before.Lane.To after.Lane.From do
                let late = before.Arrive + before.Lane.To.Spec.Conditions.TurnTime + time - after.Depart

                cost,
                (if period.HasValue then int (ceil (late / period.Value))
                 elif late > 0m then 1
                 else 0)
    ]

    let rec assign (open': PricedDispatch list) (free: PricedDispatch list) (spent: float) : int =
        match open' with
        | [] -> 0
        | run :: rest ->
            List.min [
                1000
                for i, next in List.indexed free do
                    for cost, vehicles in links run next do
                        if spent + cost <= budget then
                            vehicles + assign rest (List.removeAt i free) (spent + cost)
            ]

    assign runs runs 0.0

/// An optimal plan. In a third of the cases it sends a van out and back for nothing, which leaves money for quicker empties.
let private forPlans (claim: CheckedPlan -> PricedDispatch list -> FsCheck.Property) =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let instance = fleets seed

        let wasteful (plan: CheckedPlan) =
            let more = [
                for lane in instance.Spec.Lanes do
                    if lane.Conditions.Fleet = "van" && seed % 3 = 0 then
                        EmptyRun(lane.Id, 3)
            ]

            Solver.Check(
                instance,
                Plan(
                    plan.Plan.Dispatches,
                    plan.Plan.Outsourced,
                    more @ [ for run in plan.Empties -> EmptyRun(run.Key.Id, run.Value) ]
                )
            )

        let plan = Solver.Solve(instance, search).Plan |> box |> Option.ofObj |> Option.map (unbox >> wasteful)

        let runs = [
            for own in Option.toList plan do
                for d in own.Dispatches do
                    yield! List.replicate (int d.Vehicles) d
        ]

        (runs.Length > 0 && runs.Length <= 7) ==> lazy (claim plan.Value runs))

let private schedule (keepTimes: bool) (plan: CheckedPlan) =
    TourPlanner.Schedule(plan.Network.Instance, plan.Plan, TourOptions(KeepTimes = keepTimes))

let private vehicles (result: SolveResult) = result.Fleets |> Seq.sumBy _.Vehicles

[<Seeded(MaxTest = 200)>]
let ``with times kept, the tours need as few vehicles as the brute force`` () =
    forPlans (fun plan runs ->
        let result = schedule true plan

        same (float (vehicles result)) (float (fewestVehicles plan runs))
        .&. atMost result.Cost.Value plan.Cost
        .&. result.Plan.IsValid
        .&. (Seq.forall2
            (fun (a: PricedDispatch) (b: PricedDispatch) -> a.Depart = b.Depart)
            plan.Dispatches
            result.Plan.Dispatches))

[<Seeded(MaxTest = 60)>]
let ``moving departures keeps the plan valid and no dearer, and the vehicles between their bound and the count with times kept``
    ()
    =
    forPlans (fun plan _ ->
        let result = schedule false plan

        let loads (own: CheckedPlan) =
            set [ for d in own.Dispatches -> d.Lane.Id, set [ for k in d.Shipments -> k.Id ] ]

        atMost (float (vehicles result)) (float (vehicles (schedule true plan)))
        .&. (result.Fleets |> Seq.forall (fun fleet -> fleet.LeastVehicles <= fleet.Vehicles))
        .&. atMost result.Cost.Value plan.Cost
        .&. result.Plan.IsValid
        .&. (loads result.Plan = loads plan))
