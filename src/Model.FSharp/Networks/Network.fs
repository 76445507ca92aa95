namespace PlsNetDesign

open System.Collections.Generic

/// How a shipment may travel: on one of some paths, or on any path over some legs.
[<NoComparison; NoEquality>]
type internal Choices =
    | OnPaths of Paths: Lane[][]
    | OnLegs of Legs: LaneWindow[] * CostAlone: float

/// An instance with every shipment's legs and their windows: what formulations and rules range over.
/// Under the policy "all", its paths are only listed once something asks for them.
[<Sealed>]
type Network internal (graph: Graph, choices: Choices[], truncated: bool, listing: Lazy<Network> option) =
    /// Null for a shipment that may take any path over its legs.
    let paths: Path[][] =
        graph.Shipments
        |> Array.map (fun k ->
            match choices[k.Index] with
            | OnPaths routes ->
                Array.append routes (if k.CanBeOutsourced then [| [||] |] else [||])
                |> Array.map (fun lanes -> Path(k, lanes))
            | OnLegs _ -> null)

    let allPaths = lazy Array.concat paths
    let legsOn = Array.init graph.Lanes.Length (fun _ -> ResizeArray<Leg>())
    let legs = ResizeArray<Leg>()

    let add (k: Shipment) (lane: Lane) (opens: int64) (closes: int64) (windows: Leg -> Window[]) : Leg =
        let leg = Leg(legs.Count, k, lane, opens, closes, windows)
        legs.Add leg
        legsOn[lane.Index].Add leg
        leg

    let listedWindows (leg: Leg) : Window[] =
        let same =
            listing.Value.Value.LegsOf leg.Shipment |> Seq.tryFind (fun (other: Leg) -> other.Lane = leg.Lane)

        if same.IsSome then same.Value.Windows else [||]

    let legsOf =
        let windows = Array.init graph.Lanes.Length (fun _ -> ResizeArray<Window>())
        let onDemand = listedWindows

        let ofPaths (k: Shipment) =
            let used = ResizeArray<Lane>()

            for path in paths[k.Index] do
                let closes = Array.scanBack (fun lane next -> k.Before(lane, next)) path.Steps k.Deadline
                let mutable ready = k.Start

                for i in 0 .. path.Steps.Length - 1 do
                    let lane = path.Steps[i]
                    let opens = lane.Times.Leave ready
                    if windows[lane.Index].Count = 0 then used.Add lane
                    windows[lane.Index].Add { Path = path; Opens = opens; Closes = closes[i] }
                    ready <- k.After(lane, opens)

            Array.init used.Count (fun i ->
                let own = windows[used[i].Index].ToArray()
                let opens = own |> Array.fold (fun first w -> min first w.Opens) Ticks.Endless
                windows[used[i].Index].Clear()
                add k used[i] opens (own |> Array.fold (fun last w -> max last w.Closes) 0L) (fun _ -> own))

        graph.Shipments
        |> Array.map (fun k ->
            match choices[k.Index] with
            | OnPaths _ -> ofPaths k
            | OnLegs(own, _) -> own |> Array.map (fun leg -> add k leg.Lane leg.Opens leg.Closes onDemand))

    let reach (lane: Lane) : int64 = max 1L (legsOn[lane.Index] |> Seq.sumBy _.Load)
    let curves = graph.Lanes |> Array.map (fun lane -> lazy Curves.compile lane.Spec.Tariff (reach lane))

    let costAlone =
        let alone (k: Shipment) (lane: Lane) = k.AloneOn(lane, curves[lane.Index].Value.Price(k.LoadOn lane))

        let cheaper (least: float) (path: Path) =
            let k = path.Shipment

            min
                least
                (if path.Steps.Length = 0 then
                     k.OutsourceCost
                 else
                     Array.sumBy (alone k) path.Steps + k.LateCharge(k.Delivery path.Steps))

        lazy
            choices
            |> Array.mapi (fun k choice ->
                match choice with
                | OnLegs(_, cost) -> cost
                | OnPaths _ -> Array.fold cheaper infinity paths[k])

    let find (kind: string) (known: Dictionary<string, 'T>) (id: string) : 'T =
        match known.TryGetValue id with
        | true, found -> found
        | _ -> raise (InputException $"There is no {kind} \"{id}\".{Spelling.suggest id known.Keys}")

    /// Every terminal.
    member _.Terminals: IReadOnlyList<Terminal> = graph.Terminals
    /// Every lane.
    member _.Lanes: IReadOnlyList<Lane> = graph.Lanes
    /// Every shipment.
    member _.Shipments: IReadOnlyList<Shipment> = graph.Shipments
    /// Every shipment's candidate paths.
    member _.Paths: IReadOnlyList<Path> = if listing.IsSome then listing.Value.Value.Paths else allPaths.Value
    /// Every pair of a shipment and a lane on one of its paths.
    member _.Legs: IReadOnlyList<Leg> = legs

    /// A shipment's candidate paths.
    member _.PathsOf(shipment: Shipment) : IReadOnlyList<Path> =
        if listing.IsSome then listing.Value.Value.PathsOf shipment else paths[shipment.Index]

    /// The lanes that a shipment could use.
    member _.LegsOf(shipment: Shipment) : IReadOnlyList<Leg> = legsOf[shipment.Index]
    /// The shipments that could use a lane.
    member _.LegsOn(lane: Lane) : IReadOnlyList<Leg> = legsOn[lane.Index]
    /// The lanes that start at a terminal.
    member _.LanesOut(terminal: Terminal) : IReadOnlyList<Lane> = graph.Out[terminal.Index]
    /// The lanes that end at a terminal.
    member _.LanesInto(terminal: Terminal) : IReadOnlyList<Lane> = graph.Into[terminal.Index]

    /// The periods of a length, counted both ways from a start, that reach from the first release to the last delivery.
    member _.Periods(start: float<time>, length: float<time>) : IReadOnlyList<float<time> * float<time>> =
        let start, length = Clock.Written start, Clock.Written length
        let last = graph.Shipments |> Array.fold (fun last k -> max last k.Spec.Deadline) graph.Clock.Zero

        if length <= 0m || last - graph.Clock.Zero > length * decimal Limits.Windows then
            raise (
                InputException
                    $"A rule needs over {Limits.Windows} periods of {length}. Make them longer, or bring distant due times closer."
            )

        let first = graph.Clock.Zero - ((graph.Clock.Zero - start) % length + length) % length
        [| for from in first..length..last -> float from * 1.0<time>, float (from + length) * 1.0<time> |]

    /// The terminal with an id. An unknown id is an `InputException`.
    member _.Terminal(id: string) : Terminal = find "terminal" graph.TerminalById id
    /// The lane with an id. An unknown id is an `InputException`.
    member _.Lane(id: string) : Lane = find "lane" graph.LaneById id
    /// The shipment with an id. An unknown id is an `InputException`.
    member _.Shipment(id: string) : Shipment = find "shipment" graph.ShipmentById id

    member internal _.Graph: Graph = graph
    member internal _.Instance: Instance = graph.Instance
    member internal _.Clock: Clock = graph.Clock
    /// The same with every shipment's paths listed, up to their limit, as formulations need them.
    member internal network.Listed: Network = if listing.IsSome then listing.Value.Value else network

    /// What rules range over. Listing drops the legs that lie only on walks with a loop, so a small network is listed.
    member internal network.ForRules: Network =
        if legs.Count <= Limits.LegsListedForRules && network.Listed.Truncated = truncated then
            network.Listed
        else
            network

    /// The paths that a shipment is bound to, or null if it may take any path over its legs.
    member internal _.OwnPaths(shipment: Shipment) : Path[] = paths[shipment.Index]

    /// Whether a size limit cut some shipment's paths short.
    member internal _.Truncated: bool = truncated



    /// The most that could be on a lane at once.
    member internal _.Reach(lane: Lane) : int64 = reach lane
    member internal _.Curve(lane: Lane) : Curve = curves[lane.Index].Value

    /// Whether merging two dispatches on the lane never costs more.
    member internal _.IsSubadditive(lane: Lane) : bool =
        legsOn[lane.Index].Count <= 1
        || Curves.isSubadditive lane.Spec.Tariff (reach lane)
           && (isNull lane.Room || Curves.isMonotone lane.Spec.Tariff)

    /// The largest step that every time that can matter is a multiple of.
    member internal _.TimeGrid: int64 =
        Ticks.grid (
            seq {
                for k in graph.Shipments do
                    k.Start
                    k.Deadline
                    if k.LateRate > 0.0 then k.OnTime

                for leg in legs do
                    leg.Lane.Ticks
                    leg.Lane.Times.Transfer

                    if leg.Lane.Times.HasCalendar then
                        for window in leg.Lane.Times.Windows(leg.Opens, leg.Closes) do
                            window.First
                            window.Last
                            defaultValueArg window.UnloadedAt 0L
            }
        )

    /// The cost of sending every shipment by itself on its cheapest path.
    member internal _.CostAlone: float = Array.sum costAlone.Value

    member internal _.CostAloneOf(shipment: Shipment) : float = costAlone.Value[shipment.Index]
