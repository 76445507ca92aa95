namespace PlsNetDesign.Search;

/// <summary>Decides what a solve may claim: its status, and whether its bound holds for the problem.</summary>
internal static class StatusPolicy
{
    public static SolveResult ResultOf(SolveState state)
    {
        var incumbent = state.Incumbent;
        var isRestricted = state.Restrictions.Count > 0;
        var replan = state.Replan;
        var whole = replan?.Whole ?? state.Problem;
        var sunk = replan?.Sunk ?? 0;
        var claimed = sunk + incumbent.Cost;
        var plan = replan is null ? incumbent.Best() : replan.WholePlan(incumbent.Best());
        double? bound = double.IsNegativeInfinity(incumbent.Bound) ? null : sunk + Math.Max(0, incumbent.Bound);
        var unknown = whole.Network.Graph.Labels.Warnings;
        List<string> said = [.. state.Notes, .. unknown];

        // A method's cost can exceed the checker's, where it rounded long decimals to the safe side.
        if (plan is not null && !isRestricted && bound > Math.Max(claimed, plan.Cost) * (1 + Incumbent.OptimalGap))
        {
            said.Add("The method's bound came out above the cost of a valid plan, so it is not reported.");
            bound = null;
        }

        bound = bound > plan?.Cost ? plan.Cost : bound;
        var proved = isRestricted ? null : bound;
        var gap = SolveResult.GapBetween(plan?.Cost, proved);
        // Rounding that is not shown to be harmless could hide a plan that is better by more than a hair.
        var isRounded = state.Problem.IsRounded || whole.IsRounded;
        var wanted = state.Settings.Gap;
        return new SolveResult
        {
            Status =
                plan is null ? (proved is double.PositiveInfinity ? SolveStatus.Infeasible : SolveStatus.NoPlan)
                : gap <= Incumbent.OptimalGap && !isRounded ? SolveStatus.Optimal
                : gap <= wanted && wanted > 0 ? SolveStatus.WithinGap
                : SolveStatus.Feasible,
            Plan = plan,
            Bound = proved is double.PositiveInfinity ? null : proved,
            Restricted = isRestricted ? new Restriction(state.Restrictions, bound) : null,
            BoundCovers = bound is null ? [] : [.. Scope(whole), .. replan?.Scope ?? []],
            PathsTruncated = state.PathsTruncated,
            Reasons = plan is null ? [.. Reasons(state, whole)] : [],
            Notes = said,
            Warnings = [.. state.Warnings, .. unknown],
            History = [.. incumbent.History().Select(moment => proved is null ? moment with { Bound = null } : moment)],
            Objective = sunk + state.Objective,
            Start = replan?.Start,
            Rejected = state.Rejected,
        };
    }

    /// <summary>What to say if a plan spreads some shipment over two vehicles.</summary>
    public static IEnumerable<string> OfPacking(CheckedPlan? plan)
    {
        if (plan is null || Packing.unpacked(plan) is not [var first, ..] all)
            yield break;
        yield return $"{Figures.Count(all.Length)} of {Figures.Count(plan.Dispatches.Count)} dispatches would not pack: a shipment must be spread over two of their vehicles, as on {first.Lane} at {plan.Network.Graph.Show(first.Lane.From, first.Depart)}. To keep each shipment on one truck, set max_vehicles (maxVehicles in JSON) to 1.";
    }

    private static IEnumerable<string> Reasons(SolveState state, Problem whole)
    {
        foreach (var reason in state.Reasons)
            yield return reason;
        if (state.Reasons.Count == 0 || state.Problem.Rules is [] || state.Replan?.Reasons is [_, ..])
            yield break;
        if (whole.PathsCovered is { } paths)
            yield return $"The plans that were tried use {paths.Value}. To try the other paths, add --paths all.";
        foreach (var scope in state.Replan?.Scope ?? [])
            yield return $"This holds for {scope}.";
    }

    private static IEnumerable<string> Scope(Problem problem)
    {
        if (problem.PathsCovered is { } paths)
            yield return paths.Value;
        if (problem.IsRounded)
            yield return "times and sizes rounded to six decimal places";
    }
}
