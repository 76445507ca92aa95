namespace PlsNetDesign

open System
open System.Collections.Generic
open System.Runtime.InteropServices

/// The times at which a terminal is open, or at which dispatches may leave on a lane.
[<Sealed; AllowNullLiteral>]
type OpeningHours(windows: struct (decimal * decimal) seq, [<Optional>] every: Nullable<decimal>) =
    let windows = Seq.toArray windows

    /// Each from one time to another, both included. An instant has the two equal.
    member _.Windows: IReadOnlyList<struct (decimal * decimal)> = windows

    /// The time after which the windows repeat, in both directions from time 0; null if they do not.
    member _.Every: Nullable<decimal> = every

    /// The first open time at or after one, if there is any.
    member internal _.Next(time: decimal) : decimal option =
        let next (struct (opens: decimal, closes: decimal)) =
            if every.HasValue then
                let untilClosing = ((closes - time) % every.Value + every.Value) % every.Value
                Some(time + max 0m (untilClosing - (closes - opens)))
            else if time <= closes then
                Some(max time opens)
            else
                None

        match Array.choose next windows with
        | [||] -> None
        | times -> Some(Ticks.trim (Array.min times))

    /// Every time that it states.
    member internal _.Ends: decimal[] =
        windows |> Array.collect (fun (struct (opens, closes)) -> [| opens; closes |])

    /// The same for equal hours.
    member internal hours.Key: string = $"""{String.Join(' ', hours.Ends)} every {every}"""
