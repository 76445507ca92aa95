/// What each shipment costs in a plan.
module internal PlsNetDesign.CostShares

open System
open System.Collections.Generic

/// An amount, shared in proportion to some weights, or evenly if those are all 0.
let private shared (amount: float) (weights: float[]) : float[] =
    let total = Array.sum weights

    weights
    |> Array.map (fun weight -> amount * (if total > 0.0 then weight / total else 1.0 / float weights.Length))

/// Whole cents that add up to a total: the largest remainders are rounded up.
let private inCents (total: float) (amounts: float[]) : float[] =
    let cents = amounts |> Array.map (fun amount -> floor (100.0 * amount))

    let missing =
        Math.Clamp(
            Math.Round(100.0 * Math.Round(total, 2, MidpointRounding.AwayFromZero)) - Array.sum cents,
            0.0,
            float cents.Length
        )

    for i in
        Array.init cents.Length id
        |> Array.sortBy (fun i -> cents[i] - 100.0 * amounts[i], i)
        |> Array.take (int missing) do
        cents[i] <- cents[i] + 1.0

    cents |> Array.map (fun amount -> amount / 100.0)

/// By shipment. A dispatch's charge is shared by size, empties by the shares of the own fleet's charges, and penalties and trips without freight by all the rest.
let ofShipments (plan: CheckedPlan) : float[] =
    let shipments = plan.Network.Graph.Shipments
    let charge (k: Shipment) (d: PricedDispatch) = d.Charge * float (k.Spec.Size / d.Load)

    let outsourced = HashSet plan.Outsourced

    let own (k: Shipment) =
        match plan.Itinerary k with
        | [||] -> if outsourced.Contains k then k.OutsourceCost else 0.0
        | trip -> plan.LateCharge k + (trip |> Array.sumBy (fun d -> charge k d + float (k.Handling d.Lane)))

    let inFleet (k: Shipment) = plan.Itinerary k |> Array.sumBy (fun d -> if d.Lane.IsOwnFleet then charge k d else 0.0)

    let empties =
        plan.Empties |> Seq.sumBy (fun run -> float run.Value * run.Key.Spec.Conditions.EmptyCost.Value)

    let direct = Array.map2 (+) (Array.map own shipments) (shared empties (Array.map inFleet shipments))

    let withoutFreight =
        plan.Dispatches |> Seq.sumBy (fun d -> if d.Shipments.Count = 0 then d.Cost else 0.0)

    Array.map2 (+) direct (shared (plan.Penalties + withoutFreight) direct) |> inCents plan.Cost
