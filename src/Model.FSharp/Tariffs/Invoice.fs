// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

namespace PlsNetDesign

/// A dispatch's charge, taken apart as an invoice would show it.
[<NoComparison>]
type internal Invoice = {
    /// For whole vehicles.
    Vehicles: float
    /// The part of the load that goes by a carrier's rates.
    CarrierLoad: decimal
    /// All that the carrier charges.
    Carrier: float
    /// How a rate sheet arrives at that.
    Stages: Pricing.RateStages option
} with

    static member Of(tariff: Tariff, load: decimal) : Invoice =
        let none = { Vehicles = 0.0; CarrierLoad = 0m; Carrier = 0.0; Stages = None }

        match tariff with
        | _ when load <= 0m -> none
        | PerVehicle _ -> { none with Vehicles = Pricing.price tariff load }
        | MixedFleet(vehicle, _, outsourced) -> Invoice.OfMix(vehicle, Pricing.vehicles tariff load, outsourced, load)
        | WeightBreaks sheet -> {
            none with
                CarrierLoad = load
                Carrier = Pricing.price tariff load
                Stages = Some(Pricing.rateStages sheet load)
          }
        | Harmonic _
        | Piecewise _ -> { none with CarrierLoad = load; Carrier = Pricing.price tariff load }

    /// So many own vehicles, and a carrier for the rest.
    static member OfMix(vehicle: Vehicle, own: decimal, outsourced: Tariff, load: decimal) : Invoice =
        let rest = max 0m (load - own * vehicle.Capacity)

        {
            Invoice.Of(outsourced, rest) with
                Vehicles = float own * vehicle.TruckloadCost
                CarrierLoad = rest
                Carrier = Pricing.price outsourced rest
        }
