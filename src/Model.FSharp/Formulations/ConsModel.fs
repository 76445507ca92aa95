namespace PlsNetDesign.Modelling

open System
open System.Collections.Generic
open PlsNetDesign



/// The variables of CONS, over a given set of consolidations.
[<Sealed>]
type ConsModel internal (scope: Scope, consolidations: Consolidation[]) =
    inherit Model(scope)

    let network = scope.Network
    let timed = scope.Sensitivity &&& (Sensitivity.Timing ||| Sensitivity.Windows) <> Sensitivity.None
    let times = ConsTimes(network, timed)

    let takes = scope.Binaries("takes", network.Paths)
    let chosen = scope.Binaries("chosen", consolidations)

    /// Only a row on times can make it pay to let an occurrence of one's dispatch go by, which no plan can do.
    let limitsWaits = network.Period.Repeats && scope.HasTimeRows

    let timeDomain =
        if times.IsWhole && not (scope.Sensitivity.HasFlag Sensitivity.Grid || limitsWaits) then
            Domain.Whole
        else
            Domain.Continuous

    let leaves =
        scope.Declare("leaves", network.Legs, (fun leg -> times.Late(leg.Shipment, leg.Closes)), timeDomain)

    /// Where hours or departures apply, a leg leaves in one of some windows, at a time that is 0 in the others.
    let windows =
        network.Legs
        |> Seq.map (fun leg ->
            if leg.Lane.Times.HasCalendar then leg.Lane.Times.Windows(leg.Opens, leg.Closes) else [||])
        |> Seq.toArray

    let windowKeys = [|
        for leg in network.Legs do
            for w in 1 .. windows[leg.Index].Length -> leg, w
    |]

    let inWindow = scope.Binaries("inWindow", windowKeys)

    let leavesIn =
        scope.Declare(
            "leavesIn",
            windowKeys,
            (fun (leg, w) -> times.Duration windows[leg.Index].[w - 1].Last),
            timeDomain
        )

    let lateness =
        let most (k: Shipment) = times.Duration(k.Deadline - k.OnTime)
        scope.Declare("lateness", network.Shipments |> Seq.filter (fun k -> k.LateRate > 0.0), most, timeDomain)

    let laps = ConsLaps(scope, times)
    let empties = EmptyRuns scope

    let holding = Array.init network.Legs.Count (fun _ -> ResizeArray<Consolidation>())
    let onLane = Array.init network.Lanes.Count (fun _ -> ResizeArray<Consolidation>())
    let sharing = Array.init network.Legs.Count (fun _ -> Dictionary<int, ResizeArray<Term>>())

    let margin = ConsMargin(scope, times, timeDomain)
    let windowed = ConsWindows(scope, times, margin, (fun leg -> leaves[leg]), (fun c -> chosen[c]))

    let chosenIn (values: Values) = consolidations |> Array.filter (fun c -> values.IsOne chosen[c])

    /// Its time is that of its first member.
    let groupOf (values: Values) (notBefore: int64) (c: Consolidation) : Schedule.Group =
        let legs = c.Members |> Array.sortBy _.Shipment.Index

        {
            Lane = c.Lane
            Shipments = legs |> Array.map _.Shipment
            Laps = legs |> Array.map (fun leg -> laps.In(values, leg) - laps.In(values, c.Members[0]))
            NotBefore = notBefore
        }

    do
        for c in consolidations do
            scope.Cancellation.ThrowIfCancellationRequested()
            let variable = chosen[c].Term
            onLane[c.Lane.Index].Add c

            for a in c.Members do
                holding[a.Index].Add c

                for b in c.Members do
                    if a.Index < b.Index then
                        if not (sharing[a.Index].ContainsKey b.Index) then
                            sharing[a.Index][b.Index] <- ResizeArray()

                        sharing[a.Index].[b.Index].Add variable

    /// The consolidations to choose among (Ω).
    member _.Consolidations: IReadOnlyList<Consolidation> = consolidations
    /// The consolidations that hold a shipment on a lane.
    member _.Holding(leg: Leg) : IReadOnlyList<Consolidation> = holding[leg.Index]
    /// 1 if the consolidation is dispatched (δ).
    member _.Chosen(consolidation: Consolidation) : Expr<1> = chosen[consolidation]
    /// When the shipment leaves on the lane, or 0 if it does not use the lane (γ).
    member _.Leaves(leg: Leg) : Expr<step> = leaves[leg]

    /// When the shipment's dispatch leaves within the period of a repeating plan. In any other plan, it is `Leaves`.
    member this.Phase(leg: Leg) : Expr<step> =
        if network.Period.Repeats then leaves[leg] - laps.Start(this, leg) else leaves[leg]

    /// The greatest that `Phase` can be.
    member this.LatestPhase(leg: Leg) : float<step> = min (this.Latest leg) (times.Duration network.Period.Length)

    /// When the shipment reaches the lane's end, or 0 if it does not use the lane.
    member this.Reaches(leg: Leg) : Expr<step> = leaves[leg] + times.Duration leg.Lane.Ticks * this.Uses leg

    /// The earliest departure on the path taken (α), or 0 if that path does not use the lane.
    member _.Opens(leg: Leg) : Expr<step> =
        sum leg.Windows (fun w -> times.Early(leg.Shipment, w.Opens) * takes[w.Path])

    /// The latest departure on the path taken (β), or 0 if that path does not use the lane.
    member _.Closes(leg: Leg) : Expr<step> =
        sum leg.Windows (fun w -> times.Late(leg.Shipment, w.Closes) * takes[w.Path])

    /// The earliest departure on any path.
    member _.Earliest(leg: Leg) : float<step> = times.Early(leg.Shipment, leg.Opens)
    /// The latest departure on any path.
    member _.Latest(leg: Leg) : float<step> = times.Late(leg.Shipment, leg.Closes)
    /// The release time.
    member _.Release(shipment: Shipment) : float<step> = times.Early(shipment, shipment.Start)
    /// The latest delivery: the due time, plus any lateness that is allowed.
    member _.Due(shipment: Shipment) : float<step> = times.Late(shipment, shipment.Deadline)

    /// How long after its due time the shipment is delivered, where that has a price.
    member _.Lateness(shipment: Shipment) : Expr<step> =
        if shipment.LateRate > 0.0 then lateness[shipment] else constant 0.0<step>

    /// The own fleet's empty vehicles on the lane.
    override _.Empties(lane: Lane) : Expr<1> = empties.AskedFor lane

    member internal _.EmptyRuns: EmptyRuns = empties
    member internal _.Laps: ConsLaps = laps
    member internal _.LimitsWaits: bool = limitsWaits
    member internal _.Margin: ConsMargin = margin
    member internal _.Duration(ticks: int64) : float<step> = times.Duration ticks

    /// How long after a window's first time a departure must be, if the window is chosen. To leave at that very time
    /// only overstates when the freight is unloaded, which cannot help unless a row asks for late times.
    member internal _.Delay(window: DepartureWindow, isChosen: Expr<1>) : Expr<step> =
        if window.StartsAfter && scope.HasTimeRows then margin.If isChosen else constant 0.0<step>

    /// The leg's windows of departure, each with whether it leaves then, and when. None if it may leave at any time.
    member internal _.Windows(leg: Leg) : (DepartureWindow * Expr<1> * Expr<step>)[] =
        windows[leg.Index]
        |> Array.mapi (fun w window -> window, inWindow[(leg, w + 1)], leavesIn[(leg, w + 1)])

    /// When the shipment is unloaded at the lane's end, or 0 if it does not use the lane.
    member internal this.Unloads(leg: Leg) : Expr<step> =
        if leg.Lane.Times.CanBeClosed then
            sum (this.Windows leg) (fun (window, isChosen, time) ->
                match window.UnloadedAt with
                | ValueSome opening -> times.Duration opening * isChosen
                | ValueNone -> time + times.Duration leg.Lane.Ticks * isChosen)
        else
            this.Reaches leg

    member private this.InOwnTime(leg: Leg, time: Expr<step>) : Expr<time> =
        times.TicksPerStep / network.Clock.PerUnit * 1.0<time / step> * time
        + float network.Clock.Zero * 1.0<time> * this.Uses leg

    /// The pairs of legs that some consolidation holds, each pair once.
    member _.Companions: (Leg * Leg) seq =
        seq {
            for a in network.Legs do
                for b in sharing[a.Index].Keys -> a, network.Legs[b]
        }

    /// 1 if the shipment takes the path (v).
    override _.Takes(path: Path) : Expr<1> = takes[path]

    /// When the shipment leaves on the lane, in the instance's own time.
    override this.Departs(leg: Leg) : Expr<time> = this.InOwnTime(leg, leaves[leg])

    /// When the shipment is unloaded at the lane's end, in the instance's own time.
    override this.Unloaded(leg: Leg) : Expr<time> =
        if leg.Lane.Times.CanBeClosed then
            this.InOwnTime(leg, this.Unloads leg)
        else
            this.Arrives leg

    /// 1 if a chosen consolidation holds both.
    override this.Together(first: Leg, second: Leg) : Expr<1> =
        match sharing[min first.Index second.Index].TryGetValue(max first.Index second.Index) with
        | true, both -> Expr(Summed(both.ToArray()))
        | _ -> if first = second then this.Uses first else constant 0.0

    /// The number of consolidations chosen on the lane.
    override this.Dispatches(lane: Lane) : Expr<1> = sum onLane[lane.Index] this.Chosen

    /// The vehicles of those consolidations.
    override _.Vehicles(lane: Lane) : Expr<1> = sum onLane[lane.Index] (fun c -> c.Vehicles * chosen[c])

    /// 1 if the shipment leaves before the second time, and not before the first.
    override this.LeavesIn(leg: Leg, from: float<time>, until: float<time>) : Expr<1> =
        windowed.LeavesIn(this, leg, network.Clock.Window(from, until))

    /// The chosen consolidations that leave so.
    override this.DispatchesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        let window = network.Clock.Window(from, until)
        sum onLane[lane.Index] (fun c -> windowed.LeavesIn(this, c, window))

    /// The vehicles of those.
    override this.VehiclesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        let window = network.Clock.Window(from, until)
        sum onLane[lane.Index] (fun c -> c.Vehicles * windowed.LeavesIn(this, c, window))

    /// (13) The cost of the chosen consolidations, and of any lateness, outsourcing and empty vehicles.
    override this.Cost: Expr<money> =
        sum consolidations (fun c -> c.Cost * chosen[c])
        + sum network.Shipments (fun k -> k.LateRate * times.TicksPerStep * 1.0<money / step> * this.Lateness k)
        + this.Outsourcing
        + empties.Cost

    /// The chosen consolidations, each as early as it can leave; where a row concerns times, at the solver's times.
    override _.Plan(values: Values) : Plan =
        let solversTime (leg: Leg) =
            let at = float (values.Of leaves[leg])
            let noise = if timeDomain = Domain.Whole then 1e-6 else 0.0
            int64 (Math.Round((if abs (at - Math.Round at) < noise then Math.Round at else at) * times.TicksPerStep))

        let groups =
            chosenIn values
            |> Array.map (fun c -> groupOf values (if timed then solversTime c.Members[0] else 0L) c)

        // Repairing times that do not fit could break the very rows that concern them, unseen.
        if timed && (Schedule.earliest network groups).IsError then
            empties.StatedIn(values, Schedule.asStated network groups)
        else
            empties.StatedIn(values, Schedule.toPlan network groups)

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn = [
            for lane in network.Lanes do
                for row in rowsOn lane do
                    let coefficients = readOnlyDict [ for leg, coefficient in row.Terms -> leg, coefficient ]

                    let breaks (c: Consolidation) =
                        let aboard = c.Members |> Array.sumBy (fun leg -> coefficients.GetValueOrDefault(leg: Leg))
                        aboard + row.Vehicles * c.Vehicles > row.Limit + Limits.RowTolerance

                    row.Key => (sum (Seq.filter breaks onLane[lane.Index]) (fun c -> chosen[c]) .<= 0.0)
        ]

    interface IRefinable with
        member _.Conflict values =
            let taken = chosenIn values

            match Schedule.earliest network (Array.map (groupOf values 0L) taken) with
            | Ok _ -> [||]
            // Other laps might fit, and a chain of waits through several periods need not lead back to a release.
            | Error _ when network.Period.Repeats -> [|
                for c in taken do
                    chosen[c]
                    yield! c.Members |> Seq.collect laps.Choices |> Seq.map snd |> Seq.filter values.IsOne
              |]
            | Error chain -> [| for g in chain -> chosen[taken[g]] |]

    interface IAnalysable with
        member _.SensitivityOf rows =
            let timeColumns = HashSet [ for leg in network.Legs -> leaves[leg].Column ]

            let derived =
                HashSet [
                    for key in windowKeys do
                        inWindow[key].Column
                        leavesIn[key].Column
                    for leg in network.Legs do
                        for _, isChosen in laps.Choices leg do
                            isChosen.Column
                    for k in network.Shipments do
                        if k.LateRate > 0.0 then lateness[k].Column
                ]

            let found =
                ConsAnalysis.sensitivityOf scope consolidations (fun c -> chosen[c].Column) timeColumns derived rows
            // The analysis does not see through helper variables.
            if scope.Helpers.Count > 0 then Sensitivity.All else found

    interface IStartable with
        member _.Ones plan =
            seq {
                for d in plan.Dispatches do
                    let aboard = HashSet(d.Shipments |> Seq.map _.Index)

                    for c in onLane[d.Lane.Index] do
                        if
                            c.Members.Length = aboard.Count
                            && c.Members |> Array.forall (fun leg -> aboard.Contains leg.Shipment.Index)
                        then
                            chosen[c]
            }
