using PlsNetDesign.Search;

namespace PlsNetDesign.Solving;

/// <summary>The best plan and bound of a running solve. A plan only leaves here through the checker.</summary>
internal sealed class Standings(Problem problem, double gap) : IStandings
{
    /// <summary>The gap at which a plan counts as optimal.</summary>
    public const double OptimalGap = 1e-6;

    private readonly Lock gate = new();
    private readonly Lock checking = new();
    private Func<Plan>? waiting;
    private CheckedPlan? best;

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>A hair inside the gap, so that rounding cannot leave the final gap a hair outside.</summary>
    public double Target => Cost * (1 - (Math.Max(gap, OptimalGap / 2) * (1 - 1e-6)));

    public void Offer(double cost, Func<Plan> plan)
    {
        lock (gate)
        {
            if (cost < Cost)
                (Cost, waiting) = (cost, plan);
        }
    }

    /// <summary>Checks a plan that may be invalid, and keeps it if it is valid and the best.</summary>
    public CheckedPlan Submit(Plan plan)
    {
        var verdict = Checker.check(problem, plan);
        lock (gate)
        {
            if (verdict.IsValid && verdict.Cost < (best?.Cost ?? double.PositiveInfinity))
                best = verdict;
            if (verdict.IsValid && verdict.Cost < Cost * (1 - 1e-12))
                (Cost, waiting) = (verdict.Cost, null);
        }

        return verdict;
    }

    public void Prove(double bound)
    {
        lock (gate)
            Bound = Math.Max(Bound, bound);
    }

    /// <summary>The best plan, checked.</summary>
    public CheckedPlan? Best()
    {
        lock (checking)
        {
            Func<Plan>? offered;
            lock (gate)
                (offered, waiting) = (waiting, null);
            if (offered is not null && Submit(offered()) is { IsValid: false } invalid)
                throw new InvalidOperationException($"The search made an invalid plan: {invalid.Violations[0]}");
            return best;
        }
    }
}
