namespace PlsNetDesign

open System
open System.Threading
open PlsNetDesign.Modelling

/// The changes to a plan that could break some rule, and so the shortcuts that the rules forbid.
[<Flags>]
type internal Sensitivity =
    | None = 0
    /// Billing one dispatch as two, which pruning relies on.
    | Splitting = 1
    /// Billing two dispatches that leave together as one, as TEN does.
    | Merging = 2
    /// Leaving at another time, such as the earliest or one on a grid.
    | Timing = 4

/// Stands in for a formulation, with one marker column for each kind of decision.
type private Probe(network: Network) =
    inherit Decisions(network)
    static member val Timed = 0
    /// Rises when dispatches merge.
    static member val Merged = 1
    override _.Takes _ = constant 0.0
    override _.Departs _ = Expr(Column Probe.Timed)
    override _.Together(_, _) = Expr(Column Probe.Merged)
    override _.Dispatches _ = -Expr(Column Probe.Merged)

/// A network and the rules on it: all that a method or the checker needs.
[<Sealed>]
type internal Problem(network: Network, rules: Rule[]) =
    let sensitivity =
        lazy
            let found = ref Sensitivity.None
            let walker = TermWalker()

            let note (sense: Sense) (column: int) (coefficient: float) =
                found.Value <-
                    found.Value
                    ||| if coefficient = 0.0 then Sensitivity.None
                        elif column = Probe.Timed then Sensitivity.Timing
                        elif sense = Exactly then Sensitivity.Splitting ||| Sensitivity.Merging
                        elif (coefficient > 0.0) = (sense = AtMost) then Sensitivity.Merging
                        else Sensitivity.Splitting

            for rule in rules do
                for row in rule.Family.Rows(Probe network) do
                    walker.Walk(row.Relation.Difference, note row.Relation.Sense) |> ignore

            found.Value

    /// The instance's problem, under its own rules and some more. A check passes `solving` as false,
    /// to keep the paths that are allowed but never optimal.
    static member Of(instance: Instance, more: Rule seq, solving: bool, cancellation: CancellationToken) : Problem =
        let rules = Array.append (Array.map BuiltInRules.ofSpec instance.Spec.Rules) (Seq.toArray more)
        Problem(Networks.build instance (solving && rules.Length = 0) cancellation, rules)

    member _.Network: Network = network
    member _.Rules: Rule[] = rules
    member _.HasRows(rule: Rule) : bool = not (Seq.isEmpty (rule.Family.Rows(Probe network)))
    member _.IsSensitiveTo(change: Sensitivity) : bool = sensitivity.Value.HasFlag change
