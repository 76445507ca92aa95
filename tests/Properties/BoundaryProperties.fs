/// Times on and just beside the ends of windows, where a tolerance could cut off the optimum or let in a wrong plan.
module PlsNetDesign.Properties.BoundaryProperties

open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

let private sharp (make: int -> Instance) (seed: int) = SmallTimes.sharpen seed (make seed)

let private bothProveOptimum (instance: Instance) =
    provesOptimum (exactly Cons.pruned) instance .&. provesOptimum search instance

[<Seeded(MaxTest = 150)>]
let ``CONS and search prove the optimum when times lie a tick apart`` () =
    forInstances (sharp anything) bothProveOptimum

[<Seeded(MaxTest = 200)>]
let ``so they do at the ends of shifts`` () = forInstances (sharp (under BuiltInRules.shiftCapacity)) bothProveOptimum

/// The rule lets nothing be delivered before a time. A dispatch may wait to arrive then, or just after a closing.
[<Seeded(MaxTest = 150)>]
let ``a lower limit on deliveries is met at the least cost, whatever the opening hours`` () =
    Prop.forAll (Arb.fromGen seeds) (fun seed ->
        let whole = SmallConditions.add OperatingConditions.Hours seed false (regular seed)
        let instance = whole |> edit (fun spec -> { spec with Shipments = spec.Shipments[..2] })
        let spec, limit = instance.Spec, decimal (SeededRandom(int64 seed).Between(3, 7))

        let appointment =
            rule "appointment" (fun plan -> [
                for k in plan.Network.Shipments -> k => (plan.Delivered k .>= float limit * 1.0<time>)
            ])

        let starts (lane: LaneSpec) = [
            if spec.Shipments |> Array.exists (fun k -> k.To = lane.To) then
                let isLateEnough (depart: decimal) =
                    BruteForce.after spec { spec.Shipments[0] with To = lane.To } lane depart >= limit

                [
                    for arrival in -1m .. limit do
                        yield! [ arrival - lane.Time; arrival - lane.Time + 0.000001m ]
                ]
                |> List.find isLateEnough
        ]

        let broken (loads: BruteForce.Load list) =
            let isEarly (load: BruteForce.Load) (k: int) =
                load.Lane.To = spec.Shipments[k].To
                && BruteForce.after spec spec.Shipments[k] load.Lane load.From < limit

            if loads |> List.exists (fun load -> List.exists (isEarly load) load.Aboard) then
                infinity
            else
                0.0

        let optimum = BruteForce.optimumWith starts broken instance
        let result = Solver.Solve(instance, SolveOptions(Gap = 0.0, Threads = 1, Rules = [ appointment ]))
        let status = if optimum < infinity then SolveStatus.Optimal else SolveStatus.Infeasible

        same (result.Cost.GetValueOrDefault infinity) optimum
        .&. Prop.label $"{result}" (result.Status = status))
