/// A synthetic week of a national carrier with its own trucks, hubs, and any path allowed.
/// Every drawn value is rounded before use, so a last-digit difference in a platform's sine does not show.
module internal PlsNetDesign.NationalGenerator

open System
open System.Collections.ObjectModel
open PlsNetDesign.Cities

/// In road miles: how far any lane reaches, and how far one between two hubs does.
let private localReach = 320.0

let private hubReach = 1150.0

let private transfer = { TerminalConditions.None with TransferTime = 2m; TransferCost = 0.004 }

/// The real cities, and then made-up towns around them.
let private cities (random: SeededRandom) (count: int) : City[] =
    let real = Array.append central elsewhere

    let town (i: int) =
        let near = random.Pick real

        {
            Code = $"T{i + 1}"
            Name = ""
            Lat = Math.Round(near.Lat + float (random.Between(-150, 150)) / 100.0, 2)
            Lon = Math.Round(near.Lon + float (random.Between(-200, 200)) / 100.0, 2)
            People = float (random.Between(2, 10)) / 10.0
        }

    Array.init count (fun i -> if i < real.Length then real[i] else town i)

/// One city in five, each the best by its people and its distance from the hubs before it.
let private hubs (cities: City[]) : City[] =
    let chosen = ResizeArray [ cities |> Array.maxBy _.People ]

    while chosen.Count < max 1 (cities.Length / 5) do
        chosen.Add(
            cities
            |> Array.maxBy (fun city -> sqrt city.People * (chosen |> Seq.map (roadMiles city) |> Seq.min))
        )

    chosen.ToArray()

let private links (cities: City[]) : (City * City)[] =
    let hubs = hubs cities

    [|
        for a in cities do
            for b in cities do
                if roadMiles a b <= localReach then a, b

            for hub in hubs |> Array.filter ((<>) a) |> Array.sortBy (roadMiles a) |> Array.truncate 3 do
                a, hub

        for i, a in Array.indexed hubs do
            for b in hubs do
                if roadMiles a b <= hubReach then a, b

            // This keeps far regions connected.
            if i > 0 then a, Array.minBy (roadMiles a) hubs[.. i - 1]
    |]
    |> Array.collect (fun (a, b) -> if a = b then [||] else [| a, b; b, a |])
    |> Array.distinct
    |> Array.sortBy (fun (a, b) -> a.Code, b.Code)

let private lane (random: SeededRandom) (segments: int) (a: City, b: City) : LaneSpec =
    let miles = roadMiles a b

    {
        LtlGenerator.lane random segments miles a.Code b.Code with
            Time = decimal (ceil (miles / 26.0)) / 2m
    }

/// The freight of one origin, destination and day each, by a gravity model.
let private shipments (random: SeededRandom) (cities: City[]) (graph: Graph) (count: int) (days: int) : ShipmentSpec[] =
    let pull (a: City) (b: City) = sqrt (a.People * b.People / (roadMiles a b + 200.0))

    let hoursTo =
        graph.Terminals
        |> Array.map (fun t -> graph.Distances(t, fun lane -> lane.Ticks + lane.Times.Transfer))

    // The smallest of these keys are a sample without replacement, weighted by pull.
    let flows =
        [|
            for _ in 0 .. (count - 1) / (cities.Length * (cities.Length - 1) * days) do
                for a in 0 .. cities.Length - 1 do
                    for b in 0 .. cities.Length - 1 do
                        for day in 0 .. (if a = b then -1 else days - 1) do
                            Math.Round(-log(1.0 - random.Uniform()) / pull cities[a] cities[b], 6), a, b, day
        |]
        |> Array.sortBy (fun (key, _, _, _) -> key)
        |> Array.take count
        |> Array.map (fun (_, a, b, day) -> a, b, day)
        |> Array.sort

    let meanPull = flows |> Array.averageBy (fun (a, b, _) -> pull cities[a] cities[b])

    flows
    |> Array.mapi (fun i (a, b, day) ->
        let release = 24 * day + random.Between(18, 20)
        let hours = int (Ticks.stepsUp Ticks.PerUnit (hoursTo[b][a])) - 2

        let nights =
            max ((release % 24 + hours - 9 + 23) / 24) (min 5 (1 + int (roadMiles cities[a] cities[b] / 450.0)))
        // Nothing is due at a weekend.
        let dueDay = day + nights + (if day < 5 && day + nights >= 5 then 2 else 0)
        let size = 2_350.0 * pull cities[a] cities[b] / meanPull * exp (0.7 * random.Normal())

        {
            Id = $"S{i + 1}"
            From = cities[a].Code
            To = cities[b].Code
            Size = decimal (Math.Clamp(Math.Round size, 150.0, 21_000.0))
            Release = decimal release
            Due = decimal (24 * dueDay + 9)
            Paths = [||]
            UnitCosts = ReadOnlyDictionary.Empty
            Conditions = ShipmentConditions.None
        })

/// With 0 segments the tariffs are per vehicle.
let generate (count: int) (segments: int) (terminals: int) (days: int) (seed: int) : Instance =
    let random = SeededRandom(int64 seed)
    let cities = cities random terminals
    let tariff = if segments = 0 then "veh" else $"m{segments}"

    let empty = {
        LtlGenerator.network
            $"national-t{terminals}-k{count}-{tariff}-{seed}"
            cities
            (links cities |> Array.map (lane random segments)) with
            PathPolicy = AllPaths
    }

    let empty = {
        empty with
            Terminals = empty.Terminals |> Array.map (fun t -> { t with Conditions = transfer })
    }

    let graph = Graph(Validation.accept empty)
    Validation.accept { empty with Shipments = shipments random cities graph count days }
