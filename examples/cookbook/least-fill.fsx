open PlsNetDesign.Modelling

/// The vehicles of each dispatch that leaves IND are at least 45% full.
let leastFill =
    dispatchRule "leastFill" (fun d -> [
        if d.Lane.From.Id = "IND" && d.Lane.HasVehicles then
            d.Lane => (d.Load / d.Lane.Capacity .>= 0.45 * d.Vehicles)
    ])
