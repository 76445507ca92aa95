/// Each script of the cookbook, against the same rule said again in the brute force's terms.
module PlsNetDesign.Properties.CookbookProperties

open System.IO
open Xunit
open FsCheck
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

let private folder = __SOURCE_DIRECTORY__ + "/../../examples/cookbook/"

let private instances =
    Directory.GetFiles(folder + "instances") |> Array.sort |> Array.map InstanceFile.Read

let private optimum (recipe: string) (instance: Instance) : float =
    let spec = instance.Spec
    let aboard (load: BruteForce.Load) = load.Aboard |> List.map (fun k -> spec.Shipments[k])
    let size = aboard >> List.sumBy _.Size
    let fromHub = List.filter (fun (load: BruteForce.Load) -> load.Lane.From = "IND")

    let transfers (loads: BruteForce.Load list) = [
        for load in loads do
            for k in aboard load do
                if k.To <> load.Lane.To then load.Lane.To
    ]

    let charging (extra: BruteForce.Load list -> float) = BruteForce.optimumWith (fun _ -> []) extra instance

    let waiting (starts: decimal list) (holds: BruteForce.Load list -> bool) =
        BruteForce.optimumWith
            (fun lane -> if lane.From = "IND" then starts else [])
            (fun loads -> if holds loads then 0.0 else infinity)
            instance

    let requiring = waiting []

    match recipe with
    | "curfew" -> waiting [ 30m ] (fromHub >> List.forall (fun load -> load.From < 22m || load.From >= 30m))
    | "fleet-size" -> requiring (fun loads -> List.sumBy (BruteForce.vehicles spec) loads <= 3)
    | "co2-cap" ->
        let miles (load: BruteForce.Load) = float (BruteForce.vehicles spec load) * float load.Lane.Distance.Value
        requiring (fun loads -> 1.6 * List.sumBy miles loads <= 270.0 * float spec.Shipments.Length)
    | "least-fill" ->
        requiring (fromHub >> List.forall (fun load -> size load >= 9_900m * decimal (BruteForce.vehicles spec load)))
    | "mean-transfers" -> requiring (fun loads -> float (transfers loads).Length <= 0.3 * float spec.Shipments.Length)
    | "dock-doors" ->
        waiting [ 19m .. 25m ] (fromHub >> List.countBy _.From >> List.forall (fun (_, count) -> count = 1))
    | "minimum-load" ->
        requiring (
            List.forall (fun load ->
                size load >= 12_000m || set [ load.Lane.From; load.Lane.To ] <> set [ "CHI"; "IND" ])
        )
    | "pallet-limit" ->
        requiring (List.forall (fun load -> (aboard load |> List.sumBy _.Conditions.Measures["pallets"]) <= 26m))
    | "hazardous-apart" ->
        requiring (List.forall (fun load -> (aboard load |> List.distinctBy _.Conditions.Tags[0]).Length = 1))
    | "transfer-penalty" -> charging (fun loads -> 40.0 * float (transfers loads).Length)
    | "hub-cost" -> charging (fun loads -> 500.0 * float (List.distinct (transfers loads)).Length)
    | "volume-commitment" ->
        requiring (fun loads ->
            (loads |> List.filter (fun l -> l.Lane.To = "CMH") |> List.sumBy size)
            >= 0.15m * (spec.Shipments |> Array.sumBy _.Size))
    | "connection-time" ->
        BruteForce.optimum (
            Validation.accept {
                spec with
                    Terminals = [|
                        for t in spec.Terminals -> { t with Conditions = { t.Conditions with TransferTime = 2m } }
                    |]
            }
        )
    | _ -> failwith $"{recipe} needs a twin here."

let recipes: obj[] seq = [
    for file in Directory.GetFiles(folder, "*.fsx") do
        if not (file.EndsWith "ten-cut.fsx") then
            [| System.IO.Path.GetFileNameWithoutExtension file |]
]

let private holds (claim: Property) =
    Check.One(Config.QuickThrowOnFailure.WithMaxTest(1).WithQuietOnSuccess true, claim)

[<Theory; MemberData(nameof recipes)>]
let ``a recipe binds, and every method agrees with the brute force on it`` (recipe: string) =
    let struct (rules, _) = Scripts.RuleScript.Load(folder + recipe + ".fsx", ignore)
    let optima = instances |> Array.map (optimum recipe)

    Assert.Contains(
        Array.zip instances optima,
        fun (instance, ruled) -> BruteForce.optimum instance < ruled - 1e-6 && ruled < infinity
    )

    for instance, optimum in Array.zip instances optima do
        let followed, cost = followsRules rules optimum instance

        holds (
            followed
            .&. same cost optimum
            .&. same (costWith (SolveOptions(Gap = 0.0, Rules = rules)) instance) optimum
        )

    let report =
        Equivalence.Check(Ten.plain, Cons.pruned, EquivalenceOptions(Rules = rules, Instances = instances))

    Assert.True(report.Holds, string report)

[<Fact>]
let ``the cut for TEN keeps the optimum, and raises the LP bound`` () =
    let tight =
        Assert.Single(
            let struct (_, formulations) = Scripts.RuleScript.Load(folder + "ten-cut.fsx", ignore) in formulations
        )

    let lpBound (formulation: Formulation) =
        instances
        |> Array.sumBy (fun instance -> Solver.LpBound(Solver.Compile(instance, formulation)).Value)

    for instance in instances do
        holds (provesOptimum (exactly tight) instance)

    Assert.True(Equivalence.Check(tight, Cons.pruned, EquivalenceOptions(Count = 30)).Holds)
    Assert.True(lpBound tight > lpBound Ten.plain + 1.0)
