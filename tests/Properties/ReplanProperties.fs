/// Re-planning with changed orders, a past and pins, under every condition and rule.
module PlsNetDesign.Properties.ReplanProperties

open System
open FsCheck
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

/// A plan for the orders as they stood: one was not known yet, one has been cancelled since, and lanes had other costs.
let private morning (random: SeededRandom) (instance: Instance) : Plan =
    let change (spec: InstanceSpec) = {
        spec with
            Rules = [||]
            Lanes = spec.Lanes |> Array.map (fun lane -> { lane with UnitCost = float (random.Below 4) })
            Shipments = spec.Shipments |> Array.updateAt 0 { random.Pick spec.Shipments with Id = "cancelled" }
    }

    match Solver.Solve(edit change instance, exactly Cons.pruned).Plan with
    | plan when isNull (box plan) -> Plan []
    | plan -> Plan [ for d in plan.Plan.Dispatches -> Dispatch(d.Lane, d.Depart, d.Shipments, random.Chance 0.3) ]

/// Whether some dispatches keep the start's departed and pinned ones, each by another, and add none in the past.
let private keeps
    (spec: InstanceSpec)
    (start: Plan)
    (now: Nullable<decimal>)
    (plan: (string * decimal * Set<string>) list)
    : bool =
    let known, past = set (spec.Shipments |> Seq.map _.Id), now.GetValueOrDefault Decimal.MinValue

    let claim (left: (string * decimal * Set<string>) list option) (old: Dispatch) =
        let aboard = Set.intersect known (set old.Shipments)

        let matches (lane, depart, members) =
            lane = old.Lane
            && Repeats.stated spec depart = old.Depart
            && (if old.Depart < past then aboard = members else aboard.IsSubsetOf members)

        if aboard.IsEmpty || not (old.Pinned || old.Depart < past) then
            left
        else
            left
            |> Option.bind (fun all -> List.tryFindIndex matches all |> Option.map (fun i -> List.removeAt i all))

    Seq.fold claim (Some plan) start.Dispatches
    |> Option.exists (List.forall (fun (_, depart, _) -> depart >= past))

let private bruteForce (instance: Instance) (start: Plan) (now: Nullable<decimal>) : float =
    let spec = instance.Spec

    let starts (lane: LaneSpec) =
        List.distinct [
            yield! BruteForce.shifts instance lane
            yield! Option.toList (Option.ofNullable now)

            for d in start.Dispatches do
                if d.Lane = lane.Id && (d.Pinned || d.Depart < now.GetValueOrDefault Decimal.MinValue) then
                    yield! [ for lap in -2m .. 8m -> d.Depart + lap * spec.RepeatEvery.GetValueOrDefault() ]
        ]

    let extra (loads: BruteForce.Load list) =
        let plan = [ for l in loads -> l.Lane.Id, l.From, set [ for k in l.Aboard -> spec.Shipments[k].Id ] ]
        if keeps spec start now plan then 0.0 else infinity

    BruteForce.optimumWith starts extra instance

let private forCases (make: int -> Instance) (claim: Instance -> Plan -> Nullable<decimal> -> Property) : Property =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let random = SeededRandom(int64 seed + 3L)
        let instance = make seed
        let hasPast = not instance.Spec.RepeatEvery.HasValue && random.Chance 0.7

        claim
            instance
            (morning random instance)
            (if hasPast then Nullable(decimal (random.Below 7) / 2m) else Nullable()))

let private small (seed: int) : Instance =
    let instance = eitherWay anyRuled seed
    instance |> edit (fun spec -> { spec with Shipments = spec.Shipments[..2] })

let private solve
    (formulation: Formulation)
    (rules: Rule list)
    (instance: Instance)
    (start: Plan)
    (now: Nullable<decimal>)
    =
    Solver.Solve(
        instance,
        SolveOptions(Formulation = formulation, Gap = 0.0, Threads = 1, Rules = rules, Start = start, Now = now)
    )

let private costOf (result: SolveResult) = result.Cost.GetValueOrDefault infinity

let private isKeptBy (result: SolveResult) (spec: InstanceSpec) (start: Plan) (now: Nullable<decimal>) =
    isNull (box result.Plan)
    || keeps spec start now [ for d in result.Plan.Plan.Dispatches -> d.Lane, d.Depart, set d.Shipments ]

[<Seeded(MaxTest = 250)>]
let ``every method keeps the past and the pins, and proves the brute-force optimum`` () =
    forCases small (fun instance start now ->
        let optimum = bruteForce instance start now

        allOf [
            for formulation in [ search.Formulation; Cons.pruned; Ten.plain ] do
                let result = solve formulation [] instance start now
                isKeptBy result instance.Spec start now |> Prop.label "a dispatch was not kept"

                if isNull result.Restricted then
                    same (costOf result) optimum
                    .&. (result.Status = (if optimum = infinity then SolveStatus.Infeasible else SolveStatus.Optimal)
                         |> Prop.label $"{result} is not proved")
                else
                    atMost optimum (costOf result)
        ])

[<Seeded(MaxTest = 150)>]
let ``rules of any form see the whole plan, and the remainder's cost plus a constant is its cost`` () =
    forCases (fun seed -> SmallConditions.label seed (eitherWay (operating false) seed)) (fun instance start now ->
        let rules = drawnRules (int (instance.Name.Split('-')[1]))
        let cons = solve Cons.pruned rules instance start now

        same (cons.Objective.GetValueOrDefault infinity + 1.0) (costOf cons + 1.0)
        .&. atMost (costOf cons) (costOf (solve Ten.plain rules instance start now)))

/// On a network this small, the default method would not use its tables.
[<Seeded(MaxTest = 150)>]
let ``the method for large networks keeps them too, and its bound holds`` () =
    forCases anyRuled (fun instance start now ->
        let none = Threading.CancellationToken.None
        let replan = Search.Replan(Problem.Of(instance, [], false, none), start, now, false, none)
        let exact = solve Cons.pruned [] instance start now

        if replan.Reasons.Length > 0 || replan.Left.Network.Shipments.Count = 0 then
            Prop.ofTestable (
                (replan.Reasons.Length > 0) = (exact.Status = SolveStatus.Infeasible)
                || instance.Spec.Rules.Length > 0
            )
        else
            replan.Left.Network.IsLarge <- true
            let settings = Search.SearchSettings(0.0, 1, 1, Nullable 60L, fun () -> 60.0)

            let state =
                Search.SolveState(
                    replan.Left,
                    settings,
                    Backends.MipSolver Backend.Highs,
                    Diagnostics.Stopwatch.StartNew(),
                    replan
                )

            Search.Method.Search.Solve(state, none)
            let result = Search.StatusPolicy.ResultOf state

            atMost (replan.Sunk + state.Incumbent.Bound) (costOf exact + 1e-9)
            .&. atMost (costOf exact) (costOf result)
            .&. isKeptBy result instance.Spec start now)

[<Seeded(MaxTest = 60)>]
let ``an optimal start is returned as it is, at its own times`` () =
    forInstances anything (fun instance ->
        let optimal = Solver.Solve(instance, exactly Ten.plain)

        let shown (plan: CheckedPlan) =
            set [ for d in plan.Dispatches -> d.Lane.Id, d.Depart, set (d.Shipments |> Seq.map _.Id) ]

        if optimal.Status = SolveStatus.Optimal then
            shown (solve search.Formulation [] instance optimal.Plan.Plan (Nullable())).Plan = shown optimal.Plan
            |> Prop.ofTestable
        else
            atMost (costWith search instance) (costOf optimal))
