open PlsNetDesign.Modelling

/// The carrier that runs the lanes into CMH was promised 15% of all freight.
let commitment =
    rule "commitment" (fun plan -> [
        let lanes = plan.Network.LanesInto(plan.Network.Terminal "CMH")
        "CMH" => (sum lanes plan.Load .>= 0.15 * (plan.Network.Shipments |> Seq.sumBy _.Size))
    ])
