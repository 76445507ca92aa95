/// Repeating plans, packed trucks and named fleets, alone and with the other conditions and the rules.
module PlsNetDesign.Properties.CarrierProperties

open System
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

/// Always with one kind, and by chance with the six operating conditions.
let private having (kind: OperatingConditions) (isWide: bool) (seed: int) : Instance =
    SmallConditions.add OperatingConditions.All seed isWide (SmallInstances.generate seed isWide)
    |> SmallCarriers.add kind seed
    |> triable

let private repeating = having OperatingConditions.Repeat

[<Seeded(MaxTest = 200)>]
let ``search proves the optimum of a repeating plan`` () =
    forInstances (eitherWay (repeating true)) (provesOptimum search)

[<Seeded(MaxTest = 100)>]
let ``TEN and CONS reach the same optimum on a circle`` () =
    forInstances (repeating false) (fun instance ->
        let ten = Solver.Solve(instance, exactly Ten.plain)
        let compare = if isNull ten.Restricted then same else atMost

        provesOptimum (exactly Cons.pruned) instance
        .&. compare (optimumWith Cons.unpruned instance) (ten.Cost.GetValueOrDefault infinity))

[<Seeded(MaxTest = 100)>]
let ``moving shipments by whole periods never changes the optimum`` () =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let instance, random = repeating true seed, SeededRandom(int64 seed)

        let move (k: ShipmentSpec) =
            let shift = instance.Spec.RepeatEvery.Value * decimal (random.Pick [| -40; -1; 0; 1; 3; 52 |])
            { k with Release = k.Release + shift; Due = k.Due + shift }

        let moved = instance |> edit (fun spec -> { spec with Shipments = Array.map move spec.Shipments })
        let optimum = costWith search instance
        same (costWith search moved) optimum .&. same (optimumWith Cons.pruned moved) optimum)

[<Seeded(MaxTest = 60)>]
let ``repeating never costs more than one period by itself`` () =
    forInstances (repeating true) (fun instance ->
        atMost
            (costWith search instance)
            (costWith search (instance |> edit (fun spec -> { spec with RepeatEvery = Nullable() }))))

[<Seeded(MaxTest = 40)>]
let ``a due time years away costs a repeating plan no more, and is still proved`` () =
    forInstances (repeating false) (fun instance ->
        let first = { instance.Spec.Shipments[0] with Due = 1e7m }

        let relaxed =
            instance |> edit (fun spec -> { spec with Shipments = Array.updateAt 0 first spec.Shipments })

        let result = Solver.Solve(relaxed, search)

        atMost (result.Cost.GetValueOrDefault infinity) (costWith search instance)
        .&. (result.Status = SolveStatus.Optimal || result.Status = SolveStatus.Infeasible))

/// The checker gives a shipment the first occurrence, so a model that let it wait for a later one would make invalid plans.
[<Seeded(MaxTest = 60)>]
let ``a rule cannot make freight wait a whole period`` () =
    let slow =
        rule "slow" (fun plan -> [
            for k in Seq.truncate 1 plan.Network.Shipments -> k => (plan.Delivered k .>= k.Due - 1.0<time>)
        ])

    forInstances (repeating false) (fun instance ->
        let solve (formulation: Formulation) =
            Solver.Solve(instance, SolveOptions(Formulation = formulation, Gap = 0.0, Threads = 1, Rules = [ slow ]))

        let cons, ten = solve Cons.pruned, solve Ten.plain

        Prop.label "a plan was rejected" (isNull (box cons.Rejected) && isNull (box ten.Rejected))
        .&. atMost (cons.Cost.GetValueOrDefault infinity) (ten.Cost.GetValueOrDefault infinity))

[<Seeded(MaxTest = 150)>]
let ``search and CONS prove the optimum with packed trucks and named fleets`` () =
    let make (seed: int) =
        if seed % 3 = 0 then
            having OperatingConditions.Packing true seed
        else
            having OperatingConditions.Fleets true seed
            |> SmallCarriers.add (if seed % 3 = 1 then OperatingConditions.Packing else OperatingConditions.Repeat) seed
            |> triable

    forInstances make (fun instance -> provesOptimum search instance .&. provesOptimum (exactly Cons.pruned) instance)
