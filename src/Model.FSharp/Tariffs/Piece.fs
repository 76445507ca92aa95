// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

namespace PlsNetDesign

/// A charge of `Fixed + Rate × load` for loads from `Low` to `High` ticks, both included.
[<Struct; NoComparison>]
type internal Piece = {
    Low: int64
    High: int64
    Fixed: float
    Rate: float
} with

    member piece.At(load: int64) : float = piece.Fixed + piece.Rate * float load

module internal Pieces =
    let line (low: int64) (high: int64) (fixedCharge: float) (rate: float) : Piece = {
        Low = low
        High = high
        Fixed = fixedCharge
        Rate = rate
    }

    /// The piece as it applies after a load that has already been paid for.
    let shift (load: int64) (paid: float) (piece: Piece) : Piece =
        line (piece.Low + load) (piece.High + load) (piece.Fixed + paid - piece.Rate * float load) piece.Rate

    let private append (pieces: ResizeArray<Piece>) (piece: Piece) (low: int64) (high: int64) : unit =
        if low <= high then
            let last = pieces.Count - 1

            let continues (previous: Piece) =
                previous.High + 1L = low && previous.Fixed = piece.Fixed && previous.Rate = piece.Rate

            if last >= 0 && continues pieces[last] then
                pieces[last] <- { pieces[last] with High = high }
            else
                pieces.Add { piece with Low = low; High = high }

    let private appendCheaper (pieces: ResizeArray<Piece>) (a: Piece) (b: Piece) (low: int64) (high: int64) : unit =
        if a.Rate = b.Rate then
            append pieces (if a.Fixed <= b.Fixed then a else b) low high
        else
            let steep, flat = if a.Rate > b.Rate then a, b else b, a
            let crossing = (flat.Fixed - steep.Fixed) / (steep.Rate - flat.Rate)
            // A crossing that falls on a tick must not slip to the tick before through rounding.
            let last = int64 (min (float high + 1.0) (max -1.0 (crossing * (1.0 + 1e-14))))
            let last = if crossing < 0.0 then low - 1L else min high (max (low - 1L) last)
            append pieces steep low last
            append pieces flat (last + 1L) high

    let private merge (left: Piece[]) (right: Piece[]) : Piece[] =
        let merged = ResizeArray()
        let nothing = line System.Int64.MaxValue System.Int64.MaxValue 0.0 0.0
        let mutable i, j, next = 0, 0, 1L

        while i < left.Length || j < right.Length do
            let a = if i < left.Length then left[i] else nothing
            let b = if j < right.Length then right[j] else nothing
            let low = max next (min a.Low b.Low)

            if a.High < next then
                i <- i + 1
            elif b.High < next then
                j <- j + 1
            elif a.Low <= low && b.Low <= low then
                appendCheaper merged a b low (min a.High b.High)
                next <- min a.High b.High + 1L
            else
                let only, other = if a.Low <= low then a, b else b, a
                let high = min only.High (other.Low - 1L)
                append merged only low high
                next <- high + 1L

        merged.ToArray()

    /// The cheapest of overlapping pieces at every load from one tick up, as disjoint pieces in order.
    let rec envelope (pieces: Piece[]) : Piece[] =
        if pieces.Length <= 1 then
            merge (pieces |> Array.filter (fun piece -> piece.Low <= piece.High)) [||]
        else
            let half = pieces.Length / 2
            merge (envelope pieces[.. half - 1]) (envelope pieces[half..])

    /// The same disjoint pieces, charging no less than a minimum.
    let atLeast (minimum: float) (pieces: Piece[]) : Piece[] =
        let negate (piece: Piece) = { piece with Fixed = -piece.Fixed; Rate = -piece.Rate }

        merge (Array.map negate pieces) [| line 1L (Array.last pieces).High -minimum 0.0 |]
        |> Array.map negate

    /// The pieces cut down to loads that are multiples of a step. What holds no such load is dropped.
    let onGrid (step: int64) (pieces: Piece[]) : Piece[] =
        pieces
        |> Array.map (fun p -> { p with Low = Ticks.stepsUp step p.Low * step; High = p.High / step * step })
        |> Array.filter (fun p -> p.Low <= p.High)
