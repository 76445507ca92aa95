namespace PlsNetDesign.Modelling

open PlsNetDesign

/// The lap in which each leg of a repeating plan leaves. Shipments share a dispatch if their phases are equal, whatever
/// their laps. A leg whose window lies within one lap needs no variable.
[<Sealed>]
type internal ConsLaps(scope: Scope, times: ConsTimes) =
    let period = scope.Network.Period
    let lapsOf (leg: Leg) = [ period.LapOf leg.Opens .. period.LapOf leg.Closes ]

    let inLap =
        scope.Binaries(
            "inLap",
            [
                for leg in scope.Network.Legs do
                    if (lapsOf leg).Length > 1 then
                        for lap in lapsOf leg -> leg, lap
            ]
        )

    /// The laps that a leg can choose among, each with whether it leaves then. Empty if it has no choice.
    member _.Choices(leg: Leg) : (int * Expr<1>) list =
        match lapsOf leg with
        | [ _ ] -> []
        | laps -> [ for lap in laps -> lap, inLap[(leg, lap)] ]

    /// When the leg's lap starts, or 0 if it is not used.
    member laps.Start(plan: Decisions, leg: Leg) : Expr<step> =
        match laps.Choices leg with
        | [] -> times.Duration(period.StartOf leg.Opens) * plan.Uses leg
        | choices -> sum choices (fun (lap, isChosen) -> times.Duration(period.Span lap) * isChosen)

    /// The lap of a leg that a solution uses.
    member laps.In(values: Values, leg: Leg) : int =
        laps.Choices leg
        |> List.tryFind (snd >> values.IsOne)
        |> Option.fold (fun _ (lap, _) -> lap) (period.LapOf leg.Opens)
