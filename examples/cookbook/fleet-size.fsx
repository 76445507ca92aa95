open PlsNetDesign.Modelling

/// Our vehicles make at most three loaded runs for every four shipments. A lane on a carrier's rates has none of them.
///
/// A mixed-fleet tariff always takes its cheapest number of own vehicles, and no rule can change that. To let the carrier
/// take the overflow, state two lanes instead: one per vehicle, and one on the carrier's rates.
let fleetSize =
    rule "fleetSize" (fun plan ->
        let own = plan.Network.Lanes |> Seq.filter _.HasVehicles
        [ "all" => (sum own plan.Vehicles .<= 0.75 * float plan.Network.Shipments.Count) ])
