namespace PlsNetDesign

open System
open System.Collections.Generic
open System.Collections.ObjectModel
open System.Runtime.InteropServices

/// Builds an instance in code. Terminals that lanes name need not be added first.
[<Sealed>]
type InstanceBuilder(name: string) =
    let terminals = ResizeArray<TerminalSpec>()
    let lanes = ResizeArray<LaneSpec>()
    let shipments = ResizeArray<ShipmentSpec>()
    let rules = ResizeArray<RuleSpec>()
    let mutable policy = None
    let mutable period = Nullable<decimal>()
    let conditions = ResizeArray<InstanceSpec -> unit>()

    /// Notes a change to the item with an id, which is made once all items are known.
    let change (kind: string) (items: InstanceSpec -> 'T[]) (idOf: 'T -> string) (id: string) (edit: 'T -> 'T) : unit =
        conditions.Add(fun spec ->
            match items spec |> Array.tryFindIndex (idOf >> (=) id) with
            | Some i -> (items spec)[i] <- edit (items spec).[i]
            | None ->
                raise (InputException $"There is no {kind} \"{id}\".{Spelling.suggest id (Seq.map idOf (items spec))}"))

    member private this.Terminal(id: string, edit: TerminalConditions -> TerminalConditions) : InstanceBuilder =
        change "terminal" _.Terminals (fun (t: TerminalSpec) -> t.Id) id (fun t -> {
            t with
                Conditions = edit t.Conditions
        })

        this

    member private this.Lane(id: string, edit: LaneConditions -> LaneConditions) : InstanceBuilder =
        change "lane" _.Lanes (fun (l: LaneSpec) -> l.Id) id (fun l -> { l with Conditions = edit l.Conditions })
        this

    member private this.Shipment(id: string, edit: ShipmentConditions -> ShipmentConditions) : InstanceBuilder =
        change "shipment" _.Shipments (fun (k: ShipmentSpec) -> k.Id) id (fun k -> {
            k with
                Conditions = edit k.Conditions
        })

        this

    member private this.Rule(kind: BuiltInRules.Kind, values: obj[]) : InstanceBuilder =
        rules.Add(kind.With values)
        this

    /// Adds a terminal, with a display name and coordinates in degrees if they are known.
    member this.AddTerminal
        (id: string, [<Optional>] name: string, [<Optional>] lat: Nullable<float>, [<Optional>] lon: Nullable<float>)
        : InstanceBuilder =
        terminals.Add {
            Id = id
            Name = (if isNull name then "" else name)
            Lat = lat
            Lon = lon
            Conditions = TerminalConditions.None
        }

        this

    /// Adds a lane. Its id is `FROM>TO` unless one is given, as parallel lanes need.
    member this.AddLane
        (
            origin: string,
            destination: string,
            time: decimal,
            tariff: Tariff,
            [<Optional>] id: string,
            [<Optional>] unitCost: float,
            [<Optional>] distance: Nullable<float>
        ) : InstanceBuilder =
        ArgumentNullException.ThrowIfNull(box tariff, nameof tariff)

        lanes.Add {
            Id = (if isNull id then LaneSpec.DefaultId(origin, destination) else id)
            From = origin
            To = destination
            Time = time
            Distance = distance
            UnitCost = unitCost
            Tariff = tariff
            Conditions = LaneConditions.None
        }

        this

    /// Adds a shipment. `paths`, terminal by terminal, replace the path policy; `unitCosts` are by lane id.
    member this.AddShipment
        (
            id: string,
            origin: string,
            destination: string,
            size: decimal,
            release: decimal,
            due: decimal,
            [<Optional>] paths: string[] seq,
            [<Optional>] unitCosts: IReadOnlyDictionary<string, float>
        ) : InstanceBuilder =
        shipments.Add {
            Id = id
            From = origin
            To = destination
            Size = size
            Release = release
            Due = due
            Paths = (if isNull paths then [||] else [| for path in paths -> Array.copy path |])
            UnitCosts = (if isNull unitCosts then ReadOnlyDictionary.Empty else Dictionary(unitCosts).AsReadOnly())
            Conditions = ShipmentConditions.None
        }

        this

    /// Freight that passes through the terminal needs this time after it is unloaded, and pays this for each unit of size.
    member this.SetTransfer(terminal: string, time: decimal, [<Optional>] cost: float) : InstanceBuilder =
        this.Terminal(terminal, fun own -> { own with TransferTime = time; TransferCost = cost })

    /// Dispatches leave the terminal, and are unloaded there, only within these hours.
    member this.SetHours(terminal: string, hours: OpeningHours) : InstanceBuilder =
        this.Terminal(terminal, fun own -> { own with Hours = hours })

    /// Dispatches leave on the lane only at these times.
    member this.SetDepartures(lane: string, departures: OpeningHours) : InstanceBuilder =
        this.Lane(lane, fun own -> { own with Departures = departures })

    /// On the lane, these amounts of other measures each take the same room as this size.
    member this.SetSameRoom
        (lane: string, size: decimal, measures: IReadOnlyDictionary<string, decimal>)
        : InstanceBuilder =
        let room = Dictionary(measures |> Seq.append [ KeyValuePair(LaneConditions.Size, size) ])
        this.Lane(lane, fun own -> { own with SameRoom = room })

    /// The own fleet runs the lane, which must be billed per vehicle, and an empty vehicle costs this there.
    member this.SetEmptyCost(lane: string, cost: float) : InstanceBuilder =
        this.Lane(lane, fun own -> { own with EmptyCost = Nullable cost })

    /// Names the fleet that runs the lane, which needs an empty cost. Each fleet balances by itself.
    member this.SetFleet(lane: string, fleet: string) : InstanceBuilder =
        this.Lane(lane, fun own -> { own with Fleet = fleet })

    /// A vehicle that arrives at the terminal needs this time before it leaves again. Only tours use it.
    member this.SetTurnTime(terminal: string, time: decimal) : InstanceBuilder =
        this.Terminal(terminal, fun own -> { own with TurnTime = time })

    /// Every shipment and every dispatch recurs after this time, for ever. Costs and limits are for one period.
    member this.RepeatEvery(time: decimal) : InstanceBuilder =
        period <- Nullable time
        this

    /// The shipment may be delivered up to this long after its due time, at a cost for each unit of time.
    member this.AllowLate(shipment: string, maxLate: decimal, [<Optional>] lateCost: float) : InstanceBuilder =
        this.Shipment(shipment, fun own -> { own with MaxLate = Nullable maxLate; LateCost = Nullable lateCost })

    /// The shipment may stay out of the network at this price.
    member this.AllowOutsourcing(shipment: string, cost: float) : InstanceBuilder =
        this.Shipment(shipment, fun own -> { own with OutsourceCost = Nullable cost })

    /// The shipment's amounts of other measures, such as volume and pallets.
    member this.SetMeasures(shipment: string, measures: IReadOnlyDictionary<string, decimal>) : InstanceBuilder =
        let copy = Dictionary measures
        this.Shipment(shipment, fun own -> { own with Measures = copy })

    /// The shipment's labels for rules.
    member this.SetTags(shipment: string, [<ParamArray>] tags: string[]) : InstanceBuilder =
        let copy = Array.copy tags
        this.Shipment(shipment, fun own -> { own with Tags = copy })

    /// Allows every simple path that fits a shipment's window.
    member this.UseAllPaths() : InstanceBuilder =
        policy <- Some AllPaths
        this

    /// Allows each shipment its fastest paths within the limits. The default is 10 paths, 3 transfers and 1.5.
    member this.UseFastestPaths(maxPaths: int, maxTransfers: int, maxDetour: float) : InstanceBuilder =
        policy <- Some(Fastest(maxPaths, maxTransfers, maxDetour))
        this

    /// Limits the total size transferred at a terminal.
    member this.LimitTerminal(terminal: string, limit: decimal) : InstanceBuilder =
        this.Rule(BuiltInRules.terminalCapacity, [| terminal; limit |])

    /// Limits the total size on a lane.
    member this.LimitLane(lane: string, limit: decimal) : InstanceBuilder =
        this.Rule(BuiltInRules.laneCapacity, [| lane; limit |])

    /// Limits the number of dispatches on a lane.
    member this.LimitDispatches(lane: string, limit: int) : InstanceBuilder =
        this.Rule(BuiltInRules.maxDispatches, [| lane; decimal limit |])

    /// Forbids any two of the shipments to share a dispatch.
    member this.KeepApart([<ParamArray>] shipments: string[]) : InstanceBuilder =
        this.Rule(BuiltInRules.keepApart, [| Array.copy shipments |])

    /// Forbids a shipment with one of the tags to share a dispatch with one that has another of them.
    member this.KeepTagsApart([<ParamArray>] tags: string[]) : InstanceBuilder =
        this.Rule(BuiltInRules.keepTagsApart, [| Array.copy tags |])

    /// Limits the total size that leaves a terminal in each shift. Shifts are counted both ways from a start.
    member this.LimitShifts(terminal: string, every: decimal, start: decimal, limit: decimal) : InstanceBuilder =
        this.Rule(BuiltInRules.shiftCapacity, [| terminal; every; start; limit |])

    /// Sends all freight at a terminal that is bound for one destination by the same lane.
    member this.RequireInTree() : InstanceBuilder = this.Rule(BuiltInRules.inTree, [||])

    /// The instance. Raises an `InputException` that lists everything wrong with it.
    member _.Build() : Instance =
        let named = HashSet(terminals |> Seq.map _.Id)

        let implied = [|
            for lane in lanes do
                for id in [ lane.From; lane.To ] do
                    if named.Add id then TerminalSpec.Plain id
        |]

        let spec = {
            Name = name
            Units = Units.None
            TimeZero = Nullable()
            RepeatEvery = period
            PathPolicy = defaultArg policy PathPolicy.Default
            StatesPolicy = policy.IsSome
            Terminals = Array.append (terminals.ToArray()) implied
            Lanes = lanes.ToArray()
            Shipments = shipments.ToArray()
            Rules = rules.ToArray()
        }

        for apply in conditions do
            apply spec

        Validation.accept spec
