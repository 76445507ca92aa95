namespace PlsNetDesign

open System.Collections.Generic
open PlsNetDesign.Modelling

/// A plan's decisions, as constants.
[<Sealed>]
type internal Decided
    (network: Network, dispatches: PricedDispatch[], itineraries: PricedDispatch[][], empties: KeyValuePair<Lane, int>[])
    =
    inherit Decisions(network)
    let onLane = System.Linq.Enumerable.ToLookup(dispatches, _.Lane)
    let emptiesOn = System.Linq.Enumerable.ToLookup(empties, _.Key, _.Value)
    let dispatchOf (leg: Leg) = itineraries[leg.Shipment.Index] |> Array.tryFind (fun d -> d.Lane = leg.Lane)
    let indicator (holds: bool) = constant (if holds then 1.0 else 0.0)

    // A rule over paths would pass a plan unseen on a path that the list lacks.
    let unlisted =
        lazy
            if network.Listed.Truncated then
                network.Shipments
                |> Seq.tryFind (fun k -> not (network.PathsOf k |> Seq.exists (Itineraries.takes itineraries[k.Index])))
            else
                None

    let spec = network.Instance.Spec

    let onPassage (leg: Leg) (time: Passage -> decimal) : Expr<time> =
        let passages = Passage.Along(spec, leg.Shipment, itineraries[leg.Shipment.Index])

        sum (passages |> Seq.filter (fun own -> own.Dispatch.Lane = leg.Lane) |> Seq.truncate 1) (fun own ->
            constant (float (time own) * 1.0<time>))

    let leavesIn (from: float<time>) (until: float<time>) (d: PricedDispatch) =
        Decided.LeavesWithin(network, d, from, until)

    let loadOf (d: PricedDispatch) = constant (float d.Load * 1.0<load>)

    /// Whether a dispatch, or one of its repeats, leaves from one time until just before another.
    static member LeavesWithin(network: Network, d: PricedDispatch, from: float<time>, until: float<time>) : bool =
        let depart = d.Depart + Repeats.shift network.Instance.Spec d.Depart (Clock.Written from)
        Clock.Written from <= depart && depart < Clock.Written until

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn = [
            for lane in onLane do
                for row in rowsOn lane.Key do
                    for d in lane do
                        (row.Key, network.Graph.Show(d.Lane.From, d.Depart))
                        => (row.Activity((fun leg -> indicator (dispatchOf leg = Some d)), constant (float d.Vehicles))
                            .<= row.Limit)
        ]

    interface IUsesLegs with
        member _.Uses leg = indicator (dispatchOf leg).IsSome
        member _.Outsourced k = indicator (itineraries[k.Index].Length = 0)

    interface ISumsLoads with
        member _.SumsLoads = true

        member _.Load lane = sum onLane[lane] loadOf
        member _.LoadIn(lane, from, until) = sum (onLane[lane] |> Seq.filter (leavesIn from until)) loadOf

        member _.Transferred terminal =
            let arriving =
                network.LanesInto terminal |> Seq.collect (fun lane -> onLane[lane]) |> Seq.collect _.Shipments

            sum arriving (fun k -> constant (if k.To = terminal then 0.0<load> else k.Size))

    override _.Takes path =
        for k in Option.toList unlisted.Value do
            raise (
                InputException
                    $"A rule asks which path {k} takes, but it has too many to list. State the rule with Uses."
            )

        indicator (Itineraries.takes itineraries[path.Shipment.Index] path)

    override _.Departs leg = onPassage leg _.Depart
    override _.Unloaded leg = onPassage leg _.Unloaded
    override _.Together(first, second) = indicator ((dispatchOf first).IsSome && dispatchOf first = dispatchOf second)
    override _.LeavesIn(leg, from, until) = indicator (dispatchOf leg |> Option.exists (leavesIn from until))
    override _.DispatchesIn(lane, from, until) = sum onLane[lane] (leavesIn from until >> indicator)

    override _.VehiclesIn(lane, from, until) =
        sum onLane[lane] (fun d -> float d.Vehicles * indicator (leavesIn from until d))

    override _.Vehicles lane = sum onLane[lane] (fun d -> constant (float d.Vehicles))
    override _.Empties lane = constant (float (Seq.sum emptiesOn[lane]))
    override _.Dispatches lane = constant (float (Seq.length onLane[lane]))
