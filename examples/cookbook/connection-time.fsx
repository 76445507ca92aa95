open PlsNetDesign
open PlsNetDesign.Modelling

/// Freight stays at least two hours wherever it changes dispatch.
let connectionTime =
    rule "connectionTime" (fun plan -> [
        for k in plan.Network.Shipments do
            for terminal, arriving in plan.Network.LegsOf k |> Seq.groupBy _.Lane.To do
                if terminal <> k.To then
                    let leaving = plan.Network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.From = terminal)
                    let ready = sum arriving (fun leg -> plan.Arrives leg + 2.0<time> * plan.Uses leg)
                    (k, terminal) => (sum leaving plan.Departs .>= ready)
    ])
