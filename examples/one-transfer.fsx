open PlsNetDesign.Modelling

/// Every shipment changes dispatch at most once.
let oneTransfer =
    rule "oneTransfer" (fun plan -> [
        for shipment in plan.Network.Shipments do
            shipment => (sum (plan.Network.LegsOf shipment) plan.Uses .<= 2.0)
    ])
