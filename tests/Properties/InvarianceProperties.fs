// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

module PlsNetDesign.Properties.InvarianceProperties

open System
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

let private optimum = optimumWith Cons.pruned

let private withShipments (change: ShipmentSpec -> ShipmentSpec) =
    edit (fun spec -> { spec with Shipments = Array.map change spec.Shipments })

let private withLanes (change: LaneSpec -> LaneSpec) =
    edit (fun spec -> { spec with Lanes = Array.map change spec.Lanes })

/// The tariff with its charges, and the loads at which they apply, multiplied.
let rec private rescale (money: float) (size: decimal) (tariff: Tariff) : Tariff =
    let vehicle (v: Vehicle) = { Capacity = v.Capacity * size; TruckloadCost = v.TruckloadCost * money }
    let upTo (s: Segment) = if s.UpTo.HasValue then System.Nullable(s.UpTo.Value * size) else s.UpTo

    match tariff with
    | Harmonic(v, segments) -> Harmonic(vehicle v, segments)
    | PerVehicle(v, most) -> PerVehicle(vehicle v, most)
    | MixedFleet(v, most, outsourced) -> MixedFleet(vehicle v, most, rescale money size outsourced)
    | Piecewise(segments, repeat) ->
        Piecewise([| for s in segments -> Segment(upTo s, s.Fixed * money, s.Rate * money / float size) |], repeat)
    | WeightBreaks sheet ->
        let breaks = [| for b in sheet.Breaks -> WeightBreak(b.From * size, b.Rate * money / float size) |]
        WeightBreaks { sheet with Breaks = breaks; MinimumCharge = sheet.MinimumCharge * money }

let private priced (factor: float) (lane: LaneSpec) = {
    lane with
        Tariff = rescale factor 1m lane.Tariff
        UnitCost = lane.UnitCost * factor
}

[<Seeded(MaxTest = 50)>]
let ``the optimum ignores names and order`` () =
    forInstances wide (fun instance ->
        let renamed (name: string) = string (char (int 'z' - int name[0] + int 'A'))

        let relabelled =
            instance
            |> edit (fun spec -> {
                spec with
                    Terminals = Array.rev [| for t in spec.Terminals -> { t with Id = renamed t.Id } |]
                    Lanes =
                        Array.rev [|
                            for l in spec.Lanes ->
                                { l with Id = "to " + l.Id; From = renamed l.From; To = renamed l.To }
                        |]
                    Shipments =
                        Array.rev [|
                            for k in spec.Shipments ->
                                { k with Id = "x" + k.Id; From = renamed k.From; To = renamed k.To }
                        |]
            })

        same (optimum relabelled) (optimum instance))

[<Seeded(MaxTest = 50)>]
let ``the optimum ignores a shift in time`` () =
    forInstances wide (fun instance ->
        allOf [
            for shift in [ -7.3m; 1_700_000_000_000m ] ->
                same
                    (optimum (
                        instance
                        |> withShipments (fun k -> { k with Release = k.Release + shift; Due = k.Due + shift })
                    ))
                    (optimum instance)
        ])

[<Seeded(MaxTest = 50)>]
let ``the optimum scales with cost`` () =
    forInstances wide (fun instance -> same (optimum (withLanes (priced 37.5) instance)) (37.5 * optimum instance))

[<Seeded(MaxTest = 50)>]
let ``the optimum never rises when a window widens`` () =
    forInstances wide (fun instance ->
        let widen (k: ShipmentSpec) =
            if k.Id = "S1" then { k with Release = k.Release - 1m; Due = k.Due + 1.5m } else k

        atMost (optimum (withShipments widen instance)) (optimum instance))

/// Costs from 1e-3 to 1e9 and of 0, on all lanes or on some; tiny and huge sizes and times; loads one tick past a breakpoint.
let private extreme (seed: int) : Instance =
    let random = SeededRandom(int64 seed)
    let factors = [| 0.0; 1e-4; 1.0; 1e4; 3e7 |]
    let common = if random.Chance 0.5 then [| random.Pick factors |] else factors
    let size, time = random.Pick [| 0.00001m; 0.1m; 1m; 1e6m |], random.Pick [| 0.0001m; 1m; 3600m; 1e9m |]
    let zero = random.Pick [| 0m; 1_700_000_000m |]
    let nudge () = if random.Chance 0.15 then 0.000001m else 0m

    wide seed
    |> withLanes (fun lane ->
        let lane = priced (random.Pick common) lane

        {
            lane with
                Tariff = rescale 1.0 size lane.Tariff
                UnitCost = lane.UnitCost / float size
                Time = lane.Time * time
        })
    |> withShipments (fun k -> {
        k with
            Size = k.Size * size + nudge ()
            Release = zero + k.Release * time + nudge ()
            Due = zero + k.Due * time
    })

/// Ordinary values with a few far from the rest: due times, releases, travel times and charges.
let private mixed (seed: int) : Instance =
    let random = SeededRandom(int64 seed)
    let far () = random.Pick [| 1e6m; 1e9m; 1e11m |]
    let rarely (change: 'T -> 'T) (value: 'T) = if random.Chance 0.12 then change value else value
    let later (k: ShipmentSpec) (by: decimal) = { k with Release = k.Release + by; Due = k.Due + by }

    wide seed
    |> withLanes (
        rarely (priced (random.Pick [| 1e-6; 1e7; 1e13 |]))
        >> rarely (fun lane -> { lane with Time = lane.Time + 0.000001m })
    )
    |> withShipments (rarely (fun k -> { k with Due = k.Due + far () }) >> rarely (fun k -> later k (far ())))

[<Seeded(MaxTest = 250)>]
let ``with mixed magnitudes, CONS and search still prove one optimum`` () =
    forInstances mixed (fun instance -> provesOptimum (exactly Cons.pruned) instance .&. provesOptimum search instance)

[<Seeded(MaxTest = 100)>]
let ``so does search under a rule`` () =
    let apart = BuiltInRules.keepApart.With [| [| "S1"; "S2" |] |]
    forInstances (mixed >> edit (fun spec -> { spec with Rules = [| apart |] })) (provesOptimum search)

[<Seeded(MaxTest = 50)>]
let ``the optimum ignores whether twenty minutes are a third of an hour or a unit of their own`` () =
    forInstances regular (fun instance ->
        let third (time: decimal) = Clock.Cut(time / 3m)

        let inHours =
            instance
            |> withLanes (fun lane -> { lane with Time = third lane.Time })
            |> withShipments (fun k -> { k with Release = third k.Release; Due = third k.Due })

        allOf [
            for method in [ search; exactly Cons.pruned; exactly Ten.plain ] ->
                same (costWith method inHours) (optimum instance)
        ])

[<Seeded(MaxTest = 150)>]
let ``long decimals never get a false bound, or a false claim of optimality`` () =
    let sevenths =
        wide
        >> withLanes (fun lane -> { lane with Time = Decimal.Floor(lane.Time * 1e9m / 7m) / 1e9m })
        >> withShipments (fun k -> {
            k with
                Size = Decimal.Floor(k.Size * 4e9m / 3m) / 1e9m
                Release = k.Release / 7m
                Due = k.Due / 7m + 1e-12m
        })

    forInstances sevenths (fun instance ->
        let result, optimum = Solver.Solve(instance, search), BruteForce.optimum instance

        atMost (result.Bound.GetValueOrDefault 0.0) optimum
        .&. (result.Status <> SolveStatus.Infeasible || optimum = infinity))

/// A solver's tolerance may cost the proof of optimality here, but never the truth.
let private isHonest (options: SolveOptions) (instance: Instance) =
    let result, optimum = Solver.Solve(instance, options), BruteForce.optimum instance

    allOf [
        atMost (result.Bound.GetValueOrDefault 0.0) optimum
        atMost optimum (result.Cost.GetValueOrDefault infinity)
        FsCheck.FSharp.Prop.label $"{result}" (result.Cost.HasValue = (optimum < infinity))
    ]

[<Seeded(MaxTest = 300)>]
let ``CONS stays honest at numerical extremes`` () = forInstances extreme (isHonest (exactly Cons.pruned))

[<Seeded(MaxTest = 300)>]
let ``search stays honest at numerical extremes`` () =
    forInstances extreme (isHonest (SolveOptions(Gap = 0.0, Threads = 1, Iterations = 20_000L)))
