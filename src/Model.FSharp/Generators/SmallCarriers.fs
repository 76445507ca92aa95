/// Makes small random networks repeat, pack their trucks and run several fleets. This has random numbers of its own.
module internal PlsNetDesign.SmallCarriers

open System

let kinds: OperatingConditions =
    OperatingConditions.Repeat ||| OperatingConditions.Packing ||| OperatingConditions.Fleets

/// Hours take a time between repeats that divides the period. Releases move by whole periods, some of them below 0.
let private repeating (random: SeededRandom) (spec: InstanceSpec) : InstanceSpec =
    let period = decimal (random.Pick [| 2; 3; 4; 4; 6; 6; 8; 12 |])

    let hours (own: OpeningHours) =
        if isNull own || (own.Every.HasValue && period % own.Every.Value = 0m) then
            own
        else
            OpeningHours(Seq.truncate 2 own.Windows, period)

    let shipment (k: ShipmentSpec) =
        let shift =
            period * decimal (random.Pick [| -1; 0; 0; 0; 1; 2 |]) + decimal (random.Below(int period / 2))

        { k with Release = k.Release + shift; Due = k.Due + shift }

    {
        spec with
            RepeatEvery = Nullable period
            Terminals = spec.Terminals |> Array.map (fun t -> { t with Conditions.Hours = hours t.Conditions.Hours })
            Lanes = spec.Lanes |> Array.map (fun l -> { l with Conditions.Departures = hours l.Conditions.Departures })
            Shipments = Array.map shipment spec.Shipments
    }

let private packed (random: SeededRandom) (lane: LaneSpec) : LaneSpec =
    match lane.Tariff with
    | PerVehicle(vehicle, _)
    | Harmonic(vehicle, _) when random.Chance 0.8 ->
        let most = Nullable(if random.Chance 0.8 then 1 else 2)

        {
            lane with
                Tariff = PerVehicle({ vehicle with Capacity = max 10m vehicle.Capacity }, most)
        }
    | _ -> lane

/// Trucks take the ring. Vans run both ways between two terminals.
let private withFleets (random: SeededRandom) (spec: InstanceSpec) : InstanceSpec =
    let own (fleet: string) (capacity: decimal) (cost: int) (lane: LaneSpec) = {
        lane with
            Tariff = Tariffs.PerVehicle(capacity, float cost)
            Conditions = {
                lane.Conditions with
                    EmptyCost = Nullable(float (random.Between(0, cost)))
                    Fleet = fleet
            }
    }

    let trucks = if random.Chance 0.5 then "truck" else null
    let link = random.Pick spec.Lanes
    let back = { link with From = link.To; To = link.From }
    let van (lane: LaneSpec) = own "van" 7m (random.Between(3, 12)) { lane with Id = $"{lane.From}>{lane.To} van" }
    let truck (lane: LaneSpec) = own trucks 12m (random.Between(8, 25)) lane
    { spec with Lanes = Array.append (Array.map truck spec.Lanes) [| van link; van back |] }

/// Draws some of the allowed kinds, or the one that is allowed. `All` allows every kind.
let add (allowed: OperatingConditions) (seed: int) (instance: Instance) : Instance =
    let random = SeededRandom(int64 seed + (1L <<< 43))
    let allowed = if allowed.HasFlag OperatingConditions.All then allowed ||| kinds else allowed

    let draws (kind: OperatingConditions) (chance: float) =
        allowed = kind || (allowed.HasFlag kind && random.Chance chance)

    let mutable spec = instance.Spec

    if draws OperatingConditions.Fleets 0.15 then
        spec <- withFleets random spec

    if draws OperatingConditions.Packing 0.2 then
        spec <- { spec with Lanes = Array.map (packed random) spec.Lanes }

    if draws OperatingConditions.Repeat 0.4 then
        spec <- repeating random spec

    Validation.accept spec
