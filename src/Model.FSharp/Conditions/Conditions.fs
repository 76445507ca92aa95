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
    /// The six above. An equivalence check takes it to include the three below.
    | All = 63
    /// A plan that repeats.
    | Repeat = 64
    /// A limit on the vehicles of a dispatch.
    | Packing = 128
    /// Named fleets, which balance separately.
    | Fleets = 256

[<NoComparison>]
type internal TerminalConditions = {
    TransferTime: decimal
    TransferCost: float
    /// Null if it never closes.
    Hours: OpeningHours
    /// The least time from a vehicle's arrival to its next departure. Only tours use it.
    TurnTime: decimal
    /// An IANA name, or null. It only changes how times are read and shown.
    TimeZone: string
} with

    static member val None: TerminalConditions =
        { TransferTime = 0m; TransferCost = 0.0; Hours = null; TurnTime = 0m; TimeZone = null }

    member own.IsNone: bool =
        own.TransferTime = 0m
        && own.TransferCost = 0.0
        && isNull own.Hours
        && own.TurnTime = 0m
        && isNull own.TimeZone

[<NoComparison>]
type internal LaneConditions = {
    /// Null if dispatches may leave at any time.
    Departures: OpeningHours
    /// Amounts that take the same room, by measure. The size is one of them, unless it is empty.
    SameRoom: IReadOnlyDictionary<string, decimal>
    /// Set on the lanes of the own fleet.
    EmptyCost: Nullable<float>
    /// The name of that fleet. The lanes without one form one more.
    Fleet: string
} with

    static member Size: string = "size"

    static member val None: LaneConditions =
        {
            Departures = null
            SameRoom = ReadOnlyDictionary.Empty
            EmptyCost = Nullable()
            Fleet = null
        }

    member own.IsNone: bool =
        isNull own.Departures && own.SameRoom.Count = 0 && not own.EmptyCost.HasValue && isNull own.Fleet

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
