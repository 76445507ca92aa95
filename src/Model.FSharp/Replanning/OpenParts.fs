namespace PlsNetDesign

open System
open System.Collections.Generic

/// A part of a shipment's way that is still to be planned: before its kept dispatches, between two of them, or after all.
[<NoComparison; NoEquality>]
type internal OpenPart = {
    Shipment: Shipment
    /// How many of the shipment's kept dispatches come before it.
    After: int
    From: Terminal
    To: Terminal
    Ready: decimal
    /// The pinned dispatch that it must reach; None if it ends at the destination.
    Meets: Passage option
} with

    /// Its lanes in a whole path; None if that does not pass both its ends in order.
    member part.Within(path: Lane[]) : Lane[] option =
        match
            path |> Array.tryFindIndex (fun lane -> lane.From = part.From),
            path |> Array.tryFindIndex (fun lane -> lane.To = part.To)
        with
        | Some first, Some last when first <= last -> Some path[first..last]
        | _ -> None

/// What the kept dispatches leave of one shipment.
[<NoComparison; NoEquality>]
type internal Progress = {
    Shipment: Shipment
    /// Its kept dispatches, in order.
    Kept: Passage[]
    Parts: OpenPart[]
    /// Why those dispatches rule out every way to deliver it, with the remedy.
    Fault: string option
} with

    /// Whether a whole path takes the lanes of its kept dispatches, and has a way for each open part.
    member own.Follows(path: Lane[]) : bool =
        own.Kept |> Array.forall (fun kept -> Array.contains kept.Dispatch.Lane path)
        && own.Parts |> Array.forall (fun part -> (part.Within path).IsSome)

    /// The terminals that it is sure to pass.
    member own.Stops: Terminal[] =
        Array.distinct [|
            own.Shipment.From
            for kept in own.Kept do
                kept.Dispatch.Lane.From
                kept.Dispatch.Lane.To
            own.Shipment.To
        |]

module internal OpenParts =
    let private ready (kept: Passage) : decimal = kept.Unloaded + kept.Dispatch.Lane.To.Spec.Conditions.TransferTime

    /// Such as "S1 left on A>B at 16".
    let private aboard (start: Start) (k: Shipment) (kept: Passage) : string =
        let d = kept.Dispatch
        let verb = if start.HasLeft d then "left on" else "is pinned to"
        $"{k} {verb} {d.Lane} at {start.Plan.Network.Graph.Show(d.Lane.From, d.Depart)}"

    let private remedy (start: Start) (own: Passage[]) (first: string) : string =
        let unpin =
            if own |> Array.exists (_.Dispatch >> start.HasLeft >> not) then
                ", remove the pin"
            else
                ""

        $"{first}{unpin}, or leave it out with --skip-impossible."

    let private allowLate = "Allow it to be late with max_late (maxLate in JSON)"

    /// Why no path is left for a part.
    let whyStranded (start: Start) (own: Progress) (part: OpenPart) : string =
        let network, k = start.Plan.Network, own.Shipment
        let show (terminal: Terminal) (time: decimal) = network.Graph.Show(terminal, time)
        let paths = if isNull (network.OwnPaths k) then "no path" else "no path that it may take"
        let from = $"{paths} from {part.From} at {show part.From part.Ready}"

        match part.Meets, Array.tryLast own.Kept with
        | Some pin, _ ->
            $"{aboard start k pin}, but {from} gets it there in time. "
            + remedy start own.Kept "Correct the order"
        | None, last ->
            let cause = if last.IsSome then aboard start k last.Value else $"{k} has not left yet"

            $"{cause}, and {from} delivers it by {show k.To k.Spec.Deadline}. "
            + remedy start own.Kept allowLate

    let private faults (start: Start) (k: Shipment) (kept: Passage[]) (parts: OpenPart list) : string seq =
        let network = start.Plan.Network
        let show (terminal: Terminal) (time: decimal) = network.Graph.Show(terminal, time)
        let visited = HashSet [ k.From ]
        let correct = remedy start kept "Correct the order or the starting plan"

        seq {
            for i, own in Array.indexed kept do
                let lane = own.Dispatch.Lane

                let place, from =
                    if i = 0 then k.From, k.Spec.Release else kept[i - 1].Dispatch.Lane.To, ready kept[i - 1]

                if
                    place = k.To
                    || (place <> lane.From && (lane.From = k.To || not (visited.Add lane.From)))
                    || not (visited.Add lane.To)
                then
                    $"{aboard start k own}, which does not lie on its way from {k.From} to {k.To}. {correct}"
                elif place <> lane.From && start.HasLeft own.Dispatch then
                    $"{aboard start k own}, but was then at {place}. {correct}"
                elif own.Depart < from then
                    $"{aboard start k own}, but is not ready at {place} until {show place from}. {correct}"
                elif own.Dispatch.Unloaded.IsNone then
                    $"{aboard start k own}, but {lane.To} never opens again to unload it. {correct}"
                elif lane.To = k.To && own.Unloaded > k.Spec.Deadline then
                    $"{aboard start k own}, which delivers it at {show k.To own.Unloaded}, after {show k.To k.Spec.Deadline}. "
                    + remedy start kept allowLate

            let lanes = kept |> Array.map _.Dispatch.Lane

            if parts.IsEmpty && not (network.Allows(k, lanes)) then
                $"{aboard start k (Array.last kept)}, on a path that {PolicyLimits.broken network.Graph k lanes}"
        }

    let progressOf (start: Start) (k: Shipment) : Progress =
        let kept = start.Plan.Passages k |> Array.filter (_.Dispatch >> start.Keeps)

        let parts = [
            for i in 0 .. kept.Length do
                let place, from =
                    if i = 0 then k.From, k.Spec.Release else kept[i - 1].Dispatch.Lane.To, ready kept[i - 1]

                let next = Array.tryItem i kept
                let goal = if next.IsSome then next.Value.Dispatch.Lane.From else k.To

                if place <> goal then
                    {
                        Shipment = k
                        After = i
                        From = place
                        To = goal
                        Ready = max from (start.Now.GetValueOrDefault from)
                        Meets = next
                    }
        ]

        {
            Shipment = k
            Kept = kept
            Parts = Array.ofList parts
            Fault = Seq.tryHead (faults start k kept parts)
        }
