namespace PlsNetDesign

open System
open System.Collections.Generic

/// Opening hours in ticks, written out over the horizon as disjoint windows in order.
[<Sealed; AllowNullLiteral>]
type internal OpenTimes(windows: struct (int64 * int64) seq) =
    let opens, closes = ResizeArray<int64>(), ResizeArray<int64>()

    do
        for first, last in windows |> Seq.filter (fun (struct (first, last)) -> first <= last) |> Seq.sort do
            if closes.Count > 0 && first <= closes[closes.Count - 1] then
                closes[closes.Count - 1] <- max last closes[closes.Count - 1]
            else
                opens.Add first
                closes.Add last

    let opens, closes = opens.ToArray(), closes.ToArray()

    /// The first window that closes at or after a time.
    let seek (time: int64) : int =
        let mutable low, high = 0, closes.Length

        while low < high do
            let middle = (low + high) >>> 1
            if closes[middle] < time then low <- middle + 1 else high <- middle

        low

    member _.Count: int = opens.Length

    /// The first open time at or after one, or `Ticks.Endless`.
    member _.Next(time: int64) : int64 =
        let i = seek time
        if i = opens.Length then Ticks.Endless else max time opens[i]

    /// The last open time at or before one, or -1.
    member _.Previous(time: int64) : int64 =
        let i = seek time

        if i < opens.Length && opens[i] <= time then time
        elif i = 0 then -1L
        else closes[i - 1]

    /// The open parts of a stretch of time.
    member _.Within(first: int64, last: int64) : struct (int64 * int64)[] = [|
        let mutable i = seek first

        while i < opens.Length && opens[i] <= last do
            struct (max first opens[i], min last closes[i])
            i <- i + 1
    |]

/// Writes an instance's opening hours out in ticks, from its first release to its last deadline. Equal hours are shared.
[<Sealed>]
type internal Calendars(spec: InstanceSpec, clock: Clock) =
    let known = Dictionary<string, OpenTimes>()

    /// In a repeating plan it takes in two periods, so that a time of any phase finds its next opening.
    let horizon =
        spec.Shipments
        |> Array.map (Repeats.deadlines spec)
        |> Array.fold max (clock.Zero + 2m * spec.RepeatEvery.GetValueOrDefault())

    let mutable count = 0m

    let remember (key: string) (make: unit -> OpenTimes) : OpenTimes =
        if not (known.ContainsKey key) then known[key] <- make ()
        known[key]

    /// The shifts of a window that bring it into the horizon.
    let shifts (every: Nullable<decimal>) (opens: decimal) (closes: decimal) : decimal seq =
        if every.HasValue then
            let first, last = ceil ((clock.Zero - closes) / every.Value), floor ((horizon - opens) / every.Value)
            count <- count + last - first + 1m

            if count > decimal Limits.Windows then
                let last = spec.Shipments |> Array.maxBy _.Deadline

                raise (
                    InputException
                        $"{last.Id} is due at {Calendar.show spec last.Due}, and hours and departures have over {Limits.Windows} windows until then. Bring its due time closer."
                )

            seq { for n in first..last -> n * every.Value }
        else
            [ 0m ]

    /// Null for hours that are null.
    member _.Of(hours: OpeningHours) : OpenTimes =
        let windows () = [|
            for opens, closes in hours.Windows do
                for shift in shifts hours.Every opens closes do
                    if opens + shift <= horizon && closes + shift >= clock.Zero - 1m then
                        struct (max 0L (clock.Up(max (opens + shift) clock.Zero)),
                                clock.Down(min (closes + shift) horizon))
        |]

        if isNull hours then null else remember hours.Key (windows >> OpenTimes)

    /// The times that both hold.
    member this.Both(first: OpeningHours, second: OpeningHours) : OpenTimes =
        if isNull first || isNull second then
            this.Of(if isNull first then second else first)
        else
            remember $"{first.Key} and {second.Key}" (fun () ->
                let other = this.Of second

                OpenTimes(
                    this.Of(first).Within(0L, Ticks.Endless) |> Seq.collect (fun (struct (a, b)) -> other.Within(a, b))
                ))
