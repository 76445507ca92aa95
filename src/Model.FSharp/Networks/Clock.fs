namespace PlsNetDesign

open System

/// The departures from one time until just before another, in ticks. In a repeating plan, the window recurs in every period.
[<Struct>]
type internal TimeWindow = {
    From: int64
    Until: int64
    Period: Period
} with

    static member Always: TimeWindow = { From = 0L; Until = Ticks.Endless; Period = Period.Endless }

    /// A time below 0, which only a repeating plan has, lies in `Always`.
    member window.Holds(time: int64) : bool =
        if window.Period.Repeats then
            window.Period.PhaseOf(time - window.From) < window.Until - window.From
        else
            window.From <= max 0L time && time < window.Until

    /// Whether it holds any time from a first to a last.
    member window.Meets(first: int64, last: int64) : bool =
        window.From < window.Until && window.Period.Meet(window.From, window.Until - 1L, first, last)

    /// Whether it holds all of those.
    member window.Covers(first: int64, last: int64) : bool =
        window.Holds first
        && window.Period.PhaseOf(first - window.From) + last - first < window.Until - window.From

/// Turns an instance's times into ticks counted from its earliest release, and back.
[<Sealed>]
type internal Clock(zero: decimal, perUnit: decimal, every: Nullable<decimal>) =
    /// Makes every second of an hour or a day a whole number of ticks.
    static let forSeconds = 27e6m

    /// The most that `Clock.Cut` takes off.
    let shortfall = if perUnit = forSeconds then 1e-12m else 0m

    /// A fraction such as a third, as instances and plans write it. Cutting never makes a sum longer than its parts' sum.
    static member Cut(time: decimal) : decimal =
        Ticks.trim (Decimal.Round(time, 12, MidpointRounding.ToNegativeInfinity))

    /// A time that a rule names, as a plan would write it.
    static member Written(time: float<time>) : decimal =
        if Double.IsNaN(float time) then
            raise (InputException "A window of a rule ends at NaN. Give a time.")

        Clock.Cut(decimal (Math.Clamp(float time, -4e18, 4e18)))

    /// Ticks are millionths, unless finer ones make all times exact, as for 0:20 in hours.
    static member Of(spec: InstanceSpec) : Clock =
        let first = spec.Shipments |> Array.fold (fun first k -> min first k.Release) Limits.Instant
        let first = if spec.Shipments.Length = 0 then 0m else first

        let holdsAll (clock: Clock) =
            spec.Lanes |> Array.forall (fun lane -> clock.Holds lane.Time)
            && spec.Shipments
               |> Array.forall (fun k -> clock.Holds(k.Release - clock.Zero) && clock.Holds(k.Due - clock.Zero))
            && clock.HoldsConditions spec
            && clock.Holds(spec.RepeatEvery.GetValueOrDefault())

        // On a whole tick, so that every time which is exact in six places stays exact when counted from it.
        let plain = Clock(Decimal.Round(first, 6, MidpointRounding.ToPositiveInfinity), 1e6m, spec.RepeatEvery)
        let fine = Clock((if Ticks.isExact first then first else floor first), forSeconds, spec.RepeatEvery)
        if not (holdsAll plain) && holdsAll fine then fine else plain

    member _.Zero: decimal = zero

    member val Period: Period =
        if every.HasValue then
            Period(int64 (min (decimal Ticks.Endless) (every.Value * perUnit)))
        else
            Period.Endless

    member _.PerUnit: float = float perUnit

    /// Rounded up.
    member _.Duration(span: decimal) : int64 = int64 (Decimal.Ceiling(span * perUnit))

    member _.Span(ticks: int64) : decimal = Clock.Cut(decimal ticks / perUnit)

    /// Whether a span is a whole number of ticks, and few enough to add.
    member clock.Holds(span: decimal) : bool =
        if perUnit = forSeconds then
            abs span < 1e10m && clock.Span(clock.Duration span) = span
        else
            Ticks.isExact span

    member clock.HoldsHours(hours: OpeningHours) : bool =
        isNull hours
        || Ticks.isExact (hours.Every.GetValueOrDefault())
           && hours.Ends |> Array.forall (fun t -> clock.Holds(t - zero))

    /// Whether all the times of the operating conditions are whole numbers of ticks.
    member clock.HoldsConditions(spec: InstanceSpec) : bool =
        spec.Terminals
        |> Array.forall (fun t -> clock.Holds t.Conditions.TransferTime && clock.HoldsHours t.Conditions.Hours)
        && spec.Lanes |> Array.forall (fun lane -> clock.HoldsHours lane.Conditions.Departures)
        && spec.Shipments
           |> Array.forall (fun k -> not k.Conditions.MaxLate.HasValue || clock.Holds(k.Deadline - zero))

    member clock.Up(time: decimal) : int64 = clock.Duration(time - zero)
    member _.Down(time: decimal) : int64 = int64 (Decimal.Floor((time - zero + shortfall) * perUnit))

    member clock.Window(from: float<time>, until: float<time>) : TimeWindow =
        let from, until = Clock.Written from, Clock.Written until

        let ticks (time: decimal) =
            min Ticks.Endless (clock.Up(Math.Clamp(time, zero, zero + decimal Ticks.Endless / perUnit)))

        if every.HasValue && until - from >= every.Value then
            TimeWindow.Always
        else
            let shift = if every.HasValue then zero + Repeats.phase every.Value (from - zero) - from else 0m
            let first = ticks (from + shift)
            { From = first; Until = max first (ticks (until + shift)); Period = clock.Period }

    member clock.Time(ticks: int64) : decimal = Ticks.trim (zero + clock.Span ticks)
