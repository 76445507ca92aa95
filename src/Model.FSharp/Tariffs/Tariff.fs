namespace PlsNetDesign

open System
open System.Runtime.InteropServices

/// One stretch of a piecewise tariff, which charges `Fixed + Rate × load` there.
[<Struct>]
type Segment(upTo: Nullable<decimal>, fixedCharge: float, rate: float) =
    /// The heaviest load of the segment. Null, on the last one, means no limit.
    member _.UpTo: Nullable<decimal> = upTo
    /// The charge at a load of 0, were the segment to reach that far.
    member _.Fixed: float = fixedCharge
    /// The charge for each unit of load.
    member _.Rate: float = rate

/// One bracket of a rate sheet.
[<Struct>]
type WeightBreak(from: decimal, rate: float) =
    /// The lightest load of the bracket.
    member _.From: decimal = from
    /// The rate on the whole load.
    member _.Rate: float = rate

type internal Vehicle = { Capacity: decimal; TruckloadCost: float }

type internal RateSheet = {
    Breaks: WeightBreak[]
    Per: float
    Bump: bool
    Discount: float
    MinimumCharge: float
    FuelSurcharge: float
}

/// What one dispatch is charged for its load. `Tariffs` makes each kind.
[<NoComparison>]
type Tariff =
    internal
    | Harmonic of Vehicle: Vehicle * Segments: int
    | PerVehicle of Vehicle: Vehicle * MaxVehicles: Nullable<int>
    | Piecewise of Segments: Segment[] * Repeat: bool
    | WeightBreaks of Sheet: RateSheet
    | MixedFleet of Vehicle: Vehicle * MaxVehicles: Nullable<int> * Outsourced: Tariff

/// The five kinds of tariff.
[<AbstractClass; Sealed>]
type Tariffs =
    /// Equal segments whose rates fall as 1, 1/2, 1/3 and so on, repeated for each truck.
    static member Harmonic(capacity: decimal, truckloadCost: float, segments: int) : Tariff =
        Harmonic({ Capacity = capacity; TruckloadCost = truckloadCost }, segments)

    /// A truckload cost for each vehicle begun.
    static member PerVehicle(capacity: decimal, truckloadCost: float) : Tariff =
        PerVehicle({ Capacity = capacity; TruckloadCost = truckloadCost }, Nullable())

    /// A truckload cost for each vehicle begun, with at most so many in a dispatch. With 1, each dispatch is one truck.
    static member PerVehicle(capacity: decimal, truckloadCost: float, maxVehicles: int) : Tariff =
        PerVehicle({ Capacity = capacity; TruckloadCost = truckloadCost }, Nullable maxVehicles)

    /// Any linear segments. Past the last, the function repeats or the load is not allowed.
    static member Piecewise(segments: Segment seq, [<Optional>] repeat: bool) : Tariff =
        Piecewise(Seq.toArray segments, repeat)

    /// A carrier's rate sheet: the whole load at its bracket's rate, then discount, minimum and fuel.
    static member WeightBreaks
        (
            breaks: WeightBreak seq,
            [<Optional; DefaultParameterValue 100.0>] per: float,
            [<Optional; DefaultParameterValue true>] bump: bool,
            [<Optional>] discount: float,
            [<Optional>] minimumCharge: float,
            [<Optional>] fuelSurcharge: float
        ) : Tariff =
        WeightBreaks {
            Breaks = Seq.toArray breaks
            Per = per
            Bump = bump
            Discount = discount
            MinimumCharge = minimumCharge
            FuelSurcharge = fuelSurcharge
        }

    /// The cheapest mix of whole vehicles and an outsourced tariff on the rest.
    static member MixedFleet
        (capacity: decimal, truckloadCost: float, outsourced: Tariff, [<Optional>] maxVehicles: Nullable<int>)
        : Tariff =
        MixedFleet({ Capacity = capacity; TruckloadCost = truckloadCost }, maxVehicles, outsourced)
