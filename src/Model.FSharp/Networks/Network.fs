namespace PlsNetDesign

open System.Collections.Generic

/// An instance with every shipment's candidate paths and their windows: what formulations and rules range over.
[<Sealed>]
type Network internal (graph: Graph, routes: Lane[][][], truncated: bool) =
    let paths =
        graph.Shipments |> Array.map (fun k -> routes[k.Index] |> Array.map (fun lanes -> Path(k, lanes)))

    let legsOn = Array.init graph.Lanes.Length (fun _ -> ResizeArray<Leg>())
    let legs = ResizeArray<Leg>()

    let legsOf =
        let windows = Array.init graph.Lanes.Length (fun _ -> ResizeArray<Window>())

        graph.Shipments
        |> Array.map (fun k ->
            let used = ResizeArray<Lane>()

            for path in paths[k.Index] do
                let slack = k.Deadline - k.Start - Array.sumBy (fun (lane: Lane) -> lane.Ticks) path.Steps
                let mutable opens = k.Start

                for lane in path.Steps do
                    if windows[lane.Index].Count = 0 then used.Add lane
                    windows[lane.Index].Add { Path = path; Opens = opens; Closes = opens + slack }
                    opens <- opens + lane.Ticks

            Array.init used.Count (fun i ->
                let lane = used[i]
                let leg = Leg(legs.Count, k, lane, windows[lane.Index].ToArray())
                windows[lane.Index].Clear()
                legs.Add leg
                legsOn[lane.Index].Add leg
                leg))

    let reach (lane: Lane) : int64 = max 1L (legsOn[lane.Index] |> Seq.sumBy _.Shipment.Load)
    let curves = graph.Lanes |> Array.map (fun lane -> lazy Curves.compile lane.Spec.Tariff (reach lane))

    let costAlone =
        let alone (k: Shipment) (lane: Lane) = curves[lane.Index].Value.Price k.Load + float (k.Handling lane)
        let cheaper (least: float) (path: Path) = min least (Array.sumBy (alone path.Shipment) path.Steps)
        lazy (paths |> Array.sumBy (Array.fold cheaper infinity))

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
    member val Paths: IReadOnlyList<Path> = Array.concat paths
    /// Every pair of a shipment and a lane on one of its paths.
    member _.Legs: IReadOnlyList<Leg> = legs
    /// A shipment's candidate paths.
    member _.PathsOf(shipment: Shipment) : IReadOnlyList<Path> = paths[shipment.Index]
    /// The lanes that a shipment could use.
    member _.LegsOf(shipment: Shipment) : IReadOnlyList<Leg> = legsOf[shipment.Index]
    /// The shipments that could use a lane.
    member _.LegsOn(lane: Lane) : IReadOnlyList<Leg> = legsOn[lane.Index]
    /// The lanes that start at a terminal.
    member _.LanesOut(terminal: Terminal) : IReadOnlyList<Lane> = graph.Out[terminal.Index]
    /// The lanes that end at a terminal.
    member _.LanesInto(terminal: Terminal) : IReadOnlyList<Lane> = graph.Into[terminal.Index]
    /// The terminal with an id. An unknown id is an `InputException`.
    member _.Terminal(id: string) : Terminal = find "terminal" graph.TerminalById id
    /// The lane with an id. An unknown id is an `InputException`.
    member _.Lane(id: string) : Lane = find "lane" graph.LaneById id
    /// The shipment with an id. An unknown id is an `InputException`.
    member _.Shipment(id: string) : Shipment = find "shipment" graph.ShipmentById id

    member internal _.Graph: Graph = graph
    member internal _.Instance: Instance = graph.Instance
    member internal _.Clock: Clock = graph.Clock
    /// Whether a size limit cut some shipment's paths short.
    member internal _.Truncated: bool = truncated

    

    /// The most that could be on a lane at once.
    member internal _.Reach(lane: Lane) : int64 = reach lane
    member internal _.Curve(lane: Lane) : Curve = curves[lane.Index].Value

    /// Whether merging two dispatches on the lane never costs more.
    member internal _.IsSubadditive(lane: Lane) : bool =
        legsOn[lane.Index].Count <= 1 || Curves.isSubadditive lane.Spec.Tariff (reach lane)

    /// The largest step that every release, due time and travel time is a multiple of.
    member internal _.TimeGrid: int64 =
        Ticks.grid (
            seq {
                for k in graph.Shipments do
                    k.Start
                    k.Deadline

                for leg in legs do
                    leg.Lane.Ticks
            }
        )

    /// The cost of sending every shipment by itself on its cheapest path.
    member internal _.CostAlone: float = costAlone.Value
