// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// The optimum by trying everything. It reads an instance's raw data, and shares no code with the methods.
module internal PlsNetDesign.Properties.BruteForce

open System.Collections.Generic
open PlsNetDesign

let rec price (tariff: Tariff) (load: decimal) : float =
    match tariff with
    | _ when load <= 0m -> 0.0
    | PerVehicle(v, most) when ceil (load / v.Capacity) > decimal (most.GetValueOrDefault 1000) -> infinity
    | PerVehicle(v, _) -> float (ceil (load / v.Capacity)) * v.TruckloadCost
    | Harmonic(v, _) when load > v.Capacity -> v.TruckloadCost + price tariff (load - v.Capacity)
    | Harmonic(v, m) ->
        let upTo (share: float) =
            List.sum [ for s in 1..m -> min 1.0 (max 0.0 (share * float m - float (s - 1))) / float s ]

        v.TruckloadCost * upTo (float (load / v.Capacity)) / upTo 1.0
    | Piecewise(segments, repeat) ->
        let ends = [| 0m; yield! segments |> Array.map _.UpTo.GetValueOrDefault(1e20m) |]
        let top = Array.last ends

        if load <= top then
            List.min [
                for i, s in Array.indexed segments do
                    if ends[i] <= load && load <= ends[i + 1] then
                        s.Fixed + s.Rate * float load
            ]
        elif repeat then
            price tariff top + price tariff (load - top)
        else
            infinity
    | WeightBreaks sheet ->
        let billable = sheet.Breaks |> Array.filter (fun b -> sheet.Bump || b.From <= load)
        let listed = billable |> Array.map (fun b -> b.Rate * float (max load b.From)) |> Array.min
        max sheet.MinimumCharge (listed * (1.0 - sheet.Discount) / sheet.Per) * (1.0 + sheet.FuelSurcharge)
    | MixedFleet(v, most, outsourced) ->
        List.min [
            for n in 0 .. min (most.GetValueOrDefault 1000) (int (ceil (load / v.Capacity))) ->
                float n * v.TruckloadCost + price outsourced (load - decimal n * v.Capacity)
        ]

/// The first open time at or after one, or a time far beyond any instance's.
let private nextOpen (hours: OpeningHours) (time: decimal) : decimal =
    if isNull hours then
        time
    else
        List.min [
            1e20m
            for opens, closes in hours.Windows do
                let shift =
                    if hours.Every.HasValue then
                        ceil ((time - closes) / hours.Every.Value) * hours.Every.Value
                    else
                        0m

                if time <= closes + shift then max time (opens + shift)
        ]

let private terminal (spec: InstanceSpec) (id: string) = (spec.Terminals |> Array.find (fun t -> t.Id = id)).Conditions

let rec leave (spec: InstanceSpec) (lane: LaneSpec) (time: decimal) : decimal =
    match nextOpen lane.Conditions.Departures (nextOpen (terminal spec lane.From).Hours time) with
    | next when next = time || next > time + 1000m -> next
    | next when spec.Shipments |> Array.forall (fun k -> next > k.Deadline) -> 1e20m
    | next -> leave spec lane next

/// When a shipment is delivered by a departure, or is ready to go on.
let after (spec: InstanceSpec) (k: ShipmentSpec) (lane: LaneSpec) (depart: decimal) : decimal =
    let far = terminal spec lane.To
    nextOpen far.Hours (depart + lane.Time) + (if lane.To = k.To then 0m else far.TransferTime)

/// Every simple path that fits the shipment's window.
let paths (spec: InstanceSpec) (k: ShipmentSpec) : LaneSpec list list =
    let rec from (place: string) (clock: decimal) (seen: string list) = [
        if place = k.To then
            []
        else
            for lane in spec.Lanes do
                if lane.From = place && not (List.contains lane.To seen) then
                    let ready = after spec k lane (leave spec lane clock)

                    if ready <= k.Deadline then
                        for rest in from lane.To ready (lane.To :: seen) do
                            lane :: rest
    ]

    from k.From k.Release [ k.From ]

/// A dispatch and its shipments, by their position in the instance. It leaves no earlier than `From`.
/// In a repeating plan, a shipment's own time is the dispatch's plus its shift.
[<NoComparison>]
type Load = { Lane: LaneSpec; Aboard: int list; Shifts: Map<int, decimal>; From: decimal }

/// The dispatches at their earliest, and when each shipment is delivered; None if one would be too late.
let private timed (spec: InstanceSpec) (routes: LaneSpec list[]) (loads: Load list) : (Load list * decimal[]) option =
    let loads, delivered = Array.ofList loads, Array.zeroCreate routes.Length

    let pass () =
        let mutable changed = false

        for k, route in Array.indexed routes do
            delivered[k] <- spec.Shipments[k].Release

            for lane in route do
                let d = loads |> Array.findIndex (fun l -> l.Lane.Id = lane.Id && List.contains k l.Aboard)
                let shift = loads[d].Shifts[k]
                let depart = leave spec lane (max (loads[d].From + shift) delivered[k])
                changed <- changed || depart - shift > loads[d].From
                loads[d] <- { loads[d] with From = depart - shift }
                delivered[k] <- after spec spec.Shipments[k] lane depart

        changed

    // Times that still move after a pass for each dispatch are chasing each other round a cycle.
    let rec settle (passes: int) =
        let changed = pass ()

        if
            Array.indexed routes
            |> Array.exists (fun (k, route) -> not route.IsEmpty && delivered[k] > spec.Shipments[k].Deadline)
        then
            None
        elif not changed then
            Some(List.ofArray loads, delivered)
        elif passes > 0 then
            settle (passes - 1)
        else
            None

    settle (if spec.RepeatEvery.HasValue then 200 else loads.Length + 1)

let billed (spec: InstanceSpec) (load: Load) : decimal =
    let aboard, room = load.Aboard |> List.map (fun k -> spec.Shipments[k]), load.Lane.Conditions.SameRoom

    List.max [
        aboard |> List.sumBy _.Size
        for measure in load.Lane.Conditions.Measures do
            let total =
                aboard
                |> List.sumBy (fun k -> CollectionExtensions.GetValueOrDefault(k.Conditions.Measures, measure))

            ceil (total * room["size"] * 1e6m / room[measure]) / 1e6m
    ]

let vehicles (spec: InstanceSpec) (load: Load) : int =
    match load.Lane.Tariff with
    | PerVehicle(v, _)
    | Harmonic(v, _) -> int (ceil (billed spec load / v.Capacity))
    | _ -> 1

/// Tries every way of sending each spare vehicle to a terminal that lacks one.
let private emptiesOf (spec: InstanceSpec) (loads: Load list) (own: LaneSpec[]) : float =

    let runs = [
        for l in loads do
            if own |> Array.exists (fun lane -> lane.Id = l.Lane.Id) then
                yield! List.replicate (vehicles spec l) l.Lane
    ]

    let spare (id: string) =
        runs |> List.sumBy (fun lane -> (if lane.To = id then 1 else 0) - (if lane.From = id then 1 else 0))

    let units (sign: int) = [
        for t in spec.Terminals do
            yield! List.replicate (max 0 (sign * spare t.Id)) t.Id
    ]

    let rec run (seen: string list) (place: string) (goal: string) : float =
        List.min [
            if place = goal then 0.0 else infinity
            for lane in own do
                if lane.From = place && place <> goal && not (List.contains lane.To seen) then
                    lane.Conditions.EmptyCost.Value + run (place :: seen) lane.To goal
        ]

    let rec assign (spares: string list) (wanted: string list) : float =
        match spares with
        | [] -> 0.0
        | first :: rest ->
            List.min [
                for goal in List.distinct wanted ->
                    run [] first goal + assign rest (List.removeAt (List.findIndex ((=) goal) wanted) wanted)
            ]

    assign (units 1) (units -1)

let private empties (spec: InstanceSpec) (loads: Load list) : float =
    spec.Lanes
    |> Array.filter _.Conditions.EmptyCost.HasValue
    |> Array.groupBy (_.Conditions.Fleet >> Option.ofObj)
    |> Array.sumBy (snd >> emptiesOf spec loads)

/// All but the empties.
let private cost (spec: InstanceSpec) (routes: LaneSpec list[]) (loads: Load list) (delivered: decimal[]) : float =
    List.sum [
        for l in loads do
            price l.Lane.Tariff (billed spec l)
        for k, route, time in Seq.zip3 spec.Shipments routes delivered do
            if route.IsEmpty then
                k.Conditions.OutsourceCost.Value
            else
                k.Conditions.LateCost.GetValueOrDefault() * float (max 0m (time - k.Due))

            for lane in route do
                float k.Size
                * (lane.UnitCost + (if lane.To = k.To then 0.0 else (terminal spec lane.To).TransferCost))
    ]

let private meets (spec: InstanceSpec) (loads: Load list) (rule: RuleSpec) : bool =
    let riders = [
        for l in loads do
            for k in l.Aboard -> l.Lane, spec.Shipments[k]
    ]

    let total (counts: LaneSpec * ShipmentSpec -> bool) =
        riders |> List.filter counts |> List.sumBy (fun (_, k) -> k.Size)

    let value (field: string) : 'T = unbox (rule.ValueOf field)

    match rule.Kind with
    | "terminalCapacity" ->
        total (fun (lane, k) -> lane.From = value "terminal" && k.From <> lane.From) <= value "limit"
    | "laneCapacity" -> total (fun (lane, _) -> lane.Id = value "lane") <= value "limit"
    | "maxDispatches" -> decimal (loads |> List.filter (fun l -> l.Lane.Id = value "lane")).Length <= value "limit"
    | "keepApart" ->
        let isNamed (k: int) = Array.contains spec.Shipments[k].Id (value "shipments")
        loads |> List.forall (fun l -> (List.filter isNamed l.Aboard).Length <= 1)
    | "keepTagsApart" ->
        let tags (k: int) =
            spec.Shipments[k].Conditions.Tags |> Seq.filter (fun tag -> Array.contains tag (value "tags"))

        let clash (a: int, b: int) = a <> b && Seq.allPairs (tags a) (tags b) |> Seq.exists (fun (x, y) -> x <> y)
        loads |> List.forall (fun l -> not (List.exists clash (List.allPairs l.Aboard l.Aboard)))
    | "shiftCapacity" ->
        loads
        |> List.filter (fun l -> l.Lane.From = value "terminal")
        |> List.groupBy (fun l ->
            let since, period = l.From - (value "start": decimal), spec.RepeatEvery.GetValueOrDefault()

            floor (
                (if spec.RepeatEvery.HasValue then (since % period + period) % period else since)
                / (value "every": decimal)
            ))
        |> List.forall (fun (_, shift) ->
            (shift |> List.collect _.Aboard |> List.sumBy (fun k -> spec.Shipments[k].Size)) <= value "limit")
    | _ ->
        let exits = riders |> List.map (fun (lane, k) -> (lane.From, k.To), lane.Id) |> List.distinct
        exits.Length = (List.distinctBy fst exits).Length

/// The whole periods by which a shipment's own time could differ from a dispatch's, if it can leave between two times.
let private shiftsOnto (spec: InstanceSpec) (load: Load) (first: decimal) (last: decimal) : decimal list =
    if spec.RepeatEvery.HasValue then
        let period = spec.RepeatEvery.Value

        let latest =
            List.min [ for k in load.Aboard -> spec.Shipments[k].Deadline - load.Lane.Time - load.Shifts[k] ]

        [
            for laps in ceil ((first - latest) / period) .. floor ((last - load.From) / period) -> laps * period
        ]
    else
        [ 0m ]

/// Each way to put a shipment aboard on every lane of a path: in a dispatch that is there, or in a new one.
let rec private boardings
    (spec: InstanceSpec)
    (starts: LaneSpec -> decimal list)
    (k: int, ready: decimal)
    (path: LaneSpec list)
    (loads: Load list)
    : Load list list =
    match path with
    | [] -> [ loads ]
    | lane :: rest ->
        let last = spec.Shipments[k].Deadline - List.sumBy (fun (later: LaneSpec) -> later.Time) path

        [
            for from in ready :: (starts lane |> List.filter (fun start -> ready < start && start <= last)) do
                { Lane = lane; Aboard = [ k ]; Shifts = Map [ k, 0m ]; From = from } :: loads, from
            for i, l in List.indexed loads do
                if l.Lane.Id = lane.Id then
                    for shift in shiftsOnto spec l ready last do
                        List.updateAt i { l with Aboard = k :: l.Aboard; Shifts = l.Shifts.Add(k, shift) } loads,
                        max ready (l.From + shift)
        ]
        |> List.collect (fun (more, depart) -> boardings spec starts (k, depart + lane.Time) rest more)

/// The least cost with an extra one, which is infinite for dispatches that break a rule. A dispatch may wait for one of its
/// lane's `starts`. It takes the path policy to be "all".
let optimumWith (starts: LaneSpec -> decimal list) (extra: Load list -> float) (instance: Instance) : float =
    let spec = instance.Spec

    let options =
        spec.Shipments
        |> Array.map (fun k ->
            paths spec k
            @ [
                if k.Conditions.OutsourceCost.HasValue then []
            ])

    let mutable least = infinity

    // A later shipment can delay a dispatch into another shift. No other broken rule is ever mended.
    let lasting = spec.Rules |> Array.filter (fun rule -> rule.Kind <> "shiftCapacity")

    let rec plans (routes: LaneSpec list[]) (loads: Load list) =
        seq {
            match timed spec routes loads with
            | Some(loads, delivered) when Array.forall (meets spec loads) lasting ->
                if routes.Length = options.Length then
                    if Array.forall (meets spec loads) spec.Rules then
                        loads, cost spec routes loads delivered
                else
                    for path in options[routes.Length] do
                        for more in
                            boardings spec starts (routes.Length, spec.Shipments[routes.Length].Release) path loads do
                            yield! plans (Array.append routes [| path |]) more
            | _ -> ()
        }

    for loads, own in plans [||] [] do
        if own < least then
            least <- min least (own + empties spec loads + extra loads)

    least

/// When the shifts of the rules begin at a lane's start.
let shifts (instance: Instance) (lane: LaneSpec) : decimal list =
    let first = instance.Spec.Shipments |> Array.fold (fun first k -> min first k.Release) 0m
    let last = instance.Spec.Shipments |> Array.fold (fun last k -> max last k.Deadline) 0m

    [
        for rule in instance.Spec.Rules do
            if rule.Kind = "shiftCapacity" && unbox (rule.ValueOf "terminal") = lane.From then
                let (start: decimal), (every: decimal) = unbox (rule.ValueOf "start"), unbox (rule.ValueOf "every")
                yield! [ start + every * floor ((first - start) / every) .. every .. last ]
    ]

/// The least cost, or infinity if there is no plan.
let optimum (instance: Instance) : float = optimumWith (shifts instance) (fun _ -> 0.0) instance
