/// Suggestions for a name that was probably mistyped.
module internal PlsNetDesign.Spelling

open Fastenshtein

[<Literal>]
let private LongestCompared = 60

let private plain (name: string) : string = name.Substring(0, min name.Length LongestCompared).ToUpperInvariant()

/// A sentence that offers the nearest known name, led by a space; empty when none is close.
let suggest (name: string) (known: string seq) : string =
    let typed = Levenshtein(plain name)
    let allowed = min (name.Length - 1) (if name.Length <= 4 then 1 else max 2 (name.Length / 3))

    let near = [
        for candidate in known do
            match typed.DistanceFrom(plain candidate) with
            | distance when distance <= max 0 allowed -> distance, candidate
            | _ -> ()
    ]

    if near.IsEmpty then "" else $" Did you mean \"{snd (List.minBy fst near)}\"?"

/// A sentence that offers the nearest of a few fixed names, or lists them all when none is close.
let choose (name: string) (known: string seq) : string =
    match suggest name known with
    | "" when Seq.isEmpty known -> ""
    | "" -> " Give one of " + String.concat ", " known + "."
    | hint -> hint
