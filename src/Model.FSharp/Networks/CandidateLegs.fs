namespace PlsNetDesign

/// A lane that a shipment could use, and between which times it could leave there.
[<NoComparison; NoEquality>]
type internal LaneWindow = { Lane: Lane; Opens: int64; Closes: int64 }

/// Finds the lanes that lie on any of a shipment's paths, without listing those. A few may lie only on walks with a loop.
[<Sealed>]
type internal CandidateLegs(graph: Graph) =
    let timesFrom: int64[][] = Array.zeroCreate graph.Terminals.Length
    let timesTo: int64[][] = Array.zeroCreate graph.Terminals.Length

    /// What one tick more of load adds to a lane's charge, at least.
    let flattest: float[] =
        graph.Lanes
        |> Array.map (fun lane ->
            if lane.Spec.Tariff.IsHarmonic || lane.Spec.Tariff.IsPiecewise then
                (Curves.compile lane.Spec.Tariff 1L).FlattestRate
            else
                0.0)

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

    /// If no tariff falls, leaving a path saves at least its handling and its load at the flattest rates.
    /// So a leg is never needed if every path through it costs more by that measure than going alone.
    member _.Undominated(k: Shipment, legs: LaneWindow[], alone: float) : LaneWindow[] =
        let costs =
            legs
            |> Array.map (fun leg ->
                flattest[leg.Lane.Index] * float (k.LeastLoadOn leg.Lane) + float (k.Handling leg.Lane))

        let before, after = leastCosts k.From false legs costs, leastCosts k.To true legs costs
        let kept = ResizeArray()

        for i in 0 .. legs.Length - 1 do
            if before[legs[i].Lane.From.Index] + costs[i] + after[legs[i].Lane.To.Index] <= alone * (1.0 + 1e-9) then
                kept.Add legs[i]

        kept.ToArray()
