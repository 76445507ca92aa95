namespace PlsNetDesign

open System
open System.Collections.Generic
open System.Threading

/// States what is left to plan as an instance of its own. Each open part of a shipment becomes a shipment. So does the
/// freight of each pin, with only its lane and its time, which others can then join as they would any dispatch.
module internal RemainderInstance =
    /// Under the rule inTree, freight that has left fixes the lane for all other freight with its destination.
    let private fixedExits (whole: Problem) (map: RemainderMap) : Dictionary<struct (int * int), int> =
        let exits = Dictionary()

        if whole.Rules |> Array.exists _.Form.IsInTree then
            for d in map.Gone do
                for k in d.Shipments do
                    exits[struct (d.Lane.From.Index, k.To.Index)] <- d.Lane.Index

        exits

    let private limitsOf
        (network: Network)
        (exits: Dictionary<struct (int * int), int>)
        (own: Progress)
        (part: OpenPart)
        =
        let others = own.Stops |> Array.except [ part.From; part.To ]

        let isBarred (index: int) =
            let lane = network.Graph.Lanes[index]

            Array.IndexOf(others, lane.To) >= 0
            || (exits.Count > 0
                && exits.GetValueOrDefault(struct (lane.From.Index, own.Shipment.To.Index), index) <> index)

        match RemainderRules.pathsLeft network own with
        | Some paths ->
            let routes = paths |> Array.choose part.Within |> Array.map (Array.map _.Index) |> Array.distinct

            {
                ShipmentLimits.None with
                    Routes = routes |> Array.filter (Array.exists isBarred >> not)
            }
        | None when others.Length + exits.Count = 0 -> ShipmentLimits.None
        | None -> { ShipmentLimits.None with Barred = Predicate isBarred }

    /// A sum of cut fractions, such as thirds, can fall just short of the tick that it stands for.
    let private onTick (clock: Clock) (time: decimal) : decimal =
        let rounded = if abs (time - clock.Zero) < 1e10m then clock.Time(clock.Up time) else time
        if rounded - time < 1e-10m then rounded else time

    let private ofPart (clock: Clock) (own: Progress) (part: OpenPart) : ShipmentSpec =
        let spec = own.Shipment.Spec

        let inNetwork =
            if own.Kept.Length = 0 then
                spec.Conditions
            else
                { spec.Conditions with OutsourceCost = Nullable() }

        let last = {
            spec with
                From = part.From.Id
                To = part.To.Id
                Release = onTick clock part.Ready
                Paths = [||]
                Conditions = inNetwork
        }

        match part.Meets with
        | None -> last
        | Some pin -> {
            last with
                Id = $"{spec.Id} until {part.To}"
                Due = onTick clock (pin.Depart - part.To.Spec.Conditions.TransferTime)
                Conditions = { inNetwork with LateCost = Nullable(); MaxLate = Nullable() }
          }

    /// It pays no handling, since that of its members is a constant.
    let private ofPin (graph: Graph) (pin: PricedDispatch) : ShipmentSpec =
        let total (measure: string) = pin.Shipments |> Seq.sumBy _.Spec.Conditions.Measures.GetValueOrDefault(measure)

        {
            Id = $"the pin on {pin.Lane} at {graph.Show(pin.Lane.From, pin.Depart)}"
            From = pin.Lane.From.Id
            To = pin.Lane.To.Id
            Size = pin.Load
            Release = pin.Depart
            Due = onTick graph.Clock (defaultArg pin.Unloaded pin.Arrive)
            Paths = [||]
            UnitCosts = readOnlyDict [ pin.Lane.Id, 0.0 ]
            Conditions = {
                ShipmentConditions.None with
                    Measures = readOnlyDict [ for m in graph.Measures -> m, total m ]
            }
        }

    let make (whole: Problem) (map: RemainderMap) : Instance =
        let network, graph = whole.Network, whole.Network.Graph
        let exits = fixedExits whole map
        let taken = HashSet graph.ShipmentById.Keys

        let withNewId (spec: ShipmentSpec) = {
            spec with
                Id = Seq.initInfinite (fun n -> spec.Id + String('\'', n)) |> Seq.find taken.Add
        }

        let shipments, limits =
            Array.unzip [|
                for part in map.Parts do
                    let own = map.Progress[part.Shipment.Index]
                    let spec = ofPart graph.Clock own part
                    (if part.Meets.IsSome then withNewId spec else spec), limitsOf network exits own part

                for pin in map.Pins do
                    withNewId (ofPin graph pin), { Routes = [| [| pin.Lane.Index |] |]; Barred = null; IsPinned = true }
            |]

        let departed = [|
            for d in map.Gone do
                if d.Lane.IsOwnFleet then d.Lane.Index, int64 d.Vehicles
        |]

        Instance(
            { network.Instance.Spec with Shipments = shipments; Rules = [||] },
            (fun _ -> ""),
            Commitments = Some { Limits = limits; Departed = departed }
        )

/// What is left of a problem once the start's departed and pinned dispatches are kept. Its plans and the whole plans that
/// keep those correspond one to one, and differ in cost by a constant. So any method can solve it, and its bound holds.
[<Sealed>]
type internal Remainder(whole: Problem, start: Start, dropDominated: bool, cancellation: CancellationToken) =
    let network = whole.Network
    let map = RemainderMap(start, network.Graph.Shipments |> Array.map (OpenParts.progressOf start))
    let faults = start.Faults
    let instance = lazy RemainderInstance.make whole map
    let ids = lazy (instance.Value.Spec.Shipments |> Array.map _.Id)

    let problem =
        lazy Problem.Of(instance.Value, RemainderRules.all map whole ids.Value, dropDominated, cancellation)

    let isContradicted = faults.Length > 0 || map.Progress |> Array.exists _.Fault.IsSome

    /// In the start, the shipment that stands for each of a dispatch's.
    let aboard (d: PricedDispatch) : string seq =
        let partOf (k: Shipment) =
            let after = start.Plan.Itinerary k |> Seq.takeWhile ((<>) d) |> Seq.filter start.Keeps |> Seq.length
            map.PartsOf k |> Array.tryFind (fun index -> map.Parts[index].After = after)

        (if d.Pinned then seq { map.IndexOf d } else Seq.choose partOf d.Shipments)
        |> Seq.map (Array.get ids.Value)

    member _.Whole: Problem = whole

    /// Only to be asked for if there is no reason against it.
    member _.Problem: Problem = problem.Value

    /// The ids of the shipments that the kept dispatches or the time now make impossible, each with the reason.
    /// While some contradict their own kept dispatches, only those are listed.
    member val Impossible: KeyValuePair<string, string>[] =
        [|
            for own in map.Progress do
                for fault in Option.toList own.Fault do
                    KeyValuePair(own.Shipment.Id, fault)

            for k in (if isContradicted then [||] else Stranded.shipments problem.Value.Network) do
                for member' in map.Members k.Index do
                    let reason =
                        if k.Limits.IsPinned then
                            $"{member'} is on {k}, but times are rounded to six decimal places. Round that time."
                        else
                            OpenParts.whyStranded start map.Progress[member'.Index] map.Parts[k.Index]

                    KeyValuePair(member'.Id, reason)
        |]
        |> Array.distinctBy _.Key

    /// Why no plan keeps the dispatches, if that shows without solving.
    member this.Reasons: string[] = Array.append (this.Impossible |> Array.map _.Value) faults

    /// What a whole plan costs beyond the remainder's.
    member val Sunk: float =
        let ofShipment (own: Progress) =
            let k = own.Shipment

            let transfers =
                own.Parts
                |> Array.sumBy (fun part -> if part.Meets.IsSome then part.To.Spec.Conditions.TransferCost else 0.0)

            let delivered = own.Kept |> Array.tryFind (fun kept -> kept.Dispatch.Lane.To = k.To)
            let lateness = delivered |> Option.fold (fun _ last -> max 0m (last.Unloaded - k.Spec.Due)) 0m

            float k.Size * transfers
            + float lateness * k.Spec.Conditions.LateCost.GetValueOrDefault()
            + (own.Kept |> Array.sumBy (fun kept -> float (k.Handling kept.Dispatch.Lane)))

        Array.sumBy ofShipment map.Progress + (map.Gone |> Array.sumBy _.Charge)

    /// The plans that a bound holds for.
    member _.Scope: string =
        let count (dispatches: PricedDispatch[]) =
            $"""{Figures.Count(float dispatches.Length)} dispatch{if dispatches.Length = 1 then "" else "es"}"""

        "only plans that keep "
        + String.concat " and " [
            if start.Now.HasValue then
                $"the past until {Calendar.show network.Instance.Spec start.Now.Value} ({count map.Gone})"
            if map.Pins.Length > 0 || not start.Now.HasValue then
                $"the pins ({count map.Pins})"
        ]

    /// Why the remainder's optimum may lie above that of the plans which keep the dispatches.
    member _.Restrictions: string[] =
        let period = network.Instance.Spec.RepeatEvery

        let mayWait (part: OpenPart) =
            period.HasValue && part.Shipment.Spec.Deadline - part.Shipment.Spec.Release >= period.Value

        [|
            yield! whole.Restrictions

            for part in map.Parts |> Array.filter (fun part -> part.Meets.IsSome && mayWait part) |> Array.truncate 1 do
                $"{part.Shipment} is held to the same occurrence of its pin as in the starting plan, though its window spans several periods."
        |]

    /// The start's dispatches that have not left, as a plan for the remainder. It may be invalid.
    member _.Start: Plan =
        Plan(
            [
                for d in start.Plan.Dispatches do
                    if not (start.HasLeft d) then
                        Dispatch(d.Lane.Id, d.Depart, aboard d)
            ],
            start.Plan.Plan.Outsourced,
            null
        )

    /// A plan for the remainder as a whole plan, checked.
    member _.Merged(plan: CheckedPlan) : CheckedPlan =
        let restored (d: PricedDispatch) =
            let members = d.Shipments |> Seq.collect (_.Index >> map.Members) |> Seq.map _.Id
            Dispatch(d.Lane.Id, d.Depart, members, d.Shipments |> Seq.exists _.Limits.IsPinned)

        Plan(
            Seq.append (map.Gone |> Seq.map _.Stated) (Seq.map restored plan.Dispatches),
            plan.Plan.Outsourced,
            plan.Plan.Empties
        )
        |> Checker.check whole

    /// The instance without the shipments that a start and the time now make impossible.
    static member Skip(instance: Instance, stated: Plan, now: Nullable<decimal>) : Instance =
        let mutable left, isDone = Stranded.skip instance, false

        while not isDone do
            let problem = Problem.Of(left, [], false, CancellationToken.None)

            let impossible =
                Remainder(problem, Start(problem, stated, now), true, CancellationToken.None).Impossible

            isDone <- impossible.Length = 0
            left <- Stranded.without left impossible

        left
