open PlsNetDesign
open PlsNetDesign.Modelling

/// Nothing leaves IND from 22:00 until 06:00.
let curfew =
    rule "curfew" (fun plan -> [
        for leg in plan.Network.LanesOut(plan.Network.Terminal "IND") |> Seq.collect plan.Network.LegsOn do
            for evening, _ in plan.Network.Periods(22.0<time>, 24.0<time>) do
                (leg, evening) => (plan.LeavesIn(leg, evening, evening + 8.0<time>) .= 0.0)
    ])
