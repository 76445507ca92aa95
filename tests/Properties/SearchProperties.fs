// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

module PlsNetDesign.Properties.SearchProperties

open System.Threading
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Search

let private forFeasible (make: int -> Instance) (claim: PathGraph -> float -> FsCheck.Property) =
    forInstances (eitherWay make) (fun instance ->
        let optimum = BruteForce.optimum instance

        (optimum < infinity && instance.Spec.Shipments.Length > 0)
        ==> lazy (claim (PathGraph(networkOf instance)) optimum))

/// With rows of every kind that the bound follows: the built-in rules, both signs, windows, counts and penalties.
let private forRuled (claim: PathGraph -> float -> FsCheck.Property) =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let kinds = BuiltInRules.all |> Array.filter (fun kind -> not (kind.Name.StartsWith "keep"))
        let isDrawn = seed % 3 = 0
        let instance = if isDrawn then operating false seed else under kinds[seed / 3 % kinds.Length] seed

        let rules =
            if isDrawn then
                drawnRules seed |> List.filter (fun rule -> rule.Name = "legs" || rule.Name = "counts")
            else
                []

        let problem = Problem.Of(instance, rules, false, CancellationToken.None)

        let optimum =
            if isDrawn then
                costWith (SolveOptions(Formulation = Modelling.Cons.pruned, Gap = 0.0, Rules = rules)) instance
            else
                BruteForce.optimum instance

        optimum < infinity
        ==> lazy (claim (PathGraph(problem.Network, Modelling.LinearRules(problem, CancellationToken.None))) optimum))

/// The root after some rounds of ascent.
let private ascend (graph: PathGraph) (relaxation: Relaxation) (rounds: int) : Node =
    let ascent, relaxed = Ascent(graph, relaxation), RelaxedPaths graph

    while ascent.Rounds < rounds do
        ascent.Step relaxed |> ignore

    ascent.Root

[<Seeded(MaxTest = 300)>]
let ``search's bound is at most the optimum, which is at most its cost`` () =
    forInstances (eitherWay anything) (fun instance ->
        let result = Solver.Solve(instance, SolveOptions(Gap = 0.0, Iterations = 60L, Threads = 2))
        let optimum = BruteForce.optimum instance

        atMost (result.Bound.GetValueOrDefault infinity) optimum
        .&. atMost optimum (result.Cost.GetValueOrDefault infinity))

[<Seeded(MaxTest = 300)>]
let ``search proves the optimum for every kind of tariff`` () = forInstances (eitherWay anything) (provesOptimum search)

/// Unless the plan repeats, waits form no cycle, so windows that agree with their neighbours' are the only ones that can.
[<Seeded(MaxTest = 100)>]
let ``every move leaves each dispatch's window exact, and the draft's cost the checker's`` () =
    forFeasible anything (fun graph optimum ->
        let draft, random = Draft graph, SeededRandom(int64 optimum)
        let inserter = Inserter(graph, draft, random)
        let moves = Moves(graph, draft, inserter, RelaxedPaths graph, random)
        Loader(graph, draft, inserter).Load null |> ignore

        let limits (k: Shipment) = [
            let next (leg: int) = if leg < 0 then None else Some(draft.Legs[leg], draft.Legs[leg].Next)
            let legs = Array.unfold next (draft.FirstLeg k.Index)
            let dispatches = legs |> Array.map (fun leg -> draft.Dispatches[leg.Dispatch])
            let lane (i: int) = graph.Network.Lanes[dispatches[i].Lane]
            let shift (i: int) = graph.Period.Span legs[i].Lap

            for i in 0 .. legs.Length - 1 do
                let ready =
                    if i = 0 then
                        k.Start
                    else
                        k.After(lane (i - 1), dispatches[i - 1].Earliest + shift (i - 1))

                let due = if i = legs.Length - 1 then k.Deadline else dispatches[i + 1].Latest + shift (i + 1)

                (legs[i].Dispatch, dispatches[i].Earliest, dispatches[i].Latest),
                ((lane i).Times.Leave ready - shift i, k.Before(lane i, due) - shift i)
        ]

        let isExact ((_, earliest, latest), entrants) =
            let ready, due = entrants |> List.map snd |> List.unzip
            earliest = List.max ready && latest = List.min due && earliest <= latest

        allOf [
            for _ in 1..40 do
                draft.Settle(moves.Try(draft.Cost * (1.0 + random.Uniform()))) |> ignore
                let dispatches = List.ofArray graph.Shipments |> List.collect limits |> List.groupBy fst
                Prop.label "a window is off" (List.forall isExact dispatches)
                let running = draft.Cost
                let plan = Solver.Check(graph.Network.Instance, draft.Snapshot().ToPlan graph)

                Prop.label "the plan is not valid" plan.IsValid
                .&. isAsClaimed graph.Network (running + 1.0) (plan.Cost + 1.0)
        ])

/// Splits on stretches at random rather than where it pays, so that easy instances test branching too.
let private someBranchHoldsOptimum (graph: PathGraph) (optimum: float) =
    let relaxation, relaxed, random = Relaxation(graph, 1), RelaxedPaths graph, SeededRandom(int64 optimum)

    let lanes =
        graph.Legs
        |> Array.map _.Lane.Index
        |> Array.filter (fun lane -> relaxation.Floors[lane].HeavyLines.Length > 0)

    let rec least (node: Node) (depth: int) : float =
        let round = Round(graph, relaxation, node, Stepping(60, 0.05, 0.1, 0.1, 32))

        while not round.IsOver do
            round.Step relaxed

        let node = round.Finish 0.1

        if depth = 0 then
            node.Bound
        else
            let lane = random.Pick lanes
            let edges = Array.append node.Cuts[lane] [| System.Int64.MaxValue |]
            let first = random.Below(edges.Length - 1)
            let stretch = Stretch(lane, edges[first], edges[random.Between(first + 1, edges.Length - 1)])
            let countsVehicles = graph.Floors[lane].VehicleCharge > 0.0 && isNull graph.Fleet && random.Chance 0.7

            let candidate =
                BranchingCandidate(
                    stretch,
                    0.5 + (if countsVehicles then float (random.Below 3) else 0.0),
                    0,
                    countsVehicles
                )

            min (least (node.Part(candidate, false)) (depth - 1)) (least (node.Part(candidate, true)) (depth - 1))

    lanes.Length > 0 ==> lazy (atMost (least (ascend graph relaxation 1) 3) optimum)

[<Seeded(MaxTest = 300)>]
let ``some branch always holds the optimum`` () = forFeasible anything someBranchHoldsOptimum

[<Seeded(MaxTest = 200)>]
let ``so it does under rules`` () = forRuled someBranchHoldsOptimum

[<Seeded(MaxTest = 200)>]
let ``so it is with limits on small vehicles`` () =
    let perVehicle (spec: InstanceSpec) =
        let capacity = spec.Shipments |> Array.fold (fun most k -> max most k.Size) 1m
        let billed (lane: LaneSpec) = { lane with Tariff = Tariffs.PerVehicle(capacity, 10.0 + float lane.Time) }
        { spec with Lanes = Array.map billed spec.Lanes }

    forFeasible (wide >> edit perVehicle) someBranchHoldsOptimum

/// Two node solvers take steps in a random order, as threads would, towards a target that no bound can reach.
[<Seeded(MaxTest = 60)>]
let ``branching never passes the optimum, whichever node solver holds a leaf`` () =
    forFeasible anything (fun graph optimum ->
        let relaxation, random, target = Relaxation(graph, 1), SeededRandom(int64 optimum), 2.0 * optimum + 1.0
        let brancher = Brancher(relaxation.Floors, ascend graph relaxation 0)
        let nodeSolvers = Array.init 2 (fun _ -> NodeSolver(graph, Relaxation(graph, 1), brancher))

        let highest =
            Seq.max [
                for _ in 1..5000 do
                    let nodeSolver = random.Pick nodeSolvers

                    if not nodeSolver.HasLeaf then nodeSolver.Borrow target

                    nodeSolver.Step target |> ignore
                    nodeSolver.HandBack target
                    brancher.Bound
            ]

        atMost highest optimum)

[<Seeded(MaxTest = 100)>]
let ``sharing the relaxation among threads changes neither its bound nor its subgradient`` () =
    forFeasible anything (fun graph _ ->
        let evaluate (threads: int) =
            let relaxation = Relaxation(graph, threads)
            let prices = FirstPrices.ByCell(graph, relaxation) |> Array.map (fun price -> 1.5f * price)
            let excess = Array.zeroCreate prices.Length
            let duals = Duals(prices, Array.zeroCreate graph.Network.Graph.Fleet.Terminals, [||], [||])
            relaxation.AddSubgradient(duals, excess, 0.5f)
            relaxation.Bound duals, excess

        let (alone, aloneExcess), (shared, sharedExcess) = evaluate 1, evaluate 3
        same alone shared .&. Prop.label "subgradients differ" (aloneExcess = sharedExcess))

[<Xunit.Theory; Xunit.InlineData(false, 4); Xunit.InlineData(true, 7)>]
let ``so it is at 1,000 shipments, at the prices of an ascent on many threads`` (isRuled: bool) (threads: int) =
    let plain = LtlGenerator.generate true 1000 4 25 3 1

    let instance =
        if isRuled then
            plain |> LtlConditions.add OperatingConditions.All 1 |> LtlRules.add "tags"
        else
            plain

    let problem = Problem.Of(instance, [], true, CancellationToken.None)

    let graph =
        PathGraph(
            problem.Network,
            (if isRuled then
                 Modelling.LinearRules(problem, CancellationToken.None)
             else
                 Unchecked.defaultof<_>)
        )

    let shared, alone = Relaxation(graph, threads), Relaxation(graph, 1)
    let root = ascend graph shared 1
    alone.Reset(shared.Cells, Branch.Root)
    let expected = alone.Bound root.Duals
    Xunit.Assert.True(expected > 0.8 * root.Bound && root.Bound > 0.0)
    Xunit.Assert.Equal(expected, shared.Bound root.Duals, 1e-10 * expected)

/// From the first prices and from good ones, with just enough reach: a choice fixed wrongly would lose the optimum.
let private cellModelProves (graph: PathGraph) (optimum: float) =
    allOf [
        for rounds, consolidations in [ 0, 100; 2, 100; 0, 0 ] do
            let relaxation = Relaxation(graph, 1)

            let discovery =
                DiscretizationDiscovery(
                    graph,
                    relaxation,
                    Backends.MipSolver Backend.Highs,
                    1,
                    MostConsolidations = consolidations
                )

            let reach, best = optimum * 1.001 + 1e-3, ref infinity
            let keep (routing: Routing) = best.Value <- min best.Value routing.Cost

            let turn (root: Node) _ =
                discovery.Run(root, reach, Effort(100_000, 60.0, 100_000), keep, CancellationToken.None)

            let root = List.fold turn (ascend graph relaxation rounds) [ 1; 2 ]
            same root.Bound optimum .&. same best.Value optimum

            // Short of the optimum nothing may be left at all, which must not read as infeasible.
            let short =
                discovery.Run(
                    ascend graph (Relaxation(graph, 1)) 2,
                    optimum * 0.9,
                    Effort(100_000, 60.0, 100_000),
                    ignore,
                    CancellationToken.None
                )

            atMost short.Bound optimum
    ]

[<Seeded(MaxTest = 300)>]
let ``reduced-cost fixing and cell cuts keep the optimum, in every form of the cell model`` () =
    forFeasible anything cellModelProves

[<Seeded(MaxTest = 200)>]
let ``so they do under the rows of rules`` () = forRuled cellModelProves
