/// Checks one shipment's way through a plan.
module internal PlsNetDesign.Itineraries

open System.Collections.Generic

let takes (itinerary: PricedDispatch[]) (path: Path) : bool =
    itinerary.Length = path.LaneArray.Length
    && Array.forall2 (fun (d: PricedDispatch) lane -> d.Lane = lane) itinerary path.LaneArray

/// After a lane that takes no time, the next dispatch may leave at once, so only the terminals tell their order.
/// In a repeating plan, that holds for all dispatches.
let inOrder (period: Period) (k: Shipment) (byTime: ResizeArray<PricedDispatch>) : PricedDispatch[] =
    let itinerary = byTime.ToArray()

    for i in 0 .. itinerary.Length - 2 do
        let place = if i = 0 then k.From else itinerary[i - 1].Lane.To

        for j in i + 1 .. itinerary.Length - 1 do
            if
                itinerary[i].Lane.From <> place
                && itinerary[j].Lane.From = place
                && (period.Repeats || itinerary[j].Depart = itinerary[i].Depart)
            then
                let displaced = itinerary[i]
                itinerary[i] <- itinerary[j]
                itinerary[j] <- displaced

    itinerary

let private isAllowed (network: Network) (k: Shipment) (itinerary: PricedDispatch[]) : bool =
    if network.Instance.Commitments.IsSome then
        network.Allows(k, itinerary |> Array.map _.Lane)
        && (not k.Limits.IsPinned || itinerary[0].Depart = Repeats.stated network.Instance.Spec k.Spec.Release)
    elif k.Spec.Paths.Length > 0 then
        k.Spec.Paths
        |> Array.contains [|
            k.From.Id
            for d in itinerary do
                d.Lane.To.Id
        |]
    else
        network.Instance.Spec.PathPolicy.IsAllPaths || network.PathsOf k |> Seq.exists (takes itinerary)

let check (network: Network) (found: ResizeArray<Violation>) (k: Shipment) (itinerary: PricedDispatch[]) =
    let show (terminal: Terminal) (time: decimal) = network.Graph.Show(terminal, time)

    let report (kind: ViolationKind) (amount: decimal) (message: string) =
        found.Add(Violation(kind, k.Id, float amount, message))

    let visited = HashSet [ k.From ]
    let before = found.Count
    let mutable place, ready, waits = k.From, k.Spec.Release, false

    for own in Passage.Along(network.Instance.Spec, k, itinerary) do
        let d = own.Dispatch

        if d.Lane.From <> place then
            report
                ViolationKind.BrokenPath
                0m
                $"{k} leaves {d.Lane.From} at {show d.Lane.From own.Depart}, but is at {place}."
        elif not (visited.Add d.Lane.To) then
            report ViolationKind.BrokenPath 0m $"{k} visits {d.Lane.To} twice."
        elif own.Depart < ready then
            report
                ViolationKind.TooEarly
                (ready - own.Depart)
                $"""{k} leaves {place} at {show d.Lane.From own.Depart}, but is not {if waits then "unloaded and transferred" else "there"} until {show place ready}."""

        place <- d.Lane.To
        // A terminal that never opens again leaves the freight on the vehicle.
        if d.Unloaded.IsNone then
            report
                ViolationKind.TooLate
                0m
                $"{k} reaches {place} at {show place own.Arrive}, which never opens again to unload it."

        ready <- own.Unloaded + (if place = k.To then 0m else place.Spec.Conditions.TransferTime)
        waits <- ready > own.Arrive

    if place <> k.To then
        report ViolationKind.Undelivered 0m $"{k} ends at {place}, but is bound for {k.To}."
    elif ready > k.Spec.Deadline then
        let grace =
            if k.Spec.Deadline > k.Spec.Due then
                $" and may only be late until {show k.To k.Spec.Deadline}"
            else
                ""

        // Weekdays alone would hide that it has waited for the next period.
        let by =
            if network.Period.Repeats then
                $" That is {Figures.Exact(ready - k.Spec.Deadline)} too late."
            else
                ""

        report
            ViolationKind.TooLate
            (ready - k.Spec.Deadline)
            $"""{k} {if waits then "is unloaded" else "arrives"} at {show place ready}, but is due at {show k.To k.Spec.Due}{grace}.{by}"""
    elif found.Count = before && not (isAllowed network k itinerary) then
        let lanes = itinerary |> Array.map _.Lane.Id |> String.concat ", "

        report
            ViolationKind.PathNotAllowed
            0m
            $"{k} takes {lanes}, which {PolicyLimits.broken network.Graph k (Array.map (fun (d: PricedDispatch) -> d.Lane) itinerary)}"
