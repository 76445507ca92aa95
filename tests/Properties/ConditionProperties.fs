module PlsNetDesign.Properties.ConditionProperties

open System
open System.IO
open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Modelling

[<Seeded(MaxTest = 300)>]
let ``search proves the optimum under operating conditions`` () =
    forInstances (eitherWay (operating true)) (provesOptimum search)

[<Seeded(MaxTest = 200)>]
let ``so does CONS, and pruning keeps it`` () =
    forInstances (operating true) (fun instance ->
        provesOptimum (exactly Cons.unpruned) instance .&. provesOptimum (exactly Cons.pruned) instance)

[<Seeded(MaxTest = 150)>]
let ``TEN equals brute force under operating conditions, or says that it is a restriction`` () =
    forInstances (operating false) (fun instance ->
        match Solver.Solve(instance, exactly Ten.plain) with
        | ten when isNull ten.Restricted -> provesOptimum (exactly Ten.plain) instance
        | ten ->
            atMost (BruteForce.optimum instance) (ten.Cost.GetValueOrDefault infinity)
            .&. Prop.label "a restriction has a bound" (not ten.Bound.HasValue))

[<Seeded(MaxTest = 60)>]
let ``JSON and tables keep operating conditions, with dates and without`` () =
    let dated (seed: int) =
        operating true seed
        |> edit (fun spec ->
            if seed % 2 = 0 then
                spec
            else
                {
                    spec with
                        TimeZero = Nullable(DateTime(2027, 3, 3))
                        Units = { spec.Units with Time = "hour" }
                })

    forInstances dated (fun instance ->
        let folder = Directory.CreateTempSubdirectory().FullName

        try
            allOf [
                // Tables cannot hold every mixed fleet.
                let isMixed = instance.Spec.Lanes |> Array.exists _.Tariff.IsMixedFleet

                for name in (if isMixed then [ "copy.json" ] else [ "copy.json"; "copy.xlsx"; "copy" ]) do
                    InstanceFile.Write(instance, IO.Path.Combine(folder, name))
                    let copy = InstanceFile.Read(IO.Path.Combine(folder, name))

                    same (costWith search copy) (costWith search instance)
                    .&. (copy.Spec.Conditions = instance.Spec.Conditions)
                    |> Prop.label name
            ]
        finally
            Directory.Delete(folder, true))
