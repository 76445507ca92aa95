namespace PlsNetDesign

open System.Collections.Generic
open PlsNetDesign.Modelling

/// Which shipments of the remainder stand for which of the whole instance's. The open parts come first, and then the pins.
[<Sealed>]
type internal RemainderMap(start: Start, progress: Progress[]) =
    let network = start.Plan.Network
    let parts = progress |> Array.collect _.Parts
    let firstPart = progress |> Array.scan (fun first own -> first + own.Parts.Length) 0

    let gone, pins =
        start.Plan.Dispatches |> Seq.filter start.Keeps |> Seq.toArray |> Array.partition start.HasLeft

    let placeOfPin = pins |> Array.mapi (fun i pin -> pin, parts.Length + i) |> readOnlyDict

    member _.Start: Start = start

    /// By shipment of the whole instance.
    member _.Progress: Progress[] = progress

    member _.Parts: OpenPart[] = parts

    /// The pinned dispatches that have not left.
    member _.Pins: PricedDispatch[] = pins

    /// The dispatches that have left.
    member _.Gone: PricedDispatch[] = gone

    /// Those as constants.
    member val Past: Decisions =
        Decided(
            network,
            gone,
            network.Graph.Shipments |> Array.map (start.Plan.Itinerary >> Array.filter start.HasLeft),
            [||]
        )

    /// The indices in the remainder of a shipment's open parts.
    member _.PartsOf(k: Shipment) : int[] = [| firstPart[k.Index] .. firstPart[k.Index + 1] - 1 |]

    /// The index in the remainder of the shipment that stands for a pin's freight.
    member _.IndexOf(pin: PricedDispatch) : int = placeOfPin[pin]

    /// The shipments that one of the remainder's stands for.
    member _.Members(index: int) : IReadOnlyList<Shipment> =
        if index < parts.Length then
            [| parts[index].Shipment |]
        else
            pins[index - parts.Length].Shipments

    /// By terminal: the size that is sure to be transferred there, since a kept dispatch starts or ends there.
    member val SureTransfers: float<load>[] =
        let sizes = Array.zeroCreate network.Terminals.Count

        for own in progress do
            for stop in own.Stops |> Array.except [ own.Shipment.From; own.Shipment.To ] do
                sizes[stop.Index] <- sizes[stop.Index] + own.Shipment.Size

        sizes

/// The decisions of a whole plan, made up of the kept dispatches and the decisions for the remainder. A rule is stated
/// over these, so it never learns that anything was kept.
[<Sealed>]
type internal RemainderDecisions(map: RemainderMap, rest: Decisions) =
    inherit Decisions(map.Past.Network)

    let whole, inner, past = map.Past.Network, rest.Network, map.Past
    let innerLane (lane: Lane) = inner.Lanes[lane.Index]
    let indicator (holds: bool) = constant (if holds then 1.0 else 0.0)

    let keptOn (leg: Leg) =
        map.Progress[leg.Shipment.Index].Kept |> Array.tryFind (fun own -> own.Dispatch.Lane = leg.Lane)

    /// The remainder's legs that stand for one of the whole instance's. A dispatch that has left has none.
    let innerLegs (leg: Leg) : Leg[] =
        match keptOn leg with
        | Some own when map.Start.HasLeft own.Dispatch -> [||]
        | Some own -> [| map.IndexOf own.Dispatch |]
        | None -> map.PartsOf leg.Shipment
        |> Array.choose (fun index -> inner.FindLeg(inner.Shipments[index], innerLane leg.Lane))

    let onLeg (leg: Leg) (ifKept: Passage -> Expr<'U>) (otherwise: Leg -> Expr<'U>) : Expr<'U> =
        match keptOn leg with
        | Some own -> ifKept own
        | None -> sum (innerLegs leg) otherwise

    let time (value: decimal) = constant (float value * 1.0<time>)

    let innerRow (row: DispatchRow) : DispatchRow =
        let terms = [|
            for leg, coefficient in row.Terms do
                for own in innerLegs leg -> own, coefficient
        |]

        {
            row with
                Terms = [| for leg, alike in Array.groupBy fst terms -> struct (leg, Array.sumBy snd alike) |]
        }

    let takesPart (index: int) (lanes: Lane[]) : Expr<1> =
        let wanted = Array.map innerLane lanes
        sum (inner.PathsOf inner.Shipments[index] |> Seq.filter (fun path -> path.LaneArray = wanted)) rest.Takes

    interface IUsesLegs with
        member _.Uses leg = onLeg leg (fun _ -> constant 1.0) rest.Uses
        member _.Outsourced k = sum (map.PartsOf k) (fun index -> rest.Outsourced inner.Shipments[index])

    interface ISumsLoads with
        member _.SumsLoads = true
        member _.Load lane = past.Load lane + rest.Load(innerLane lane)
        member _.LoadIn(lane, from, until) = past.LoadIn(lane, from, until) + rest.LoadIn(innerLane lane, from, until)

        member _.Transferred terminal =
            rest.Transferred inner.Terminals[terminal.Index] + map.SureTransfers[terminal.Index]

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn =
            DispatchRows.over rest (fun lane -> Array.map innerRow (rowsOn whole.Lanes[lane.Index]))
            |> Seq.append (DispatchRows.over past rowsOn)

    override _.Takes path =
        let own = map.Progress[path.Shipment.Index]

        match map.PartsOf path.Shipment with
        | [| index |] when own.Kept.Length = 0 -> takesPart index path.LaneArray
        | _ when not (own.Follows path.LaneArray) -> constant 0.0
        | [||] -> constant 1.0
        | [| index |] -> takesPart index (own.Parts[0].Within path.LaneArray).Value
        | _ ->
            raise (
                InputException
                    $"A rule asks which path {path.Shipment} takes, but a pin lies in the middle of its way. Pin the dispatches before that one too, or state the rule with Uses."
            )

    override _.Departs leg = onLeg leg (_.Depart >> time) rest.Departs
    override _.Unloaded leg = onLeg leg (_.Unloaded >> time) rest.Unloaded

    override _.LeavesIn(leg, from, until) =
        onLeg leg (fun own -> indicator (Decided.LeavesWithin(whole, own.Dispatch, from, until))) (fun own ->
            rest.LeavesIn(own, from, until))

    override _.Together(first, second) =
        past.Together(first, second)
        + sum (Array.allPairs (innerLegs first) (innerLegs second)) rest.Together

    override _.Empties lane = rest.Empties(innerLane lane)
    override _.Dispatches lane = past.Dispatches lane + rest.Dispatches(innerLane lane)
    override _.Vehicles lane = past.Vehicles lane + rest.Vehicles(innerLane lane)

    override _.DispatchesIn(lane, from, until) =
        past.DispatchesIn(lane, from, until) + rest.DispatchesIn(innerLane lane, from, until)

    override _.VehiclesIn(lane, from, until) =
        past.VehiclesIn(lane, from, until) + rest.VehiclesIn(innerLane lane, from, until)
