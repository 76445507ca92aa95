// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// Compiles tariffs to curves, and finds what the methods may assume about them.
module internal PlsNetDesign.Curves

open System

/// Two charges this close, relatively, differ by rounding alone.
[<Literal>]
let Tie = 1e-10

/// Above this many pieces, a piecewise tariff is not tested for subadditivity and counts as lacking it.
[<Literal>]
let private MostPiecesTested = 100

let private harmonic (vehicle: Vehicle) (segments: int) : Curve =
    let width = float vehicle.Capacity * 1e6 / float segments
    let first = vehicle.TruckloadCost / Pricing.harmonicNumber segments
    let top (s: int) = Ticks.down (vehicle.Capacity * decimal s / decimal segments)

    let piece (s: int) =
        Pieces.line (top (s - 1) + 1L) (top s) (first * (Pricing.harmonicNumber s - 1.0)) (first / width / float s)

    Curve(Array.init segments (fun s -> piece (s + 1)) |> Array.filter (fun p -> p.Low <= p.High), true)

let private piecewise (segments: Segment[]) (repeat: bool) : Curve =
    let top (s: Segment) = if s.UpTo.HasValue then Ticks.down s.UpTo.Value else Ticks.Endless
    let start (s: int) = if s = 0 then 1L else Ticks.up segments[s - 1].UpTo.Value
    let pieces = segments |> Array.mapi (fun i s -> Pieces.line (start i) (top s) s.Fixed (s.Rate / 1e6))
    Curve(Pieces.envelope pieces, repeat && (Array.last segments).UpTo.HasValue)

let private weightBreaks (sheet: RateSheet) : Curve =
    let fuel = 1.0 + sheet.FuelSurcharge
    let net = (1.0 - sheet.Discount) / sheet.Per * fuel

    // Rates never rise, so a bracket can run on without end: a later one undercuts it.
    let pieces = [|
        for b in sheet.Breaks do
            Pieces.line (Ticks.up b.From) Ticks.Endless 0.0 (b.Rate * net / 1e6)

            if sheet.Bump then
                Pieces.line 1L (Ticks.up b.From - 1L) (b.Rate * net * float b.From) 0.0
    |]

    Curve(Pieces.envelope pieces |> Pieces.atLeast (sheet.MinimumCharge * fuel), false)

let private mixedFleet (vehicle: Vehicle) (most: Nullable<int>) (outsourced: Curve) (reach: int64) : Curve =
    let capacity = Ticks.down vehicle.Capacity

    let vehicles =
        min (Ticks.stepsUp capacity reach) (if most.HasValue then int64 most.Value else Int64.MaxValue)

    if float (vehicles + 1L) * outsourced.CountUpTo reach > float Limits.Pieces then
        raise (
            InputException
                $"A mixed fleet has over {Limits.Pieces} ways to split its lane's freight. Check its capacity."
        )

    let pieces = [|
        for n in 0L .. vehicles do
            let paid = float n * vehicle.TruckloadCost

            if n > 0L then
                Pieces.line ((n - 1L) * capacity + 1L) (n * capacity) paid 0.0

            if n * capacity < reach then
                yield! outsourced.UpTo(reach - n * capacity) |> Array.map (Pieces.shift (n * capacity) paid)
    |]

    Curve(Pieces.envelope pieces, false)

/// The heaviest load that one dispatch may carry.
let rec maxLoad (tariff: Tariff) : int64 =
    match tariff with
    | Piecewise(segments, false) when (Array.last segments).UpTo.HasValue -> Ticks.down (Array.last segments).UpTo.Value
    | MixedFleet(vehicle, most, outsourced) when most.HasValue ->
        let own = decimal (Ticks.down vehicle.Capacity) * decimal most.Value
        int64 (min (decimal Ticks.Endless) (own + decimal (maxLoad outsourced)))
    | PerVehicle(vehicle, most) when most.HasValue ->
        int64 (min (decimal Ticks.Endless) (decimal (Ticks.down vehicle.Capacity) * decimal most.Value))
    | _ -> Ticks.Endless

/// The tariff as a curve that is right for loads up to `reach`.
let rec compile (tariff: Tariff) (reach: int64) : Curve =
    match tariff with
    | Harmonic(vehicle, segments) -> harmonic vehicle segments
    | PerVehicle(vehicle, _) ->
        Curve([| Pieces.line 1L (Ticks.down vehicle.Capacity) vehicle.TruckloadCost 0.0 |], true, maxLoad tariff)
    | Piecewise(segments, repeat) -> piecewise segments repeat
    | WeightBreaks sheet -> weightBreaks sheet
    | MixedFleet(vehicle, most, outsourced) -> mixedFleet vehicle most (compile outsourced reach) reach

let private neverFalls (curve: Curve) : bool =
    curve.Pieces |> Array.forall (fun p -> p.Rate >= 0.0 || p.Low = p.High)
    && curve.Pieces
       |> Array.pairwise
       |> Array.forall (fun (a, b) -> a.At a.High <= b.At b.Low * (1.0 + Tie))

/// g(a) + g(b) - g(a + b) is linear between the ends of pieces, so it is least where two of the three lie on ends.
/// For a curve that repeats, two periods show every case.
let private mergingNeverCosts (curve: Curve) (reach: int64) : bool =
    let reach = if curve.Repeats then min reach (2L * curve.Top) else reach

    let holds (a: int64) (b: int64) =
        a <= 0L
        || b <= 0L
        || a + b > reach
        || curve.Price(a + b) <= (curve.Price a + curve.Price b) * (1.0 + Tie)

    reach <= curve.MaxLoad
    && curve.Pieces.Length <= MostPiecesTested
    && (let ends = curve.UpTo reach |> Array.collect (fun p -> [| p.Low; p.High |])
        ends |> Array.forall (fun a -> ends |> Array.forall (fun b -> holds a b && holds a (b - a))))

/// Whether more load never costs less.
let rec isMonotone (tariff: Tariff) : bool =
    match tariff with
    | Harmonic _
    | PerVehicle _ -> true
    | Piecewise(segments, repeat) -> neverFalls (piecewise segments repeat)
    | WeightBreaks sheet -> neverFalls (weightBreaks sheet)
    | MixedFleet(_, _, outsourced) -> isMonotone outsourced

/// Whether, up to a total of `reach`, two loads may always merge at no more cost. False where that is not proved.
let rec isSubadditive (tariff: Tariff) (reach: int64) : bool =
    match tariff with
    | Harmonic _
    | WeightBreaks _ -> true
    | PerVehicle _ -> reach <= maxLoad tariff
    | MixedFleet(_, most, outsourced) when not most.HasValue && isMonotone outsourced && isSubadditive outsourced reach ->
        true
    | Piecewise _
    | MixedFleet _ -> mergingNeverCosts (compile tariff reach) reach

/// Each point (v, g(v)) spans the cone g(v) × max(1, u / v). The cones' lower envelope never falls and its average
/// rate never rises, which makes it subadditive; along one piece, only the ends and the piece itself can be lowest.
let private underCones (curve: Curve) : Curve =
    let pieces = [|
        for piece in curve.Pieces do
            piece

            for v in [ piece.Low; piece.High ] do
                let charge = max 0.0 (piece.At v)
                Pieces.line 1L v charge 0.0
                Pieces.line v Ticks.Endless 0.0 (charge / float v)
    |]

    Curve(Pieces.envelope pieces, false)

/// A curve that never falls, is subadditive and never exceeds the tariff, for loads up to `reach`.
/// No way of splitting a load into dispatches costs less than this curve's price for it.
let rec floor (tariff: Tariff) (reach: int64) : Curve =
    match tariff with
    | Harmonic _ -> compile tariff reach
    | PerVehicle(vehicle, _) -> compile (PerVehicle(vehicle, Nullable())) reach
    | WeightBreaks sheet -> weightBreaks { sheet with Bump = true }
    | MixedFleet(vehicle, _, outsourced) -> mixedFleet vehicle (Nullable()) (floor outsourced reach) reach
    | Piecewise(segments, _) ->
        let repeated = piecewise segments true

        if neverFalls repeated && mergingNeverCosts repeated reach then
            repeated
        else
            underCones repeated
