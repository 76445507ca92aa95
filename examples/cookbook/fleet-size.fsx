open PlsNetDesign.Modelling

/// At most three vehicles run for every four shipments.
let fleetSize =
    rule "fleetSize" (fun plan -> [
        "all" => (sum plan.Network.Lanes plan.Vehicles .<= 0.75 * float plan.Network.Shipments.Count)
    ])
