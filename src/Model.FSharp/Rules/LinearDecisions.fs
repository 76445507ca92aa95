namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// What a column of `LinearDecisions` stands for. Legs are given by their index.
type internal Decision =
    /// How many there are of an item within a window, which is given by its number.
    | Counted of Item: int * Window: int
    | Paired of First: int * Second: int
    | Departure of Leg: int
    /// One that the default method does not keep track of.
    | Opaque

/// Numbers what the default method counts: each leg, then each lane's dispatches, then each lane's vehicles.
[<Struct>]
type internal Items(legs: int, lanes: int) =
    member _.Count: int = legs + 2 * lanes
    member _.Legs: int = legs
    member _.Dispatches(lane: int) : int = legs + lane
    member _.Vehicles(lane: int) : int = legs + lanes + lane

    /// The lane of an item that is no leg.
    member _.LaneOf(item: int) : int = (item - legs) % lanes

/// Gives each decision that a rule asks for a column, so that its rows can be read off. Window 0 is all time.
[<Sealed>]
type internal LinearDecisions(network: Network) =
    inherit Decisions(network.ForRules)

    let items = Items(network.Legs.Count, network.Lanes.Count)
    let decisions = ResizeArray(Seq.init items.Count (fun item -> Counted(item, 0)))
    let columns = Dictionary<Decision, int>()
    let windows = ResizeArray [ { From = 0L; Until = Ticks.Endless } ]
    let numbers = Dictionary(dict [ windows[0], 0 ])
    let dispatchRows = ResizeArray<Lane * DispatchRow>()

    /// A rule may range over the listed network, whose legs are numbered otherwise.
    let own: Leg[] =
        if obj.ReferenceEquals(network.ForRules, network) then
            Seq.toArray network.Legs
        else
            [|
                for leg in network.ForRules.Legs ->
                    network.LegsOf leg.Shipment |> Seq.find (fun other -> other.Lane = leg.Lane)
            |]

    let column (decision: Decision) : Expr<'U> =
        if columns.TryAdd(decision, decisions.Count) then
            decisions.Add decision

        Expr<'U>(Column columns[decision])

    let counted (item: int) (window: TimeWindow) : Expr<1> =
        if numbers.TryAdd(window, windows.Count) then
            windows.Add window

        if numbers[window] = 0 then Expr(Column item) else column (Counted(item, numbers[window]))

    member _.Items: Items = items
    member _.Windows: IReadOnlyList<TimeWindow> = windows
    member _.Of(column: int) : Decision = decisions[column]
    member _.Own(leg: Leg) : Leg = own[leg.Index]

    /// Those stated so far.
    member _.DispatchRows: ResizeArray<Lane * DispatchRow> = dispatchRows

    interface IUsesLegs with
        member _.Uses leg = Expr(Column own[leg.Index].Index)

        member _.Outsourced k =
            1.0
            - sum (network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.From = k.From)) (fun leg ->
                Expr(Column leg.Index))

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn =
            dispatchRows.AddRange [
                for lane in network.Lanes do
                    for row in rowsOn lane -> lane, row
            ]

            Seq.empty

    override _.Takes _ = column Opaque
    override _.Departs leg = column (Departure own[leg.Index].Index)
    override this.Unloaded leg = if leg.Lane.Times.CanBeClosed then column Opaque else this.Arrives leg
    override _.Dispatches lane = Expr(Column(items.Dispatches lane.Index))
    override _.Vehicles lane = Expr(Column(items.Vehicles lane.Index))

    override _.DispatchesIn(lane, from, until) =
        counted (items.Dispatches lane.Index) (network.Clock.Window(from, until))

    override _.VehiclesIn(lane, from, until) = counted (items.Vehicles lane.Index) (network.Clock.Window(from, until))

    override this.Together(first, second) =
        if first = second then this.Uses first
        elif first.Lane <> second.Lane then constant 0.0
        else column (Paired(own[first.Index].Index, own[second.Index].Index))

    override this.LeavesIn(leg, from, until) =
        let window, graphs = network.Clock.Window(from, until), own[leg.Index]

        if window.Until <= graphs.Opens || graphs.Closes < window.From then constant 0.0
        elif window.Holds graphs.Opens && window.Holds graphs.Closes then this.Uses leg
        else counted graphs.Index window
