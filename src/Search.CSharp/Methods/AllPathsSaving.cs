namespace PlsNetDesign.Search;

/// <summary>Shows what the default path policy costs an author who did not choose it, by improving the final plan over all paths.</summary>
internal static class AllPathsSaving
{
    public static bool Applies(Problem problem, Method method) =>
        method == Method.Search && !problem.Network.Instance.Spec.StatesPolicy && problem.PathsCovered is not null;

    /// <summary>Notes the saving, if it finds a valid plan that is cheaper and needs a path that the policy leaves out.</summary>
    public static void Note(SolveState state, CancellationToken cancellation)
    {
        if (state.Incumbent.Best() is not { } plan)
            return;
        var rules = state.Problem.Rules;
        var network = Networks.build(plan.Network.Instance.WithAllPaths(), rules.Length == 0, cancellation);
        var problem = new Problem(network, rules);
        var graph = new PathGraph(
            network,
            rules is [] ? null : new Modelling.LinearRules(problem, cancellation),
            cancellation
        );
        var annealer = new Annealer(graph, new RelaxedPaths(graph), state.Settings.Seed, Routing.Of(graph, plan));
        while (
            annealer.Moves < (long)Tuning.DescentMoves * graph.Shipments.Length && !cancellation.IsCancellationRequested
        )
            annealer.Descend(Tuning.MovesPerSlice);
        var better = Checker.check(problem, annealer.Current().ToPlan(graph));
        var saving = plan.Cost - better.Cost;
        if (
            !better.IsValid
            || saving <= Incumbent.OptimalGap * plan.Cost
            || Checker.check(state.Problem, better.Plan).IsValid
        )
            return;
        var amount = $"{Figures.Money(saving)} {network.Instance.Spec.Units.Cost}".TrimEnd();
        state.Note(
            $"Allowing every path saves at least {amount} ({Figures.Percent(saving / plan.Cost)}). Add --paths all."
        );
    }
}
