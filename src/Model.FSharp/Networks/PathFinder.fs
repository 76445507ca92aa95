namespace PlsNetDesign

open System
open System.Collections.Generic

/// What a path may use. Lanes are charged by `Charge`, whose sum must stay within `Budget`.
[<NoComparison; NoEquality>]
type internal PathQuery = {
    Origin: Terminal
    Shipment: Shipment
    Time: int64
    Lanes: int
    Charge: Lane -> float
    /// A lower bound on the charge from a terminal to the destination.
    ChargeToGo: Terminal -> float
    Budget: float
    /// How many of the fastest to keep.
    Keep: int
    /// Whether to stop at the first path too many, and not go on to find the fastest.
    AllOrAny: bool
    /// How many lanes to try before giving up.
    Effort: int
}

/// The fastest first. `Dropped` says that more paths may exist; `GaveUp` that these may not be the fastest.
[<NoComparison; NoEquality>]
type internal PathsFound = { Paths: Lane[][]; Dropped: bool; GaveUp: bool }

/// Finds simple paths to one destination, depth first, trying the most promising lane first.
[<Sealed>]
type internal PathFinder(graph: Graph, destination: Terminal) =
    let timeToGo = graph.Distances(destination, _.Ticks)
    let lanesToGo = lazy graph.Distances(destination, fun _ -> 1L)
    let viaLane (lane: Lane) = lane.Ticks + timeToGo[lane.To.Index]
    let sorted: Lane[][] = Array.zeroCreate graph.Terminals.Length
    let visited: bool[] = Array.zeroCreate graph.Terminals.Length

    let lanesOut (terminal: Terminal) : Lane[] =
        if isNull sorted[terminal.Index] then
            let lanes = Array.copy graph.Out[terminal.Index]
            Array.Sort(lanes |> Array.map (fun lane -> struct (viaLane lane, lane.Index)), lanes)
            sorted[terminal.Index] <- lanes

        sorted[terminal.Index]

    member _.Find(query: PathQuery) : PathsFound =
        // Negated keys put the slowest kept path on top. Ties go to fewer lanes, then to the path found first.
        let kept = PriorityQueue<Lane[], struct (int64 * int * int)>()
        let trail = ResizeArray<Lane>()
        let frames = Stack<struct (Terminal * int * int64 * float)>()
        let hops = if query.Lanes < graph.Terminals.Length then lanesToGo.Value else null
        let mutable limit, steps, dropped = query.Time, 0, false
        Array.Clear visited
        visited[query.Origin.Index] <- true
        frames.Push(struct (query.Origin, 0, 0L, 0.0))

        while frames.Count > 0 && steps < query.Effort && not (dropped && query.AllOrAny) do
            let struct (terminal, next, elapsed, charged) = frames.Pop()
            let lanes = lanesOut terminal
            steps <- steps + 1

            if next = lanes.Length || elapsed + viaLane lanes[next] > limit then
                visited[terminal.Index] <- false
                if trail.Count > 0 then trail.RemoveAt(trail.Count - 1)
            else
                let lane = lanes[next]
                frames.Push(struct (terminal, next + 1, elapsed, charged))

                if
                    not visited[lane.To.Index]
                    && query.Shipment.Fits lane
                    && (isNull hops || int64 (trail.Count + 1) + hops[lane.To.Index] <= int64 query.Lanes)
                    && charged + query.Charge lane + query.ChargeToGo lane.To <= query.Budget
                then
                    trail.Add lane

                    if lane.To.Index <> destination.Index then
                        visited[lane.To.Index] <- true
                        frames.Push(struct (lane.To, 0, elapsed + lane.Ticks, charged + query.Charge lane))
                    else
                        kept.Enqueue(trail.ToArray(), struct (-(elapsed + lane.Ticks), -trail.Count, -steps))
                        trail.RemoveAt(trail.Count - 1)

                        if kept.Count > query.Keep then
                            kept.Dequeue() |> ignore
                            dropped <- true
                            limit <- kept.Peek() |> Array.sumBy _.Ticks

        {
            Paths = Array.init kept.Count (fun _ -> kept.Dequeue()) |> Array.rev
            Dropped = dropped
            GaveUp = frames.Count > 0
        }
