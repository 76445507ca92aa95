namespace PlsNetDesign.Modelling

open PlsNetDesign

/// States that one time is strictly before another, which a linear row can only do with a margin between the two.
/// The margin is never wider than some optimal plan keeps, so it narrows nothing.
[<Sealed>]
type internal ConsMargin(scope: Scope, times: ConsTimes, domain: Domain) =
    let widest = max 1.0<step> (times.Duration scope.Network.TimeGrid)

    /// Under windows alone, the earliest schedule lies on a grid. Other rows on times may need any tick.
    let narrowest = lazy times.Duration(if scope.HasTimeRows then 1L else scope.Problem.WindowGrid)

    /// A variable, because a solver's tolerance can hide a narrow margin. The search then widens it to test a solution.
    let column =
        lazy
            (scope.ColumnKeys.Add(struct ("margin", box 1))
             scope.Margin <- scope.Builder.AddColumn(float narrowest.Value, float widest, Domain.Continuous)
             Expr<step>(Column scope.Margin))

    /// What to keep between the two times if a binary is 1. It is at most 0 otherwise.
    member _.If(binary: Expr<1>) : Expr<step> =
        if domain = Domain.Whole then
            1.0<step> * binary
        else
            column.Value - widest * (1.0 - binary)
