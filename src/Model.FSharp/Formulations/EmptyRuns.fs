namespace PlsNetDesign.Modelling

open PlsNetDesign

/// The own fleet's empty vehicles, which TEN and CONS state alike.
[<Sealed>]
type internal EmptyRuns(scope: Scope) =
    let network = scope.Network
    let lanes = network.Graph.Fleet.Lanes |> Array.map (fun lane -> network.Lanes[lane.Lane])

    /// No lane needs more empty vehicles than there could be loaded ones.
    let most =
        (lanes |> Seq.collect network.LegsOn |> Seq.sumBy (fun leg -> leg.Lane.Vehicles leg.Load))
        + float (network.Graph.Fleet.Departed |> Array.sumBy snd)

    let empties = scope.Integers("empties", lanes, fun _ -> most)

    let mutable areConstrained = false

    member _.Lanes: Lane[] = lanes

    member _.On(lane: Lane) : Expr<1> = if lane.IsOwnFleet && lane.IsUsable then empties[lane] else constant 0.0

    /// The same, for a row of the user's.
    member runs.AskedFor(lane: Lane) : Expr<1> =
        areConstrained <- areConstrained || lane.IsOwnFleet
        runs.On lane

    /// The checker gives a plan the cheapest empties. If a row is over them, the plan must state the solution's own.
    member _.StatedIn(values: Values, plan: Plan) : Plan =
        let runs = lanes |> Seq.map (fun lane -> EmptyRun(lane.Id, int (round (values.Of empties[lane]))))

        if areConstrained then
            Plan(plan.Dispatches, plan.Outsourced, runs |> Seq.filter (fun run -> run.Vehicles > 0))
        else
            plan

    member _.Cost: Expr<money> =
        sum lanes (fun lane -> lane.Spec.Conditions.EmptyCost.Value * 1.0<money> * empties[lane])

    /// As many of each fleet's vehicles leave each terminal as arrive.
    static member Balance(runs: EmptyRuns, plan: Decisions) : Row seq =
        let departed = System.Linq.Enumerable.ToLookup(plan.Network.Graph.Fleet.Departed, fst, snd)

        let running (fleet: string) (lanes: Lane seq) =
            sum (lanes |> Seq.filter (fun lane -> lane.IsOwnFleet && lane.IsUsable && lane.Fleet = fleet)) (fun lane ->
                plan.Vehicles lane + runs.On lane + float (Seq.sum departed[lane.Index]))

        seq {
            for t, fleet in runs.Lanes |> Seq.map (fun lane -> lane.From, lane.Fleet) |> Seq.distinct ->
                (t, fleet) => (running fleet (plan.Network.LanesInto t) .= running fleet (plan.Network.LanesOut t))
        }
