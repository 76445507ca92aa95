namespace PlsNetDesign.Modelling

open PlsNetDesign

/// CONS's own unit of time, counted from the earliest release, which keeps its coefficients small.
[<Measure>]
type step

/// An instance's times in steps. Unless a row concerns times, a long horizon is cut down to what can matter.
[<Sealed>]
type internal ConsTimes(network: Network, timed: bool) =
    /// Past this many steps, a solver's tolerance on a binary variable times a big M could pass for a whole step.
    static let mostSteps = 100_000L

    /// Times off the steps are rounded down to this share of one. That only relaxes the model, and keeps its sums exact.
    static let finest = 1.0 / 128.0

    /// Hours, lateness and repeating tie a plan to the clock, as a row on times does.
    let timed = timed || network.Period.Repeats || network.Graph.HasCalendars || network.Graph.HasLateCosts

    let grid = network.TimeGrid
    let lastDue = network.Shipments |> Seq.fold (fun last k -> max last k.Deadline) 0L

    /// In the earliest schedule, a dispatch leaves within all shipments' travel time of some release.
    /// These are those stretches, each with its start once the idle time between them is taken out.
    let busy: struct (int64 * int64 * int64)[] =
        let longest (k: Shipment) =
            network.PathsOf k
            |> Seq.fold
                (fun most p -> max most (Array.sumBy (fun (l: Lane) -> l.Ticks + l.Times.Transfer) p.LaneArray))
                0L

        if timed || lastDue / grid <= mostSteps then
            [| struct (0L, lastDue, 0L) |]
        else
            let travel = network.Shipments |> Seq.fold (fun total k -> min lastDue (total + longest k)) 0L
            let stretches = ResizeArray [ struct (0L, travel, 0L) ]

            for release in network.Shipments |> Seq.map _.Start |> Seq.sort do
                let struct (first, last, start) = stretches[stretches.Count - 1]

                if release <= last then
                    stretches[stretches.Count - 1] <- struct (first, release + travel, start)
                else
                    stretches.Add(struct (release, release + travel, start + last - first + grid))

            stretches.ToArray()

    let idleBefore (time: int64) : int64 =
        let struct (first, last, start) =
            busy |> Array.findBack (fun (struct (first, _, _)) -> first <= max 0L time)

        time - (start + min time last - first)

    let early = network.Graph.Shipments |> Array.map (fun k -> idleBefore k.Start)
    let late = network.Graph.Shipments |> Array.map (fun k -> idleBefore k.Deadline)
    let horizon = lastDue - idleBefore lastDue
    let isWhole = horizon / grid <= mostSteps
    let ticksPerStep = max (float grid) (float horizon / float mostSteps)

    // Divided as whole numbers, since a rounded quotient could land above the true one.
    let ticksPerShare = max 1L (int64 (ceil (ticksPerStep * finest)))

    /// Whether every time is a whole number of steps.
    member _.IsWhole: bool = isWhole

    member _.TicksPerStep: float = ticksPerStep

    member _.Duration(ticks: int64) : float<step> =
        1.0<step>
        * (if isWhole || timed then
               float ticks / ticksPerStep
           else
               float (ticks / ticksPerShare) * finest)

    /// A time that follows from the shipment's release.
    member times.Early(k: Shipment, ticks: int64) : float<step> = times.Duration(ticks - early[k.Index])

    /// A time that follows from the shipment's due time.
    member times.Late(k: Shipment, ticks: int64) : float<step> = times.Duration(ticks - late[k.Index])
