namespace PlsNetDesign.Reports;

/// <summary>The headline figures of a plan.</summary>
internal static class Summary
{
    public static IEnumerable<(string Label, string? Value)> Of(SolveResult result, CheckedPlan plan) =>
        [
            ("instance", Name(plan)),
            ("method", result.Method.Name),
            ("status", result.StatusName),
            ("cost", Money(plan, plan.Cost)),
            ("bound", result.Bound is { } bound ? Money(plan, bound) : "none proved"),
            ("gap", result.Gap is null ? null : Figures.Percent(result.Gap)),
            (
                "restricted",
                result.Restricted is { Bound: { } own }
                    ? $"bound {Money(plan, own)}, gap {Figures.Percent(SolveResult.GapBetween(plan.Cost, own))}"
                    : null
            ),
            .. result.BoundCovers.Select(scope => ("bound covers", (string?)scope)),
            .. Freight(plan),
            ("warning", result.PathsTruncated ? "paths were truncated by a size limit" : null),
            ("time", Figures.Seconds(result.Elapsed.TotalSeconds) + " s"),
        ];

    public static IEnumerable<(string Label, string? Value)> Of(CheckedPlan plan) =>
        [
            ("instance", Name(plan)),
            ("plan", plan.IsValid ? "valid" : "not valid"),
            ("cost", double.IsFinite(plan.Cost) ? Money(plan, plan.Cost) : null),
            .. plan.IsValid ? Freight(plan) : [],
        ];

    public static string Money(CheckedPlan plan, double amount) =>
        $"{Figures.Money(amount)} {plan.Network.Instance.Spec.Units.Cost}".TrimEnd();

    private static string Name(CheckedPlan plan) =>
        $"{plan.Network.Instance.Name} ({Figures.Count(plan.Network.Shipments.Count)} shipments)";

    private static IEnumerable<(string, string?)> Freight(CheckedPlan plan)
    {
        var alone = plan.Network.CostAlone;
        var saving = Math.Abs(alone - plan.Cost) <= 1e-9 * alone ? 0 : alone - plan.Cost;
        yield return ("dispatches", Figures.Count(plan.Dispatches.Count));
        yield return ("vehicle fill", plan.Fill is null ? null : Figures.Percent(plan.Fill));
        if (alone is > 0 and < double.PositiveInfinity)
            yield return (
                "saving",
                $"{Money(plan, saving)} ({Figures.Percent(saving / alone)}) against sending each shipment alone"
            );
    }
}
