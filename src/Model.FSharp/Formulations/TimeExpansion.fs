namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// A shipment leaving on a lane in a period.
[<Sealed>]
type Move internal (leg: Leg, period: int64) =
    /// The shipment and the lane.
    member _.Leg: Leg = leg
    /// The period of departure, counted from the earliest release.
    member _.Period: int64 = period
    /// The shipment, the lane and the period.
    override _.ToString() : string = $"{leg} at {period}"

/// A lane in a period: a travel arc of the time-expanded network. In a repeating plan it holds the moves of every lap.
[<Sealed>]
type Arc internal (lane: Lane, period: int64, moves: Move[]) =
    /// The lane.
    member _.Lane: Lane = lane
    /// The period of departure, counted from the earliest release.
    member _.Period: int64 = period
    /// The shipments that could take it.
    member _.Moves: IReadOnlyList<Move> = moves
    /// The lane and the period.
    override _.ToString() : string = $"{lane} at {period}"

/// A shipment at a terminal in a period in which it could arrive or leave.
[<Sealed; AllowNullLiteral>]
type internal Node(shipment: Shipment, terminal: Terminal, period: int64) =
    member _.Shipment: Shipment = shipment
    member _.Terminal: Terminal = terminal
    member val Arriving = ResizeArray<Move>()
    member val Leaving = ResizeArray<Move>()
    /// 1 at the origin on release, -1 at the destination when due.
    member val Supply: float = 0.0 with get, set
    /// The shipment's node before this one at the terminal, or null.
    member val Previous: Node = null with get, set
    member val IsLast: bool = true with get, set
    override _.ToString() : string = $"{shipment} in {terminal} at {period}"

/// The network cut into periods. Travel and release times round up, and due times round down.
[<Sealed>]
type internal TimeExpansion(network: Network, period: int64) =
    let periods (ticks: int64) = Ticks.stepsUp period ticks
    let due (k: Shipment) = (if k.Deadline < 0L then -1L else k.Deadline / period)

    /// The first and last period of departure on any path that still fits; the last comes first if none does.
    let window (leg: Leg) : int64 * int64 =
        let widen (first, last) (w: PathWindow) =
            let before =
                w.Path.LaneArray |> Array.takeWhile ((<>) leg.Lane) |> Array.sumBy (fun l -> periods l.Ticks)

            let whole = w.Path.LaneArray |> Array.sumBy (fun l -> periods l.Ticks)
            let opens, closes = periods leg.Shipment.Start + before, due leg.Shipment - whole + before
            if opens <= closes then min first opens, max last closes else first, last

        leg.Windows |> Array.fold widen (Ticks.Endless, -1L)

    /// Hours and departures drop arcs.
    let mayLeave (leg: Leg) (t: int64) =
        leg.Opens <= t * period && t * period <= leg.Closes && leg.Lane.Times.Leave(t * period) = t * period

    let windows = network.Legs |> Seq.map window |> Seq.toArray

    // A move comes with about one waiting variable.
    do TimeExpansion.Limit(2.0 * (windows |> Array.sumBy (fun (first, last) -> max 0.0 (float (last - first + 1L)))))

    let moves =
        windows
        |> Array.mapi (fun i (first, last) -> [|
            for t in first..last do
                if mayLeave network.Legs[i] t then Move(network.Legs[i], t)
        |])

    // Closed terminals and transfer times lengthen arcs.
    let nodesOf (k: Shipment) : Node seq =
        let nodes = SortedDictionary<struct (int * int64), Node>()

        let at (terminal: Terminal) (t: int64) =
            if not (nodes.ContainsKey(struct (terminal.Index, t))) then
                nodes[struct (terminal.Index, t)] <- Node(k, terminal, t)

            nodes[struct (terminal.Index, t)]

        (at k.From (periods k.Start)).Supply <- 1.0
        (at k.To (due k)).Supply <- -1.0

        for leg in network.LegsOf k do
            for move in moves[leg.Index] do
                (at leg.Lane.From move.Period).Leaving.Add move
                (at leg.Lane.To (periods (k.After(leg.Lane, move.Period * period)))).Arriving.Add move

        for earlier, later in Seq.pairwise nodes.Values do
            if earlier.Terminal = later.Terminal then
                earlier.IsLast <- false
                later.Previous <- earlier

        nodes.Values

    static member Limit(columns: float) : unit =
        if columns > float Limits.TenColumns then
            raise (
                InputException
                    $"TEN would need over {Limits.TenColumns} variables. Use a longer --period, or --method search."
            )

    member _.MovesOf(leg: Leg) : Move[] = moves[leg.Index]
    member val Moves: Move[] = Array.concat moves
    member val Nodes: Node[] = network.Shipments |> Seq.collect nodesOf |> Seq.toArray

    /// By lane.
    member val Arcs: Arc[][] =
        network.Graph.Lanes
        |> Array.map (fun lane ->
            let onLane = [|
                for leg in network.LegsOn lane do
                    yield! moves[leg.Index]
            |]

            [|
                for _, leaving in
                    onLane
                    |> Array.groupBy (fun move -> network.Period.PhaseOf(move.Period * period))
                    |> Array.sortBy fst -> Arc(lane, (leaving |> Array.minBy _.Period).Period, leaving)
            |])
