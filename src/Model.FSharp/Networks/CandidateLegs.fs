namespace PlsNetDesign

/// A lane that a shipment could use, and between which times it could leave there.
[<NoComparison; NoEquality>]
type internal LaneWindow = { Lane: Lane; Opens: int64; Closes: int64 }

/// Finds the lanes that lie on any of a shipment's paths, without listing those. A few may lie only on walks with a loop.
[<Sealed>]
type internal CandidateLegs(graph: Graph) =
    let timesFrom: int64[][] = Array.zeroCreate graph.Terminals.Length
    let timesTo: int64[][] = Array.zeroCreate graph.Terminals.Length

    /// Shipments that every lane allows share their terminal's shortest times.
    let shortest (known: int64[][]) (terminal: Terminal) (k: Shipment) (search: Terminal * (Lane -> int64) -> int64[]) =
        let time (lane: Lane) = if k.Fits lane then lane.Ticks else Ticks.Endless

        if not (graph.FitsAll k) then
            search (terminal, time)
        else
            if isNull known[terminal.Index] then
                known[terminal.Index] <- search (terminal, time)

            known[terminal.Index]

    /// Bellman and Ford's algorithm: by terminal, the least cost from one, or with `backward` to it.
    let leastCosts (root: Terminal) (backward: bool) (legs: LaneWindow[]) (costs: float[]) : float[] =
        let least = Array.create graph.Terminals.Length infinity
        let mutable changed = true
        least[root.Index] <- 0.0

        while changed do
            changed <- false

            for i in 0 .. legs.Length - 1 do
                let lane = legs[i].Lane
                let near, far = if backward then lane.To.Index, lane.From.Index else lane.From.Index, lane.To.Index

                if least[near] + costs[i] < least[far] then
                    least[far] <- least[near] + costs[i]
                    changed <- true

        least

    /// In order of the terminal that they leave.
    member _.Of(k: Shipment) : LaneWindow[] =
        let earliest, latest =
            if graph.HasCalendars || graph.HasTransferTimes then
                graph.Earliest k, graph.Latest k
            else
                shortest timesFrom k.From k graph.DistancesFrom |> Array.map ((+) k.Start),
                shortest timesTo k.To k graph.Distances |> Array.map ((-) k.Deadline)

        let legs = ResizeArray()

        for terminal in graph.Terminals do
            if terminal.Index <> k.To.Index && earliest[terminal.Index] <= latest[terminal.Index] then
                for lane in graph.Out[terminal.Index] do
                    let opens, closes = lane.Times.Leave earliest[terminal.Index], k.Before(lane, latest[lane.To.Index])

                    if opens <= closes && lane.To.Index <> k.From.Index && k.Fits lane then
                        legs.Add { Lane = lane; Opens = opens; Closes = closes }

        legs.ToArray()

    /// The legs that lie on some path which is not dominated.
    member _.Undominated(k: Shipment, legs: LaneWindow[], dominance: Dominance) : LaneWindow[] =
        let costs = legs |> Array.map (fun leg -> dominance.Saving(k, leg.Lane))
        let budget = dominance.Budget k
        let before, after = leastCosts k.From false legs costs, leastCosts k.To true legs costs
        let kept = ResizeArray()

        for i in 0 .. legs.Length - 1 do
            if before[legs[i].Lane.From.Index] + costs[i] + after[legs[i].Lane.To.Index] <= budget then
                kept.Add legs[i]

        kept.ToArray()
