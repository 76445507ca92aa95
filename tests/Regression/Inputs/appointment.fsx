open PlsNetDesign
open PlsNetDesign.Modelling

/// Not delivered before 6.
let appointment =
    rule "appointment" (fun plan -> [ for k in plan.Network.Shipments -> k => (plan.Delivered k .>= 6.0<time>) ])
