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

    member private this.Rule(kind: BuiltInRules.Kind, values: obj[]) : InstanceBuilder =
        rules.Add(kind.With values)
        this

    /// Adds a terminal, with a display name and coordinates in degrees if they are known.
    member this.AddTerminal
        (id: string, [<Optional>] name: string, [<Optional>] lat: Nullable<float>, [<Optional>] lon: Nullable<float>)
        : InstanceBuilder =
        terminals.Add { Id = id; Name = (if isNull name then "" else name); Lat = lat; Lon = lon }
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
        }

        this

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

    /// Sends all freight at a terminal that is bound for one destination by the same lane.
    member this.RequireInTree() : InstanceBuilder = this.Rule(BuiltInRules.inTree, [||])

    /// The instance. Raises an `InputException` that lists everything wrong with it.
    member _.Build() : Instance =
        let named = HashSet(terminals |> Seq.map _.Id)

        let implied = [|
            for lane in lanes do
                for id in [ lane.From; lane.To ] do
                    if named.Add id then
                        { Id = id; Name = ""; Lat = Nullable(); Lon = Nullable() }
        |]

        Validation.accept {
            Name = name
            Units = Units.None
            TimeZero = Nullable()
            PathPolicy = defaultArg policy PathPolicy.Default
            StatesPolicy = policy.IsSome
            Terminals = Array.append (terminals.ToArray()) implied
            Lanes = lanes.ToArray()
            Shipments = shipments.ToArray()
            Rules = rules.ToArray()
        }
