namespace PlsNetDesign

open System.Collections.Generic

/// Which legs a shipment that may take any path keeps, of those whose times fit.
[<RequireQualifiedAccess>]
type internal LegsKept =
    | All
    | Undominated
    /// In a small network, not those that lie only on walks with a loop. A rule may ask for any leg's paths.
    | OnPaths

/// An instance with every shipment's legs and their windows: what formulations and rules range over.
/// Under the policy "all", its legs and its paths are only listed once something asks for them.
[<Sealed>]
type Network internal (graph: Graph, routes: Lane[][][], truncated: bool, kept: LegsKept, listing: Lazy<Network> option)
    =
    /// Null for a shipment that may take any path.
    let paths: Path[][] =
        graph.Shipments
        |> Array.map (fun k ->
            match routes[k.Index] with
            | null -> null
            | own ->
                Array.append own (if k.CanBeOutsourced then [| [||] |] else [||])
                |> Array.map (fun lanes -> Path(k, lanes)))

    let allPaths = lazy Array.concat paths

    /// By shipment: its cost by itself on its cheapest path, or infinity.
    let onOwnPath =
        lazy
            (let costs = CostsAlone graph

             graph.Shipments
             |> Array.map (fun k ->
                 match routes[k.Index] with
                 | null -> costs.Cheapest k
                 | own -> own |> Array.fold (fun least lanes -> min least (costs.Along(k, lanes))) infinity))

    let costAlone (k: Shipment) : float = min k.OutsourceCost onOwnPath.Value[k.Index]
    let candidates = lazy CandidateLegs graph

    let dominance = lazy Dominance(graph, costAlone)

    let lanesOf (k: Shipment) : LaneWindow[] =
        let all = candidates.Value.Of k

        if kept = LegsKept.Undominated then
            candidates.Value.Undominated(k, all, dominance.Value)
        else
            all

    /// The legs of the shipments that may take any path, going by an evenly spaced sample.
    let expectedLegs =
        lazy
            (let free = graph.Shipments |> Array.filter (fun k -> isNull paths[k.Index])
             let samples = min free.Length Limits.ShipmentsSampled
             let sample (i: int) = free[int (int64 i * int64 free.Length / int64 samples)]
             let found = Array.init samples (sample >> lanesOf >> Array.length) |> Array.sum
             float found * float free.Length / float (max 1 samples))

    let isLarge =
        lazy
            (listing.IsSome
             && int64 graph.Shipments.Length * int64 graph.Lanes.Length > int64 Limits.LegsListed
             && expectedLegs.Value > float Limits.LegsListed)

    let listedWindows (leg: Leg) : PathWindow[] =
        let same =
            listing.Value.Value.LegsOf leg.Shipment |> Seq.tryFind (fun (other: Leg) -> other.Lane = leg.Lane)

        if same.IsSome then same.Value.Windows else [||]

    let mutable actsLarge = false

    let legs: Lazy<ILegs> =
        lazy
            if actsLarge || isLarge.Value then
                LegsOnDemand(graph, paths, expectedLegs.Value, listedWindows) :> ILegs
            else
                let all = ListedLegs(graph, paths, lanesOf, listedWindows) :> ILegs

                if
                    kept = LegsKept.OnPaths
                    && all.All.Count <= Limits.LegsListedForRules
                    && listing.Value.Value.Truncated = truncated
                then
                    let onPaths (k: Shipment) =
                        let used = HashSet(listing.Value.Value.LegsOf k |> Seq.map (fun (leg: Leg) -> leg.Lane))
                        lanesOf k |> Array.filter (fun found -> used.Contains found.Lane)

                    ListedLegs(graph, paths, onPaths, listedWindows) :> ILegs
                else
                    all

    let reach (lane: Lane) : int64 =
        match Pricing.vehicleOf lane.Spec.Tariff with
        | _ when not (actsLarge || isLarge.Value) -> max 1L (legs.Value.On lane |> Seq.sumBy _.Load)
        | Some vehicle when lane.Spec.Tariff.IsMixedFleet ->
            let capacity = Ticks.down vehicle.Capacity

            int64 (
                min
                    (decimal Ticks.Endless)
                    (decimal capacity * decimal (graph.HeaviestOn lane / capacity + Limits.MixedVehicles))
            )
        | _ -> Ticks.Endless

    let curves = graph.Lanes |> Array.map (fun lane -> lazy Curves.compile lane.Spec.Tariff (reach lane))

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
    member _.Legs: IReadOnlyList<Leg> = legs.Value.All

    /// A shipment's candidate paths.
    member _.PathsOf(shipment: Shipment) : IReadOnlyList<Path> =
        if listing.IsSome then listing.Value.Value.PathsOf shipment else paths[shipment.Index]

    /// The lanes that a shipment could use.
    member _.LegsOf(shipment: Shipment) : IReadOnlyList<Leg> = legs.Value.Of shipment
    /// The shipments that could use a lane.
    member _.LegsOn(lane: Lane) : IReadOnlyList<Leg> = legs.Value.On lane
    /// The lanes that start at a terminal.
    member _.LanesOut(terminal: Terminal) : IReadOnlyList<Lane> = graph.Out[terminal.Index]
    /// The lanes that end at a terminal.
    member _.LanesInto(terminal: Terminal) : IReadOnlyList<Lane> = graph.Into[terminal.Index]

    /// The periods of a length, counted both ways from a start, that reach from the first release to the last delivery.
    /// In a repeating plan they make up its own period once, so the length must divide that.
    member _.Periods(start: float<time>, length: float<time>) : IReadOnlyList<float<time> * float<time>> =
        let start, length = Clock.Written start, Clock.Written length
        let every = graph.Instance.Spec.RepeatEvery

        let lastDelivery =
            graph.Shipments |> Array.fold (fun last k -> max last k.Spec.Deadline) graph.Clock.Zero

        let last = if every.HasValue then graph.Clock.Zero + every.Value - length else lastDelivery

        if every.HasValue && (length <= 0m || every.Value % length <> 0m) then
            raise (
                InputException
                    $"A rule has periods of {length}, which does not divide the plan's period of {every}. Change one of the two."
            )

        if length <= 0m || last - graph.Clock.Zero > length * decimal Limits.Windows then
            let latest =
                graph.Shipments
                |> Array.sortByDescending _.Deadline
                |> Array.truncate 1
                |> Seq.map _.Id
                |> String.concat ""

            raise (
                InputException
                    $"A rule needs over {Limits.Windows} periods of {length} until {latest} is due. Make them longer, or bring distant due times closer."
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
    member internal _.Period: Period = graph.Period
    /// The same with every shipment's paths listed, up to their limit, as formulations need them.
    member internal network.Listed: Network = if listing.IsSome then listing.Value.Value else network

    /// The paths that a shipment is bound to, or null if it may take any path over its legs.
    member internal _.OwnPaths(shipment: Shipment) : Path[] = paths[shipment.Index]

    /// Whether a size limit cut some shipment's paths short.
    member internal _.Truncated: bool = truncated

    /// Whether the legs are too many to list, so that only a rule may ask for any. A test sets it before any is asked for.
    member internal _.IsLarge
        with get (): bool = actsLarge || isLarge.Value
        and set (value: bool) = actsLarge <- value

    /// By index: all legs, or in a large network those that have been asked for.
    member internal _.LegsMade: IReadOnlyList<Leg> = legs.Value.Made

    /// The shipment's leg on a lane, if it could use that. No other leg is made for it.
    member internal _.FindLeg(shipment: Shipment, lane: Lane) : Leg option = legs.Value.Find(shipment, lane)

    /// Whether the shipment may take some lanes from its origin to its destination, times aside.
    member internal _.Allows(shipment: Shipment, lanes: Lane[]) : bool =
        match routes[shipment.Index] with
        | null ->
            let stops = Array.append [| shipment.From |] (lanes |> Array.map _.To)

            Array.last stops = shipment.To
            && (Array.distinct stops).Length = stops.Length
            && Array.forall2
                (fun (lane: Lane) stop -> lane.From = stop && shipment.Fits lane)
                lanes
                stops[.. lanes.Length - 1]
        | own -> Array.contains lanes own

    /// Whether some path delivers the shipment in time.
    member internal _.HasPath(shipment: Shipment) : bool =
        match routes[shipment.Index] with
        | null -> onOwnPath.Value[shipment.Index] < infinity
        | own -> own.Length > 0

    /// The most that could be on a lane at once. In a large network, it is the most that the search puts in one dispatch.
    member internal _.Reach(lane: Lane) : int64 = reach lane
    member internal _.Curve(lane: Lane) : Curve = curves[lane.Index].Value

    /// Whether merging two dispatches on the lane never costs more.
    member internal network.IsSubadditive(lane: Lane) : bool =
        network.LegsOn(lane).Count <= 1
        || Curves.isSubadditive lane.Spec.Tariff (reach lane)
           && (isNull lane.Room || Curves.isMonotone lane.Spec.Tariff)

    /// The largest step that every time that can matter is a multiple of.
    member internal _.TimeGrid: int64 =
        Ticks.grid (
            seq {
                if graph.Period.Repeats then graph.Period.Length

                for k in graph.Shipments do
                    k.Start
                    k.Deadline
                    if k.LateRate > 0.0 then k.OnTime

                for leg in legs.Value.All do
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
    member internal _.CostAlone: float = Array.sumBy costAlone graph.Shipments

    member internal _.CostAloneOf(shipment: Shipment) : float = costAlone shipment
