/// The empty runs of a plan: those that it states or else the cheapest, and whether the own fleet then balances.
module internal PlsNetDesign.Empties

open System.Collections.Generic

let cheapest (graph: Graph) (dispatches: PricedDispatch[]) : KeyValuePair<Lane, int>[] = [|
    if graph.Fleet.Lanes.Length > 0 then
        let flow, onLane = EmptyFlow graph.Fleet, System.Linq.Enumerable.ToLookup(dispatches, _.Lane.Index)

        for i, lane in Array.indexed graph.Fleet.Lanes do
            flow.Load(i, int64 (onLane[lane.Lane] |> Seq.sumBy _.Vehicles))

        flow.Balance()

        for i, lane in Array.indexed graph.Fleet.Lanes do
            if flow.Empties i > 0L then
                KeyValuePair(graph.Lanes[lane.Lane], int (min (flow.Empties i) (int64 System.Int32.MaxValue)))
|]

let stated (graph: Graph) (found: ResizeArray<Violation>) (runs: EmptyRun seq) : KeyValuePair<Lane, int>[] = [|
    for run in runs do
        let report (kind: ViolationKind) (message: string) =
            found.Add(Violation(kind, run.Lane, float run.Vehicles, message))

        match graph.LaneById.TryGetValue run.Lane with
        | false, _ ->
            report
                ViolationKind.UnknownLane
                $"The instance has no lane \"{run.Lane}\".{Spelling.suggest run.Lane graph.LaneById.Keys}"
        | _, lane when not lane.IsOwnFleet ->
            report
                ViolationKind.Unbalanced
                $"Empty vehicles run on {lane}, which has no empty cost and so is not the own fleet's."
        | _, lane when run.Vehicles < 0 ->
            report ViolationKind.Unbalanced $"{run.Vehicles} empty vehicles cannot run on {lane}."
        | _, lane -> KeyValuePair(lane, run.Vehicles)
|]

let checkBalance
    (graph: Graph)
    (found: ResizeArray<Violation>)
    (dispatches: PricedDispatch[])
    (empties: KeyValuePair<Lane, int>[])
    : unit =
    let runs = [
        for d in dispatches do
            if d.Lane.IsOwnFleet then d.Lane, d.Vehicles
        for run in empties do
            run.Key, decimal run.Value
        for lane, vehicles in graph.Fleet.Departed do
            graph.Lanes[lane], decimal vehicles
    ]

    for (terminal: Terminal, fleet), ends in
        runs
        |> List.collect (fun (lane, n) -> [ (lane.To, lane.Fleet), (n, 0m); (lane.From, lane.Fleet), (0m, n) ])
        |> List.groupBy fst do
        let arriving, leaving = List.sumBy (snd >> fst) ends, List.sumBy (snd >> snd) ends

        if arriving <> leaving then
            let whose = if isNull fleet then "the own fleet's vehicles" else $"the vehicles of the fleet {fleet}"

            let message =
                $"At {terminal}, {Figures.Exact arriving} of {whose} arrive and {Figures.Exact leaving} leave."

            found.Add(Violation(ViolationKind.Unbalanced, terminal.Id, float (abs (arriving - leaving)), message))
