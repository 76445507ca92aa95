namespace PlsNetDesign

/// Departures from one time to another that are unloaded alike: on arrival, or all when the terminal opens.
[<Struct>]
type internal DepartureWindow = { First: int64; Last: int64; UnloadedAt: int64 voption }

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

    /// Likewise if it must also be some span before that time.
    member times.LastReadyBy(time: int64, span: int64) : int64 =
        min (times.LastReadyBy time) (times.LeaveBy(time - span))

    /// The departures from one time to another. Two windows may share the last moment before the far terminal closes.
    member times.Windows(first: int64, last: int64) : DepartureWindow[] = [|
        for opens, closes in (if isNull leaving then [| struct (first, last) |] else leaving.Within(first, last)) do
            if isNull unloading then
                { First = opens; Last = closes; UnloadedAt = ValueNone }
            else
                let mutable next = opens

                for a, b in unloading.Within(opens + travel, closes + travel) do
                    if a - travel > next then
                        { First = next; Last = a - travel; UnloadedAt = ValueSome a }

                    { First = a - travel; Last = b - travel; UnloadedAt = ValueNone }
                    next <- b - travel

                if times.Unloaded closes > closes + travel && times.Unloaded closes < Ticks.Endless then
                    { First = next; Last = closes; UnloadedAt = ValueSome(times.Unloaded closes) }
    |]
