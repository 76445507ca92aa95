namespace PlsNetDesign

open System
open System.Collections.Generic
open System.Collections.ObjectModel

/// The kinds of operating condition, for choosing which of them random instances get.
[<Flags>]
type OperatingConditions =
    /// The textbook problem.
    | None = 0
    /// Times and costs for transfers.
    | Transfer = 1
    /// Terminals' hours and lanes' departures.
    | Hours = 2
    /// Lateness at a price.
    | Late = 4
    /// Outsourcing at a price.
    | Outsource = 8
    /// Measures beside the size.
    | Room = 16
    /// An own fleet, whose empty vehicles must return.
    | Empties = 32
    /// All six.
    | All = 63

[<NoComparison>]
type internal TerminalConditions = {
    TransferTime: decimal
    TransferCost: float
    /// Null if it never closes.
    Hours: OpeningHours
} with

    static member val None: TerminalConditions = { TransferTime = 0m; TransferCost = 0.0; Hours = null }

    member own.IsNone: bool = own.TransferTime = 0m && own.TransferCost = 0.0 && isNull own.Hours

[<NoComparison>]
type internal LaneConditions = {
    /// Null if dispatches may leave at any time.
    Departures: OpeningHours
    /// Amounts that take the same room, by measure. The size is one of them, unless it is empty.
    SameRoom: IReadOnlyDictionary<string, decimal>
    /// Set on the lanes of the own fleet.
    EmptyCost: Nullable<float>
} with

    static member Size: string = "size"

    static member val None: LaneConditions =
        { Departures = null; SameRoom = ReadOnlyDictionary.Empty; EmptyCost = Nullable() }

    member own.IsNone: bool = isNull own.Departures && own.SameRoom.Count = 0 && not own.EmptyCost.HasValue

    /// The measures that it names beside the size.
    member lane.Measures: string seq = lane.SameRoom.Keys |> Seq.filter ((<>) LaneConditions.Size)

[<NoComparison>]
type internal ShipmentConditions = {
    LateCost: Nullable<float>
    MaxLate: Nullable<decimal>
    OutsourceCost: Nullable<float>
    Measures: IReadOnlyDictionary<string, decimal>
    Tags: string[]
} with

    static member val None: ShipmentConditions =
        {
            LateCost = Nullable()
            MaxLate = Nullable()
            OutsourceCost = Nullable()
            Measures = ReadOnlyDictionary.Empty
            Tags = [||]
        }

    member own.IsNone: bool =
        not (own.LateCost.HasValue || own.MaxLate.HasValue || own.OutsourceCost.HasValue)
        && own.Measures.Count + own.Tags.Length = 0
