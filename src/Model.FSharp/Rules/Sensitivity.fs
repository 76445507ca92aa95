namespace PlsNetDesign

open System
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
    | All = 15

/// Stands in for a formulation, with one marker column for each kind of decision.
type internal Probe(network: Network) =
    inherit Decisions(network)

    static let timed = -1

    /// Rises when dispatches merge.
    static let merged = -2

    interface IUsesLegs with
        member _.Uses _ = constant 0.0
        member _.Outsourced _ = constant 0.0

    override _.Takes _ = constant 0.0
    override _.Departs _ = Expr(Column timed)
    override _.Together(_, _) = Expr(Column merged)
    override _.Dispatches _ = -Expr(Column merged)

    /// Merging can tip a mixed fleet's load from the carrier to a vehicle of its own.
    override _.Vehicles lane = if lane.Spec.Tariff.IsMixedFleet then Expr(Column merged) - Expr(Column merged) else -Expr(Column merged)

    /// Reads the markers in some rows, with their signs.
    static member SensitivityOf(rows: Row seq) : Sensitivity =
        let found = ref Sensitivity.None
        let walker = TermWalker()

        let note (sense: Sense) (column: int) (coefficient: float) =
            found.Value <-
                found.Value
                ||| if coefficient = 0.0 || column >= 0 then Sensitivity.None
                    elif column = timed then Sensitivity.Timing ||| Sensitivity.Grid
                    elif sense = Exactly then Sensitivity.Splitting ||| Sensitivity.Merging
                    elif (coefficient > 0.0) = (sense = AtMost) then Sensitivity.Merging
                    else Sensitivity.Splitting

        for row in rows do
            walker.Walk(row.Relation.Difference, note row.Relation.Sense) |> ignore

        found.Value
