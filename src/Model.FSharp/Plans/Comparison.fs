namespace PlsNetDesign

/// A lane's dispatches and their cost, in one plan and in another.
[<NoComparison>]
type internal LaneChange = {
    /// As the first plan's network has it, unless that lacks it.
    Lane: Lane
    Dispatches: int
    NewDispatches: int
    Cost: float
    NewCost: float
} with

    member lane.Change: float = lane.NewCost - lane.Cost

/// What can differ for a shipment, the weightiest first.
type internal ShipmentChange =
    | Added = 0
    | Removed = 1
    | Path = 2
    | Companions = 3
    | Time = 4

/// What changed from one plan to another, and where the money went. Lanes and shipments are matched by their ids, so each
/// plan may have an instance of its own.
[<Sealed>]
type internal Comparison(before: CheckedPlan, after: CheckedPlan) =
    let byLane (plan: CheckedPlan) = System.Linq.Enumerable.ToLookup(plan.Dispatches, _.Lane.Id)
    let was, now = byLane before, byLane after
    let first, second = before.Network.Graph, after.Network.Graph

    /// Tables count time from their first date, which two instances need not share.
    let departure (plan: CheckedPlan) (d: PricedDispatch) =
        let date = Calendar.toDate plan.Network.Instance.Spec d.Depart

        if date.HasValue && not plan.Network.Period.Repeats then
            decimal date.Value.Ticks
        else
            d.Depart

    let companions (_: CheckedPlan) (d: PricedDispatch) = d.Shipments |> Seq.map _.Id |> Set.ofSeq

    let changeOf (k: Shipment) : ShipmentChange option =
        let differs (aspect: CheckedPlan -> PricedDispatch -> 'T) =
            Array.map (aspect before) (before.Itinerary first.ShipmentById[k.Id])
            <> Array.map (aspect after) (after.Itinerary second.ShipmentById[k.Id])

        if not (first.ShipmentById.ContainsKey k.Id) then Some ShipmentChange.Added
        elif not (second.ShipmentById.ContainsKey k.Id) then Some ShipmentChange.Removed
        elif differs (fun _ d -> d.Lane.Id) then Some ShipmentChange.Path
        elif differs companions then Some ShipmentChange.Companions
        elif differs departure then Some ShipmentChange.Time
        else None

    let shipments = Array.append first.Shipments second.Shipments |> Array.distinctBy _.Id

    /// The lanes whose cost or number of dispatches differs, the largest change first.
    member val Lanes: LaneChange[] =
        Seq.append first.Lanes second.Lanes
        |> Seq.distinctBy _.Id
        |> Seq.map (fun lane -> {
            Lane = lane
            Dispatches = Seq.length was[lane.Id]
            NewDispatches = Seq.length now[lane.Id]
            Cost = was[lane.Id] |> Seq.sumBy _.Cost
            NewCost = now[lane.Id] |> Seq.sumBy _.Cost
        })
        |> Seq.filter (fun lane -> lane.Dispatches <> lane.NewDispatches || abs lane.Change > 1e-9 * lane.Cost)
        |> Seq.sortBy (fun lane -> -abs lane.Change)
        |> Seq.toArray

    /// Each changed shipment, with the weightiest of its changes.
    member val Shipments: struct (Shipment * ShipmentChange)[] =
        shipments |> Array.choose (fun k -> changeOf k |> Option.map (fun change -> struct (k, change)))

    member this.Unchanged: int = shipments.Length - this.Shipments.Length
