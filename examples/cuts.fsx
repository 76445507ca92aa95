open PlsNetDesign
open PlsNetDesign.Modelling

/// When the last window of a shipment's chosen consolidation opens.
let opening (m: ConsModel) (leg: Leg) : Expr<step> =
    sum (m.Holding leg) (fun c -> (c.Legs |> Seq.map m.Earliest |> Seq.max) * m.Chosen c)

/// When the first of those windows closes.
let closing (m: ConsModel) (leg: Leg) : Expr<step> =
    sum (m.Holding leg) (fun c -> (c.Legs |> Seq.map m.Latest |> Seq.min) * m.Chosen c)

/// Valid: a shipment leaves while the windows of all its companions are open.
let sharedWindow =
    family "sharedWindow" (fun (m: ConsModel) -> [
        for leg in m.Network.Legs do
            (leg, "opens") => (m.Leaves leg .>= opening m leg)
            (leg, "closes") => (m.Leaves leg .<= closing m leg)
    ])

/// Wrong on purpose: it forgets that a companion may have been held up on an earlier lane.
let leavePromptly =
    family "leavePromptly" (fun (m: ConsModel) -> [
        for leg in m.Network.Legs do
            leg => (m.Leaves leg .<= opening m leg)
    ])

let tight = Cons.pruned.Add(sharedWindow).Named("tight").DeclareExact()
let wrong = Cons.pruned.Add(leavePromptly).Named("wrong")
