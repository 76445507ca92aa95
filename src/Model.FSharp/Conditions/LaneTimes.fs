namespace PlsNetDesign

/// Departures from one time to another that are unloaded alike: on arrival, or all when the terminal opens.
[<Struct>]
type internal DepartureWindow = {
    First: int64
    Last: int64
    UnloadedAt: int64 voption
    /// Whether `First` itself is left out: it arrives just as the terminal closes, so it belongs to the window before.
    StartsAfter: bool
}

/// All that hours, departures and transfer times do to a lane, in ticks. No function here ever falls, so the earliest
/// schedule stays the best. A time that never comes is at least `Ticks.Endless`, and one that never was is below 0.
[<Sealed>]
type internal LaneTimes(travel: int64, transfer: int64, leaving: OpenTimes, unloading: OpenTimes) =
    /// The transfer time at the lane's end.
    member _.Transfer: int64 = transfer

    /// Whether hours or departures apply to it.
    member _.HasCalendar: bool = not (isNull leaving && isNull unloading)

    /// Whether freight can have to wait to be unloaded.
    member _.CanBeClosed: bool = not (isNull unloading)

    /// The first departure at or after a time.
    member _.Leave(time: int64) : int64 = if isNull leaving then min time Ticks.Endless else leaving.Next time

    /// When a departure is unloaded.
    member _.Unloaded(depart: int64) : int64 =
        if isNull unloading then depart + travel else unloading.Next(depart + travel)

    /// When its freight may leave again.
    member times.Ready(depart: int64) : int64 = times.Unloaded depart + transfer

    /// The last departure at or before a time.
    member _.LeaveBy(time: int64) : int64 = if isNull leaving then max time -1L else leaving.Previous time

    /// The last departure that is unloaded by a time.
    member times.LastUnloadedBy(time: int64) : int64 =
        times.LeaveBy((if isNull unloading then time else unloading.Previous time) - travel)

    /// The last departure whose freight may leave again by a time.
    member times.LastReadyBy(time: int64) : int64 = times.LastUnloadedBy(time - transfer)

    /// The last such departure that is also some span before that time.
    member times.LastReadyBy(time: int64, span: int64) : int64 =
        min (times.LastReadyBy time) (times.LeaveBy(time - span))

    /// The departures from one time to another.
    member times.Windows(first: int64, last: int64) : DepartureWindow[] =
        let onArrival (from: int64) (until: int64) = {
            First = from
            Last = until
            UnloadedAt = ValueNone
            StartsAfter = false
        }

        let waiting (from: int64) (until: int64) = {
            First = from
            Last = until
            UnloadedAt = ValueSome(times.Unloaded until)
            StartsAfter = times.Unloaded from = from + travel
        }

        [|
            for opens, closes in (if isNull leaving then [| struct (first, last) |] else leaving.Within(first, last)) do
                if isNull unloading then
                    onArrival opens closes
                else
                    let mutable next = opens

                    for a, b in unloading.Within(opens + travel, closes + travel) do
                        if a - travel > next then waiting next (a - travel)
                        onArrival (a - travel) (b - travel)
                        next <- b - travel

                    if times.Unloaded closes > closes + travel && times.Unloaded closes < Ticks.Endless then
                        waiting next closes
        |]
