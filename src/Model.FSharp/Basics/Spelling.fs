/// Suggestions for a name that was probably mistyped.
module internal PlsNetDesign.Spelling

open Fastenshtein

[<Literal>]
let private LongestCompared = 60

let private plain (name: string) : string = name.Substring(0, min name.Length LongestCompared).ToUpperInvariant()

/// A sentence that offers the nearest known name, led by a space; empty when there is none.
let suggest (name: string) (known: string seq) : string =
    if Seq.isEmpty known then
        ""
    else
        let typed = Levenshtein(plain name)
        let nearest = known |> Seq.minBy (plain >> typed.DistanceFrom)
        $" Did you mean \"{nearest}\"?"
