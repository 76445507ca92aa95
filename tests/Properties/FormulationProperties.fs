module PlsNetDesign.Properties.FormulationProperties

open Xunit
open FsCheck
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

[<Seeded(MaxTest = 200)>]
let ``CONS equals brute force`` () = forInstances wide (provesOptimum (exactly Cons.unpruned))

[<Seeded(MaxTest = 200)>]
let ``pruning never removes every optimal solution`` () = forInstances wide (provesOptimum (exactly Cons.pruned))

[<Seeded>]
let ``TEN equals CONS and brute force on a grid with subadditive tariffs`` () =
    forInstances regular (fun instance ->
        provesOptimum (exactly Ten.plain) instance
        .&. same (optimumWith Ten.plain instance) (optimumWith Cons.pruned instance))

[<Seeded>]
let ``otherwise TEN is at least CONS, and claims no bound that is false`` () =
    forInstances wide (fun instance ->
        let ten, optimum =
            Solver.Solve(instance, exactly (Ten.withPeriod 1m false)), optimumWith Cons.pruned instance

        atMost optimum (ten.Cost.GetValueOrDefault infinity)
        .&. atMost (ten.Bound.GetValueOrDefault 0.0) optimum
        .&. (ten.Status <> SolveStatus.Infeasible || optimum = infinity))

[<Seeded(MaxTest = 60)>]
let ``the inequalities (12) keep TEN's optimum`` () =
    forInstances wide (fun instance ->
        same (optimumWith (Ten.withPeriod 1m true) instance) (optimumWith (Ten.withPeriod 1m false) instance))

/// Runs the property that CONS passes on a sabotaged formulation, and returns the first and the shrunk counterexample.
let private counterexample (sabotaged: Formulation) : Instance * Instance =
    let found = ref None

    let runner =
        { new IRunner with
            member _.OnStartFixture _ = ()
            member _.OnArguments(_, _, _) = ()
            member _.OnShrink(_, _) = ()

            member _.OnFinished(_, result) =
                match result with
                | TestResult.Failed(_, [ :? Case as first ], [ :? Case as shrunk ], Outcome.Failed _, _, _, _) ->
                    found.Value <- Some(first.Instance, shrunk.Instance)
                | _ -> ()
        }

    let config = Config.Quick.WithMaxTest(2000).WithReplay(2024UL, 163UL).WithRunner(runner)
    Check.One(config, forInstances regular (provesOptimum (exactly sabotaged)))
    Assert.True(found.Value.IsSome, "The sabotage went unnoticed.")
    found.Value.Value

let private assertCaughtAndShrunk (sabotaged: Formulation<ConsModel>) (mostShipments: int) =
    let first, shrunk = counterexample (sabotaged.DeclareExact())
    let size (instance: Instance) = instance.Spec.Shipments.Length + instance.Spec.Lanes.Length
    Assert.True(size shrunk < size first)
    Assert.InRange(shrunk.Spec.Shipments.Length, 2, mostShipments)
    Assert.Equal(BruteForce.optimum shrunk, optimumWith Cons.pruned shrunk, 6)

[<Fact>]
let ``dropping (16) is caught and shrunk`` () = assertCaughtAndShrunk (Cons.pruned.Drop "synchronise") 3

[<Fact>]
let ``dropping (21) is caught and shrunk`` () = assertCaughtAndShrunk (Cons.pruned.Drop "precedence") 3

[<Fact>]
let ``pruning too eagerly is caught and shrunk`` () =
    let alone (leg: Leg) = leg.Lane.Price leg.Shipment.Size + leg.Shipment.Handling leg.Lane
    assertCaughtAndShrunk (Cons.keeping (fun c -> c.Legs.Count = 1 || c.Cost < 0.8 * Seq.sumBy alone c.Legs)) 2
