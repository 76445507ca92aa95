namespace PlsNetDesign

open System.Collections.Generic

/// A network's legs. Each has an index, which counts from 0 in the order in which they were made.
type internal ILegs =
    abstract All: IReadOnlyList<Leg>
    /// Those that exist so far, by index.
    abstract Made: IReadOnlyList<Leg>
    abstract Of: Shipment -> IReadOnlyList<Leg>
    abstract On: Lane -> IReadOnlyList<Leg>
    abstract Find: Shipment * Lane -> Leg option

module internal Legs =
    let tooMany () : exn =
        InputException
            $"Over all paths, there are over {Figures.Count(float Limits.Legs)} pairs of a shipment and a lane that it could use, which is too many to list for a rule. State the rule over lanes, split the instance, or give it a path policy."

    /// The lanes of a shipment's listed paths, each with the window that every path has on it.
    let ofPaths (k: Shipment) (paths: Path[]) : (LaneWindow * PathWindow[])[] =
        let used, windows = ResizeArray<Lane>(), Dictionary<Lane, ResizeArray<PathWindow>>()

        for path in paths do
            let closes = Array.scanBack (fun lane next -> k.Before(lane, next)) path.LaneArray k.Deadline
            let mutable ready = k.Start

            for i in 0 .. path.LaneArray.Length - 1 do
                let lane = path.LaneArray[i]
                let opens = lane.Times.Leave ready

                if not (windows.ContainsKey lane) then
                    windows[lane] <- ResizeArray()
                    used.Add lane

                windows[lane].Add { Path = path; Opens = opens; Closes = closes[i] }
                ready <- k.After(lane, opens)

        Array.init used.Count (fun i ->
            let own = windows[used[i]].ToArray()
            let opens = own |> Array.fold (fun first w -> min first w.Opens) Ticks.Endless

            {
                Lane = used[i]
                Opens = opens
                Closes = own |> Array.fold (fun last w -> max last w.Closes) 0L
            },
            own)

/// Every leg, made at once. `paths` is null for a shipment that may take any path, whose lanes `lanesOf` gives.
[<Sealed>]
type internal ListedLegs
    (graph: Graph, paths: Path[][], lanesOf: Shipment -> LaneWindow[], windowsOf: Leg -> PathWindow[]) =
    let all = ResizeArray<Leg>()
    let onLane = Array.init graph.Lanes.Length (fun _ -> ResizeArray<Leg>())

    let add (k: Shipment) (windows: Leg -> PathWindow[]) (found: LaneWindow) : Leg =
        if all.Count = Limits.Legs then raise (Legs.tooMany ())
        let leg = Leg(all.Count, k, found.Lane, found.Opens, found.Closes, windows)
        all.Add leg
        onLane[found.Lane.Index].Add leg
        leg

    let ofShipment =
        graph.Shipments
        |> Array.map (fun k ->
            match paths[k.Index] with
            | null -> lanesOf k |> Array.map (add k windowsOf)
            | own -> Legs.ofPaths k own |> Array.map (fun (found, windows) -> add k (fun _ -> windows) found))

    let known =
        lazy System.Linq.Enumerable.ToDictionary(all, fun leg -> struct (leg.Shipment.Index, leg.Lane.Index))

    interface ILegs with
        member _.All = all

        member _.Find(k, lane) =
            match known.Value.TryGetValue(struct (k.Index, lane.Index)) with
            | true, leg -> Some leg
            | _ -> None

        member _.Made = all
        member _.Of k = ofShipment[k.Index]
        member _.On lane = onLane[lane.Index]

/// The legs of a large network, which only rules ask for. Each is made when its lane or its shipment is first asked
/// about. Its window ignores opening hours on other lanes, so it can be too wide. Thread-safe.
[<Sealed>]
type internal LegsOnDemand(graph: Graph, paths: Path[][], expected: float, windowsOf: Leg -> PathWindow[]) =
    let made, known = ResizeArray<Leg>(), Dictionary<struct (int * int), Leg>()
    let onLane: Leg[][] = Array.zeroCreate graph.Lanes.Length
    let ofShipment: Leg[][] = Array.zeroCreate graph.Shipments.Length

    /// If all legs would be too many, a rule that goes through them is stopped long before the memory is spent.
    let most = if expected > float Limits.Legs then Limits.Legs / 10 else Limits.Legs

    let timesFrom =
        graph.Terminals
        |> Array.map (fun t -> lazy graph.DistancesFrom(t, fun lane -> lane.Ticks + lane.Times.Transfer))

    let timesTo =
        graph.Terminals
        |> Array.map (fun t ->
            lazy graph.Distances(t, fun lane -> lane.Ticks + (if lane.To = t then 0L else lane.Times.Transfer)))

    let listed =
        graph.Shipments
        |> Array.map (fun k -> if isNull paths[k.Index] then null else lazy Legs.ofPaths k paths[k.Index])

    let make (k: Shipment) (lane: Lane) (opens: int64) (closes: int64) (windows: Leg -> PathWindow[]) : Leg =
        match known.TryGetValue(struct (k.Index, lane.Index)) with
        | true, leg -> leg
        | _ ->
            if made.Count = most then raise (Legs.tooMany ())
            let leg = Leg(made.Count, k, lane, opens, closes, windows)
            made.Add leg
            known[struct (k.Index, lane.Index)] <- leg
            leg

    let tryLeg (k: Shipment) (lane: Lane) : Leg option =
        match listed[k.Index] with
        | null ->
            let opens = lane.Times.Leave(k.Start + timesFrom[k.From.Index].Value[lane.From.Index])
            let closes = k.Before(lane, k.Deadline - timesTo[k.To.Index].Value[lane.To.Index])

            if opens <= closes && lane.To <> k.From && lane.From <> k.To && k.Fits lane then
                Some(make k lane opens closes windowsOf)
            else
                None
        | own ->
            own.Value
            |> Array.tryFind (fun (found, _) -> found.Lane = lane)
            |> Option.map (fun (found, windows) -> make k lane found.Opens found.Closes (fun _ -> windows))

    let cached (cache: Leg[][]) (index: int) (list: unit -> Leg[]) : Leg[] =
        lock made (fun () ->
            if isNull cache[index] then cache[index] <- list ()
            cache[index])

    let legsOf (k: Shipment) = cached ofShipment k.Index (fun () -> Array.choose (tryLeg k) graph.Lanes)
    let all = lazy Array.collect legsOf graph.Shipments

    interface ILegs with
        member _.All = if expected > float Limits.Legs then raise (Legs.tooMany ()) else all.Value
        member _.Made = made
        member _.Of k = legsOf k
        member _.Find(k, lane) = lock made (fun () -> tryLeg k lane)

        member _.On lane =
            cached onLane lane.Index (fun () -> graph.Shipments |> Array.choose (fun k -> tryLeg k lane))
