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

[<Seeded(MaxTest = 10)>]
let ``the paper's rule gives the fastest paths within its limits`` () =
    forSeeds (fun random ->
        let most, transfers, detour =
            random.Between(1, 12), random.Between(0, 3), random.Pick [| 1.2; 1.5; 3.0 |]

        let instance =
            LtlGenerator.generate 6 3 10 1 (random.Below 1000)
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
