open PlsNetDesign.Modelling

/// Hazardous goods never share a dispatch with food.
let hazardousApart =
    dispatchRule "hazardousApart" (fun d -> [
        let tagged (tag: string) = d.Legs |> Seq.filter (fun leg -> leg.Shipment.Has tag)

        for a, b in Seq.allPairs (tagged "hazardous") (tagged "food") do
            if a <> b then
                (a, b.Shipment) => (d.Carries a + d.Carries b .<= 1.0)
    ])
