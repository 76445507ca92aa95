// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// What makes a tariff unusable, each as a sentence with its remedy.
module internal PlsNetDesign.TariffChecks

let quantity (name: string) (value: decimal) : string list = [
    if value <= 0m then
        $"{name} is {value}. Give a number above 0."
    elif value < 0.000001m || value > Limits.Quantity then
        $"{name} is {value}, outside the limits of 1e-6 to 1e12. Use another unit."
]

let money (name: string) (value: float) : string list = [
    if not (value >= 0.0 && value <= Limits.Money) then
        $"{name} is {value}. Give a number from 0 to 1e15."
]

let private vehicle (v: Vehicle) : string list =
    quantity "The capacity" v.Capacity @ money "The truckload cost" v.TruckloadCost

let private count (name: string) (n: int) : string list = [
    if n < 1 || n > Limits.Segments then
        $"The tariff has {n} {name}. Give 1 to {Limits.Segments}."
]

let private segment (segments: Segment[]) (i: int) : string list = [
    let s = segments[i]
    let start = if i = 0 then 0m else segments[i - 1].UpTo.GetValueOrDefault()
    let negativeAt (load: decimal) = s.Fixed + s.Rate * float load < -1e-12 * abs s.Fixed

    if s.UpTo.HasValue then
        yield! quantity $"Segment {i + 1}'s upTo" s.UpTo.Value

        if i > 0 && s.UpTo.Value <= start then
            $"Segment {i + 1} ends at {s.UpTo}. End it after {start}, where it starts."
    elif i < segments.Length - 1 then
        $"Segment {i + 1} has no upTo. Only the last segment may leave it out."

    if not (abs s.Fixed <= Limits.Money && abs s.Rate <= Limits.Money) then
        $"Segment {i + 1} has a fixed charge or rate past the limit of 1e15. Use a larger unit."
    elif negativeAt start || (if s.UpTo.HasValue then negativeAt s.UpTo.Value else s.Rate < 0.0) then
        $"Segment {i + 1} can charge less than 0. Raise its fixed charge or its rate."
]

let private rateSheet (sheet: RateSheet) : string list = [
    yield! count "breaks" sheet.Breaks.Length

    for i, b in Array.indexed sheet.Breaks do
        yield! money $"Break {i + 1}'s rate" b.Rate

        if i = 0 then
            if b.From <> 0m then
                $"The first break starts at {b.From}. Start it at 0, so that every load has a rate."
        else
            let before = sheet.Breaks[i - 1]
            yield! quantity $"Break {i + 1}'s weight" b.From

            if b.From <= before.From then
                $"Break {i + 1} starts at {b.From}. Start it after {before.From}."

            if b.Rate > before.Rate then
                $"Break {i + 1}'s rate of {b.Rate} is a rise. Give at most {before.Rate}."

    if not (sheet.Per >= 1e-6 && sheet.Per <= 1e12) then
        $"Rates are per {sheet.Per}. Give 1e-6 to 1e12, such as 100."
    if not (sheet.Discount >= 0.0 && sheet.Discount <= 1.0) then
        $"The discount is {sheet.Discount}. Give a fraction from 0 to 1, such as 0.35."

    yield! money "The minimum charge" sheet.MinimumCharge
    yield! money "The fuel surcharge" sheet.FuelSurcharge
]

let rec private atDepth (depth: int) (tariff: Tariff) : string list =
    match tariff with
    | Harmonic(v, segments) -> vehicle v @ count "segments" segments
    | PerVehicle(v, most) -> [
        yield! vehicle v

        if most.GetValueOrDefault 1 < 1 then
            $"maxVehicles is {most}. Give 1 or more, or leave it out."
      ]
    | Piecewise(segments, _) ->
        count "segments" segments.Length @ List.collect (segment segments) [ 0 .. segments.Length - 1 ]
    | WeightBreaks sheet -> rateSheet sheet
    | MixedFleet _ when depth > Limits.TariffDepth -> [
        $"Mixed fleets nest over {Limits.TariffDepth} deep. Merge some."
      ]
    | MixedFleet(v, most, outsourced) -> [
        yield! vehicle v
        if most.GetValueOrDefault() < 0 then
            $"maxVehicles is {most}. Give 0 or more, or leave it out."
        yield! atDepth (depth + 1) outsourced
      ]

let problems (tariff: Tariff) : string list = atDepth 1 tariff
