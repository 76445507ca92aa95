/// The methods for large networks, forced onto instances that are small enough for the brute force.
module PlsNetDesign.Properties.LargeNetworkProperties

open System
open System.Threading
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling
open PlsNetDesign.Search

let private none = CancellationToken.None

/// The problem as if its legs were too many to list.
let private asLargeUnder (rules: Rule list) (instance: Instance) : Problem =
    let problem = Problem.Of(instance, rules, false, none)
    problem.Network.IsLarge <- true
    problem

let private asLarge = asLargeUnder []

let private rulesOf (problem: Problem) : LinearRules =
    if problem.Rules.Length = 0 then Unchecked.defaultof<_> else LinearRules(problem, none)

/// What the default method finds in so many passes of the bound.
let private solve (threads: int) (passes: int64) (problem: Problem) : Incumbent =
    let settings = SearchSettings(0.0, threads, 1, Nullable passes, fun () -> 60.0)

    let state =
        SolveState(problem, settings, Backends.MipSolver Backend.Highs, Diagnostics.Stopwatch.StartNew())

    let method = FastMethod.Start(state, rulesOf problem, none)

    while not method.IsDone do
        method.RunEpoch()

    state.Incumbent

let private isSolvable (problem: Problem) =
    problem.Network.Shipments.Count > 0 && (Stranded.reasons problem.Network).Length = 0

let private forLarge (make: int -> Instance) (claim: Problem -> FsCheck.Property) =
    forInstances make (fun instance ->
        let problem = asLarge instance
        isSolvable problem ==> lazy (claim problem))

/// The plan's cost is the checker's, which the method must also have claimed.
let private costOf (incumbent: Incumbent) : float * FsCheck.Property =
    let claimed, plan = incumbent.Cost, incumbent.Best()
    let cost = if isNull (box plan) then infinity else plan.Cost
    cost, (if cost = infinity then same claimed cost else isAsClaimed plan.Network claimed cost)

[<Seeded(MaxTest = 600)>]
let ``the sparse bound is at most the optimum, and the blended annealer's plan is valid, with conditions and rules``
    ()
    =
    forLarge (eitherWay anyRuled) (fun problem ->
        let optimum = BruteForce.optimum problem.Network.Instance
        let incumbent = solve (1 + problem.Network.Lanes.Count % 2) 45L problem
        let cost, isClaimed = costOf incumbent
        atMost incumbent.Bound (optimum + 1e-9) .&. atMost optimum cost .&. isClaimed)

[<Seeded(MaxTest = 100)>]
let ``so it is under rows of any form`` () =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let instance, rules = SmallConditions.label seed (operating false seed), drawnRules seed
        let problem = asLargeUnder rules instance

        isSolvable problem
        ==> lazy
            (let optimum = costWith (SolveOptions(Formulation = Cons.pruned, Gap = 0.0, Rules = rules)) instance
             let incumbent = solve 1 45L problem
             let cost, isClaimed = costOf incumbent
             atMost incumbent.Bound (optimum + 1e-9) .&. atMost optimum cost .&. isClaimed))

[<Xunit.Fact>]
let ``both come close to the optimum on most instances`` () =
    let ratios = [|
        for seed in 1..150 do
            let problem = asLarge (anyRuled seed)
            let optimum = BruteForce.optimum problem.Network.Instance

            if isSolvable problem && optimum > 0.0 && optimum < infinity then
                let incumbent = solve 1 60L problem
                incumbent.Bound / optimum, incumbent.Cost / optimum
    |]

    let optimal = ratios |> Array.filter (fun (_, cost) -> cost < 1.0 + 1e-6)
    Xunit.Assert.InRange(float optimal.Length / float ratios.Length, 0.9, 1.0)
    Xunit.Assert.InRange(Array.averageBy fst ratios, 0.85, 1.0)

[<Seeded(MaxTest = 100)>]
let ``the checker prices a plan alike, whether or not it lists legs`` () =
    forLarge anyRuled (fun problem ->
        let free = asLarge (problem.Network.Instance |> edit (fun spec -> { spec with Rules = [||] }))
        let plan = (solve 1 2L free).Best().Plan
        let large, listed = Checker.check problem plan, Solver.Check(problem.Network.Instance, plan)
        same large.Cost listed.Cost .&. (large.IsValid = listed.IsValid))

let private national (shipments: int) = NationalGenerator.generate shipments 0 12 5 1

[<Xunit.Theory; Xunit.InlineData 1; Xunit.InlineData 3>]
let ``threads that share a plan repeat their result under a budget of iterations`` (threads: int) =
    let outcome () =
        let incumbent =
            solve threads 60L (asLarge (national 400 |> LtlConditions.add OperatingConditions.All 1))

        incumbent.Bound, incumbent.Best().Cost

    let bound, cost = outcome ()
    Xunit.Assert.InRange(bound, 0.5 * cost, cost)
    Xunit.Assert.Equal((bound, cost), outcome ())

[<Xunit.Fact>]
let ``freight in single items costs little more than in whole orders`` () =
    let whole = national 300
    let split (k: ShipmentSpec) = Array.init 8 (fun i -> { k with Id = $"{k.Id}-{i}"; Size = k.Size / 8m })
    let items = whole |> edit (fun spec -> { spec with Shipments = Array.collect split spec.Shipments })
    let ofWhole, ofItems = solve 1 600L (asLarge whole), solve 1 150L (asLarge items)
    Xunit.Assert.InRange(ofItems.Best().Cost, ofItems.Bound, 1.02 * ofWhole.Best().Cost)
