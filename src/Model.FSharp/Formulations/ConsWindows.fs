namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// Whether a leg or a consolidation leaves before a time: helper variables that CONS only gets once a rule asks.
[<Sealed>]
type internal ConsWindows
    (scope: Scope, times: ConsTimes, margin: ConsMargin, leaves: Leg -> Expr<step>, chosen: Consolidation -> Expr<1>) =
    let known = Dictionary<obj, Expr<1>>()

    let helper (subject: obj) (time: int64) (domain: Domain) (rows: Expr<1> -> Relation list) : Expr<1> =
        let key = subject, scope.Network.Clock.Time time

        if not (known.ContainsKey key) then
            known[key] <- Expr(scope.Column("leavesBefore", key, 1.0, domain))
            rows known[key] |> List.iteri (fun i relation -> scope.Helpers.Add((key, i + 1) => relation))

        known[key]

    let legBefore (plan: Decisions) (leg: Leg) (time: int64) : Expr<1> =
        if time <= leg.Opens then
            constant 0.0
        elif time > leg.Closes then
            plan.Uses leg
        else
            helper leg time Domain.Integer (fun before -> [
                let after = plan.Uses leg - before
                after .>= 0.0
                leaves leg .>= times.Duration leg.Opens * before + times.Duration time * after
                leaves leg + margin.If before .<= times.Duration time * before + times.Duration leg.Closes * after
            ])

    let consolidationBefore (plan: Decisions) (c: Consolidation) (time: int64) : Expr<1> =
        // In a repeating plan, the members count their times from different laps.
        let alike = if scope.Network.Period.Repeats then c.Members[..0] else c.Members

        if alike |> Array.exists (fun leg -> time <= leg.Opens) then
            constant 0.0
        elif alike |> Array.exists (fun leg -> time > leg.Closes) then
            chosen c
        else
            let first = legBefore plan c.Members[0] time

            helper c time Domain.Whole (fun both -> [
                both .<= chosen c
                both .<= first
                both .>= chosen c + first - 1.0
            ])

    /// Adds up over the occurrences of a window that could hold a leg's departure.
    let within (leg: Leg) (window: TimeWindow) (before: int64 -> Expr<1>) : Expr<1> =
        let period = window.Period

        sum [ period.LapsUntil(window.Until, leg.Opens) .. period.LapOf(leg.Closes - window.From) ] (fun lap ->
            before (window.Until + period.Span lap) - before (window.From + period.Span lap))

    member _.LeavesIn(plan: Decisions, leg: Leg, window: TimeWindow) : Expr<1> = within leg window (legBefore plan leg)

    member _.LeavesIn(plan: Decisions, c: Consolidation, window: TimeWindow) : Expr<1> =
        within c.Members[0] window (consolidationBefore plan c)
