/// Says why a shipment has no path, and takes such shipments out.
module internal PlsNetDesign.Stranded

open System.Collections.Generic

/// The fastest path that the shipment is allowed, by travel times alone, if it is in time by those.
let private fastestPath (graph: Graph) (k: Shipment) : Lane[] option =
    let quickest (origin: string, next: string) =
        graph.Between(origin, next) |> Array.filter k.Fits |> Array.sortBy _.Ticks |> Array.truncate 1

    let own = [|
        for stops in k.Spec.Paths do
            let lanes = stops |> Array.pairwise |> Array.collect quickest
            if lanes.Length = stops.Length - 1 then lanes
    |]

    (if k.Spec.Paths.Length > 0 then own else CandidatePaths(graph, k.To, None).Fastest k)
    |> Array.sortBy (Array.sumBy _.Ticks)
    |> Array.tryFind (fun lanes -> k.Start + Array.sumBy (fun (lane: Lane) -> lane.Ticks) lanes <= k.Deadline)

/// The first wait along a path after which the shipment cannot be in time.
let private whyHeldUp (graph: Graph) (k: Shipment) (lanes: Lane[]) : string =
    let showAt (terminal: Terminal) (ticks: int64) = graph.Show(terminal, graph.Clock.Time ticks)
    let limits = Array.scanBack (fun (lane: Lane) next -> next - lane.Ticks) lanes k.Deadline
    let readyAt = lanes |> Array.scan (fun ready lane -> k.After(lane, lane.Times.Leave ready)) k.Start
    let i = Array.findIndex (fun i -> readyAt[i + 1] > limits[i + 1]) [| 0 .. lanes.Length - 1 |]
    let lane, ready = lanes[i], readyAt[i]
    let show = showAt lane.From
    let depart, last = lane.Times.Leave ready, lane.Times.LeaveBy ready

    if depart > limits[i] && last >= 0L then
        $"{k} misses the last departure from {lane.From} to {lane.To} at {show last}, as it is not ready there until {show ready}. Add a departure or longer hours, or move its times."
    elif depart > limits[i] then
        $"{k} is ready at {lane.From} at {show ready}, but nothing may leave for {lane.To} by {show limits[i]}. Add a departure or longer hours, or move its times."
    elif lane.Times.Unloaded depart > limits[i + 1] then
        $"{k} reaches {lane.To} at {showAt lane.To (depart + lane.Ticks)}, when it is closed, and is unloaded too late. Give {lane.To} longer hours, or move the due time."
    else
        $"{k} is unloaded at {lane.To} at {showAt lane.To (lane.Times.Unloaded depart)}, and the transfer time of {lane.To.Spec.Conditions.TransferTime} there makes it too late. Shorten that, or move the due time."

/// The first lane on the quickest way from whose end the own fleet cannot return.
let private whyNoReturn (graph: Graph) (k: Shipment) (toGo: int64[]) : string =
    let after = graph.DistancesFrom(k.From, fun lane -> if k.Fits lane then lane.Ticks else Ticks.Endless)

    let lane =
        graph.Lanes
        |> Array.filter (fun lane -> not lane.IsUsable)
        |> Array.minBy (fun lane -> after[lane.From.Index] + lane.Ticks + toGo[lane.To.Index])

    $"{k} needs {lane}, but vehicles can reach {lane.To} and cannot "
    + (if graph.Fleet.Leaves(lane.Fleet, lane.To.Id) then
           $"get back to {lane.From}"
       else
           "leave it")
    + $""". Add a lane back that has an empty cost{if isNull lane.Fleet then "" else " for the fleet " + lane.Fleet}, or remove this lane's."""

/// The field at fault, and the reason with its remedy.
let private why (graph: Graph) (k: Shipment) : string * string =
    let timesWhere (isOpen: Lane -> bool) =
        graph.Distances(k.To, fun lane -> if isOpen lane then lane.Ticks else Ticks.Endless)

    let toGo = timesWhere (fun lane -> k.LoadOn lane <= lane.MaxLoad)
    let time = toGo[k.From.Index]
    let show (time: decimal) = graph.Show(k.To, time)

    match fastestPath graph k with
    | _ when (timesWhere (fun _ -> true))[k.From.Index] = Ticks.Endless ->
        "to", $"No lanes lead from {k.From} to {k.To}, where {k} is bound. Add a lane."
    | _ when time = Ticks.Endless ->
        let isBulky =
            graph.Lanes |> Array.exists (fun lane -> k.Load <= lane.MaxLoad && k.LoadOn lane > lane.MaxLoad)

        "size",
        (if isBulky then $"{k} takes more room" else $"{k} has size {k.Spec.Size}, more")
        + $" than some lane's tariff allows on every path from {k.From} to {k.To}. Split the shipment, or raise the tariff's limit."
    | _ when k.Start + time > k.Deadline ->
        let arrival = show (graph.Clock.Time(k.Start + time))
        let grace = if k.Deadline > k.OnTime then $" and may be late until {show k.Spec.Deadline}" else ""

        "due",
        $"{k} is due at {show k.Spec.Due}{grace}, but the fastest path from {k.From} to {k.To} arrives at {arrival}. "
        + $"Move the due time to {arrival} or later, or add a faster lane."
    | _ when k.Start + (timesWhere k.Fits)[k.From.Index] > k.Deadline -> "to", whyNoReturn graph k toGo
    | Some lanes when
        k.Delivery lanes > k.Deadline
        && (k.Spec.Paths.Length > 0 || (graph.Earliest k)[k.To.Index] > k.Deadline)
        ->
        "due", whyHeldUp graph k lanes
    | _ when k.Spec.Paths.Length > 0 ->
        "paths",
        $"None of {k}'s listed paths can deliver it by {show k.Spec.Deadline}. List another path, or remove the list."
    | _ -> "due", $"Only paths that the path policy excludes deliver {k} in time. Widen the policy, or add --paths all."

/// The shipments that have no path and may not be outsourced.
let shipments (network: Network) : Shipment[] =
    network.Graph.Shipments |> Array.filter (fun k -> not (k.CanBeOutsourced || network.HasPath k))

/// For each shipment without a path: its place in the input, the reason and the remedy.
let reasons (network: Network) : string[] = [|
    for k in shipments network do
        let field, reason = why network.Graph k
        let place = network.Instance.Locate { List = "shipments"; Index = k.Index; Field = field }
        $"{place}: {reason}"
|]

/// The instance without some shipments, also in its rules. Each is given by its id, with the reason.
let without (instance: Instance) (skipped: KeyValuePair<string, string>[]) : Instance =

    let ids = HashSet(skipped |> Array.map _.Key)
    let kept = Array.indexed instance.Spec.Shipments |> Array.filter (fun (_, k) -> not (ids.Contains k.Id))

    let thinned (struct (field: RuleField, value: obj)) =
        struct (field,
                if field.Holds = FieldType.Shipments then
                    box (unbox value |> Array.filter (ids.Contains >> not))
                else
                    value)

    let spec = {
        instance.Spec with
            Shipments = Array.map snd kept
            Rules = instance.Spec.Rules |> Array.map (fun rule -> { rule with Values = Array.map thinned rule.Values })
    }

    let locate (place: Place) =
        instance.Locate(if place.List = "shipments" then { place with Index = fst kept[place.Index] } else place)

    Instance(spec, locate, Array.append (Seq.toArray instance.Skipped) skipped, OwnColumns = instance.OwnColumns)

/// The instance without the shipments that have no path.
let skip (instance: Instance) : Instance =
    let network = Networks.build instance true System.Threading.CancellationToken.None

    Array.map2 (fun (k: Shipment) reason -> KeyValuePair(k.Id, reason)) (shipments network) (reasons network)
    |> without instance
