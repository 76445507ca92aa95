namespace PlsNetDesign

open System.Runtime.CompilerServices

/// The period of a repeating plan, in ticks. A time's lap is the number of whole periods before it, and its phase is the
/// rest. A plan that does not repeat has an endless period, so that each of its times is in lap 0.
[<Struct>]
type internal Period(length: int64) =
    static member Endless: Period = Period Ticks.Endless
    member _.Length: int64 = length
    member _.Repeats: bool = length < Ticks.Endless

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member period.LapOf(time: int64) : int =
        if not period.Repeats then 0
        elif time >= 0L then int (min (time / length) 2_000_000_000L)
        else int ((time + 1L) / length - 1L)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Span(laps: int) : int64 = int64 laps * length

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member period.PhaseOf(time: int64) : int64 = if period.Repeats then (time % length + length) % length else time

    /// When the lap that holds a time starts.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member period.StartOf(time: int64) : int64 = time - period.PhaseOf time

    /// The fewest laps, perhaps below 0, after which one time is not before another.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member period.LapsUntil(time: int64, notBefore: int64) : int = -period.LapOf(time - notBefore)

    /// Whether some occurrence of a stretch of time meets another. Both include their ends.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member period.Meet(opens: int64, closes: int64, otherOpens: int64, otherCloses: int64) : bool =
        let shift = period.Span(period.LapsUntil(closes, otherOpens))
        opens + shift <= otherCloses && otherOpens <= closes + shift

/// What repeating means for times as they are written.
module internal Repeats =
    /// What is left of a time after whole periods: from 0 to below the period.
    let phase (every: decimal) (time: decimal) : decimal = Ticks.trim ((time % every + every) % every)

    /// The first occurrence of a departure at or after a time, less that departure. It is 0 if nothing repeats.
    let shift (spec: InstanceSpec) (depart: decimal) (ready: decimal) : decimal =
        if spec.RepeatEvery.HasValue then
            ready + phase spec.RepeatEvery.Value (depart - ready) - depart
        else
            0m

    /// A departure as a plan states it.
    let stated (spec: InstanceSpec) (depart: decimal) : decimal =
        if spec.RepeatEvery.HasValue then phase spec.RepeatEvery.Value depart else depart

    /// Gives each shipment's latest delivery. Nobody waits a whole period to leave or to be unloaded, so a repeating plan
    /// has no use for a deadline beyond the longest trip.
    let deadlines (spec: InstanceSpec) : ShipmentSpec -> decimal =
        if spec.RepeatEvery.HasValue then
            let every = spec.RepeatEvery.Value
            let travel = spec.Lanes |> Array.fold (fun most lane -> max most lane.Time) 0m
            let transfer = spec.Terminals |> Array.fold (fun most t -> max most t.Conditions.TransferTime) 0m
            let longest = decimal (spec.Terminals.Length - 1) * every * (2m + ceil ((travel + transfer) / every))
            fun k -> min k.Deadline (k.Release + longest)
        else
            _.Deadline
