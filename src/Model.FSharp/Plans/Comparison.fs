namespace PlsNetDesign

/// A lane's dispatches and their cost, in one plan and in another.
[<NoComparison>]
type internal LaneChange = {
    Lane: Lane
    Dispatches: int
    NewDispatches: int
    Cost: float
    NewCost: float
} with

    member lane.Change: float = lane.NewCost - lane.Cost

/// What can differ for a shipment, the weightiest first.
type internal ShipmentChange =
    | Path = 0
    | Companions = 1
    | Time = 2

/// What changed from one plan to another on the same network, and where the money went.
[<Sealed>]
type internal Comparison(before: CheckedPlan, after: CheckedPlan) =
    let byLane (plan: CheckedPlan) = System.Linq.Enumerable.ToLookup(plan.Dispatches, _.Lane)
    let was, now = byLane before, byLane after

    let changeOf (k: Shipment) : ShipmentChange option =
        let differs (aspect: PricedDispatch -> 'T) =
            Array.map aspect (before.Itinerary k) <> Array.map aspect (after.Itinerary k)

        if differs _.Lane.Index then
            Some ShipmentChange.Path
        elif differs (_.Shipments >> Seq.map _.Index >> Set.ofSeq) then
            Some ShipmentChange.Companions
        elif differs _.Depart then
            Some ShipmentChange.Time
        else
            None

    /// The lanes whose cost or number of dispatches differs, the largest change first.
    member val Lanes: LaneChange[] =
        before.Network.Lanes
        |> Seq.map (fun lane -> {
            Lane = lane
            Dispatches = Seq.length was[lane]
            NewDispatches = Seq.length now[lane]
            Cost = was[lane] |> Seq.sumBy _.Cost
            NewCost = now[lane] |> Seq.sumBy _.Cost
        })
        |> Seq.filter (fun lane -> lane.Dispatches <> lane.NewDispatches || abs lane.Change > 1e-9 * lane.Cost)
        |> Seq.sortBy (fun lane -> -abs lane.Change)
        |> Seq.toArray

    /// Each changed shipment, with the weightiest of its changes.
    member val Shipments: struct (Shipment * ShipmentChange)[] =
        before.Network.Graph.Shipments
        |> Array.choose (fun k -> changeOf k |> Option.map (fun change -> struct (k, change)))
