namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// TEN's own unit of load, which keeps its coefficients small.
[<Measure>]
type lot

/// One linear stretch of the tariff on an arc.
[<Sealed>]
type ArcSegment internal (arc: Arc, number: int, piece: Piece, ticksPerLot: float) =
    /// The arc.
    member _.Arc: Arc = arc
    /// The lightest load.
    member _.Low: float<lot> = float piece.Low / ticksPerLot * 1.0<lot>
    /// The heaviest load.
    member _.High: float<lot> = float piece.High / ticksPerLot * 1.0<lot>
    /// The intercept (f).
    member _.Fixed: float<money> = piece.Fixed * 1.0<money>
    /// The slope (c).
    member _.Rate: float<money / lot> = piece.Rate * ticksPerLot * 1.0<money / lot>
    member internal _.Vehicles: float = arc.Lane.Vehicles piece.High
    /// The arc and the segment's number.
    override _.ToString() : string = $"{arc} segment {number}"

/// The variables of TEN, for a period in ticks.
[<Sealed>]
type TenModel internal (scope: Scope, period: int64) =
    inherit Model(scope)

    /// The most lots that the heaviest shipment counts, where the sizes have no coarser common step.
    static let mostLots = 100_000L

    let network = scope.Network
    let expansion = TimeExpansion(network, period)
    let arcs = Array.concat expansion.Arcs
    let grid = Ticks.grid (network.Shipments |> Seq.map _.Load)
    let heaviest = network.Shipments |> Seq.fold (fun most k -> max most k.Load) 0L
    let ticksPerLot = max (float grid) (float heaviest / float mostLots)
    let reach (arc: Arc) = arc.Moves |> Seq.distinctBy _.Leg |> Seq.sumBy _.Leg.Load

    /// Other measures count as sizes that need not be on the sizes' grid.
    let loadsOn (arc: Arc) (pieces: Piece[]) : Piece[] =
        if isNull arc.Lane.Room then
            Pieces.onGrid grid pieces
        else
            let lightest = arc.Moves |> Seq.map _.Leg.Load |> Seq.min

            [|
                for piece in pieces do
                    if piece.High >= lightest then
                        { piece with Low = max piece.Low lightest }
            |]

    do
        TimeExpansion.Limit(
            2.0
            * (float expansion.Moves.Length
               + (arcs |> Array.sumBy (fun a -> network.Curve(a.Lane).CountUpTo(reach a))))
        )

    // Enough repeats of the tariff for all the freight that could be on the arc.
    let segments =
        arcs
        |> Array.map (fun arc ->
            let pieces = network.Curve(arc.Lane).UpTo(reach arc) |> loadsOn arc
            arc, pieces |> Array.mapi (fun s piece -> ArcSegment(arc, s + 1, piece, ticksPerLot)))
        |> readOnlyDict

    let allSegments = arcs |> Array.collect (fun arc -> segments[arc])
    let takes = scope.Binaries("takes", network.Paths)
    let travels = scope.Binaries("travels", expansion.Moves)
    let waits = scope.Binaries("waits", expansion.Nodes |> Array.filter (fun node -> not node.IsLast))
    let active = scope.Binaries("active", allSegments)

    let carried =
        scope.Declare(
            "carried",
            allSegments,
            _.High,
            if heaviest / grid <= mostLots && network.Graph.Measures.Length = 0 then
                Domain.Whole
            else
                Domain.Continuous
        )

    let empties = EmptyRuns scope
    let unloadedAt (move: Move) = move.Leg.Lane.Times.Unloaded(move.Period * period)
    let probe = Probe network

    let arcsIn (lane: Lane) (from: float<time>) (until: float<time>) : Arc seq =
        let window = network.Clock.Window(from, until)
        expansion.Arcs[lane.Index] |> Seq.filter (fun arc -> window.Holds(arc.Period * period))

    let runs (arc: Arc) : Expr<1> = sum segments[arc] (fun s -> active[s])
    let vehicles (arc: Arc) : Expr<1> = sum segments[arc] (fun s -> s.Vehicles * active[s])
    let together = Dictionary<Leg * Leg, Expr<1>>()

    let byPhase (leg: Leg) =
        System.Linq.Enumerable.ToLookup(expansion.MovesOf leg, fun move -> network.Period.PhaseOf(move.Period * period))

    /// A helper variable that is 1 when two legs both take one arc, given their moves on it.
    let both (first: Move seq) (second: Move seq) : Expr<1> =
        let key = Seq.head first, (Seq.head second).Leg.Shipment
        let a, b = sum first (fun move -> travels[move]), sum second (fun move -> travels[move])
        let helper = Expr<1>(scope.Column("together", key, 1.0, Domain.Whole))
        scope.Helpers.Add((key, 1) => (helper .<= a))
        scope.Helpers.Add((key, 2) => (helper .<= b))
        scope.Helpers.Add((key, 3) => (helper .>= a + b - 1.0))
        helper

    /// The travel arcs that some shipment could take.
    member _.Arcs: IReadOnlyList<Arc> = arcs
    /// The periods in which a shipment could leave on a lane.
    member _.MovesOf(leg: Leg) : IReadOnlyList<Move> = expansion.MovesOf leg
    /// The tariff's segments on an arc (S).
    member _.SegmentsOf(arc: Arc) : IReadOnlyList<ArcSegment> = segments[arc]
    /// A shipment's size (q).
    member _.Size(shipment: Shipment) : float<lot> = float shipment.Load / ticksPerLot * 1.0<lot>
    /// 1 if the move is made (x).
    member _.Travels(move: Move) : Expr<1> = travels[move]
    /// 1 if the arc's load lies in the segment (y).
    member _.Active(segment: ArcSegment) : Expr<1> = active[segment]
    /// The arc's load if it lies in the segment, else 0 (z).
    member _.Carried(segment: ArcSegment) : Expr<lot> = carried[segment]

    /// The own fleet's empty vehicles on the lane.
    override _.Empties(lane: Lane) : Expr<1> = if scope.IsProbe then probe.Empties lane else empties.AskedFor lane

    /// What a billed load may be rounded up by.
    member internal _.Tick: float<lot> = 1.0<lot> / ticksPerLot

    member internal _.EmptyRuns: EmptyRuns = empties

    /// What an arc's freight counts as by each measure that its lane bills, the size first.
    member internal this.Totals(arc: Arc) : (string * Expr<lot>) list = [
        let total (amount: Shipment -> float<lot>) =
            sum arc.Moves (fun move -> amount move.Leg.Shipment * travels[move])

        LaneConditions.Size, total this.Size

        for m in (if isNull arc.Lane.Room then [||] else arc.Lane.Room.Named) do
            network.Graph.Measures[m],
            total (fun k -> float k.Amounts[m] * arc.Lane.Room.Factor m / ticksPerLot * 1.0<lot>)
    ]

    /// The last period in which freight that is ready at a time may leave, if it rides the first occurrence of its dispatch.
    member internal _.LastChance(ready: int64) : float = float ((ready + network.Period.Length - 1L) / period)

    /// When the freight of a move is ready to go on.
    member internal _.ReadyAfter(move: Move) : int64 = move.Leg.Lane.Times.Ready(move.Period * period)

    member internal _.Nodes: Node[] = expansion.Nodes
    /// 1 if the shipment waits from this node to its next one at the terminal (x on a waiting arc).
    member internal _.Waits(node: Node) : Expr<1> = if isNull node || node.IsLast then constant 0.0 else waits[node]

    /// 1 if the shipment takes the path (v).
    override _.Takes(path: Path) : Expr<1> = takes[path]

    /// The start of the period in which the shipment leaves on the lane.
    override _.Departs(leg: Leg) : Expr<time> =
        let start (move: Move) = float (network.Clock.Time(move.Period * period)) * 1.0<time> * travels[move]
        if scope.IsProbe then probe.Departs leg else sum (expansion.MovesOf leg) start

    /// When that departure is unloaded.
    override _.Unloaded(leg: Leg) : Expr<time> =
        let unloaded (move: Move) = float (network.Clock.Time(unloadedAt move)) * 1.0<time> * travels[move]
        if scope.IsProbe then probe.Departs leg else sum (expansion.MovesOf leg) unloaded

    /// 1 if both leave on one lane in one period.
    override this.Together(first: Leg, second: Leg) : Expr<1> =
        let key = if first.Index < second.Index then first, second else second, first

        if first = second then
            this.Uses first
        elif scope.IsProbe then
            probe.Together(first, second)
        else
            if not (together.ContainsKey key) then
                let partners = byPhase (snd key)

                let shared =
                    byPhase (fst key) |> Seq.filter (fun own -> first.Lane = second.Lane && partners.Contains own.Key)

                together[key] <- sum shared (fun own -> both own partners[own.Key])

            together[key]

    /// The number of periods with a load on the lane.
    override _.Dispatches(lane: Lane) : Expr<1> =
        if scope.IsProbe then probe.Dispatches lane else sum expansion.Arcs[lane.Index] runs

    /// The vehicles of the active segments.
    override _.Vehicles(lane: Lane) : Expr<1> =
        if scope.IsProbe then probe.Vehicles lane else sum expansion.Arcs[lane.Index] vehicles

    /// 1 if the shipment leaves in a period that starts within the window.
    override _.LeavesIn(leg: Leg, from: float<time>, until: float<time>) : Expr<1> =
        let window = network.Clock.Window(from, until)
        let moves = expansion.MovesOf leg |> Seq.filter (fun move -> window.Holds(move.Period * period))

        if scope.IsProbe then
            probe.LeavesIn(leg, from, until)
        else
            sum moves (fun move -> travels[move])

    /// The number of such periods with a load on the lane.
    override _.DispatchesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        if scope.IsProbe then
            probe.DispatchesIn(lane, from, until)
        else
            sum (arcsIn lane from until) runs

    /// Their vehicles.
    override _.VehiclesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        if scope.IsProbe then
            probe.VehiclesIn(lane, from, until)
        else
            sum (arcsIn lane from until) vehicles

    /// (1) The tariffs' charges and the shipments' unit costs, and the cost of any lateness, outsourcing and empty vehicles.
    override this.Cost: Expr<money> =
        sum allSegments (fun s -> s.Fixed * active[s] + s.Rate * carried[s])
        + sum network.Legs (fun leg -> leg.Shipment.Handling leg.Lane * this.Uses leg)
        + sum
            (expansion.Moves
             |> Seq.filter (fun move -> move.Leg.Shipment.LateRate > 0.0 && move.Leg.Lane.To = move.Leg.Shipment.To))
            (fun move -> move.Leg.Shipment.LateCharge(unloadedAt move) * 1.0<money> * travels[move])
        + this.Outsourcing
        + empties.Cost

    /// One dispatch for each arc that carries something.
    override _.Plan(values: Values) : Plan =
        Schedule.asStated network [
            for arc in arcs do
                match
                    [|
                        for move in arc.Moves do
                            if values.IsOne travels[move] then move.Leg.Shipment
                    |]
                with
                | [||] -> ()
                | aboard -> {
                    Schedule.Lane = arc.Lane
                    Schedule.Shipments = aboard
                    Schedule.Laps = null
                    Schedule.NotBefore = arc.Period * period
                  }
        ]
        |> fun plan -> empties.StatedIn(values, plan)

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn = [
            for lane in network.Lanes do
                for row in rowsOn lane do
                    for arc in expansion.Arcs[lane.Index] do
                        let moves = System.Linq.Enumerable.ToLookup(arc.Moves, _.Leg)

                        (row.Key, arc.Period)
                        => (row.Activity((fun leg -> sum moves[leg] (fun move -> travels[move])), vehicles arc)
                            .<= row.Limit * runs arc)
        ]

    interface IAnalysable with
        member _.SensitivityOf rows = Probe.SensitivityOf rows

    interface IStartable with
        member _.Ones plan =
            seq {
                for move in expansion.Moves do
                    for own in plan.Passages move.Leg.Shipment do
                        if
                            own.Dispatch.Lane = move.Leg.Lane && network.Clock.Time(move.Period * period) = own.Depart
                        then
                            travels[move]
            }
