namespace PlsNetDesign

open System
open System.Collections.Generic

/// SplitMix64. `System.Random` does not promise the same numbers in every release, and a seed must.
[<Sealed>]
type internal Dice(seed: int64) =
    let mutable state = uint64 seed

    member _.Bits() : uint64 =
        state <- state + 0x9E3779B97F4A7C15UL
        let z = (state ^^^ (state >>> 30)) * 0xBF58476D1CE4E5B9UL
        let z = (z ^^^ (z >>> 27)) * 0x94D049BB133111EBUL
        z ^^^ (z >>> 31)

    /// From 0 up to, but not including, 1.
    member dice.Uniform() : float = float (int64 (dice.Bits() >>> 11)) * (1.0 / 9007199254740992.0)

    /// From 0 up to, but not including, a count.
    member dice.Below(count: int) : int = int (((dice.Bits() >>> 32) * uint64 count) >>> 32)

    /// Both ends included.
    member dice.Between(low: int, high: int) : int = low + dice.Below(high - low + 1)

    member dice.Chance(probability: float) : bool = dice.Uniform() < probability
    member dice.Pick(items: IReadOnlyList<'T>) : 'T = items[dice.Below items.Count]

    /// A standard normal, by Box and Muller's method.
    member dice.Normal() : float = sqrt (-2.0 * log (1.0 - dice.Uniform())) * cos (2.0 * Math.PI * dice.Uniform())
