/// Says what a path policy leaves out.
module internal PlsNetDesign.PolicyLimits

/// Which paths the policy allows, if it cuts off one that fits some shipment's window.
let covered (network: Network) : string option =
    let cutsOff (destination: Terminal, shipments: Shipment[]) =
        let candidates = CandidatePaths(network.Graph, destination, None)

        shipments
        |> Array.exists (fun k ->
            k.Spec.Paths.Length = 0
            && candidates.Exceeds(k, network.PathsOf(k).Count - (if k.CanBeOutsourced then 1 else 0)))

    match network.Instance.Spec.PathPolicy with
    | Fastest(paths, transfers, detour) when network.Graph.Shipments |> Array.groupBy _.To |> Array.exists cutsOff ->
        Some
            $"only each shipment's {paths} fastest paths within {transfers} transfers and {Figures.Exact detour} times the direct distance"
    | _ -> None

/// The limit that keeps a shipment from a path that fits its window, with the remedy.
let broken (graph: Graph) (k: Shipment) (lanes: Lane[]) : string =
    let distance = lanes |> Array.sumBy _.Spec.Distance.GetValueOrDefault()

    let direct =
        graph.Between(k.From.Id, k.To.Id)
        |> Array.choose (_.Spec.Distance >> Option.ofNullable)
        |> Array.fold min infinity

    match graph.Instance.Spec.PathPolicy with
    | Fastest(paths, transfers, detour) when k.Spec.Paths.Length = 0 ->
        (if lanes.Length - 1 > transfers then
             $"has {lanes.Length - 1} transfers, and maxTransfers is {transfers}"
         elif distance > direct * detour * (1.0 + 1e-12) then
             $"is {Figures.Exact distance} long against {Figures.Exact direct} direct, and maxDetour is {Figures.Exact detour}"
         else
             $"is not among its fastest, and maxPaths is {paths}")
        + ". Widen the path policy, or add --paths all."
    | _ -> "is not among its own paths. Add it to them."
