namespace PlsNetDesign

open System

/// The cheapest empty runs that balance the fleet's loaded vehicles: a minimum-cost flow, kept up to date by
/// successive shortest paths. Lanes are numbered as in `Fleet.Lanes`.
[<Sealed>]
type internal EmptyFlow(fleet: Fleet) =
    let lanes, count = fleet.Lanes, fleet.Terminals

    let lanesAt (endOf: FleetLane -> int) : int[][] =
        let found = Linq.Enumerable.ToLookup(seq { 0 .. lanes.Length - 1 }, fun i -> endOf lanes[i])
        Array.init count (fun terminal -> Seq.toArray found[terminal])

    let out, into = lanesAt _.From, lanesAt _.To
    let flow: int64[] = Array.zeroCreate lanes.Length

    /// By terminal: the vehicles that arrive, less those that leave.
    let surplus: int64[] = Array.copy fleet.Surplus

    /// Duals: no lane's empty cost is below its start's less its end's, and it equals that where empties run.
    let potential: float[] = Array.zeroCreate count

    let distance: float[] = Array.zeroCreate count
    let isSettled: bool[] = Array.zeroCreate count

    /// By terminal: the lane that the shortest path takes there, or its complement if that cancels empties on it.
    let via: int[] = Array.zeroCreate count

    let changes = ResizeArray<struct (int * int64)>()
    let committedPotential: float[] = Array.zeroCreate count
    let mutable cost = 0.0
    let mutable committedCost = 0.0

    let reach (terminal: int) (length: float) (lane: int) : unit =
        if length < distance[terminal] && not isSettled[terminal] then
            distance[terminal] <- length
            via[terminal] <- lane

    /// Dijkstra's algorithm on reduced costs, up to the first terminal that lacks vehicles.
    let nearestShortage (source: int) : int =
        Array.Fill(distance, infinity)
        Array.Clear isSettled
        distance[source] <- 0.0
        let mutable at = source

        while surplus[at] >= 0L do
            isSettled[at] <- true
            let start = distance[at] - potential[at]

            for i in out[at] do
                reach lanes[i].To (start + lanes[i].EmptyCost + potential[lanes[i].To]) i

            for i in into[at] do
                if flow[i] > 0L then
                    reach lanes[i].From (start - lanes[i].EmptyCost + potential[lanes[i].From]) ~~~i

            let mutable least = infinity

            for terminal in 0 .. count - 1 do
                if distance[terminal] < least && not isSettled[terminal] then
                    least <- distance[terminal]
                    at <- terminal

        for terminal in 0 .. count - 1 do
            if isSettled[terminal] then
                potential[terminal] <- potential[terminal] + distance[at] - distance[terminal]

        at

    let before (terminal: int) : int =
        if via[terminal] >= 0 then lanes[via[terminal]].From else lanes[~~~via[terminal]].To

    let send (source: int) (target: int) : unit =
        let mutable vehicles, at = min surplus[source] -surplus[target], target

        while at <> source do
            if via[at] < 0 then
                vehicles <- min vehicles flow[~~~via[at]]

            at <- before at

        at <- target

        while at <> source do
            let lane, change =
                (if via[at] < 0 then ~~~via[at] else via[at]), (if via[at] < 0 then -vehicles else vehicles)

            flow[lane] <- flow[lane] + change
            cost <- cost + float change * lanes[lane].EmptyCost
            changes.Add(struct (lane, change))
            at <- before at

        surplus[source] <- surplus[source] - vehicles
        surplus[target] <- surplus[target] + vehicles

    /// The cost of the empties, once they are balanced. Until then, the duals make it a lower bound on that.
    member _.Cost: float =
        let mutable total = cost

        for terminal in 0 .. count - 1 do
            total <- total + float surplus[terminal] * potential[terminal]

        total

    member _.Potentials: float[] = potential

    member _.Empties(lane: int) : int64 = flow[lane]

    /// Notes more loaded vehicles on a lane, or fewer.
    member _.Load(lane: int, vehicles: int64) : unit =
        surplus[lanes[lane].To] <- surplus[lanes[lane].To] + vehicles
        surplus[lanes[lane].From] <- surplus[lanes[lane].From] - vehicles

    member _.Balance() : unit =
        for source in 0 .. count - 1 do
            while surplus[source] > 0L do
                send source (nearestShortage source)

    /// Balances, and keeps the result.
    member this.Commit() : unit =
        this.Balance()

        if changes.Count > 0 then
            changes.Clear()
            potential.CopyTo(committedPotential, 0)
            committedCost <- cost

    member _.Undo() : unit =
        for lane, change in changes do
            flow[lane] <- flow[lane] - change

        changes.Clear()
        Array.Clear surplus
        committedPotential.CopyTo(potential, 0)
        cost <- committedCost

    /// Adds the cost up afresh, which clears the drift of many small changes. Nothing may be uncommitted.
    member _.Recount() : unit =
        cost <- 0.0

        for i in 0 .. lanes.Length - 1 do
            cost <- cost + float flow[i] * lanes[i].EmptyCost

        committedCost <- cost
