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

/// A set of dispatches, not yet checked against any instance.
[<Sealed>]
type Plan(dispatches: Dispatch seq) =
    /// The dispatches.
    member val Dispatches: IReadOnlyList<Dispatch> = Seq.toArray dispatches
