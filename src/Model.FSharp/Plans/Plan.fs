namespace PlsNetDesign

open System
open System.Collections.Generic

/// Shipments that leave together on one lane, named by their ids.
[<Sealed>]
type Dispatch(lane: string, depart: decimal, shipments: string seq, pinned: bool) =
    /// A dispatch that is not pinned.
    new(lane: string, depart: decimal, shipments: string seq) = Dispatch(lane, depart, shipments, false)

    /// The lane's id.
    member _.Lane: string = lane

    /// The departure time.
    member _.Depart: decimal = depart

    /// The shipments' ids.
    member val Shipments: IReadOnlyList<string> = Seq.toArray shipments

    /// Whether a solve that starts from its plan must keep its lane, its time and its shipments. Others may join it.
    member _.Pinned: bool = pinned

    /// The vehicles that really ran, which are then paid for even without freight. Null for those that the load needs.
    member val internal Vehicles: System.Nullable<int> = System.Nullable() with get, set

    member internal this.With(newDepart: decimal, aboard: string seq) : Dispatch =
        Dispatch(lane, newDepart, aboard, pinned, Vehicles = this.Vehicles)

/// Vehicles of the own fleet that run empty on a lane.
[<Sealed>]
type EmptyRun(lane: string, vehicles: int) =
    /// The lane's id.
    member _.Lane: string = lane
    /// How many.
    member _.Vehicles: int = vehicles

/// One vehicle's run on a lane: as part of a dispatch, or empty.
[<Sealed>]
type TourMove private (dispatch: Nullable<int>, lane: string, depart: decimal) =
    /// One vehicle of the dispatch at a place in the plan, from 0.
    static member Loaded(dispatch: int, depart: decimal) : TourMove = TourMove(Nullable dispatch, null, depart)

    /// One of the plan's empty vehicles on a lane.
    static member Empty(lane: string, depart: decimal) : TourMove = TourMove(Nullable(), lane, depart)

    /// The dispatch's place in the plan; null for an empty run.
    member _.Dispatch: Nullable<int> = dispatch

    /// The id of an empty run's lane; null for a dispatch.
    member _.Lane: string = lane

    /// When it leaves. In a repeating plan this keeps counting up along the tour, past the period.
    member _.Depart: decimal = depart

/// Moves that follow each other. In a repeating plan they form a loop, on which its vehicles run one period apart.
[<Sealed>]
type Tour(fleet: string, vehicles: int, moves: TourMove seq) =
    /// The fleet's name; null for the lanes that name none.
    member _.Fleet: string = fleet

    /// How many vehicles it needs: 1, or in a repeating plan the periods that it takes to come round.
    member _.Vehicles: int = vehicles

    /// Its moves, in order.
    member val Moves: IReadOnlyList<TourMove> = Seq.toArray moves

/// A set of dispatches, with the shipments left out of them and the empty runs, not yet checked against any instance.
[<Sealed>]
type Plan(dispatches: Dispatch seq, outsourced: string seq, empties: EmptyRun seq, tours: Tour seq) =
    /// A plan without tours.
    new(dispatches: Dispatch seq, outsourced: string seq, empties: EmptyRun seq) =
        Plan(dispatches, outsourced, empties, null)

    /// A plan that outsources nothing, and leaves its empty runs to the checker.
    new(dispatches: Dispatch seq) = Plan(dispatches, [], null)

    /// The dispatches.
    member val Dispatches: IReadOnlyList<Dispatch> = Seq.toArray dispatches

    /// The ids of the shipments that stay out of the network.
    member val Outsourced: IReadOnlyList<string> = Seq.toArray outsourced

    /// Null if the checker is to add the cheapest.
    member val Empties: IReadOnlyList<EmptyRun> = if isNull empties then null else Seq.toArray empties

    /// What each of the own fleets' vehicles does; null if that has not been planned.
    member val Tours: IReadOnlyList<Tour> = if isNull tours then null else Seq.toArray tours
