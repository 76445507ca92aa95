/// Builds the network of an instance, and says why a shipment has no path.
module internal PlsNetDesign.Networks

open System.Threading

/// With `dropDominated`, paths that no optimal plan takes may be left out. That is unsound under a rule.
let build (instance: Instance) (dropDominated: bool) (cancellation: CancellationToken) : Network =
    let graph = Graph instance
    let routes = Array.zeroCreate graph.Shipments.Length
    let lightestLimit = graph.Lanes |> Array.fold (fun least lane -> min least lane.MaxLoad) Ticks.Endless
    let mutable truncated = false

    let dominance =
        dropDominated
        && instance.Spec.PathPolicy.IsAllPaths
        && graph.Lanes |> Array.forall (fun lane -> Curves.isMonotone lane.Spec.Tariff)

    for destination, shipments in graph.Shipments |> Array.groupBy _.To do
        let candidates = CandidatePaths(graph, destination, dominance, lightestLimit)

        for k in shipments do
            cancellation.ThrowIfCancellationRequested()
            let paths, cut = candidates.Of k
            routes[k.Index] <- paths
            truncated <- truncated || cut

    Network(graph, routes, truncated)

let private whyStranded (graph: Graph) (k: Shipment) : string * string =
    let fastest (weight: Lane -> int64) = graph.Distances(k.To, weight)[k.From.Index]
    let time = fastest (fun lane -> if k.Load <= lane.MaxLoad then lane.Ticks else Ticks.Endless)
    let show (time: decimal) = Calendar.show graph.Instance.Spec time

    if fastest (fun _ -> 1L) = Ticks.Endless then
        "to", $"No lanes lead from {k.From} to {k.To}, where {k} is bound. Add a lane."
    elif time = Ticks.Endless then
        "size",
        $"{k} has size {k.Spec.Size}, more than some lane's tariff allows on every path from {k.From} to {k.To}. "
        + "Split the shipment, or raise the tariff's limit."
    elif k.Start + time > k.Deadline then
        let arrival = show (graph.Clock.Time(k.Start + time))

        "due",
        $"{k} is due at {show k.Spec.Due}, but the fastest path from {k.From} to {k.To} arrives at {arrival}. "
        + $"Move the due time to {arrival} or later, or add a faster lane."
    elif k.Spec.Paths.Length > 0 then
        "paths",
        $"None of {k}'s listed paths can deliver it by {show k.Spec.Due}. List another path, or remove the list."
    else
        "due", $"Only paths that the path policy excludes deliver {k} in time. Widen the policy, or set it to \"all\"."

/// For each shipment without a path: its place in the input, the reason and the remedy.
let stranded (network: Network) : string[] = [|
    for k in network.Shipments do
        if network.PathsOf(k).Count = 0 then
            let field, reason = whyStranded network.Graph k
            let place = network.Instance.Locate { List = "shipments"; Index = k.Index; Field = field }
            $"{place}: {reason}"
|]
