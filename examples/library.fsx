// The library from F# Interactive: tests the two cuts of cuts.fsx, and measures the valid one.
#r "nuget: PlsNetDesign, 1.1.0"
#load "cuts.fsx"

open PlsNetDesign
open PlsNetDesign.Modelling

let valid = Equivalence.Check(Cuts.tight, Cons.pruned)
let invalid = Equivalence.Check(Cuts.wrong, Cons.pruned)
printfn $"{valid}\n\n{invalid}\n"

let instance = InstanceFile.Read(__SOURCE_DIRECTORY__ + "/../instances/ltl-k100-m3-1.json")
let lpBound (formulation: Formulation) : float = Solver.LpBound(Solver.Compile(instance, formulation)).Value
let before, after = lpBound Cons.pruned, lpBound Cuts.tight
printfn $"The cut raises the LP bound from %.1f{before} to %.1f{after}."

exit (if valid.Holds && not invalid.Holds && after > before then 0 else 1)
