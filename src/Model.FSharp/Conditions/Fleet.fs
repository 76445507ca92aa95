namespace PlsNetDesign

open System
open System.Collections.Generic

/// A lane of the own fleet: its place among the instance's lanes, its ends among the fleet's terminals, and its empty cost.
[<Struct>]
type internal FleetLane = { Lane: int; From: int; To: int; EmptyCost: float }

/// The lanes that the own fleets run, and the terminals that they join. A terminal counts once for each fleet that calls
/// there, so that the fleets form separate networks and each balances by itself.
[<Sealed>]
type internal Fleet(spec: InstanceSpec, departed: (int * int64)[]) =
    let numbers = Dictionary<struct (string * string), int>()

    let number (fleet: string) (terminal: string) : int =
        numbers.TryAdd(struct (fleet, terminal), numbers.Count) |> ignore
        numbers[struct (fleet, terminal)]

    let all = [|
        for i in 0 .. spec.Lanes.Length - 1 do
            let lane = spec.Lanes[i]

            if lane.Conditions.EmptyCost.HasValue then
                {
                    Lane = i
                    From = number lane.Conditions.Fleet lane.From
                    To = number lane.Conditions.Fleet lane.To
                    EmptyCost = lane.Conditions.EmptyCost.Value
                }
    |]

    let out = lazy Linq.Enumerable.ToLookup(all, _.From)

    /// By terminal: the cheapest empty run to each other.
    let runs: Lazy<float[]>[] =
        Array.init numbers.Count (fun source ->
            lazy
                (let least, queue = Array.create numbers.Count infinity, PriorityQueue<int, float>()
                 let mutable at, cost = 0, 0.0
                 queue.Enqueue(source, 0.0)

                 while queue.TryDequeue(&at, &cost) do
                     if least[at] = infinity then
                         least[at] <- cost

                         for lane in out.Value[at] do
                             if least[lane.To] = infinity then
                                 queue.Enqueue(lane.To, cost + lane.EmptyCost)

                 least))

    let returns = Array.create spec.Lanes.Length 0.0

    do
        for lane in all do
            returns[lane.Lane] <- runs[lane.To].Value[lane.From]

    member _.Terminals: int = numbers.Count

    /// The loaded vehicles that left before the plan begins, each number with the index of its lane.
    member _.Departed: (int * int64)[] = departed

    /// By terminal: how many of those arrive, less those that leave.
    member val Surplus: int64[] =
        let surplus = Array.zeroCreate numbers.Count

        for index, vehicles in departed do
            let lane = spec.Lanes[index]
            let from, until = number lane.Conditions.Fleet lane.From, number lane.Conditions.Fleet lane.To
            surplus[from] <- surplus[from] - vehicles
            surplus[until] <- surplus[until] + vehicles

        surplus

    /// Those from whose end a vehicle can get back. No plan can use the others.
    member val Lanes: FleetLane[] = all |> Array.filter (fun lane -> returns[lane.Lane] < infinity)

    /// The cheapest way to bring a vehicle back empty after a lane: 0 if it is not the fleet's, and infinity if there is none.
    member _.Return(lane: int) : float = returns[lane]

    /// Whether any of a fleet's lanes leaves a terminal.
    member _.Leaves(fleet: string, terminal: string) : bool =
        numbers.ContainsKey(struct (fleet, terminal))
        && out.Value.Contains numbers[struct (fleet, terminal)]
