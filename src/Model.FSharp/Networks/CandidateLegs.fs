namespace PlsNetDesign

open System.Collections.Generic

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

    /// The least that the shipment costs by itself, on those legs or outsourced. A label counts only if it is earlier than the cheaper ones.
    member _.CostAlone(k: Shipment, legs: LaneWindow[]) : float =
        let first = Array.create graph.Terminals.Length legs.Length
        let settled = Array.create graph.Terminals.Length Ticks.Endless
        let labels, queue = ResizeArray<LaneWindow>(), PriorityQueue<int, float>()
        let mutable best, label, cost = k.OutsourceCost, 0, 0.0

        for i in legs.Length - 1 .. -1 .. 0 do
            first[legs[i].Lane.From.Index] <- i

        queue.Enqueue(-1, 0.0)

        while queue.TryDequeue(&label, &cost) && cost < best do
            let at, ready =
                if label < 0 then
                    k.From.Index, k.Start
                else
                    labels[label].Lane.To.Index, k.After(labels[label].Lane, labels[label].Opens)

            let mutable i = if ready < settled[at] then first[at] else legs.Length
            settled[at] <- min settled[at] ready

            while i < legs.Length && legs[i].Lane.From.Index = at do
                let lane = legs[i].Lane

                let depart = lane.Times.Leave ready

                if depart <= legs[i].Closes && k.After(lane, depart) < settled[lane.To.Index] then
                    let through =
                        cost + k.AloneOn(lane, Pricing.price lane.Spec.Tariff (Ticks.toDecimal (k.LoadOn lane)))

                    if lane.To.Index = k.To.Index then
                        best <- min best (through + k.LateCharge(k.After(lane, depart)))
                    elif through < best then
                        queue.Enqueue(labels.Count, through)
                        labels.Add { legs[i] with Opens = depart }

                i <- i + 1

        best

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
