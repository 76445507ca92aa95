namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// What the default method counts on each lane.
type internal LaneItem =
    | Dispatches = 0
    | Vehicles = 1
    /// The size, which only a large network counts by lane and not by leg.
    | Load = 2
    /// The part of that size which goes on from the lane's end.
    | Transferred = 3

/// Numbers what the default method counts: each leg, and then each `LaneItem` of each lane.
[<Struct>]
type internal Items(legs: int, lanes: int) =
    member _.Count: int = legs + 4 * lanes
    member _.Legs: int = legs
    member _.Of(kind: LaneItem, lane: int) : int = legs + int kind * lanes + lane
    member items.Dispatches(lane: int) : int = items.Of(LaneItem.Dispatches, lane)
    member items.Vehicles(lane: int) : int = items.Of(LaneItem.Vehicles, lane)
    member items.Load(lane: int) : int = items.Of(LaneItem.Load, lane)
    member items.Transferred(lane: int) : int = items.Of(LaneItem.Transferred, lane)

    /// Whether an item is a lane's dispatches or vehicles, and not freight.
    member _.IsCount(item: int) : bool = item >= legs && item < legs + 2 * lanes

    /// The lane of an item that is no leg.
    member _.LaneOf(item: int) : int = (item - legs) % lanes

/// What a column of `LinearDecisions` stands for. Legs are given by their index.
type internal Decision =
    /// How many there are of an item within a window, which is given by its number. The number of legs is only known
    /// once every rule has been read, so a lane's item is the complement of the number that it would have without legs.
    | Counted of Item: int * Window: int
    | Paired of First: int * Second: int
    | Departure of Leg: int
    /// One that the default method does not keep track of.
    | Opaque

/// Gives each decision that a rule asks for a column, so that its rows can be read off. Window 0 is all time.
/// The column of a leg's use is the leg's index, and all others are negative.
[<Sealed>]
type internal LinearDecisions(network: Network) =
    inherit Decisions(network)

    let decisions, columns = ResizeArray<Decision>(), Dictionary<Decision, int>()
    let windows = ResizeArray [ TimeWindow.Always ]
    let numbers = Dictionary(dict [ windows[0], 0 ])
    let dispatchRows = ResizeArray<Lane * DispatchRow>()

    let column (decision: Decision) : Expr<'U> =
        if columns.TryAdd(decision, ~~~decisions.Count) then
            decisions.Add decision

        Expr<'U>(Column columns[decision])

    let counted (item: int) (window: TimeWindow) : Expr<'U> =
        if numbers.TryAdd(window, windows.Count) then
            windows.Add window

        column (Counted(item, numbers[window]))

    let onLane (kind: LaneItem) (lane: Lane) (window: TimeWindow) : Expr<'U> =
        counted ~~~(Items(0, network.Lanes.Count).Of(kind, lane.Index)) window

    member _.Windows: IReadOnlyList<TimeWindow> = windows
    member _.Of(column: int) : Decision = if column >= 0 then Counted(column, 0) else decisions[~~~column]

    /// Those stated so far.
    member _.DispatchRows: ResizeArray<Lane * DispatchRow> = dispatchRows

    interface IUsesLegs with
        member _.Uses leg = Expr(Column leg.Index)

        member _.Outsourced k =
            1.0
            - sum (network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.From = k.From)) (fun leg ->
                Expr(Column leg.Index))

    interface ISumsLoads with
        member _.SumsLoads = network.IsLarge
        member _.Load lane = onLane LaneItem.Load lane TimeWindow.Always
        member _.LoadIn(lane, from, until) = onLane LaneItem.Load lane (network.Clock.Window(from, until))

        member _.Transferred terminal =
            sum (network.LanesInto terminal) (fun lane -> onLane LaneItem.Transferred lane TimeWindow.Always)

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn =
            dispatchRows.AddRange [
                for lane in network.Lanes do
                    for row in rowsOn lane -> lane, row
            ]

            Seq.empty

    override _.Takes _ = column Opaque
    override _.Empties lane = if lane.IsOwnFleet then column Opaque else constant 0.0
    override _.Departs leg = column (Departure leg.Index)
    override this.Unloaded leg = if leg.Lane.Times.CanBeClosed then column Opaque else this.Arrives leg
    override _.Dispatches lane = onLane LaneItem.Dispatches lane TimeWindow.Always
    override _.Vehicles lane = onLane LaneItem.Vehicles lane TimeWindow.Always
    override _.DispatchesIn(lane, from, until) = onLane LaneItem.Dispatches lane (network.Clock.Window(from, until))
    override _.VehiclesIn(lane, from, until) = onLane LaneItem.Vehicles lane (network.Clock.Window(from, until))

    override this.Together(first, second) =
        if first = second then this.Uses first
        elif first.Lane <> second.Lane then constant 0.0
        else column (Paired(first.Index, second.Index))

    override this.LeavesIn(leg, from, until) =
        let window = network.Clock.Window(from, until)

        if not (window.Meets(leg.Opens, leg.Closes)) then constant 0.0
        elif window.Covers(leg.Opens, leg.Closes) then this.Uses leg
        else counted leg.Index window
