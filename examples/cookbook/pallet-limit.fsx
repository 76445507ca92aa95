open PlsNetDesign.Modelling

/// No dispatch holds more than 26 pallets.
let palletLimit = dispatchRule "palletLimit" (fun d -> [ d.Lane => (d.Total "pallets" .<= 26.0) ])
