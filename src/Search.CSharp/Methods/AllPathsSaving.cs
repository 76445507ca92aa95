using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>Shows what the default path policy costs an author who did not choose it, by improving the final plan over all paths.</summary>
internal static class AllPathsSaving
{
    /// <summary>The trial gets this share of the solve's time, and some seconds at least.</summary>
    private const double TimeShare = 0.05;
    private const double LeastSeconds = 0.1;

    /// <summary>In moves for each shipment. The fewest are made even if the trial's own time is over.</summary>
    private const int FewestMoves = 3;
    private const int MostMoves = 100;

    /// <summary>About what building the tables, the fewest moves and two checks take.</summary>
    private const double SecondsPerShipment = 2e-4;

    /// <summary>A greater saving draws a warning.</summary>
    private const double WarningShare = 0.02;

    public static bool Applies(Problem problem, Method method) =>
        method == Method.Search
        && problem.Network.Instance is { Spec.StatesPolicy: false, Commitments: null }
        && problem.PathsCovered is not null;

    /// <summary>The part of a time limit to set aside for the trial.</summary>
    public static TimeSpan Reserve(Problem problem, TimeSpan limit)
    {
        var needed = LeastSeconds + (SecondsPerShipment * problem.Network.Shipments.Count);
        return limit * Math.Clamp(needed / limit.TotalSeconds, TimeShare, 4 * TimeShare);
    }

    /// <summary>Notes the saving, if it finds a valid plan that is cheaper and needs a path that the policy leaves out.</summary>
    public static void Note(SolveState state, TimeSpan spent, CancellationToken cancellation)
    {
        if (state.Incumbent.Best() is not { } plan || Improved(state, plan, spent, cancellation) is not { } better)
            return;
        var saving = plan.Cost - better.Cost;
        if (saving <= Incumbent.OptimalGap * plan.Cost || Checker.check(state.Problem, better.Plan).IsValid)
            return;

        var amount = $"{Figures.Money(saving)} {plan.Network.Instance.Spec.Units.Cost}".TrimEnd();
        state.Note(
            $"Allowing every path saves at least {amount} ({Figures.Percent(saving / plan.Cost)}). Add --paths all.",
            isWarning: saving > WarningShare * plan.Cost
        );
    }

    /// <summary>The plan after a descent over all paths; null if that is not valid.</summary>
    private static CheckedPlan? Improved(
        SolveState state,
        CheckedPlan plan,
        TimeSpan spent,
        CancellationToken cancellation
    )
    {
        using var brief = cancellation.OrAfter(
            TimeSpan.FromSeconds(Math.Max(LeastSeconds, TimeShare * spent.TotalSeconds))
        );
        var rules = state.Problem.Rules;
        var instance = plan.Network.Instance.WithAllPaths();
        var network = rules is []
            ? Networks.build(instance, false, cancellation)
            : Networks.forRules(instance, cancellation);

        // Only rules need the legs listed.
        network.IsLarge = rules is [];
        var problem = new Problem(network, rules);
        try
        {
            var tables = new DestinationTables(
                network,
                rules is [] ? null : new LinearRules(problem, cancellation),
                cancellation
            );
            var replica = new Replica(tables, new SeededRandom(state.Settings.Seed), Blend.None(tables));
            tables.Reprice(Array.ConvertAll(tables.Curves, curve => curve?.FlattestRate ?? 0));
            var best = replica.Load(Routing.Of(tables, plan));
            for (
                var sweep = 0;
                sweep < MostMoves && !(sweep < FewestMoves ? cancellation : brief.Token).IsCancellationRequested;
                sweep++
            )
            {
                for (var move = 0; move < tables.Shipments.Length && !cancellation.IsCancellationRequested; move++)
                    replica.Try(default, null);
                best = replica.Draft.IsValid ? replica.Draft.Snapshot() : best;
            }
            return Checker.check(problem, best.ToPlan(tables)) is { IsValid: true } better ? better : null;
        }
        catch (InputException tooLarge)
        {
            state.Note($"Other paths were not tried. {tooLarge.Message}");
            return null;
        }
    }
}
