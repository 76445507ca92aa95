// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// Each tariff's definition, on exact decimals. The checker prices with this; the methods use `Curve`.
module internal PlsNetDesign.Pricing

open System

/// Whole vehicles in a load and what is left, without the rounding of a decimal division.
let private divide (load: decimal) (capacity: decimal) : decimal * decimal =
    let rest = load % capacity
    Decimal.Round((load - rest) / capacity), rest

let private vehiclesFor (load: decimal) (capacity: decimal) : decimal =
    let full, rest = divide load capacity
    if rest > 0m then full + 1m else full

let harmonicNumber (n: int) : float =
    let mutable total = 0.0

    for s in 1..n do
        total <- total + 1.0 / float s

    total

let private harmonic (vehicle: Vehicle) (segments: int) (load: decimal) : float =
    let full, rest = divide load vehicle.Capacity
    let filled = float rest * float segments / float vehicle.Capacity
    let whole = int filled
    let share = harmonicNumber whole + (filled - float whole) / float (whole + 1)
    vehicle.TruckloadCost * (float full + share / harmonicNumber segments)

let private onSegments (segments: Segment[]) (load: decimal) : float =
    let mutable charge = infinity

    for s, segment in Array.indexed segments do
        let start = if s = 0 then 0m else segments[s - 1].UpTo.Value

        if start <= load && load <= segment.UpTo.GetValueOrDefault load then
            charge <- min charge (segment.Fixed + segment.Rate * float load)

    max 0.0 charge

let private piecewise (segments: Segment[]) (repeat: bool) (load: decimal) : float =
    let top = (Array.last segments).UpTo.GetValueOrDefault load

    if load > top && repeat then
        let full = vehiclesFor load top - 1m
        float full * onSegments segments top + onSegments segments (load - full * top)
    else
        onSegments segments load

/// The charge after each step of a rate sheet.
[<NoComparison>]
type RateStages = {
    /// The break whose rate is billed.
    Break: WeightBreak
    /// At the load's own break.
    Listed: float
    Bumped: float
    Discounted: float
    AtLeastMinimum: float
    WithFuel: float
}

let rateStages (sheet: RateSheet) (load: decimal) : RateStages =
    let own = sheet.Breaks |> Array.findBack (fun b -> b.From <= load)
    let listed (b: WeightBreak) = b.Rate * float (max load b.From) / sheet.Per
    let mutable billed = own

    for higher in sheet.Breaks do
        if sheet.Bump && higher.From > load && listed higher < listed billed then
            billed <- higher

    let discounted = listed billed * (1.0 - sheet.Discount)
    let atLeastMinimum = max discounted sheet.MinimumCharge

    {
        Break = billed
        Listed = listed own
        Bumped = listed billed
        Discounted = discounted
        AtLeastMinimum = atLeastMinimum
        WithFuel = atLeastMinimum * (1.0 + sheet.FuelSurcharge)
    }

/// The charge for one dispatch, or infinity where the load is not allowed.
let rec price (tariff: Tariff) (load: decimal) : float =
    match tariff with
    | _ when load <= 0m -> 0.0
    | Harmonic(vehicle, segments) -> harmonic vehicle segments load
    | PerVehicle(vehicle, most) when most.HasValue && load > vehicle.Capacity * decimal most.Value -> infinity
    | PerVehicle(vehicle, _) -> vehicle.TruckloadCost * float (vehiclesFor load vehicle.Capacity)
    | Piecewise(segments, repeat) -> piecewise segments repeat load
    | WeightBreaks sheet -> (rateStages sheet load).WithFuel
    | MixedFleet(vehicle, most, outsourced) -> snd (cheapestMix vehicle most outsourced load)

and private cheapestMix (vehicle: Vehicle) (most: Nullable<int>) (outsourced: Tariff) (load: decimal) =
    let needed = vehiclesFor load vehicle.Capacity

    seq { 0m .. (if most.HasValue then min needed (decimal most.Value) else needed) }
    |> Seq.map (fun n -> n, float n * vehicle.TruckloadCost + price outsourced (load - n * vehicle.Capacity))
    |> Seq.minBy snd

/// The vehicle that the tariff counts in, if any.
let vehicleOf (tariff: Tariff) : Vehicle option =
    match tariff with
    | Harmonic(vehicle, _)
    | PerVehicle(vehicle, _)
    | MixedFleet(vehicle, _, _) -> Some vehicle
    | Piecewise _
    | WeightBreaks _ -> None

/// The vehicles that a load takes: in a mixed fleet the own ones, and where the tariff counts none, one.
let vehicles (tariff: Tariff) (load: decimal) : decimal =
    match tariff, vehicleOf tariff with
    | MixedFleet(vehicle, most, outsourced), _ -> fst (cheapestMix vehicle most outsourced load)
    | _, Some vehicle -> vehiclesFor load vehicle.Capacity
    | _, None -> 1m

let paysByVehicle (tariff: Tariff) : bool = tariff.IsPerVehicle || tariff.IsMixedFleet

/// The charge if so many vehicles run, whether or not they are the best number for the load.
let priceWith (tariff: Tariff) (count: decimal) (load: decimal) : float =
    match tariff with
    | PerVehicle(vehicle, _) -> float count * vehicle.TruckloadCost
    | MixedFleet(vehicle, _, outsourced) ->
        float count * vehicle.TruckloadCost + price outsourced (load - count * vehicle.Capacity)
    | _ -> price tariff load
