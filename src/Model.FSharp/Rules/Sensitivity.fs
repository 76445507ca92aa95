namespace PlsNetDesign

open System
open System.Collections.Generic
open PlsNetDesign.Modelling

/// The changes to a plan that could break some row, and so the shortcuts that the rules and a user's families forbid.
[<Flags>]
type internal Sensitivity =
    | None = 0
    /// Billing one dispatch as two, which pruning relies on.
    | Splitting = 1
    /// Billing two dispatches that leave together as one, as TEN does.
    | Merging = 2
    /// Leaving at another time, such as the earliest.
    | Timing = 4
    /// Leaving only at multiples of the step that the instance's times share.
    | Grid = 8
    /// Leaving in another of some windows.
    | Windows = 16
    | All = 31

/// Stands in for a formulation, with one marker column for each kind of decision.
type internal Probe(network: Network) =
    inherit Decisions(network)

    static let timed = -1

    /// Rises when dispatches merge.
    static let merged = -2

    static let windowed = -3

    static let offGrid = -4

    /// May rise or fall when dispatches merge.
    let either = Expr<1>(Column merged) - Expr(Column merged)

    let grid = lazy network.TimeGrid
    let ends = HashSet<struct (Lane * int64)>()

    let within (lane: Lane) (from: float<time>) (until: float<time>) : Expr<1> =
        let window = network.Clock.Window(from, until)
        let isOnGrid (time: int64) = time % grid.Value = 0L || time = Ticks.Endless
        ends.UnionWith [ struct (lane, window.From); struct (lane, window.Until) ]
        Expr(Column(if isOnGrid window.From && isOnGrid window.Until then windowed else offGrid))

    /// The largest step that the instance's times share with the ends of the windows asked about so far.
    member _.WindowGrid: int64 =
        Ticks.grid [
            grid.Value
            for _, time in ends do
                if time < Ticks.Endless then time
        ]

    /// Those ends, each with its lane.
    member _.Ends: struct (Lane * int64) seq = ends

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn =
            network.Lanes
            |> Seq.collect rowsOn
            |> Seq.map (fun row -> row.Key => (row.Activity((fun _ -> Expr(Column merged)), either) .<= row.Limit))

    interface IUsesLegs with
        member _.Uses _ = constant 0.0
        member _.Outsourced _ = constant 0.0

    override _.Takes _ = constant 0.0
    override _.Departs _ = Expr(Column timed)
    override _.Together(_, _) = Expr(Column merged)
    override _.Dispatches _ = -Expr(Column merged)

    /// Merging can tip a mixed fleet's load from the carrier to a vehicle of its own.
    override _.Vehicles lane = if lane.Spec.Tariff.IsMixedFleet then either else -Expr(Column merged)

    override _.Empties lane = if lane.IsOwnFleet then either else constant 0.0

    override _.LeavesIn(leg, from, until) = within leg.Lane from until
    override this.DispatchesIn(lane, from, until) = this.Dispatches lane + within lane from until
    override this.VehiclesIn(lane, from, until) = this.Vehicles lane + within lane from until

    /// Reads the markers in some rows, with their signs.
    static member SensitivityOf(rows: Row seq) : Sensitivity =
        let found = ref Sensitivity.None
        let walker = TermWalker()

        let note (sense: Sense) (column: int) (coefficient: float) =
            found.Value <-
                found.Value
                ||| if coefficient = 0.0 || column >= 0 then Sensitivity.None
                    elif column = timed then Sensitivity.Timing ||| Sensitivity.Grid
                    elif column = windowed then Sensitivity.Windows
                    elif column = offGrid then Sensitivity.Windows ||| Sensitivity.Grid
                    elif sense = Exactly then Sensitivity.Splitting ||| Sensitivity.Merging
                    elif (coefficient > 0.0) = (sense = AtMost) then Sensitivity.Merging
                    else Sensitivity.Splitting

        for row in rows do
            walker.Walk(row.Relation.Difference, note row.Relation.Sense) |> ignore

        found.Value
