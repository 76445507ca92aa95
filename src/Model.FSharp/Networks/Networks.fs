/// Builds the network of an instance.
module internal PlsNetDesign.Networks

open System.Threading

/// The paths of the shipments that pass a test, by their index and null for the others, and whether a size limit cut any short.
let private listPaths
    (graph: Graph)
    (dominance: Dominance option)
    (isListed: Shipment -> bool)
    (cancellation: CancellationToken)
    : Lane[][][] * bool =
    let routes = Array.zeroCreate graph.Shipments.Length
    let mutable truncated = false

    for destination, shipments in graph.Shipments |> Array.filter isListed |> Array.groupBy _.To do
        let candidates = CandidatePaths(graph, destination, dominance)

        for k in shipments do
            cancellation.ThrowIfCancellationRequested()
            let paths, cut = candidates.Of k
            routes[k.Index] <- paths
            truncated <- truncated || cut

    routes, truncated

let private make (instance: Instance) (legs: LegsKept) (cancellation: CancellationToken) : Network =
    let graph = Graph instance
    let isFree (k: Shipment) = instance.Spec.PathPolicy.IsAllPaths && k.Spec.Paths.Length = 0 && isNull k.Limits.Routes

    let dominance =
        if
            legs = LegsKept.Undominated
            && instance.Spec.PathPolicy.IsAllPaths
            && graph.Lanes |> Array.forall (fun lane -> Curves.isMonotone lane.Spec.Tariff)
        then
            let costs = lazy CostsAlone graph
            Some(Dominance(graph, fun k -> min k.OutsourceCost (lock costs (fun () -> costs.Value.Cheapest k))))
        else
            None

    let listed (cancellation: CancellationToken) =
        let routes, truncated = listPaths graph dominance (fun _ -> true) cancellation
        Network(graph, routes, truncated, LegsKept.All, None)

    if Array.exists isFree graph.Shipments then
        let routes, truncated = listPaths graph dominance (isFree >> not) cancellation
        let kept = if legs = LegsKept.Undominated && dominance.IsNone then LegsKept.All else legs
        // The checker may ask for paths after the solve has been stopped.
        Network(graph, routes, truncated, kept, Some(lazy listed CancellationToken.None))
    else
        listed cancellation

/// With `dropDominated`, paths that no optimal plan takes may be left out. That is unsound under a rule.
let build (instance: Instance) (dropDominated: bool) (cancellation: CancellationToken) : Network =
    make instance (if dropDominated then LegsKept.Undominated else LegsKept.All) cancellation

/// The network that rules range over.
let forRules (instance: Instance) (cancellation: CancellationToken) : Network =
    make instance LegsKept.OnPaths cancellation

/// The network in which each shipment has one path, such as the one that it takes in a plan.
let along (graph: Graph) (paths: Lane[][]) : Network =
    Network(
        graph,
        paths |> Array.map (fun lanes -> if lanes.Length = 0 then [||] else [| lanes |]),
        false,
        LegsKept.All,
        None
    )
