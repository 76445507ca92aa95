namespace PlsNetDesign

open System
open System.Collections.Generic

/// The input is malformed, contradicts itself, or passes a stated limit.
[<Sealed>]
type InputException internal (problems: IReadOnlyList<string>) =
    inherit Exception(String.Join('\n', problems))

    internal new(problem: string) = InputException [| problem |]

    /// Everything that is wrong, each with its place and its remedy.
    member _.Problems: IReadOnlyList<string> = problems
