/// Tells where a plan relies on spreading a shipment over several vehicles of its dispatch.
module internal PlsNetDesign.Packing

open System.Collections.Generic

/// The placements that are tried for one dispatch before it counts as one that does not pack.
[<Literal>]
let private Effort = 20_000

/// Depth first, the largest shipment first. Of the empty vehicles, only one is tried.
let private packs (d: PricedDispatch) (capacity: int64) : bool =
    let items = d.Shipments |> Seq.sortByDescending (fun k -> k.LoadOn d.Lane) |> Seq.toArray
    let vehicles = Array.init (int (min d.Vehicles (decimal items.Length))) (fun _ -> Stack<Shipment>())
    let chosen = Array.create items.Length -1
    let mutable next = 0
    let mutable effort = Effort + items.Length * vehicles.Length

    while next >= 0 && next < items.Length && effort > 0 do
        let tried = chosen[next]
        if tried >= 0 then vehicles[tried].Pop() |> ignore
        effort <- effort - 1

        if tried + 1 = vehicles.Length || (tried >= 0 && vehicles[tried].Count = 0) then
            chosen[next] <- -1
            next <- next - 1
        else
            chosen[next] <- tried + 1
            vehicles[tried + 1].Push items[next]

            if Loads.billed d.Lane vehicles[tried + 1] <= capacity then
                next <- next + 1

    next = items.Length

/// The dispatches, billed per vehicle, for which no way was found to put each shipment whole on one of their vehicles.
let unpacked (plan: CheckedPlan) : PricedDispatch[] =
    plan.Dispatches
    |> Seq.filter (fun d ->
        match d.Lane.Spec.Tariff with
        | PerVehicle(vehicle, _) -> d.Vehicles > 1m && not (packs d (Ticks.down vehicle.Capacity))
        | _ -> false)
    |> Seq.toArray
