namespace PlsNetDesign

open System
open System.Collections.Generic

/// A network in which shipments with one origin, destination and window are merged into bundles of at most a vehicle.
/// Each of its plans is a plan for the shipments, at the same cost.
[<NoComparison; NoEquality>]
type internal Bundles = {
    Network: Network
    /// By shipment: its bundle's index.
    BundleOf: int[]
}

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Bundles =
    let private merge (members: Shipment[]) : ShipmentSpec =
        let first, all = members[0].Spec, members |> Array.map _.Spec.Conditions

        let total (cost: ShipmentConditions -> Nullable<float>) =
            if (cost first.Conditions).HasValue then
                Nullable(all |> Array.sumBy (fun own -> (cost own).GetValueOrDefault()))
            else
                Nullable()

        let measures = Dictionary<string, decimal>()

        for own in all do
            for KeyValue(name, amount) in own.Measures do
                measures[name] <- measures.GetValueOrDefault name + amount

        {
            first with
                Size = members |> Array.sumBy _.Spec.Size
                Conditions = {
                    first.Conditions with
                        LateCost = total _.LateCost
                        OutsourceCost = total _.OutsourceCost
                        Measures = measures
                }
        }

    /// First fit, the heaviest first.
    let private pack (capacity: int64) (alike: Shipment[]) : Shipment[][] =
        let bundles, loads = ResizeArray<ResizeArray<Shipment>>(), ResizeArray<int64>()

        for k in alike |> Array.sortByDescending _.Load do
            match loads.FindIndex(fun load -> load + k.Load <= capacity) with
            | -1 ->
                bundles.Add(ResizeArray [ k ])
                loads.Add k.Load
            | i ->
                bundles[i].Add k
                loads[i] <- loads[i] + k.Load

        [| for bundle in bundles -> bundle.ToArray() |]

    /// None unless that leaves at most some share of the shipments. The network must have no rules.
    let tryMake (network: Network) (share: float) : Bundles option =
        let graph = network.Graph

        let capacity (lane: Lane) =
            match Pricing.vehicleOf lane.Spec.Tariff with
            | _ when lane.MaxLoad < Ticks.Endless && not (isNull lane.Room) -> 0L
            | Some vehicle -> min lane.MaxLoad (Ticks.down vehicle.Capacity)
            | None -> lane.MaxLoad

        let smallest = graph.Lanes |> Array.fold (fun least lane -> min least (capacity lane)) Ticks.Endless

        let likeness (k: Shipment) =
            let own = if isNull (network.OwnPaths k) && k.Spec.UnitCosts.Count = 0 then -1 else k.Index

            let terms =
                (if k.CanBeOutsourced then 1 else 0) + (if k.Spec.Conditions.LateCost.HasValue then 2 else 0)

            struct (k.From.Index, k.To.Index, k.Start, k.OnTime, k.Deadline, terms, own)

        let groups = Linq.Enumerable.GroupBy(graph.Shipments, likeness)
        let bundles = groups |> Seq.collect (Seq.toArray >> pack smallest) |> Seq.toArray
        let spec = lazy { network.Instance.Spec with Shipments = Array.map merge bundles }

        if network.Instance.Commitments.IsSome || float bundles.Length > share * float graph.Shipments.Length then
            None
        else
            let merged = Networks.build (Instance(spec.Value, fun _ -> "")) false Threading.CancellationToken.None
            let bundleOf = Array.zeroCreate graph.Shipments.Length
            bundles |> Array.iteri (fun i bundle -> bundle |> Array.iter (fun k -> bundleOf[k.Index] <- i))
            merged.IsLarge <- true
            Some { Network = merged; BundleOf = bundleOf }
