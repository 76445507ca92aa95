/// An instance's times as dates or weekdays in local time, where its input had those.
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

let private clockPattern (date: DateTime) : string =
    if date.Ticks % TimeSpan.TicksPerMinute = 0L then "HH:mm" else "HH:mm:ss.FFF"

let format (date: DateTime) : string = date.ToString("yyyy-MM-dd " + clockPattern date, CultureInfo.InvariantCulture)

/// The period of a repeating plan in days, if it has dates and that is a whole number. Otherwise 0.
let daysInPeriod (spec: InstanceSpec) : int =
    let days = spec.RepeatEvery.GetValueOrDefault() * secondsIn spec.Units.Time / secondsIn "day"
    if spec.TimeZero.HasValue && Decimal.IsInteger days && days <= 3660m then int days else 0

let hasZones (spec: InstanceSpec) : bool =
    spec.TimeZero.HasValue
    && spec.Terminals |> Array.exists (fun t -> not (isNull t.Conditions.TimeZone))

/// A date on the instance's own clock as the wall clock of a zone shows it, with the name of its offset.
let private inZone (spec: InstanceSpec) (zone: string) (date: DateTime) : DateTime * string =
    if not (isNull zone) && date.Year > 1 && date.Year < 9999 then
        let interval = Zones.intervalAt spec zone date

        let name =
            if Seq.forall Char.IsLetter interval.Name then
                interval.Name
            else
                Zones.showOffset interval.WallOffset

        date + interval.WallOffset.ToTimeSpan(), " " + name
    else
        date, (if hasZones spec then " UTC" else "")

/// The wall clock of a zone at a time. The zone may be null for the instance's own clock.
let toLocal (spec: InstanceSpec) (zone: string) (time: decimal) : Nullable<DateTime> =
    let date = toDate spec time
    if date.HasValue then Nullable(fst (inZone spec zone date.Value)) else date

/// The day of a repeating plan that a local date falls on, from 0. A week starts on Monday.
let dayInPeriod (spec: InstanceSpec) (local: DateTime) : int =
    let days = daysInPeriod spec
    let day = if days = 7 then int local.DayOfWeek - 1 else (local.Date - spec.TimeZero.Value.Date).Days
    (day % days + days) % days

/// Such as Mon, or "day 3" if the period is no week.
let dayName (spec: InstanceSpec) (day: int) : string =
    if daysInPeriod spec = 7 then
        (string (enum<DayOfWeek> ((day + 1) % 7)))[..2]
    else
        $"day {day + 1}"

/// The time of day of a date.
let clock (date: DateTime) : string = date.ToString(clockPattern date, CultureInfo.InvariantCulture)

/// A time as its author would write it at a terminal in some zone, which may be null.
let showIn (spec: InstanceSpec) (zone: string) (time: decimal) : string =
    match Option.ofNullable (toDate spec time) |> Option.map (inZone spec zone) with
    | None -> (Ticks.trim time).ToString CultureInfo.InvariantCulture
    | Some(local, name) ->
        match daysInPeriod spec with
        | 0 -> format local + name
        | 1 -> clock local + name
        | _ -> $"{dayName spec (dayInPeriod spec local)} {clock local}{name}"

/// A time as a date, even if the plan repeats.
let showDate (spec: InstanceSpec) (zone: string) (time: decimal) : string =
    let local, name = inZone spec zone (toDate spec time).Value
    format local + name

/// Whether a table can hold a time as a date.
let isWholeSecond (spec: InstanceSpec) (time: decimal) : bool =
    let date = toDate spec time
    date.HasValue && date.Value.Millisecond = 0 && ofDate spec date.Value = time

/// A time that belongs to no terminal.
let show (spec: InstanceSpec) (time: decimal) : string = showIn spec null time
