open PlsNetDesign
open PlsNetDesign.Modelling

/// A dispatch that runs between CHI and IND carries at least 12,000 lb.
let minimumLoad =
    dispatchRule "minimumLoad" (fun d -> [
        if d.Lane.Id = "CHI>IND" || d.Lane.Id = "IND>CHI" then
            d.Lane => (d.Load .>= 12_000.0<load>)
    ])
