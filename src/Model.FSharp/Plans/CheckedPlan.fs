namespace PlsNetDesign

open System
open System.Collections.Generic

/// The ways in which a plan can be wrong.
type ViolationKind =
    /// A dispatch names a lane that the instance lacks.
    | UnknownLane = 0
    /// A dispatch names a shipment that the instance lacks.
    | UnknownShipment = 1
    /// A dispatch is heavier than its tariff allows.
    | Overweight = 2
    /// A shipment leaves a terminal that it is not at, or visits one twice.
    | BrokenPath = 3
    /// A shipment leaves before its release, or before it has been unloaded and transferred.
    | TooEarly = 4
    /// A shipment is delivered later than it may be.
    | TooLate = 5
    /// A shipment does not reach its destination.
    | Undelivered = 6
    /// A shipment takes a path that its list or the path policy excludes.
    | PathNotAllowed = 7
    /// A row of a rule does not hold.
    | RuleBroken = 8
    /// A plan file states a cost or a bound that contradicts its dispatches.
    | Misstated = 9
    /// A dispatch leaves outside its terminal's hours or its lane's departures.
    | Closed = 10
    /// A shipment is outsourced that may not be, or is in a dispatch as well.
    | NotOutsourceable = 11
    /// The own fleet's vehicles do not balance at a terminal, or run empty where they cannot.
    | Unbalanced = 12
    /// A dispatch of a repeating plan does not leave within the first period.
    | OutsidePeriod = 13
    /// The tours do not make exactly the own fleets' runs, or a vehicle cannot make its next move.
    | BrokenTour = 14

/// One thing that is wrong with a plan.
[<Sealed>]
type Violation internal (kind: ViolationKind, subject: string, amount: float, message: string) =
    /// What kind of fault it is.
    member _.Kind: ViolationKind = kind
    /// The id of the shipment or lane at fault, or a rule's name and indices.
    member _.Subject: string = subject
    /// By how much a time, load or row is off; 0 where that has no meaning.
    member _.Amount: float = amount
    /// The fault in a sentence.
    member _.Message: string = message
    /// The message.
    override _.ToString() : string = message

/// A plan as the checker found it: priced, with everything that is wrong with it.
[<Sealed>]
type CheckedPlan
    internal
    (
        problem: Problem,
        plan: Plan,
        dispatches: PricedDispatch[],
        itineraries: PricedDispatch[][],
        outsourced: Shipment[],
        empties: KeyValuePair<Lane, int>[],
        penalties: KeyValuePair<string, float>[],
        violations: Violation[]
    ) =
    let network = problem.Network

    let passages (k: Shipment) : Passage[] = Passage.Along(network.Instance.Spec, k, itineraries[k.Index])

    let lateness (k: Shipment) : decimal =
        match (if k.Spec.Conditions.MaxLate.HasValue then Array.tryLast (passages k) else None) with
        | Some last when last.Dispatch.Unloaded.IsSome -> max 0m (last.Unloaded - k.Spec.Due)
        | _ -> 0m

    let lateCharge (k: Shipment) = float (lateness k) * k.Spec.Conditions.LateCost.GetValueOrDefault()

    let late = network.Graph.Shipments |> Array.sumBy lateCharge
    let byOthers = outsourced |> Array.sumBy _.OutsourceCost

    let ofEmpties =
        empties |> Array.sumBy (fun run -> float run.Value * run.Key.Spec.Conditions.EmptyCost.Value)

    let beyondDispatches = late + byOthers + ofEmpties + (penalties |> Array.sumBy _.Value)

    /// The plan that was checked.
    member _.Plan: Plan = plan
    /// Its dispatches, in order of departure.
    member _.Dispatches: IReadOnlyList<PricedDispatch> = dispatches
    /// The shipments that stay out of the network.
    member _.Outsourced: IReadOnlyList<Shipment> = outsourced
    /// The own fleet's empty vehicles, by lane.
    member _.Empties: IReadOnlyList<KeyValuePair<Lane, int>> = empties
    /// All that it costs.
    member val Cost: float = (dispatches |> Array.sumBy _.Cost) + beyondDispatches

    /// The parts of the cost: linehaul, handling, late, outsourced, empties, and each penalty by its name.
    member _.Costs: IReadOnlyList<KeyValuePair<string, float>> =
        let handling (d: PricedDispatch) = d.Shipments |> Seq.sumBy (fun k -> float (k.Handling d.Lane))

        let parts = [|
            KeyValuePair("linehaul", dispatches |> Array.sumBy _.Charge)
            KeyValuePair("handling", dispatches |> Array.sumBy handling)
            KeyValuePair("late", late)
            KeyValuePair("outsourced", byOthers)
            KeyValuePair("empties", ofEmpties)
        |]

        if penalties.Length = 0 then parts else Array.append parts penalties

    /// Everything that is wrong with it.
    member _.Violations: IReadOnlyList<Violation> = violations
    /// Whether nothing is wrong with it.
    member _.IsValid: bool = violations.Length = 0

    member internal _.Penalties: float = penalties |> Array.sumBy _.Value

    member internal _.BeyondDispatches: float = beyondDispatches

    member internal _.Network: Network = network
    member internal _.Problem: Problem = problem

    /// The names of the rules that it was checked under, each with how many have that name.
    member internal _.Rules: KeyValuePair<string, int>[] =
        problem.Rules |> Array.countBy _.Name |> Array.map KeyValuePair

    member internal _.With(more: Violation seq) : CheckedPlan =
        CheckedPlan(
            problem,
            plan,
            dispatches,
            itineraries,
            outsourced,
            empties,
            penalties,
            Array.append violations (Seq.toArray more)
        )

    /// A shipment's dispatches with its own times.
    member internal _.Passages(shipment: Shipment) : Passage[] = passages shipment

    /// A shipment's dispatches, in the order in which it rides them.
    member internal _.Itinerary(shipment: Shipment) : PricedDispatch[] = itineraries[shipment.Index]

    /// How long after its due time a shipment that may be late is delivered.
    member internal _.Lateness(shipment: Shipment) : decimal = lateness shipment

    member internal _.LateCharge(shipment: Shipment) : float = lateCharge shipment

    /// The share of the vehicles' capacity that is used; null where no tariff counts vehicles.
    member internal _.Fill: Nullable<float> =
        let space = dispatches |> Array.sumBy (fun d -> float d.Space)
        let used = dispatches |> Array.sumBy (fun d -> float (min d.BilledLoad d.Space))
        if space > 0.0 then Nullable(used / space) else Nullable()
