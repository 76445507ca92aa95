// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

namespace PlsNetDesign.Modelling

open System.Collections.Generic
open System.Threading
open PlsNetDesign

/// Shipments that could leave together on a lane.
[<Sealed>]
type Consolidation internal (lane: Lane, legs: Leg[], load: int64, charge: float) =
    /// The lane.
    member _.Lane: Lane = lane
    /// The shipments, each as its leg on the lane.
    member _.Legs: IReadOnlyList<Leg> = legs

    /// The tariff's charge plus the shipments' unit costs.
    member _.Cost: float<money> =
        charge * 1.0<money> + (legs |> Array.sumBy (fun leg -> leg.Shipment.Handling lane))

    member internal _.Members: Leg[] = legs
    member internal _.Charge: float = charge
    member internal _.Vehicles: float = lane.Vehicles load
    /// The shipments and the lane.
    override _.ToString() : string = String.concat "+" (legs |> Array.map _.Shipment.Id) + " on " + lane.Id

module internal Consolidations =
    /// Pruning tries every split in two up to this many shipments, and only some splits of a larger set.
    [<Literal>]
    let private MostSplit = 12

    /// Where merging can cost more, a split into many parts may beat every split in two; these are tried up to here.
    [<Literal>]
    let private MostPartitioned = 8

    let private billed (lane: Lane) (legs: Leg seq) : int64 = Loads.billed lane (legs |> Seq.map _.Shipment)

    let ofLegs (network: Network) (legs: Leg[]) : Consolidation =
        let lane = legs[0].Lane
        let load = if isNull lane.Room then legs |> Array.sumBy _.Shipment.Load else billed lane legs
        Consolidation(lane, legs, load, network.Curve(lane).Price load)

    /// Whether some occurrence of the time at which one leg opens lies in another's window.
    let private opensDuring (period: Period) (leg: Leg) (other: Leg) : bool =
        period.Meet(leg.Opens, leg.Opens, other.Opens, other.Closes)

    /// Each leg with the earlier ones that are still open when it opens. Windows are intervals, so every consolidation is
    /// a leg and a subset of those. That is so exactly once, unless the plan repeats and windows meet in several places.
    let private meetings (network: Network) (lane: Lane) : (Leg * Leg[]) seq =
        let period, legs = network.Period, network.LegsOn lane

        seq {
            let waiting = ResizeArray<Leg>()

            for leg in legs |> Seq.sortBy _.Opens do
                if period.Repeats then
                    let isEarlier (other: Leg) = period.PhaseOf(other.Opens - leg.Opens) > 0L || other.Index > leg.Index

                    yield
                        leg,
                        legs |> Seq.filter (fun other -> isEarlier other && opensDuring period leg other) |> Seq.toArray
                else
                    waiting.RemoveAll(fun earlier -> earlier.Closes < leg.Opens) |> ignore
                    yield leg, waiting.ToArray()
                    waiting.Add leg
        }

    /// Whether a set that meets when its first leg opens is also found from a leg with a lower index.
    let private isRepeated (period: Period) (members: ResizeArray<Leg>) : bool =
        period.Repeats
        && members.Exists(fun leg -> leg.Index < members[0].Index && members.TrueForAll(opensDuring period leg))

    /// The number of consolidations, were no load too heavy for its tariff.
    let estimate (network: Network) : float =
        network.Lanes
        |> Seq.collect (meetings network)
        |> Seq.sumBy (fun (_, others) -> 2.0 ** float others.Length)

    let private visitAll (network: Network) (visit: ResizeArray<Leg> -> unit) : unit =
        let members = ResizeArray<Leg>()

        // A set of d members has 2^d subsets that come first, so the limit keeps this shallow.
        let rec extend (leg: Leg) (others: Leg[]) (before: int) (load: int64) =
            if
                load + leg.Shipment.Load <= leg.Lane.MaxLoad
                && (isNull leg.Lane.Room || billed leg.Lane (Seq.append [ leg ] members) <= leg.Lane.MaxLoad)
            then
                members.Add leg

                if not (isRepeated network.Period members) then
                    visit members

                for i in 0 .. before - 1 do
                    extend others[i] others i (load + leg.Shipment.Load)

                members.RemoveAt(members.Count - 1)

        for leg, others in network.Lanes |> Seq.collect (meetings network) do
            extend leg others others.Length 0L

    /// Whether there are at most so many consolidations. It stops counting there.
    let atMost (limit: int) (network: Network) : bool =
        let count = ref 0

        try
            visitAll network (fun _ ->
                count.Value <- count.Value + 1

                if count.Value > limit then
                    raise (System.OverflowException()))

            true
        with :? System.OverflowException ->
            false

    /// Every set of shipments whose windows meet on a lane, and whose load its tariff allows.
    let enumerate (network: Network) : Consolidation[] =
        if not (atMost Limits.Consolidations network) then
            raise (InputException $"CONS would need over {Limits.Consolidations} consolidations. Use --method search.")

        let all = ResizeArray()
        visitAll network (fun members -> all.Add(ofLegs network (members.ToArray())))
        all.ToArray()

    /// The least charge for the legs as two or more dispatches, and as bits the legs that part from the others.
    /// `loads` and `least` are scratch space, by subset.
    let private cheapestSplit
        (curve: Curve)
        (manyParts: bool)
        (legs: Leg[])
        (loads: int64[])
        (least: float[])
        : struct (float * int) =
        let total = legs |> Array.sumBy _.Shipment.Load
        let lane = legs[0].Lane

        let price (subset: int) (size: int64) =
            if isNull lane.Room then
                curve.Price size
            else
                curve.Price(
                    billed lane [
                        for i in 0 .. legs.Length - 1 do
                            if (subset >>> min i 31) &&& 1 = 1 then legs[i]
                    ]
                )

        let subsets = 1 <<< (if manyParts then legs.Length else min (legs.Length - 1) MostSplit)
        let mutable best = struct (infinity, 0)

        for subset in 1 .. subsets - (if manyParts then 2 else 1) do
            let lowest = System.Numerics.BitOperations.TrailingZeroCount subset
            loads[subset] <- loads[subset &&& (subset - 1)] + legs[lowest].Shipment.Load
            least[subset] <- price subset loads[subset]
            let mutable part = if manyParts then (subset - 1) &&& subset else 0

            while part > 0 do
                least[subset] <- min least[subset] (least[part] + least[subset ^^^ part])
                part <- (part - 1) &&& subset

            let struct (known, _), charge = best, least[subset] + price ~~~subset (total - loads[subset])
            if charge < known then best <- struct (charge, subset)

        best

    /// For each consolidation, as bits, a part that can leave separately at the same time for no more; or 0 if none can.
    let splits (network: Network) (cancellation: CancellationToken) (all: Consolidation[]) : int[] =
        let loads, least = Array.zeroCreate (1 <<< MostSplit), Array.zeroCreate (1 <<< MostSplit)
        let subadditive = network.Graph.Lanes |> Array.map network.IsSubadditive

        all
        |> Array.map (fun c ->
            cancellation.ThrowIfCancellationRequested()
            let manyParts = not subadditive[c.Lane.Index] && c.Members.Length <= MostPartitioned
            let struct (charge, part) = cheapestSplit (network.Curve c.Lane) manyParts c.Members loads least
            // Where vehicles cost nothing, an equal charge does not show that no more of them must return.
            if charge > c.Charge * (1.0 + Curves.Tie) || (c.Lane.IsOwnFleet && c.Charge = 0.0) then
                0
            else
                part)

    /// Drops each consolidation whose parts cost no more. A singleton has no parts.
    let prune (network: Network) (cancellation: CancellationToken) (all: Consolidation[]) : Consolidation[] =
        let parts = splits network cancellation all

        [|
            for i in 0 .. all.Length - 1 do
                if parts[i] = 0 then all[i]
        |]
