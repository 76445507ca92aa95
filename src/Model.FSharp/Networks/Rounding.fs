/// Whether rounding long decimals to ticks can cost a better plan. It looks for a load or a trip that only fits unrounded.
module internal PlsNetDesign.Rounding

open System.Collections.Generic

type Effect =
    | Harmless
    /// There are too many loads or trips to try them all.
    | Unknown
    | Harmful of Reason: string

/// How many loads, and how many trips, are tried.
[<Literal>]
let private Effort = 30_000

[<Literal>]
let private LoadsPerLane = 1024

[<TailCall>]
let rec private isExactTariff (tariff: Tariff) : bool =
    match tariff with
    | Harmonic(vehicle, _)
    | PerVehicle(vehicle, _) -> Ticks.isExact vehicle.Capacity
    | Piecewise(segments, _) -> segments |> Array.forall (fun s -> Ticks.isExact (s.UpTo.GetValueOrDefault()))
    | WeightBreaks sheet -> sheet.Breaks |> Array.forall (fun b -> Ticks.isExact b.From)
    | MixedFleet(vehicle, _, outsourced) -> Ticks.isExact vehicle.Capacity && isExactTariff outsourced

let private isExactTime (graph: Graph) (time: decimal) : bool = graph.Clock.Holds(time - graph.Clock.Zero)

/// The ids of the lanes and shipments with a value that is rounded.
let longValues (graph: Graph) : string[] = [|
    for lane in graph.Lanes do
        if
            not (
                graph.Clock.Holds lane.Spec.Time
                && isExactTariff lane.Spec.Tariff
                && Seq.forall Ticks.isExact lane.Spec.Conditions.SameRoom.Values
            )
        then
            lane.Id
    for k in graph.Shipments do
        if
            not (
                Ticks.isExact k.Spec.Size
                && isExactTime graph k.Spec.Release
                && isExactTime graph k.Spec.Due
                && Seq.forall Ticks.isExact k.Spec.Conditions.Measures.Values
            )
        then
            k.Id
|]

let private worse (a: Effect) (b: Effect) : Effect = max a b

/// Dispatches that wait for each other form a walk from some release, so every walk that ends in time is tried.
let private onTimes (graph: Graph) : Effect =
    let hasLong (time: ShipmentSpec -> decimal) =
        graph.Shipments |> Array.exists (_.Spec >> time >> isExactTime graph >> not)

    if
        graph.Lanes |> Array.forall (_.Spec.Time >> graph.Clock.Holds)
        && not (hasLong _.Release && hasLong _.Due)
    then
        Harmless
    else
        let missedAt = System.Linq.Enumerable.ToLookup(graph.Shipments, _.To)
        let lastDue = graph.Shipments |> Array.fold (fun last k -> max last k.Spec.Due) graph.Clock.Zero
        let seen = HashSet [ for k in graph.Shipments -> k.From, k.Spec.Release, k.Start ]
        let pending, effect = Queue seen, ref Harmless

        while pending.Count > 0 && effect.Value.IsHarmless do
            let terminal, time, ticks = pending.Dequeue()

            for lane in graph.Out[terminal.Index] do
                let time, ticks = time + lane.Spec.Time, ticks + lane.Ticks

                if time <= lastDue && seen.Add(lane.To, time, ticks) then
                    pending.Enqueue(lane.To, time, ticks)

                    for k in missedAt[lane.To] do
                        if ticks > k.Deadline && time <= k.Spec.Due then
                            effect.Value <- Harmful $"{k} can miss its due time"

            if seen.Count > Effort && pending.Count > 0 then
                effect.Value <- worse effect.Value Unknown

        effect.Value

/// Loads on a lane as written and as rounded, and whether those are all that could be billed wrongly.
let private loadsOn (network: Network) (lane: Lane) : (decimal * int64) seq * bool =
    let shipments = [| for leg in network.LegsOn lane -> leg.Shipment |]

    if shipments |> Array.exists (fun k -> not (Ticks.isExact k.Spec.Size)) then
        let loads = HashSet [ 0m, 0L ]
        let mutable added = 0

        while added < shipments.Length && loads.Count <= LoadsPerLane do
            let k = shipments[added]
            loads.UnionWith [| for size, load in loads -> size + k.Spec.Size, load + k.Load |]
            added <- added + 1

        // A harmonic tariff has no jump, so a tick more on a size of 10 is far within the gap of optimality.
        loads,
        added = shipments.Length
        || (lane.Spec.Tariff.IsHarmonic && shipments |> Array.forall (fun k -> k.Spec.Size >= 10m))
    elif shipments.Length = 0 || isExactTariff lane.Spec.Tariff then
        [], true
    elif network.Curve(lane).CountUpTo(network.Reach lane) > float Effort then
        [], false
    else
        // Only the first load past a rounded breakpoint can be on its wrong side.
        let grid = Ticks.grid (shipments |> Seq.map _.Load)

        let firstPast =
            network.Curve(lane).UpTo(network.Reach lane) |> Array.map (fun p -> (p.High / grid + 1L) * grid)

        [
            for load in firstPast do
                if load <= network.Reach lane then
                    Ticks.toDecimal load, load
        ],
        true

let private onLoads (network: Network) : Effect =
    let byLoad = lazy System.Linq.Enumerable.ToLookup(network.Shipments, _.Load)
    let mutable effect, tried = Harmless, 0

    for lane in network.Lanes do
        let loads, areAll = if tried < Effort && not effect.IsHarmful then loadsOn network lane else [], false
        let tooHeavy = if lane.MaxLoad < Ticks.Endless then byLoad.Value[lane.MaxLoad + 1L] else Seq.empty
        effect <- worse effect (if areAll then Harmless else Unknown)

        for size, load in Seq.append loads [ for k in tooHeavy -> k.Spec.Size, k.Load ] do
            let rounded = if load > lane.MaxLoad then infinity else network.Curve(lane).Price load
            tried <- tried + 1

            if rounded > Pricing.price lane.Spec.Tariff size * (1.0 + 1e-7) then
                effect <- Harmful $"a load of {Figures.Exact size} on {lane} costs more"

    effect

/// The trips and loads that are tried know nothing of these.
let private untried =
    OperatingConditions.Transfer
    ||| OperatingConditions.Hours
    ||| OperatingConditions.Late
    ||| OperatingConditions.Room
    ||| OperatingConditions.Repeat

let effectOn (network: Network) : Effect =
    let graph, spec = network.Graph, network.Instance.Spec

    let closed =
        Seq.append (spec.Terminals |> Seq.map _.Conditions.Hours) (spec.Lanes |> Seq.map _.Conditions.Departures)

    if not (Seq.forall graph.Clock.HoldsHours closed) then
        Harmful "a departure can be missed"
    elif Array.isEmpty (longValues graph) && graph.Clock.HoldsConditions spec then
        Harmless
    elif network.IsLarge || spec.Conditions &&& untried <> OperatingConditions.None then
        Unknown
    else
        worse (onTimes graph) (onLoads network)
