namespace PlsNetDesign

open System.Collections.Generic

/// By terminal: lower bounds on the time and on the charges from there to one destination.
[<NoComparison; NoEquality>]
type internal ToGo = { Time: int64[]; Charge: float[]; Rate: float[] }

/// What a shipment costs in dispatches of its own, without outsourcing. Not thread-safe.
[<Sealed>]
type internal CostsAlone(graph: Graph) =
    let curves =
        graph.Lanes |> Array.map (fun lane -> lazy Curves.compile lane.Spec.Tariff (graph.HeaviestOn lane))

    let on (k: Shipment) (lane: Lane) : float = k.AloneOn(lane, curves[lane.Index].Value.Price(k.LoadOn lane))

    let leastCharges =
        lazy
            (let lightest = graph.Shipments |> Array.fold (fun least k -> min least k.Load) Ticks.Endless

             graph.Lanes
             |> Array.map (fun lane ->
                 if Curves.isMonotone lane.Spec.Tariff then
                     curves[lane.Index].Value.Price lightest + lane.EmptyReturn
                 else
                     0.0))

    let leastRates = lazy (curves |> Array.map _.Value.LeastRate)

    let toGo =
        graph.Terminals
        |> Array.map (fun destination ->
            lazy
                {
                    Time = graph.Distances(destination, _.Ticks)
                    Charge = graph.CostsTo(destination, leastCharges.Value)
                    Rate = graph.CostsTo(destination, leastRates.Value)
                })

    let settled: int64[] = Array.zeroCreate graph.Terminals.Length
    let queue = PriorityQueue<struct (int * int64 * float), float>()

    /// On some lanes, with any charge for lateness.
    member _.Along(k: Shipment, lanes: Lane[]) : float = Array.sumBy (on k) lanes + k.LateCharge(k.Delivery lanes)

    /// On its cheapest path of all; infinity if none is in time. This is an A* search over labels of a terminal, a ready
    /// time and a cost. A label counts only if it is earlier than the cheaper ones at its terminal.
    member _.Cheapest(k: Shipment) : float =
        let toGo = toGo[k.To.Index].Value
        let mutable best, label, estimate = infinity, struct (0, 0L, 0.0), 0.0
        System.Array.Fill(settled, Ticks.Endless)
        queue.Clear()
        queue.Enqueue(struct (k.From.Index, k.Start, 0.0), 0.0)

        while queue.TryDequeue(&label, &estimate) && estimate < best do
            let struct (terminal, ready, cost) = label

            if ready < settled[terminal] then
                settled[terminal] <- ready

                for lane in graph.Out[terminal] do
                    let next = lane.To.Index

                    if ready + lane.Ticks + toGo.Time[next] <= k.Deadline && k.Fits lane then
                        let after = k.After(lane, lane.Times.Leave ready)
                        let through = cost + on k lane

                        if next = k.To.Index then
                            if after <= k.Deadline then
                                best <- min best (through + k.LateCharge after)
                        elif after < settled[next] then
                            let rest = max toGo.Charge[next] (toGo.Rate[next] * float k.Load) * (1.0 - 1e-12)

                            if through + rest < best then
                                queue.Enqueue(struct (next, after, through), through + rest)

        best
