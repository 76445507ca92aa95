module PlsNetDesign.Properties.OracleProperties

open FsCheck.FSharp
open PlsNetDesign
open PlsNetDesign.Search

/// Shipments on one lane, with prices. Half of the cells are priced nearly by weight, which is the hard case.
let private randomCell (random: SeededRandom) (count: int) : Floor * Member[] * float32[] =
    let tariff = (random.Pick (wide (random.Below 1_000_000)).Spec.Lanes).Tariff
    let builder = InstanceBuilder("cell").AddLane("A", "B", 1m, tariff)

    let members =
        Array.init count (fun i ->
            let wanted = if random.Chance 0.1 then random.Between(30, 70) else random.Between(1, 9)
            let size = min (decimal wanted) (Ticks.toDecimal (Curves.maxLoad tariff))
            builder.AddShipment($"S{i}", "A", "B", size, 0m, 1m) |> ignore
            Member(i, i, Ticks.up size))

    let network = networkOf (builder.Build())

    let limit =
        if random.Chance 0.3 then
            LaneLimit(Ticks.up (decimal (random.Between(5, 60))), Ticks.Endless)
        else
            LaneLimit.None

    let floor, byWeight = Floor(network, network.Lanes[0], limit), random.Chance 0.5

    let price (load: int64) =
        if byWeight then
            floor.LeastRate * float load * (0.95 + 0.3 * random.Uniform())
        else
            floor.Curve.Price load * random.Uniform()

    floor, members, members |> Array.map (fun m -> float32 (price m.Load))

/// The most that the members pay for each load that some of them make up.
let private bestPayments (members: Member[]) (prices: float32[]) : Map<int64, float> =
    let add (payments: Map<int64, float>) (m: Member) =
        payments
        |> Map.fold
            (fun (more: Map<int64, float>) load paid ->
                more.Add(
                    load + m.Load,
                    max (paid + float prices[m.Slot]) (defaultArg (more.TryFind(load + m.Load)) 0.0)
                ))
            payments

    Array.fold add (Map [ 0L, 0.0 ]) members

/// Checks the oracle, both hurried and with all the nodes it needs, against the least charge less payment.
let private solves (count: SeededRandom -> int) (heavy: bool) =
    forSeeds (fun random ->
        let floor, members, prices =
            Seq.initInfinite (fun _ -> randomCell random (count random))
            |> Seq.find (fun (floor, _, _) -> not heavy || floor.HeavyLines.Length > 0)

        let charge (load: int64) =
            if load > floor.MostLoad then
                infinity
            elif heavy && load <= floor.LightLoad then
                floor.HeavyLines |> Array.map (fun line -> line.At load) |> Array.min
            else
                floor.Curve.Price load

        let solve (nodes: int) =
            let oracle = CellOracle(members.Length, Nodes = nodes)

            let bound =
                if heavy then
                    oracle.SolveHeavy(members, prices, floor, infinity)
                else
                    oracle.Solve(members, prices, floor)

            let chosen = oracle.Chosen.ToArray()

            bound,
            charge (chosen |> Array.sumBy (fun i -> members[i].Load))
            - (chosen |> Array.sumBy (fun i -> float prices[i]))

        let least = Seq.min [ for entry in bestPayments members prices -> charge entry.Key - entry.Value ]
        let (hurried, _), (exact, attained) = solve (random.Below 6), solve 1_000_000

        Prop.label
            $"{hurried}, {exact} and {attained} against {least}"
            (max hurried exact <= least + 1e-9 && least - exact < 1e-4 && abs (attained - least) < 1e-4))

[<Seeded(MaxTest = 1000)>]
let ``the cell oracle never overshoots, and is exact given the nodes`` () = solves _.Between(1, 12) false

[<Seeded(MaxTest = 1000)>]
let ``so it is when the cell must pay a fixed charge`` () = solves _.Between(1, 12) true

[<Seeded(MaxTest = 400)>]
let ``with several measures it never overshoots either, and is exact given the nodes`` () =
    forSeeds (fun random ->
        let tariff =
            if random.Chance 0.5 then
                Tariffs.PerVehicle(12m, 20.0)
            else
                Tariffs.Harmonic(12m, 20.0, 3)

        let amounts (most: int) =
            readOnlyDict [ for name in [ "volume"; "pallets" ] -> name, decimal (random.Between(most / 2, most)) ]

        let builder = InstanceBuilder("cell").AddLane("A", "B", 1m, tariff).SetSameRoom("A>B", 12m, amounts 14)

        for i in 1 .. random.Between(1, 9) do
            builder
                .AddShipment($"S{i}", "A", "B", decimal (random.Between(1, 9)), 0m, 1m)
                .SetMeasures($"S{i}", amounts (random.Below 9))
            |> ignore

        let graph = PathGraph(networkOf (builder.Build()))
        let floor = graph.Floors[0]

        let offers = [|
            for leg in graph.Legs ->
                Offer(Slot = leg.Index, Leg = leg.Index, Price = floor.Curve.Price leg.Load * random.Uniform())
        |]

        let value (slots: int seq) =
            floor.Curve.Price(Loads.billed graph.Legs[0].Lane [ for i in slots -> graph.Legs[i].Shipment ])
            - (slots |> Seq.sumBy (fun i -> offers[i].Price))

        let least =
            Seq.min [
                for set in 0 .. pown 2 offers.Length - 1 ->
                    value [
                        for i in 0 .. offers.Length - 1 do
                            if set >>> i &&& 1 = 1 then i
                    ]
            ]

        let solve (nodes: int) =
            let chosen = Array.zeroCreate<int> offers.Length

            let cell = CellProblem(Offers = System.Span offers, Floor = floor, Nodes = nodes)
            let choice = RoomSolver(offers.Length, graph).Solve(&cell, System.Span chosen)
            choice.Value, value (Array.take choice.Count chosen)

        let (byMean, _), (exact, attained) = solve 0, solve 1_000_000

        Prop.label
            $"{byMean}, {exact} and {attained} against {least}"
            (max byMean exact <= least + 1e-9 && least - exact < 1e-4 && attained - least < 1e-4))

[<Seeded(MaxTest = 100)>]
let ``offers are ranked by ratio, however many and however close`` () =
    forSeeds (fun random ->
        let offers =
            Array.init (random.Between(1, 300)) (fun i ->
                Offer(Slot = i, Load = 3L, Price = 1.0 + 1e-4 * random.Uniform()))

        let ranking = Ranking offers.Length
        ranking.Sort offers
        let expected = offers |> Array.sortByDescending _.Price |> Array.map _.Slot
        Prop.label "out of order" (Array.map (fun (offer: Offer) -> offer.Slot) ranking.Offers = expected))
