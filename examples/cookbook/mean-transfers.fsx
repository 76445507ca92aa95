open PlsNetDesign.Modelling

/// On average, a shipment changes dispatch at most 0.3 times.
let meanTransfers =
    rule "meanTransfers" (fun plan ->
        let changes = plan.Network.Legs |> Seq.filter (fun leg -> leg.Lane.To <> leg.Shipment.To)
        [ "all" => (sum changes plan.Uses / float plan.Network.Shipments.Count .<= 0.3) ])
