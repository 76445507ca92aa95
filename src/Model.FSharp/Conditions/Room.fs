namespace PlsNetDesign

open System
open System.Collections.Generic

/// How a lane bills measures beside the size: each counts as the size that takes the same room, and the greatest is billed.
/// Amounts are in ticks, in the order of the instance's measures.
[<Sealed; AllowNullLiteral>]
type internal Room(sameRoom: IReadOnlyDictionary<string, decimal>, measures: string[]) =
    // A fraction in lowest terms for each measure, since totals must fill a vehicle exactly. It is 0 for one that is not named.
    let sizes, amounts =
        measures
        |> Array.map (fun measure ->
            match sameRoom.TryGetValue measure with
            | true, amount ->
                let size, amount = Ticks.up sameRoom[LaneConditions.Size], Ticks.down amount
                size / Ticks.grid [ size; amount ], amount / Ticks.grid [ size; amount ]
            | _ -> 0L, 1L)
        |> Array.unzip

    let safe = sizes |> Array.map (fun size -> Ticks.Endless / max 1L size)

    let factors = Array.map2 (fun (size: int64) (amount: int64) -> float size / float amount) sizes amounts

    /// The measures that it names, by their place among the instance's.
    member val Named: int[] =
        [|
            for m in 0 .. measures.Length - 1 do
                if sizes[m] > 0L then m
        |]

    /// The size that one tick of a measure counts as.
    member _.Factor(measure: int) : float = factors[measure]

    /// The size that a total of a measure counts as, rounded up.
    member _.AsSize(measure: int, total: int64) : int64 =
        if total <= safe[measure] then
            (total * sizes[measure] + amounts[measure] - 1L) / amounts[measure]
        else
            int64 ((bigint total * bigint sizes[measure] + bigint (amounts[measure] - 1L)) / bigint amounts[measure])

    /// The billed load for a total size and a total of each measure.
    member room.Billed(size: int64, totals: int64[]) : int64 =
        let mutable billed = size

        for m in room.Named do
            billed <- max billed (room.AsSize(m, totals[m]))

        billed

    /// What a shipment adds to any billed load, at least.
    member room.Least(size: int64, own: int64[]) : int64 =
        room.Named |> Array.fold (fun least m -> min least (max 0L (room.AsSize(m, own[m]) - 1L))) size

    /// The measures that some lane bills.
    static member MeasuresOf(spec: InstanceSpec) : string[] =
        spec.Lanes
        |> Array.filter (fun lane -> lane.Conditions.SameRoom.Count > 1)
        |> Seq.collect _.Conditions.Measures
        |> Seq.distinct
        |> Seq.toArray

    /// The size that some shipments count as by one measure, on the decimals as written.
    static member AsSizeExactly(lane: LaneSpec, measure: string, shipments: ShipmentSpec seq) : decimal =
        let room, total =
            lane.Conditions.SameRoom, shipments |> Seq.sumBy _.Conditions.Measures.GetValueOrDefault(measure)

        Decimal.Round(total * room[LaneConditions.Size] / room[measure], 6, MidpointRounding.ToPositiveInfinity)

    /// The billed load of some shipments, on the decimals as written.
    static member BilledExactly(lane: LaneSpec, shipments: ShipmentSpec seq) : decimal =
        lane.Conditions.Measures
        |> Seq.fold
            (fun most measure -> max most (Room.AsSizeExactly(lane, measure, shipments)))
            (shipments |> Seq.sumBy _.Size)
        |> Ticks.trim
