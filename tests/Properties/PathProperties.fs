module PlsNetDesign.Properties.PathProperties

open System
open FsCheck.FSharp
open PlsNetDesign

let private found (network: Network) (k: ShipmentSpec) = [
    for path in network.PathsOf(network.Shipment k.Id) -> [ for lane in path.Lanes -> lane.Spec ]
]

let private travel (path: LaneSpec list) = path |> List.sumBy _.Time

[<Seeded>]
let ``the policy all gives every simple path that fits`` () =
    forInstances regular (fun instance ->
        let ids (paths: LaneSpec list list) = paths |> List.map (List.map _.Id) |> List.sort
        let network = networkOf instance

        allOf [
            for k in instance.Spec.Shipments ->
                Prop.label k.Id (ids (found network k) = ids (BruteForce.paths instance.Spec k))
        ])

[<Seeded(MaxTest = 300)>]
let ``all paths and the full list of them give one optimum, with every kind of tariff`` () =
    forInstances wide (fun instance ->
        let overAll, overList = Solver.Solve(instance, search), Solver.Solve(listed instance, search)

        same (overAll.Cost.GetValueOrDefault infinity) (overList.Cost.GetValueOrDefault infinity)
        .&. Prop.label $"{overAll} against {overList}" (overAll.Status = overList.Status)
        .&. same (networkOf instance).CostAlone (networkOf (listed instance)).CostAlone)

/// These have enough legs for sifting and spreading to be at work.
[<Seeded(MaxTest = 6)>]
let ``on a dense network, the bound over all paths holds for the full list, and its plan for the checker`` () =
    forSeeds (fun random ->
        let loosen (k: ShipmentSpec) = { k with Release = 0m; Due = 30m }

        let instance =
            LtlGenerator.generate false 7 (random.Pick [| 0; 4 |]) 12 1 (random.Below 1000)
            |> edit (fun spec -> { spec with Shipments = Array.map loosen spec.Shipments })

        let brief = SolveOptions(Gap = 0.0, Threads = 2, Iterations = 3000L)

        let overAll, overList =
            Solver.Solve(instance.WithAllPaths(), brief), Solver.Solve(listed instance, brief)

        Search.PathGraph(networkOf (instance.WithAllPaths())).Settings = Search.GraphSettings.Dense
        ==> lazy
            (atMost overAll.Bound.Value overList.Cost.Value
             .&. atMost overList.Bound.Value overAll.Cost.Value
             .&. atMost overAll.Cost.Value (1.05 * overAll.Bound.Value)))

[<Seeded(MaxTest = 10)>]
let ``the paper's rule gives the fastest paths within its limits`` () =
    forSeeds (fun random ->
        let most, transfers, detour =
            random.Between(1, 12), random.Between(0, 3), random.Pick [| 1.2; 1.5; 3.0 |]

        let instance =
            LtlGenerator.generate false 6 3 10 1 (random.Below 1000)
            |> edit (fun spec -> { spec with PathPolicy = Fastest(most, transfers, detour) })

        let network = networkOf instance

        allOf [
            for k in instance.Spec.Shipments do
                let distance (path: LaneSpec list) = path |> List.sumBy _.Distance.Value
                let direct = instance.Spec.Lanes |> Array.tryFind (fun lane -> lane.From = k.From && lane.To = k.To)
                let budget = direct |> Option.fold (fun _ lane -> detour * lane.Distance.Value + 1e-9) Double.MaxValue
                let allowed (path: LaneSpec list) = path.Length <= transfers + 1 && distance path <= budget
                let expected = BruteForce.paths instance.Spec k |> List.filter allowed |> List.map travel |> List.sort

                Prop.label
                    k.Id
                    (List.map travel (found network k) = List.truncate most expected
                     && List.forall allowed (found network k))
        ])
