namespace PlsNetDesign

open System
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

    let calendars, measures = Calendars(spec, clock), Room.MeasuresOf spec
    let fleet = Fleet(spec, instance.Commitments |> Option.fold (fun _ own -> own.Departed) [||])
    let limitsOf (i: int) = instance.Commitments |> Option.fold (fun _ own -> own.Limits[i]) ShipmentLimits.None

    let lanes =
        spec.Lanes
        |> Array.mapi (fun i lane ->
            let origin, destination = terminalById[lane.From], terminalById[lane.To]
            let near, far = origin.Spec.Conditions, destination.Spec.Conditions
            let leaving = calendars.Both(near.Hours, lane.Conditions.Departures)

            let times =
                LaneTimes(clock.Duration lane.Time, clock.Duration far.TransferTime, leaving, calendars.Of far.Hours)

            let room =
                if lane.Conditions.SameRoom.Count > 1 then
                    Room(lane.Conditions.SameRoom, measures)
                else
                    null

            Lane(i, lane, origin, destination, clock, times, room, fleet.Return i))

    let labels = Labels spec
    let deadlineOf = Repeats.deadlines spec
    do measures |> Array.iter labels.AskForMeasure

    let shipments =
        spec.Shipments
        |> Array.mapi (fun i k ->
            Shipment(i, k, terminalById[k.From], terminalById[k.To], clock, deadlineOf k, measures, labels, limitsOf i))

    let lanesAt (endOf: Lane -> Terminal) : Lane[][] =
        let found = Array.init terminals.Length (fun _ -> ResizeArray())
        lanes |> Array.iter (fun lane -> found[(endOf lane).Index].Add lane)
        found |> Array.map _.ToArray()

    let between = lanes |> Array.groupBy (fun lane -> lane.From.Id, lane.To.Id) |> readOnlyDict

    let lightestLimit = lanes |> Array.fold (fun least lane -> min least lane.MaxLoad) Ticks.Endless

    let heaviest = shipments |> Array.fold (fun most k -> max most k.Load) 1L

    let greatestAmounts =
        Array.init measures.Length (fun m -> shipments |> Array.fold (fun most k -> max most k.Amounts[m]) 0L)

    /// `extend` takes a value at a lane's near end to one at its far end, and must never lower it.
    let dijkstra
        (root: Terminal)
        (start: int64)
        (unreached: int64)
        (lanesAt: Lane[][])
        (farEnd: Lane -> Terminal)
        (extend: Lane -> int64 -> int64)
        : int64[] =
        let least = Array.create terminals.Length unreached
        let queue = PriorityQueue<int, int64>()
        least[root.Index] <- start
        queue.Enqueue(root.Index, start)
        let mutable terminal, distance = 0, 0L

        while queue.TryDequeue(&terminal, &distance) do
            if distance = least[terminal] then
                for lane in lanesAt[terminal] do
                    let through, next = extend lane distance, (farEnd lane).Index

                    if through < least[next] then
                        least[next] <- through
                        queue.Enqueue(next, through)

        least

    member _.Instance: Instance = instance
    member _.Clock: Clock = clock
    member _.Period: Period = clock.Period
    member _.Fleet: Fleet = fleet

    /// A time as it is written at a terminal.
    member _.Show(terminal: Terminal, time: decimal) : string = Calendar.showIn spec terminal.Zone time

    member _.Labels: Labels = labels
    /// Those that some lane bills.
    member _.Measures: string[] = measures
    member val HasCalendars: bool = lanes |> Array.exists _.Times.HasCalendar
    member val HasTransferTimes: bool = lanes |> Array.exists (fun lane -> lane.Times.Transfer > 0L)
    member val HasLateCosts: bool = shipments |> Array.exists (fun k -> k.LateRate > 0.0)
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
    member graph.Distances(target: Terminal, weight: Lane -> int64) : int64[] =
        dijkstra target 0L Ticks.Endless graph.Into _.From (fun lane total -> total + weight lane)

    /// The least total weight from a source to every terminal, or `Ticks.Endless`.
    member graph.DistancesFrom(source: Terminal, weight: Lane -> int64) : int64[] =
        dijkstra source 0L Ticks.Endless graph.Out _.To (fun lane total -> total + weight lane)

    /// The least total cost from every terminal to a target, given each lane's by its index; or infinity.
    member graph.CostsTo(target: Terminal, costs: float[]) : float[] =
        // Doubles of at least 0 are in the same order as their bits.
        let extend (lane: Lane) (bits: int64) =
            let through = BitConverter.Int64BitsToDouble bits + costs[lane.Index]
            BitConverter.DoubleToInt64Bits through

        dijkstra target 0L Int64.MaxValue graph.Into _.From extend
        |> Array.map (fun bits -> if bits = Int64.MaxValue then infinity else BitConverter.Int64BitsToDouble bits)

    /// No single shipment is billed more on the lane.
    member _.HeaviestOn(lane: Lane) : int64 =
        if isNull lane.Room then heaviest else lane.Room.Billed(heaviest, greatestAmounts)

    /// By terminal: when a shipment can be ready there at the earliest, or `Ticks.Endless`.
    member graph.Earliest(k: Shipment) : int64[] =
        dijkstra k.From k.Start Ticks.Endless graph.Out _.To (fun lane ready ->
            if k.Fits lane && lane.From <> k.To then
                k.After(lane, lane.Times.Leave ready)
            else
                Ticks.Endless)

    /// By terminal: when it must be ready there at the latest; below 0 if no time will do.
    member graph.Latest(k: Shipment) : int64[] =
        dijkstra k.To -k.Deadline Ticks.Endless graph.Into _.From (fun lane negated ->
            if k.Fits lane && lane.To <> k.From && negated <= 0L then
                -k.Before(lane, -negated)
            else
                Ticks.Endless)
        |> Array.map (~-)

    /// Whether no bar and no limit on the load keeps the shipment off any lane.
    member _.FitsAll(k: Shipment) : bool =
        isNull k.Limits.Barred
        && (lightestLimit = Ticks.Endless || (measures.Length = 0 && k.Load <= lightestLimit))
