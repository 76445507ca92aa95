open PlsNetDesign
open PlsNetDesign.Modelling

/// At most one dispatch leaves IND in each hour.
let dockDoors =
    rule "dockDoors" (fun plan -> [
        let lanes = plan.Network.LanesOut(plan.Network.Terminal "IND")

        for from, until in plan.Network.Periods(0.0<time>, 1.0<time>) do
            from => (sum lanes (fun lane -> plan.DispatchesIn(lane, from, until)) .<= 1.0)
    ])
