/// An instance's times as dates, where its input had dates.
module internal PlsNetDesign.Calendar

open System
open System.Globalization

/// The length of a unit of time in seconds, or 0 for a unit that a calendar cannot use.
let secondsIn (unit: string) : decimal =
    match unit with
    | "day" -> 86_400m
    | "hour" -> 3_600m
    | "minute" -> 60m
    | "second" -> 1m
    | _ -> 0m

let toDate (spec: InstanceSpec) (time: decimal) : Nullable<DateTime> =
    let seconds = float time * float (secondsIn spec.Units.Time)
    let zero = spec.TimeZero.GetValueOrDefault()

    if
        spec.TimeZero.HasValue
        && seconds > (DateTime.MinValue - zero).TotalSeconds
        && seconds < (DateTime.MaxValue - zero).TotalSeconds - 1.0
    then
        Nullable(zero.AddMilliseconds(Math.Round(seconds * 1000.0)))
    else
        Nullable()

let ofDate (spec: InstanceSpec) (date: DateTime) : decimal =
    Ticks.trim (decimal (date - spec.TimeZero.Value).Ticks / 1e7m / secondsIn spec.Units.Time)

let format (date: DateTime) : string =
    let pattern =
        if date.Ticks % TimeSpan.TicksPerMinute = 0L then
            "yyyy-MM-dd HH:mm"
        else
            "yyyy-MM-dd HH:mm:ss.FFF"

    date.ToString(pattern, CultureInfo.InvariantCulture)

/// A time as its author would write it.
let show (spec: InstanceSpec) (time: decimal) : string =
    let date = toDate spec time

    if date.HasValue then
        format date.Value
    else
        (Ticks.trim time).ToString CultureInfo.InvariantCulture
