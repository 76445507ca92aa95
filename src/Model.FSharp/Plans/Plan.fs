namespace PlsNetDesign

open System.Collections.Generic

/// Shipments that leave together on one lane, named by their ids.
[<Sealed>]
type Dispatch(lane: string, depart: decimal, shipments: string seq) =
    /// The lane's id.
    member _.Lane: string = lane
    /// The departure time.
    member _.Depart: decimal = depart
    /// The shipments' ids.
    member val Shipments: IReadOnlyList<string> = Seq.toArray shipments

/// Vehicles of the own fleet that run empty on a lane.
[<Sealed>]
type EmptyRun(lane: string, vehicles: int) =
    /// The lane's id.
    member _.Lane: string = lane
    /// How many.
    member _.Vehicles: int = vehicles

/// A set of dispatches, with the shipments left out of them and the empty runs, not yet checked against any instance.
[<Sealed>]
type Plan(dispatches: Dispatch seq, outsourced: string seq, empties: EmptyRun seq) =
    /// A plan that outsources nothing, and leaves its empty runs to the checker.
    new(dispatches: Dispatch seq) = Plan(dispatches, [], null)

    /// The dispatches.
    member val Dispatches: IReadOnlyList<Dispatch> = Seq.toArray dispatches
    /// The ids of the shipments that stay out of the network.
    member val Outsourced: IReadOnlyList<string> = Seq.toArray outsourced
    /// Null if the checker is to add the cheapest.
    member val Empties: IReadOnlyList<EmptyRun> = if isNull empties then null else Seq.toArray empties
