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
    /// A shipment leaves before its release, or before it has arrived.
    | TooEarly = 4
    /// A shipment arrives after its due time.
    | TooLate = 5
    /// A shipment does not reach its destination.
    | Undelivered = 6
    /// A shipment takes a path that its list or the path policy excludes.
    | PathNotAllowed = 7
    /// A row of a rule does not hold.
    | RuleBroken = 8
    /// A plan file states a cost or a bound that contradicts its dispatches.
    | Misstated = 9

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

/// A dispatch with its names resolved and its cost worked out.
[<Sealed>]
type PricedDispatch internal (lane: Lane, depart: decimal, shipments: Shipment[]) =
    let load = shipments |> Array.sumBy _.Spec.Size |> Ticks.trim
    let charge = Pricing.price lane.Spec.Tariff load

    /// The lane.
    member _.Lane: Lane = lane
    /// The departure time.
    member _.Depart: decimal = depart
    /// The arrival time.
    member _.Arrive: decimal = Ticks.trim (depart + lane.Spec.Time)
    /// The shipments on board.
    member _.Shipments: IReadOnlyList<Shipment> = shipments
    /// Their total size.
    member _.Load: decimal = load
    /// The tariff's charge plus the shipments' unit costs; infinity if the load is not allowed.
    member val Cost: float = charge + (shipments |> Array.sumBy (fun k -> float (k.Handling lane)))

    member internal _.Charge: float = charge
    /// The capacity of its vehicles; 0 where the tariff counts none.
    member internal _.Space: decimal = Pricing.space lane.Spec.Tariff load

/// A plan as the checker found it: priced, with everything that is wrong with it.
[<Sealed>]
type CheckedPlan
    internal
    (
        network: Network,
        plan: Plan,
        dispatches: PricedDispatch[],
        itineraries: PricedDispatch[][],
        violations: Violation[]
    ) =
    /// The plan that was checked.
    member _.Plan: Plan = plan
    /// Its dispatches, in order of departure.
    member _.Dispatches: IReadOnlyList<PricedDispatch> = dispatches
    /// The cost of all its dispatches.
    member val Cost: float = dispatches |> Array.sumBy _.Cost
    /// Everything that is wrong with it.
    member _.Violations: IReadOnlyList<Violation> = violations
    /// Whether nothing is wrong with it.
    member _.IsValid: bool = violations.Length = 0

    member internal _.Network: Network = network

    member internal _.With(more: Violation seq) : CheckedPlan =
        CheckedPlan(network, plan, dispatches, itineraries, Array.append violations (Seq.toArray more))

    /// A shipment's dispatches, in order of departure.
    member internal _.Itinerary(shipment: Shipment) : PricedDispatch[] = itineraries[shipment.Index]

    /// The share of the vehicles' capacity that is used; null where no tariff counts vehicles.
    member internal _.Fill: Nullable<float> =
        let space = dispatches |> Array.sumBy (fun d -> float d.Space)
        let used = dispatches |> Array.sumBy (fun d -> float (min d.Load d.Space))
        if space > 0.0 then Nullable(used / space) else Nullable()
