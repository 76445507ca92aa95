// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// Times and sizes as whole millionths, so that the methods compare and add them exactly.
module internal PlsNetDesign.Ticks

open System

[<Literal>]
let PerUnit = 1_000_000L

/// Above every time and load, with room to add two.
[<Literal>]
let Endless = 2_000_000_000_000_000_000L

let up (value: decimal) : int64 = int64 (Decimal.Ceiling(value * 1e6m))

let down (value: decimal) : int64 = int64 (Decimal.Floor(value * 1e6m))

let isExact (value: decimal) : bool = Decimal.Round(value, 6) = value

/// Dividing by a one with 28 decimal places drops trailing zeros.
let trim (value: decimal) : decimal = value / 1.0000000000000000000000000000m

let toDecimal (ticks: int64) : decimal = trim (decimal ticks / 1e6m)

let toFloat (ticks: int64) : float = float ticks / 1e6

let rec private gcd (a: int64) (b: int64) : int64 = if b = 0L then abs a else gcd b (a % b)

/// The largest step that all the values are multiples of.
let grid (values: int64 seq) : int64 =
    match Seq.fold gcd 0L values with
    | 0L -> PerUnit
    | step -> step

/// Division rounded up, for a value of at least 0.
let stepsUp (step: int64) (value: int64) : int64 = (value + step - 1L) / step
