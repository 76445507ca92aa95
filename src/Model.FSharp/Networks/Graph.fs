namespace PlsNetDesign

open System.Collections.Generic

/// An instance with its names resolved and its lanes indexed by terminal, before any path is known.
[<Sealed>]
type internal Graph(instance: Instance) =
    let spec = instance.Spec

    let byId (idOf: 'T -> string) (items: 'T[]) : Dictionary<string, 'T> =
        let found = Dictionary items.Length
        items |> Array.iter (fun item -> found.Add(idOf item, item))
        found

    let clock = Clock.Of spec

    let terminals = spec.Terminals |> Array.mapi (fun i t -> Terminal(i, t))
    let terminalById = terminals |> byId _.Id

    let lanes =
        spec.Lanes |> Array.mapi (fun i l -> Lane(i, l, terminalById[l.From], terminalById[l.To], clock))

    let shipments =
        spec.Shipments
        |> Array.mapi (fun i k -> Shipment(i, k, terminalById[k.From], terminalById[k.To], clock))

    let lanesAt (endOf: Lane -> Terminal) : Lane[][] =
        let found = Array.init terminals.Length (fun _ -> ResizeArray())
        lanes |> Array.iter (fun lane -> found[(endOf lane).Index].Add lane)
        found |> Array.map _.ToArray()

    let between = lanes |> Array.groupBy (fun lane -> lane.From.Id, lane.To.Id) |> readOnlyDict

    let dijkstra (root: Terminal) (lanesAt: Lane[][]) (farEnd: Lane -> Terminal) (weight: Lane -> int64) : int64[] =
        let least = Array.create terminals.Length Ticks.Endless
        let queue = PriorityQueue<int, int64>()
        least[root.Index] <- 0L
        queue.Enqueue(root.Index, 0L)
        let mutable terminal, distance = 0, 0L

        while queue.TryDequeue(&terminal, &distance) do
            if distance = least[terminal] then
                for lane in lanesAt[terminal] do
                    let through, next = distance + weight lane, (farEnd lane).Index

                    if through < least[next] then
                        least[next] <- through
                        queue.Enqueue(next, through)

        least

    member _.Instance: Instance = instance
    member _.Clock: Clock = clock
    member _.Terminals: Terminal[] = terminals
    member _.Lanes: Lane[] = lanes
    member _.Shipments: Shipment[] = shipments
    member _.TerminalById: Dictionary<string, Terminal> = terminalById
    member val LaneById: Dictionary<string, Lane> = lanes |> byId _.Id
    member val ShipmentById: Dictionary<string, Shipment> = shipments |> byId _.Id
    member val Out: Lane[][] = lanesAt _.From
    member val Into: Lane[][] = lanesAt _.To

    /// The parallel lanes from one terminal to another.
    member _.Between(origin: string, destination: string) : Lane[] =
        between.GetValueOrDefault((origin, destination), [||])

    /// The least total weight from every terminal to a target, or `Ticks.Endless`.
    member graph.Distances(target: Terminal, weight: Lane -> int64) : int64[] = dijkstra target graph.Into _.From weight

    /// Likewise from a source to every terminal.
    member graph.DistancesFrom(source: Terminal, weight: Lane -> int64) : int64[] =
        dijkstra source graph.Out _.To weight

    /// The heaviest load that every lane allows.
    member val LightestLimit: int64 = lanes |> Array.fold (fun least lane -> min least lane.MaxLoad) Ticks.Endless
