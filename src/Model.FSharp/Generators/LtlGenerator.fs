// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// Synthetic less-than-truckload instances in the shape of the paper's section 4.1.
/// Every drawn value is rounded before use, so a last-digit difference in a platform's sine does not show.
module internal PlsNetDesign.LtlGenerator

open System
open System.Collections.ObjectModel
open PlsNetDesign.Cities

let private capacity = 22_000m

/// The paper's network has 530 of its 600 possible lanes.
let private laneShare = 530.0 / 600.0

let private cities (random: SeededRandom) (count: int) : City[] =
    Array.init count (fun i ->
        if i < central.Length then
            central[i]
        else
            {
                Code = $"T{i + 1}"
                Name = ""
                Lat = float (random.Between(3350, 4500)) / 100.0
                Lon = float (random.Between(-9600, -8000)) / 100.0
                People = float (random.Between(2, 20)) / 10.0
            })

let lane (random: SeededRandom) (segments: int) (miles: float) (origin: string) (destination: string) : LaneSpec =
    let cost = Math.Round((90.0 + 2.1 * miles) * (0.92 + 0.16 * random.Uniform()))
    let vehicle = { Capacity = capacity; TruckloadCost = cost }

    {
        Id = LaneSpec.DefaultId(origin, destination)
        From = origin
        To = destination
        Time = decimal (ceil (miles / 52.0) + 2.0)
        Distance = Nullable miles
        UnitCost = 0.0
        Tariff = if segments = 0 then PerVehicle(vehicle, Nullable()) else Harmonic(vehicle, segments)
        Conditions = LaneConditions.None
    }

/// An instance without shipments.
let network (name: string) (cities: City[]) (lanes: LaneSpec[]) : InstanceSpec = {
    Name = name
    Units = { Time = "hour"; Size = "lb"; Distance = "mile"; Cost = "USD" }
    TimeZero = Nullable()
    RepeatEvery = Nullable()
    PathPolicy = PathPolicy.Default
    StatesPolicy = true
    Terminals = [|
        for c in cities ->
            {
                TerminalSpec.Plain c.Code with
                    Name = c.Name
                    Lat = Nullable c.Lat
                    Lon = Nullable c.Lon
            }
    |]
    Lanes = lanes
    Shipments = [||]
    Rules = [||]
}

let private lanes (random: SeededRandom) (cities: City[]) (segments: int) : LaneSpec[] =
    let links =
        [|
            for a in cities do
                for b in cities do
                    if a.Code <> b.Code then roadMiles a b, a.Code, b.Code
        |]
        |> Array.sort

    let kept =
        if cities.Length < 10 then
            links.Length
        else
            int (Math.Round(laneShare * float links.Length))

    links[.. kept - 1]
    |> Array.sortBy (fun (_, origin, destination) -> origin, destination)
    |> Array.map (fun (miles, origin, destination) -> lane random segments miles origin destination)

/// Pallets and tags, for rules to read.
let private labels (random: SeededRandom) (size: decimal) : ShipmentConditions = {
    ShipmentConditions.None with
        Measures = readOnlyDict [ "pallets", min 26m (ceil (size / decimal (random.Between(400, 1200)))) ]
        Tags = random.Pick [| [||]; [||]; [||]; [||]; [| "food" |]; [| "food" |]; [| "hazardous" |] |]
}

let private shipments
    (isHard: bool)
    (random: SeededRandom)
    (cities: City[])
    (graph: Graph)
    (count: int)
    (days: int)
    : ShipmentSpec[] =
    let hoursTo =
        graph.Terminals |> Array.map (fun t -> lazy graph.Distances(t, fun lane -> int64 lane.Spec.Time))

    let cumulative = cities |> Array.scan (fun total city -> total + sqrt city.People) 0.0

    let rec draw (other: int) =
        let at = random.Uniform() * Array.last cumulative
        let city = min (cities.Length - 1) (cumulative |> Array.findIndexBack (fun start -> start <= at))
        if city = other then draw other else city

    Array.init count (fun i ->
        let origin = draw -1
        let destination = draw origin
        let day = random.Below days
        let release, dueHour = 24 * day + random.Between(17, 20), random.Between(8, 11)
        // The first morning that the fastest path makes, and sometimes the one after.
        let hours = int hoursTo[destination].Value[origin]
        // Hard instances go by distance, which leaves more time, and so more company to choose from.
        let nights =
            max
                ((release % 24 + hours - dueHour + 23) / 24)
                (if isHard then
                     (if hours <= 8 then 1
                      elif hours <= 19 then 2
                      else 3)
                 else
                     0)

        let nights = if random.Chance(if isHard then 0.35 else 0.4) && nights < 4 then nights + 1 else nights
        let size = decimal (Math.Clamp(Math.Round(exp (8.1 + 0.8 * random.Normal())), 150.0, 21_000.0))

        {
            Id = $"S{i + 1}"
            From = cities[origin].Code
            To = cities[destination].Code
            Size = size
            Release = decimal release
            Due = decimal (24 * (day + nights) + dueHour)
            Paths = [||]
            UnitCosts = ReadOnlyDictionary.Empty
            Conditions = if isHard then labels random size else ShipmentConditions.None
        })

/// With 0 segments the tariffs are per vehicle. The shipments depend on the seed but not on the tariff.
let generate (isHard: bool) (count: int) (segments: int) (terminals: int) (days: int) (seed: int) : Instance =
    let random = SeededRandom(int64 seed)
    let cities = cities random terminals

    let family, tariff =
        (if isHard then "hard" else "ltl"), (if segments = 0 then "veh" else $"m{segments}")

    let empty = network $"{family}-k{count}-{tariff}-{seed}" cities (lanes random cities segments)
    let graph = Graph(Validation.accept empty)

    Validation.accept {
        empty with
            Shipments = shipments isHard (SeededRandom(int64 (random.Bits()) + int64 count)) cities graph count days
    }
