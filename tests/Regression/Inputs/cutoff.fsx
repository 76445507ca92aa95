open PlsNetDesign
open PlsNetDesign.Modelling

/// Leave by 17:00 inclusive (windows exclude their end, hence the epsilon).
let cutoff =
    rule "cutoff" (fun plan -> [
        for leg in plan.Network.Legs -> leg => (plan.LeavesIn(leg, 0.0<time>, 17.0001<time>) .>= 1.0)
    ])
