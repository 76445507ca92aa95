open PlsNetDesign
open PlsNetDesign.Modelling

/// Each transfer costs 40.
let transfers =
    penalty "transfers" (fun plan -> [
        for leg in plan.Network.Legs do
            if leg.Lane.To <> leg.Shipment.To then
                leg, 40.0<money> * plan.Uses leg
    ])
