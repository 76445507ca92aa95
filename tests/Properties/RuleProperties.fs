module PlsNetDesign.Properties.RuleProperties

open FsCheck.FSharp
open Xunit
open PlsNetDesign
open PlsNetDesign.Modelling

let private agreesWithBruteForce (instance: Instance) =
    let ten = Solver.Solve(instance, exactly Ten.plain)
    let tenCost = ten.Cost.GetValueOrDefault infinity

    provesOptimum (exactly Cons.pruned) instance
    .&. provesOptimum search instance
    .&. fst (followsRules [] (BruteForce.optimum instance) instance)
    .&. (if isNull ten.Restricted then same else atMost) (BruteForce.optimum instance) tenCost

/// Half of the cases are ones where the rule changes the optimum.
let private forRule (kind: BuiltInRules.Kind) =
    let binds (instance: Instance) =
        BruteForce.optimum instance > BruteForce.optimum (edit (fun spec -> { spec with Rules = [||] }) instance)

    let make (seed: int) =
        Seq.initInfinite (fun i -> under kind (seed + i))
        |> Seq.find (fun instance -> seed % 2 = 0 || binds instance)

    forInstances make agreesWithBruteForce

[<Seeded(MaxTest = 24)>]
let ``terminalCapacity agrees with brute force`` () = forRule BuiltInRules.terminalCapacity

[<Seeded(MaxTest = 24)>]
let ``laneCapacity agrees with brute force`` () = forRule BuiltInRules.laneCapacity

[<Seeded(MaxTest = 24)>]
let ``maxDispatches agrees with brute force`` () = forRule BuiltInRules.maxDispatches

[<Seeded(MaxTest = 24)>]
let ``keepApart agrees with brute force`` () = forRule BuiltInRules.keepApart

[<Seeded(MaxTest = 8)>]
let ``inTree agrees with brute force`` () = forRule BuiltInRules.inTree

[<Seeded(MaxTest = 24)>]
let ``keepTagsApart agrees with brute force`` () = forRule BuiltInRules.keepTagsApart

[<Seeded(MaxTest = 24)>]
let ``shiftCapacity agrees with brute force`` () = forRule BuiltInRules.shiftCapacity

[<Seeded(MaxTest = 120)>]
let ``rows of any form mean the same to CONS, TEN, the fast method and the checker`` () =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let instance, rules = SmallConditions.label seed (eitherWay (operating false) seed), drawnRules seed

        let solve (formulation: Formulation) =
            Solver.Solve(instance, SolveOptions(Formulation = formulation, Gap = 0.0, Threads = 1, Rules = rules))

        let cons, ten = solve Cons.pruned, solve Ten.plain
        let optimum = cons.Cost.GetValueOrDefault infinity

        same (cons.Objective.GetValueOrDefault infinity + 1.0) (optimum + 1.0)
        .&. (if isNull ten.Restricted then same else atMost) optimum (ten.Cost.GetValueOrDefault infinity)
        .&. fst (followsRules rules optimum instance))

let private pair =
    InstanceBuilder("pair")
        .AddLane("A", "B", 2m, Tariffs.Harmonic(100m, 30.0, 2))
        .AddShipment("S1", "A", "B", 10m, 100m, 110m)
        .AddShipment("S2", "A", "B", 10m, 100m, 110m)
        .Build()

let private solveUnder (rules: Rule list) (formulation: Formulation) =
    Solver.Solve(pair, SolveOptions(Formulation = formulation, Gap = 0.0, Rules = rules))

[<Fact>]
let ``a rule that needs a tied consolidation switches pruning off and says so`` () =
    let together =
        rule "together" (fun plan -> [ for a, b in pairs plan.Network.Legs -> (a, b) => (plan.Together(a, b) .>= 1.0) ])

    let result = solveUnder [ together ] Cons.pruned
    Assert.Single result.Plan.Dispatches |> ignore
    Assert.Contains(result.Notes, fun note -> note.StartsWith "Pruning is off")
    Assert.Equal(SolveStatus.Optimal, (solveUnder [ together ] Ten.plain).Status)

[<Fact>]
let ``a rule on times is met between grid points by CONS, and makes TEN a restriction`` () =
    let window =
        rule "window" (fun plan -> [
            for k in plan.Network.Shipments do
                (k, 1) => (plan.Delivered k .>= 104.5<time>)
                (k, 2) => (plan.Delivered k .<= 104.5<time>)
        ])

    Assert.All((solveUnder [ window ] Cons.pruned).Plan.Dispatches, fun d -> Assert.Equal(102.5m, d.Depart))
    Assert.Equal(SolveStatus.NoPlan, (solveUnder [ window ] Ten.plain).Status)

[<Fact>]
let ``TEN makes helper variables only for a rule that asks who travels together`` () =
    let columns (rules: Rule list) = Solver.Compile(pair, Ten.plain, rules).Columns
    Assert.Equal(columns [], columns [ BuiltInRules.ofSpec (BuiltInRules.laneCapacity.With [| "A>B"; 50m |]) ])
    Assert.Equal(columns [] + 5, columns [ BuiltInRules.ofSpec (BuiltInRules.keepApart.With [| [| "S1"; "S2" |] |]) ])

[<Fact>]
let ``a changed formulation's bound is not the problem's until it is declared exact`` () =
    let extra =
        family "extra" (fun (m: ConsModel) -> [
            let spare = m.Scope.Reals("spare", m.Network.Legs, fun _ -> 1.0)
            for leg in m.Network.Legs -> leg => (spare[leg] .= m.Uses leg)
        ])

    let changed = Cons.pruned.Add extra
    Assert.False (solveUnder [] changed).Bound.HasValue
    Assert.Equal(SolveStatus.Optimal, (solveUnder [] (changed.DeclareExact())).Status)
    Assert.Equal("extra", Cons.pruned.Replace("release", extra).Families[5])

    Assert.Contains(
        "Did you mean \"cover\"?",
        Assert.Throws<InputException>(fun () -> Cons.pruned.Drop "covers" |> ignore).Message
    )

[<Fact>]
let ``a family on times is met, as a rule is`` () =
    let curfew (plan: #Decisions) : Row seq = [
        for leg in plan.Network.Legs -> leg => (plan.Departs leg .>= 103.5<time>)
    ]

    let cons = solveUnder [] (Cons.pruned.Add(family "curfew" curfew).DeclareExact())
    Assert.Equal(SolveStatus.Optimal, cons.Status)
    Assert.All(cons.Plan.Dispatches, fun d -> Assert.InRange(d.Depart, 103.5m, 108m))
    Assert.NotNull (solveUnder [] (Ten.plain.Add(family "curfew" curfew).DeclareExact())).Restricted

[<Fact>]
let ``pruning is off for just the families that splitting could break`` () =
    let solve (sign: float) =
        let rows (m: ConsModel) : Row seq = [ "one" => (sign * sum m.Consolidations m.Chosen .<= sign) ]
        solveUnder [] (Cons.pruned.Add(family "count" rows).DeclareExact())

    Assert.Single (solve 1.0).Plan.Dispatches |> ignore
    Assert.Contains((solve 1.0).Notes, fun note -> note.StartsWith "Pruning is off")
    Assert.Empty (solve -1.0).Notes

[<Seeded(MaxTest = 60)>]
let ``a rule means the same as a family of CONS`` () =
    forInstances wide (fun instance ->
        let rows (plan: Decisions) : Row seq = [
            for lane in plan.Network.Lanes do
                lane => (plan.Dispatches lane .<= 1.0)
            for leg in plan.Network.Legs do
                leg => (plan.Departs leg .>= 1.3<time> * plan.Uses leg)
        ]

        let asFamily =
            Solver.Solve(
                instance,
                exactly (Cons.pruned.Add(family "own" (fun (m: ConsModel) -> rows (m :> Decisions))))
            )

        let asRule = SolveOptions(Formulation = Cons.unpruned, Gap = 0.0, Rules = [ rule "own" rows ])

        same (asFamily.Cost.GetValueOrDefault infinity) (costWith asRule instance)
        .&. (not asFamily.Cost.HasValue || Solver.Check(instance, asFamily.Plan.Plan, asRule.Rules).IsValid))

[<Fact>]
let ``a family may need a path that is otherwise dominated`` () =
    let instance =
        InstanceBuilder("dear")
            .UseAllPaths()
            .AddLane("A", "B", 1m, Tariffs.PerVehicle(9m, 1.0), "cheap")
            .AddLane("A", "B", 1m, Tariffs.PerVehicle(9m, 1.0), "dear", 5.0)
            .AddShipment("S", "A", "B", 1m, 0m, 1m)
            .Build()

    let closed =
        family "closed" (fun (m: ConsModel) -> [ 0 => (m.Load(m.Network.Lane "cheap") .<= 0.0<load>) ])

    Assert.Equal(6.0, optimumWith (Cons.pruned.Add closed) instance)

[<Fact>]
let ``a model that is beyond a solver's tolerances proves nothing, and says so`` () =
    let far =
        pair
        |> edit (fun spec -> { spec with Shipments = [| spec.Shipments[0]; { spec.Shipments[1] with Due = 1e11m } |] })

    let late =
        rule "late" (fun plan -> [ for leg in plan.Network.Legs -> leg => (plan.Departs leg .>= 101.0<time>) ])

    let result = Solver.Solve(far, SolveOptions(Rules = [ late ]))
    Assert.False result.Bound.HasValue
    Assert.Contains(result.Notes, fun note -> note.Contains "beyond the solver's tolerances")

[<Fact>]
let ``over all paths, a rule still sees paths, and only the legs that lie on one`` () =
    let tariff = Tariffs.PerVehicle(9m, 1.0)

    let builder =
        [ "A", "B"; "B", "C"; "B", "X"; "X", "B" ]
        |> List.fold
            (fun (builder: InstanceBuilder) (a, b) -> builder.AddLane(a, b, 1m, tariff))
            (InstanceBuilder "spur")

    let first =
        rule "first" (fun plan -> [ for leg in plan.Network.Legs -> leg => (plan.Takes leg.Paths[0] .= 1.0) ])

    let instance = builder.UseAllPaths().AddShipment("S", "A", "C", 1m, 0m, 9m).Build()
    Assert.Equal(2.0, costWith (SolveOptions(Rules = [ first ])) instance)

/// A whole formulation, in which every shipment travels alone.
type private Alone(scope: Scope) =
    inherit Model(scope)
    let takes = scope.Binaries("takes", scope.Network.Paths)
    override _.Takes path = takes[path]
    override _.Departs _ = failwith "Times are left to the schedule."
    override _.Together(_, _) = constant 0.0
    override m.Dispatches lane = sum (m.Network.LegsOn lane) m.Uses

    override m.Cost =
        sum m.Network.Legs (fun leg -> (leg.Lane.Price leg.Shipment.Size + leg.Shipment.Handling leg.Lane) * m.Uses leg)

    override m.Plan values =
        m.Schedule [
            for leg in m.Network.Legs do
                if values.IsOne(m.Uses leg) then leg.Lane, [ leg.Shipment ]
        ]

[<Seeded(MaxTest = 20)>]
let ``a formulation written from nothing can be solved`` () =
    let onePath =
        family "onePath" (fun (m: Alone) -> [
            for k in m.Network.Shipments -> k => (sum (m.Network.PathsOf k) m.Takes .= 1.0)
        ])

    let alone = Formulation<Alone>("alone", Alone).Add onePath
    forInstances regular (fun instance -> same (optimumWith alone instance) (networkOf instance).CostAlone)
