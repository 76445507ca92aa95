open PlsNetDesign
open PlsNetDesign.Modelling

/// A terminal costs 500 if any freight changes dispatch there.
let hubs =
    penalty "hubs" (fun plan -> [
        for leg in plan.Network.Legs do
            if leg.Lane.To <> leg.Shipment.To then
                leg.Lane.To, 500.0<money> * plan.Uses leg
    ])
