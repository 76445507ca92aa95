namespace PlsNetDesign

open System
open System.Collections.Generic

/// A dispatch with its names resolved and its cost worked out.
[<Sealed>]
type PricedDispatch internal (place: int, stated: Dispatch, lane: Lane, shipments: Shipment[]) =
    let depart = stated.Depart
    let load = shipments |> Array.sumBy _.Spec.Size |> Ticks.trim

    let billed =
        if isNull lane.Room then
            load
        else
            Room.BilledExactly(lane.Spec, shipments |> Array.map _.Spec)

    /// Only where whole vehicles are paid for does their stated number count.
    let run =
        if stated.Vehicles.HasValue && Pricing.paysByVehicle lane.Spec.Tariff then
            Some(decimal stated.Vehicles.Value)
        else
            None

    let charge =
        match run with
        | Some vehicles when shipments.Length = 0 && lane.IsOwnFleet ->
            float vehicles * lane.Spec.Conditions.EmptyCost.Value
        | Some vehicles -> Pricing.priceWith lane.Spec.Tariff vehicles billed
        | None -> Pricing.price lane.Spec.Tariff billed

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

    /// Whether it is pinned.
    member _.Pinned: bool = stated.Pinned

    member internal _.Stated: Dispatch = stated

    /// The vehicles that ran, where those are not the ones that its load needs.
    member internal _.VehiclesRun: System.Nullable<int> =
        if run.IsSome && run.Value <> Pricing.vehicles lane.Spec.Tariff billed then
            stated.Vehicles
        else
            System.Nullable()

    member internal _.Charge: float = charge

    member internal _.Invoice: Invoice =
        match lane.Spec.Tariff with
        | MixedFleet(vehicle, _, outsourced) when run.IsSome -> Invoice.OfMix(vehicle, run.Value, outsourced, billed)
        | PerVehicle _ -> { Invoice.Of(lane.Spec.Tariff, billed) with Vehicles = charge }
        | tariff -> Invoice.Of(tariff, billed)

    /// Its place in the plan as that was stated, from 0.
    member internal _.Place: int = place

    /// The capacity of its vehicles; 0 where the tariff counts none.
    member internal d.Space: decimal =
        Pricing.vehicleOf lane.Spec.Tariff
        |> Option.fold (fun _ vehicle -> vehicle.Capacity * d.Vehicles) 0m

    member internal _.Vehicles: decimal =
        if run.IsSome then run.Value else Pricing.vehicles lane.Spec.Tariff billed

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
