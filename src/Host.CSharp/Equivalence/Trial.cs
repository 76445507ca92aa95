using PlsNetDesign.Search;

namespace PlsNetDesign;

/// <summary>Two methods solved to optimality on one instance.</summary>
internal sealed record Trial(Instance Instance, SolveResult First, SolveResult Second)
{
    /// <summary>Null if they agree. Where only one of the two is a restriction, it may cost more, but never less.</summary>
    public string? Difference
    {
        get
        {
            var first = Optimum(First);
            var second = Optimum(Second);
            if (
                (first < second && !MayExceed(Second, First) && !IsClose(first, second))
                || (second < first && !MayExceed(First, Second) && !IsClose(first, second))
            )
                return $"{First.Method} has {Show(first)}, and {Second.Method} has {Show(second)}.";
            return Fault(First) ?? Fault(Second);
        }
    }

    /// <summary>Whether one side solved a restriction of the other's problem.</summary>
    public bool IsOneSided => MayExceed(First, Second) || MayExceed(Second, First);

    public bool IsEqual => IsClose(Optimum(First), Optimum(Second));

    /// <summary>The cheaper plan, if there is any.</summary>
    public CheckedPlan? Plan => new[] { First.Plan, Second.Plan }.MinBy(plan => plan?.Cost ?? double.PositiveInfinity);

    /// <summary>A formulation is judged by its objective, which a wrong one can hold below any plan's cost.</summary>
    private static double Optimum(SolveResult result) =>
        (result.Method == Method.Search ? result.Cost : result.Objective) ?? double.PositiveInfinity;

    public static bool IsClose(double a, double b) =>
        a == b || Math.Abs(a - b) <= 2 * Incumbent.OptimalGap * Math.Max(1, Math.Min(a, b));

    private static string Show(double optimum) =>
        double.IsFinite(optimum) ? $"the optimum {Figures.Money(optimum)}" : "no solution";

    private static bool MayExceed(SolveResult result, SolveResult other) =>
        Restrictions(result).Except(Restrictions(other)).Any();

    private static IEnumerable<string> Restrictions(SolveResult result) =>
        result.Restricted?.Reasons.Where(reason => reason != FormulationMethod.NotDeclaredExact) ?? [];

    private static string? Fault(SolveResult result)
    {
        var bound =
            result.Status == SolveStatus.Infeasible
                ? double.PositiveInfinity
                : result.Bound ?? result.Restricted?.Bound;
        return result.Rejected is { } rejected ? $"{result.Method}'s plan is not valid. {rejected.Violations[0]}"
            : result.Cost is { } cost && !IsClose(cost, Optimum(result))
                ? $"{result.Method} has {Show(Optimum(result))}, but its plan costs {Figures.Money(cost)}."
            : bound is null || !IsClose(bound.Value, Optimum(result)) ? $"{result.Method} did not prove an optimum."
            : null;
    }
}
