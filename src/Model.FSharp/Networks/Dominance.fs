namespace PlsNetDesign

/// Tells which paths no optimal plan needs. If no tariff falls, a shipment that leaves a path saves at least its handling
/// and its load at the flattest rates. So a path is dominated if that saving exceeds the shipment's cost alone.
[<Sealed>]
type internal Dominance(graph: Graph, costAlone: Shipment -> float) =
    /// What one tick more of load adds to a lane's charge, at least.
    let flattest: float[] =
        graph.Lanes
        |> Array.map (fun lane ->
            if lane.Spec.Tariff.IsHarmonic || lane.Spec.Tariff.IsPiecewise then
                (Curves.compile lane.Spec.Tariff 1L).FlattestRate
            else
                0.0)

    /// What the shipment saves at least by leaving the lane.
    member _.Saving(k: Shipment, lane: Lane) : float =
        flattest[lane.Index] * float (k.LeastLoadOn lane) + float (k.Handling lane)

    /// The most that the savings along a path that is needed add up to.
    member _.Budget(k: Shipment) : float = costAlone k * (1.0 + 1e-9)
