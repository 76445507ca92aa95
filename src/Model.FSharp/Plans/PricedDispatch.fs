namespace PlsNetDesign

open System
open System.Collections.Generic

/// A dispatch with its names resolved and its cost worked out.
[<Sealed>]
type PricedDispatch internal (place: int, lane: Lane, depart: decimal, shipments: Shipment[]) =
    let load = shipments |> Array.sumBy _.Spec.Size |> Ticks.trim

    let billed =
        if isNull lane.Room then
            load
        else
            Room.BilledExactly(lane.Spec, shipments |> Array.map _.Spec)

    let charge = Pricing.price lane.Spec.Tariff billed

    /// The lane.
    member _.Lane: Lane = lane
    /// The departure time.
    member _.Depart: decimal = depart
    /// The arrival time.
    member _.Arrive: decimal = Ticks.trim (depart + lane.Spec.Time)
    /// The shipments on board.
    member _.Shipments: IReadOnlyList<Shipment> = shipments
    /// Their total size.
    member _.Load: decimal = load
    /// The load that the tariff is charged on: their size, or the size that takes as much room as they do.
    member _.BilledLoad: decimal = billed
    /// The tariff's charge plus the shipments' unit and transfer costs; infinity if the load is not allowed.
    member val Cost: float = charge + (shipments |> Array.sumBy (fun k -> float (k.Handling lane)))

    member internal _.Charge: float = charge

    /// Its place in the plan as that was stated, from 0.
    member internal _.Place: int = place
    /// The capacity of its vehicles; 0 where the tariff counts none.
    member internal _.Space: decimal = Pricing.space lane.Spec.Tariff billed
    member internal _.Vehicles: decimal = Pricing.vehicles lane.Spec.Tariff billed

    /// When it is unloaded, unless its terminal never opens again.
    member internal d.Unloaded: decimal option =
        match lane.To.Spec.Conditions.Hours with
        | null -> Some d.Arrive
        | hours -> hours.Next d.Arrive

/// A shipment aboard a dispatch, with the times on its own line. In a repeating plan, those lie whole periods from the dispatch's.
[<Struct; NoComparison>]
type internal Passage = {
    Dispatch: PricedDispatch
    /// When the shipment is ready to leave.
    Ready: decimal
    Shift: decimal
} with

    member own.Depart: decimal = own.Dispatch.Depart + own.Shift
    member own.Arrive: decimal = own.Dispatch.Arrive + own.Shift

    /// A terminal that never opens again leaves the freight on the vehicle, and it then counts as there on arrival.
    member own.Unloaded: decimal = defaultArg own.Dispatch.Unloaded own.Dispatch.Arrive + own.Shift

    /// Along an itinerary. The shipment rides the first occurrence of each dispatch that leaves once it is ready.
    static member Along(spec: InstanceSpec, k: Shipment, itinerary: PricedDispatch[]) : Passage[] =
        let passages = Array.zeroCreate itinerary.Length
        let mutable ready = k.Spec.Release

        for i in 0 .. itinerary.Length - 1 do
            let d = itinerary[i]
            passages[i] <- { Dispatch = d; Ready = ready; Shift = Repeats.shift spec d.Depart ready }
            ready <- passages[i].Unloaded + d.Lane.To.Spec.Conditions.TransferTime

        passages
