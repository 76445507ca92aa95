/// Builds the network of an instance.
module internal PlsNetDesign.Networks

open System.Threading

/// The paths of the shipments that pass a test, by their index and null for the others, and whether a size limit cut any short.
let private listPaths
    (graph: Graph)
    (dominance: bool)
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

/// With `dropDominated`, paths that no optimal plan takes may be left out. That is unsound under a rule.
let build (instance: Instance) (dropDominated: bool) (cancellation: CancellationToken) : Network =
    let graph = Graph instance
    let isFree (k: Shipment) = instance.Spec.PathPolicy.IsAllPaths && k.Spec.Paths.Length = 0

    let dominance =
        dropDominated
        && instance.Spec.PathPolicy.IsAllPaths
        && graph.Lanes |> Array.forall (fun lane -> Curves.isMonotone lane.Spec.Tariff)

    let listed (cancellation: CancellationToken) =
        let routes, truncated = listPaths graph dominance (fun _ -> true) cancellation
        Network(graph, routes, truncated, dominance, None)

    if Array.exists isFree graph.Shipments then
        let routes, truncated = listPaths graph dominance (isFree >> not) cancellation
        // The checker may ask for paths after the solve has been stopped.
        Network(graph, routes, truncated, dominance, Some(lazy listed CancellationToken.None))
    else
        listed cancellation

/// The network in which each shipment has one path, such as the one that it takes in a plan.
let along (graph: Graph) (paths: Lane[][]) : Network =
    Network(graph, paths |> Array.map (fun lanes -> if lanes.Length = 0 then [||] else [| lanes |]), false, false, None)
