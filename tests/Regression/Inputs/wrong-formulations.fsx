open PlsNetDesign
open PlsNetDesign.Modelling

/// Valid: at least ceil(load / heaviest consolidation) ... simple: a used leg needs a dispatch on its lane.
let needsDispatch =
    family "needsDispatch" (fun (m: ConsModel) -> [
        for leg in m.Network.Legs do
            leg => (m.Uses leg .<= m.Dispatches leg.Lane)
    ])

let good = Cons.pruned.Add(needsDispatch).Named("good").DeclareExact()

/// Wrong: at most one dispatch per lane.
let one =
    family "one" (fun (m: ConsModel) -> [
        for lane in m.Network.Lanes do
            lane => (m.Dispatches lane .<= 1.0)
    ])

let bad = Cons.pruned.Add(one).Named("bad")
let pairsOnly = (Cons.keeping (fun c -> c.Legs.Count <= 2)).Named("pairs")
let noSync = Cons.pruned.Drop("synchronise").Named("nosync")
let unnamed = Cons.pruned.Add(one)
