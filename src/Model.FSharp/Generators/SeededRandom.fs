namespace PlsNetDesign

open System
open System.Collections.Generic

/// SplitMix64. `System.Random` does not promise the same numbers in every release, and a seed must.
[<Sealed>]
type internal SeededRandom(seed: int64) =
    let mutable state = uint64 seed

    member _.Bits() : uint64 =
        state <- state + 0x9E3779B97F4A7C15UL
        let z = (state ^^^ (state >>> 30)) * 0xBF58476D1CE4E5B9UL
        let z = (z ^^^ (z >>> 27)) * 0x94D049BB133111EBUL
        z ^^^ (z >>> 31)

    /// From 0 up to, but not including, 1.
    member random.Uniform() : float = float (int64 (random.Bits() >>> 11)) * (1.0 / 9007199254740992.0)

    /// From 0 up to, but not including, a count.
    member random.Below(count: int) : int = int (((random.Bits() >>> 32) * uint64 count) >>> 32)

    /// Both ends included.
    member random.Between(low: int, high: int) : int = low + random.Below(high - low + 1)

    member random.Chance(probability: float) : bool = random.Uniform() < probability
    member random.Pick(items: IReadOnlyList<'T>) : 'T = items[random.Below items.Count]

    /// A standard normal, by Box and Muller's method.
    member random.Normal() : float = sqrt (-2.0 * log (1.0 - random.Uniform())) * cos (2.0 * Math.PI * random.Uniform())
