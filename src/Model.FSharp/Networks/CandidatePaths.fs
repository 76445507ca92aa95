namespace PlsNetDesign

open System
open System.Collections.Generic

/// Applies the path policy, or a shipment's own list, to the shipments bound for one destination.
/// With a `dominance`, the policy "all" leaves out paths that no optimal plan takes.
[<Sealed>]
type internal CandidatePaths(graph: Graph, destination: Terminal, dominance: Dominance option) =
    let finder = PathFinder(graph, destination)
    let quota = Math.Clamp(Limits.Paths / graph.Shipments.Length, 10, Limits.PathsPerShipment)
    let fastest = Dictionary<int, PathsFound>()
    let distance (lane: Lane) = lane.Spec.Distance.GetValueOrDefault()

    let travel (lanes: Lane[]) = lanes |> Array.sumBy _.Ticks

    let inTime (k: Shipment) (paths: Lane[][]) = paths |> Array.filter (fun lanes -> k.Delivery lanes <= k.Deadline)

    let distanceToGo =
        lazy graph.Distances(destination, fun lane -> int64 (min 1e12 (distance lane * 1000.0)))

    let anyPath (k: Shipment) : PathQuery = {
        Origin = k.From
        Shipment = k
        Time = k.Deadline - k.Start
        Lanes = Int32.MaxValue
        Charge = fun _ -> 0.0
        ChargeToGo = fun _ -> 0.0
        Budget = infinity
        Keep = quota
        AllOrAny = false
        Effort = 100_000 + 100 * quota
    }

    /// A listed path stands for every choice among parallel lanes, so its lanes are multiplied out.
    let listed (k: Shipment) : Lane[][] * bool =
        let extend (partial: Lane[][], cut: bool) (origin: string, next: string) =
            let longer = [|
                for lane in graph.Between(origin, next) do
                    for lanes in partial do
                        if k.Fits lane && k.Start + travel lanes + lane.Ticks <= k.Deadline then
                            Array.append lanes [| lane |]
            |]

            if longer.Length > quota then
                longer |> Array.sortBy travel |> Array.take quota, true
            else
                longer, cut

        let found =
            k.Spec.Paths
            |> Array.distinct
            |> Array.map (Array.pairwise >> Array.fold extend ([| [||] |], false))

        Array.collect fst found |> inTime k, Array.exists snd found

    let papersRule (k: Shipment) (maxPaths: int) (maxTransfers: int) (maxDetour: float) : Lane[][] * bool =
        let search () =
            let direct = graph.Between(k.From.Id, k.To.Id) |> Array.filter _.Spec.Distance.HasValue
            let shortest = direct |> Array.fold (fun least lane -> min least (distance lane)) infinity

            finder.Find {
                anyPath k with
                    Time = Ticks.Endless - 1L
                    Lanes = min maxTransfers Limits.Terminals + 1
                    Charge = distance
                    ChargeToGo = fun t -> if direct.Length = 0 then 0.0 else float distanceToGo.Value[t.Index] / 1000.0
                    Budget = shortest * maxDetour * (1.0 + 1e-12)
                    Keep = min maxPaths quota
                    Effort = 5_000_000
            }

        // The window only cuts the list short, so shipments that fit every lane share their origin's list.
        let found =
            if not (graph.FitsAll k) then
                search ()
            else
                if not (fastest.ContainsKey k.From.Index) then
                    fastest[k.From.Index] <- search ()

                fastest[k.From.Index]

        let fitting = found.Paths |> Array.filter (fun lanes -> k.Start + travel lanes <= k.Deadline)
        inTime k fitting, found.GaveUp || (maxPaths > quota && found.Dropped && fitting.Length = quota)

    let all (k: Shipment) : Lane[][] * bool =
        let query =
            match dominance with
            | Some own -> { anyPath k with Charge = (fun lane -> own.Saving(k, lane)); Budget = own.Budget k }
            | None -> anyPath k

        let fewFastest (query: PathQuery) =
            inTime k (finder.Find { query with Keep = min quota Limits.PathsPastLimit; Effort = 100_000 }).Paths

        // Once a path is lost, so is the proof, and thousands of slow ones would only hold up the plan.
        match finder.Find { query with AllOrAny = true } with
        | { Dropped = false; GaveUp = false } as found -> inTime k found.Paths, false
        | _ ->
            // Under a budget the search can give up before its first path, which must not read as infeasible.
            match fewFastest query with
            | [||] -> fewFastest (anyPath k), true
            | paths -> paths, true

    /// The path with the least travel time, if that is within the shipment's window.
    member _.Fastest(k: Shipment) : Lane[][] = (finder.Find { anyPath k with Keep = 1 }).Paths

    /// Whether more paths than so many fit the shipment's window, or that could not be ruled out.
    member _.Exceeds(k: Shipment, count: int) : bool =
        let found =
            finder.Find {
                anyPath k with
                    Keep =
                        max 1 count
                        + (if graph.HasCalendars || graph.HasTransferTimes then Limits.PathsPastLimit else 0)
                    AllOrAny = true
            }

        found.Dropped || found.GaveUp || (inTime k found.Paths).Length > count

    /// The shipment's paths, and whether a size limit cut them short.
    member _.Of(k: Shipment) : Lane[][] * bool =
        match graph.Instance.Spec.PathPolicy with
        | _ when not (isNull k.Limits.Routes) ->
            k.Limits.Routes |> Array.map (Array.map (Array.get graph.Lanes)) |> inTime k, false
        | _ when k.Spec.Paths.Length > 0 -> listed k
        | Fastest(maxPaths, maxTransfers, maxDetour) -> papersRule k maxPaths maxTransfers maxDetour
        | AllPaths -> all k
