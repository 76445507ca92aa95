/// Builds the network of an instance.
module internal PlsNetDesign.Networks

open System.Threading

/// The paths of the shipments that pass a test, by their index, and whether a size limit cut any short.
let private listPaths
    (graph: Graph)
    (dominance: bool)
    (isListed: Shipment -> bool)
    (cancellation: CancellationToken)
    : Choices[] * bool =
    let choices = Array.zeroCreate graph.Shipments.Length
    let mutable truncated = false

    for destination, shipments in graph.Shipments |> Array.filter isListed |> Array.groupBy _.To do
        let candidates = CandidatePaths(graph, destination, dominance)

        for k in shipments do
            cancellation.ThrowIfCancellationRequested()
            let paths, cut = candidates.Of k
            choices[k.Index] <- OnPaths paths
            truncated <- truncated || cut

    choices, truncated

/// With `dropDominated`, paths that no optimal plan takes may be left out. That is unsound under a rule.
let build (instance: Instance) (dropDominated: bool) (cancellation: CancellationToken) : Network =
    let graph = Graph instance
    let isFree (k: Shipment) = instance.Spec.PathPolicy.IsAllPaths && k.Spec.Paths.Length = 0

    let dominance =
        dropDominated
        && instance.Spec.PathPolicy.IsAllPaths
        && graph.Lanes |> Array.forall (fun lane -> Curves.isMonotone lane.Spec.Tariff)

    let listed (cancellation: CancellationToken) =
        let choices, truncated = listPaths graph dominance (fun _ -> true) cancellation
        Network(graph, choices, truncated, None)

    if Array.exists isFree graph.Shipments then
        let choices, truncated = listPaths graph dominance (isFree >> not) cancellation
        let candidates = CandidateLegs graph
        let mutable count = 0

        for k in Array.filter isFree graph.Shipments do
            cancellation.ThrowIfCancellationRequested()
            let legs = candidates.Of k
            let alone = candidates.CostAlone(k, legs)
            let kept = if dominance then candidates.Undominated(k, legs, alone) else legs
            choices[k.Index] <- OnLegs(kept, alone)
            count <- count + kept.Length

            if count > Limits.Legs then
                raise (
                    InputException
                        $"Over all paths, the shipments could use over {Limits.Legs} lanes in all. Split the instance, or give it a path policy."
                )

        // The checker may ask for paths after the solve has been stopped.
        Network(graph, choices, truncated, Some(lazy listed CancellationToken.None))
    else
        listed cancellation
