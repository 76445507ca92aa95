/// Checks that a plan's tours make exactly its own runs, and that each vehicle can make its moves.
module internal PlsNetDesign.TourChecks

open System.Collections.Generic

/// When the vehicle of a move on a lane may leave again.
let freeAfter (lane: Lane) (depart: decimal) : decimal = depart + lane.Spec.Time + lane.To.Spec.Conditions.TurnTime

/// The runs that no move has made yet: by the place of their dispatch, or by the lane that they run empty on.
type private Runs(graph: Graph, dispatches: PricedDispatch[], empties: KeyValuePair<Lane, int>[]) =
    let byPlace = dispatches |> Array.map (fun d -> d.Place, d) |> readOnlyDict
    let left = Dictionary<obj, decimal>()

    do
        for d in dispatches |> Array.filter _.Lane.IsOwnFleet do
            left[d] <- d.Vehicles

        for run in empties do
            left[run.Key] <- left.GetValueOrDefault run.Key + decimal run.Value

    let take (run: obj) : bool =
        let isLeft = left.GetValueOrDefault run > 0m
        if isLeft then left[run] <- left[run] - 1m
        isLeft

    /// The move's lane, or why the plan has no such run.
    member _.Take(move: TourMove) : Result<Lane, string> =
        if move.Dispatch.HasValue then
            match byPlace.TryGetValue move.Dispatch.Value with
            | true, d when Repeats.stated graph.Instance.Spec move.Depart <> d.Depart ->
                Error $"does not leave with its dispatch, which leaves at {Figures.Exact d.Depart}"
            | true, d when take d -> Ok d.Lane
            | _ -> Error $"names dispatch {move.Dispatch}, which has no own vehicle left for it"
        else
            match graph.LaneById.TryGetValue(string move.Lane) with
            | true, lane when take lane -> Ok lane
            | _ -> Error $"runs empty on {move.Lane}, where the plan has no empty vehicle left for it"

    member _.Unmade: (Lane * string) seq =
        seq {
            for KeyValue(run, count) in left do
                match run with
                | :? PricedDispatch as d when count > 0m ->
                    d.Lane, $"the dispatch on {d.Lane} at {graph.Show(d.Lane.From, d.Depart)}"
                | :? Lane as lane when count > 0m -> lane, $"an empty run on {lane}"
                | _ -> ()
        }

let private faults (graph: Graph) (tour: Tour) (moves: (Lane * decimal)[]) : string list = [
    let every = graph.Instance.Spec.RepeatEvery

    let follows (name: string) (before: Lane, left: decimal) (lane: Lane, depart: decimal) = [
        if lane.From <> before.To then
            $"{name} leaves {lane.From}, but the vehicle is at {before.To}"
        elif depart < freeAfter before left then
            $"{name} leaves {lane.From} at {Figures.Exact depart}, but the vehicle is not ready until {Figures.Exact(freeAfter before left)}"
    ]

    for i, (lane, _) in Array.indexed moves do
        if lane.Fleet <> tour.Fleet then
            $"move {i + 1} is on {lane}, a lane of another fleet"

        if i > 0 then
            yield! follows $"move {i + 1}" moves[i - 1] moves[i]

    if moves.Length = 0 then
        "it has no move"
    elif tour.Vehicles < 1 || (tour.Vehicles > 1 && not every.HasValue) then
        $"it has {tour.Vehicles} vehicles. Give 1, or in a repeating plan the periods that it takes"
    elif every.HasValue then
        let first, depart = moves[0]

        yield!
            follows
                "the first move of its next round"
                (Array.last moves)
                (first, depart + decimal tour.Vehicles * every.Value)
]

let check
    (graph: Graph)
    (found: ResizeArray<Violation>)
    (dispatches: PricedDispatch[])
    (empties: KeyValuePair<Lane, int>[])
    (tours: Tour seq)
    : unit =
    let runs = Runs(graph, dispatches, empties)

    for n, tour in Seq.indexed tours do
        let report (fault: string) =
            found.Add(Violation(ViolationKind.BrokenTour, $"tour {n + 1}", 0.0, $"In tour {n + 1}, {fault}."))

        let moves = ResizeArray()

        for i, move in Seq.indexed tour.Moves do
            match runs.Take move with
            | Ok lane -> moves.Add(lane, move.Depart)
            | Error why -> report $"move {i + 1} {why}"

        if moves.Count = tour.Moves.Count then
            faults graph tour (moves.ToArray()) |> List.iter report

    for lane, run in runs.Unmade do
        found.Add(Violation(ViolationKind.BrokenTour, lane.Id, 0.0, $"The tours lack a vehicle for {run}."))
