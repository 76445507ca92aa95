open PlsNetDesign.Modelling

/// A loaded truck emits 1.6 kg of CO2 a mile, and an empty one 1.2. Our trucks may emit 270 kg for each shipment.
let co2Cap =
    rule "co2Cap" (fun plan ->
        let emitted =
            sum plan.Network.Lanes (fun lane -> lane.Distance * (1.6 * plan.Vehicles lane + 1.2 * plan.Empties lane))

        [ "all" => (emitted .<= 270.0 * float plan.Network.Shipments.Count) ])
