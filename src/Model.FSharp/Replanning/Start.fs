namespace PlsNetDesign

open System
open System.Collections.Generic

/// The plan that a solve starts from, fitted to the orders as they now stand, and the dispatches of it that must be kept.
[<Sealed>]
type internal Start(problem: Problem, stated: Plan, now: Nullable<decimal>) =
    /// How many orders or violations a note names.
    static let mostNamed = 10

    static let noPast () =
        InputException
            "A plan that repeats (repeatEvery) has no past, so --now cannot apply. Remove one of the two, or pin the dispatches to keep."

    let graph = problem.Network.Graph
    let isKnown (id: string) = graph.ShipmentById.ContainsKey id
    let hasLeft (depart: decimal) = now.HasValue && depart < now.Value
    let named = HashSet(stated.Dispatches |> Seq.collect _.Shipments |> Seq.append stated.Outsourced)

    do
        if now.HasValue && graph.Period.Repeats then
            raise (noPast ())

        if now.HasValue && abs now.Value > Limits.Instant then
            raise (InputException "--now is past the limit of 1e18. Correct it.")

    /// A trip without freight that has been run still has to be paid for.
    let fitted (d: Dispatch) : Dispatch option =
        match d.Shipments |> Seq.filter isKnown |> Seq.toArray with
        | [||] when d.Shipments.Count > 0 || not (hasLeft d.Depart) -> None
        | aboard -> Some(d.With(d.Depart, aboard))

    let plan =
        Checker.check problem (Plan(Seq.choose fitted stated.Dispatches, Seq.filter isKnown stated.Outsourced, null))

    let added = graph.Shipments |> Array.map _.Id |> Array.filter (named.Contains >> not)
    let removed = named |> Seq.filter (isKnown >> not) |> Seq.toArray

    static member NoPast: InputException = noPast ()

    /// Checked, so it lacks the new orders and may be wrong in other ways.
    member _.Plan: CheckedPlan = plan

    member _.Now: Nullable<decimal> = now

    /// The orders that it lacks.
    member _.Added: string[] = added

    /// The orders that were taken off it.
    member _.Removed: string[] = removed

    member _.HasLeft(d: PricedDispatch) : bool = hasLeft d.Depart

    member _.Keeps(d: PricedDispatch) : bool = d.Pinned || hasLeft d.Depart

    /// Whether a past or a pin narrows the problem.
    static member Narrows(stated: Plan, now: Nullable<decimal>) : bool =
        now.HasValue || stated.Dispatches |> Seq.exists _.Pinned

    /// Why no valid plan can keep the dispatches, whatever their shipments do next.
    member _.Faults: string[] =
        let kept = plan.Plan.Dispatches |> Seq.filter (fun d -> d.Pinned || hasLeft d.Depart)

        // More dispatches never mend a built-in rule, but they may mend a script's.
        let lasting = Problem(problem.Network, problem.Rules |> Array.filter (_.Form.IsAny >> not))

        [|
            for violation in (Checker.check lasting (Plan kept)).Violations do
                match violation.Kind with
                | ViolationKind.UnknownLane
                | ViolationKind.Overweight
                | ViolationKind.Closed
                | ViolationKind.OutsidePeriod
                | ViolationKind.Unbalanced
                | ViolationKind.RuleBroken ->
                    $"The dispatches that have left or are pinned cannot be kept. {violation} Correct the instance or the starting plan."
                | _ -> ()
        |]

    member _.Notes: string list = [
        if removed.Length > 0 then
            $"Taken off the starting plan, since the instance lacks them: {Figures.Few(removed, mostNamed)}."

        if stated.Dispatches |> Seq.exists (fun d -> d.Pinned && (fitted d).IsNone) then
            "A pinned dispatch is dropped, since it has no shipment of the instance."

        if
            stated.Dispatches
            |> Seq.exists (fun d -> d.Shipments.Count = 0 && not d.Pinned && (fitted d).IsNone)
        then
            "The starting plan's trips without freight are dropped, since they have not left."

        if not (isNull stated.Tours) then
            "The starting plan's tours are not kept: --tours makes new ones."
    ]

    /// What is wrong with it, other than that it lacks the new orders.
    member _.Warnings: string list =
        let isNew = HashSet(added).Contains

        let faults =
            plan.Violations
            |> Seq.filter (fun v -> not (v.Kind = ViolationKind.Undelivered && isNew v.Subject))
            |> Seq.toList

        [
            for violation in List.truncate mostNamed faults do
                $"The starting plan is not valid: {violation}"

            if faults.Length > mostNamed then
                $"The starting plan has {Figures.Count(float (faults.Length - mostNamed))} more violations, which plsnet check lists."
        ]
