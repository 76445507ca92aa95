namespace PlsNetDesign

open System.Runtime.CompilerServices

/// A tariff compiled for loads in ticks: disjoint pieces from one tick up, which may repeat up to a heaviest load.
[<Sealed>]
type internal Curve(pieces: Piece[], repeats: bool, heaviest: int64) =
    let top = (Array.last pieces).High
    let topCharge = (Array.last pieces).At top

    new(pieces: Piece[], repeats: bool) = Curve(pieces, repeats, Ticks.Endless)

    member _.Pieces: Piece[] = pieces
    member _.Repeats: bool = repeats

    /// Where the pieces end: the period if they repeat, else the heaviest load allowed.
    member _.Top: int64 = top

    /// The lowest rate of any piece, or 0 if one falls.
    member val FlattestRate: float = max 0.0 (pieces |> Array.minBy _.Rate).Rate

    /// No load is charged less for each tick.
    member _.LeastRate: float =
        let mutable least = infinity

        for piece in pieces do
            least <- min least (min (piece.At piece.Low / float piece.Low) (piece.At piece.High / float piece.High))

        max 0.0 least

    member _.MaxLoad: int64 = if repeats then heaviest else top

    /// The charge, or infinity above the heaviest load allowed.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member curve.Price(load: int64) : float =
        if load > top then
            curve.PricePastTop load
        elif load = 0L then
            0.0
        else
            let mutable i = if pieces.Length > 8 then curve.Find load else 0

            while pieces[i].High < load do
                i <- i + 1

            pieces[i].Fixed + pieces[i].Rate * float load

    member curve.PricePastTop(load: int64) : float =
        if repeats && load <= heaviest then
            let full = (load - 1L) / top
            float full * topCharge + curve.Price(load - full * top)
        else
            infinity

    /// The piece that holds a load of at most `Top`.
    member _.Find(load: int64) : int =
        let mutable low, high = 0, pieces.Length - 1

        while low < high do
            let middle = (low + high) / 2
            if pieces[middle].High < load then low <- middle + 1 else high <- middle

        low

    /// How many pieces `UpTo` would give, at most.
    member _.CountUpTo(load: int64) : float =
        float pieces.Length * (if repeats then float (Ticks.stepsUp top (min load heaviest)) else 1.0)

    /// Every piece up to a load, with the repeats written out.
    member curve.UpTo(load: int64) : Piece[] =
        if curve.CountUpTo load > float Limits.Pieces then
            raise (
                InputException $"A tariff has over {Limits.Pieces} pieces for its lane's freight. Check its capacity."
            )

        [|
            for full in 0L .. (if repeats then (min load heaviest - 1L) / top else 0L) do
                for piece in pieces do
                    let shifted = Pieces.shift (full * top) (float full * topCharge) piece

                    if shifted.Low <= load then
                        { shifted with High = min shifted.High load }
        |]
