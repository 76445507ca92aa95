using System.Diagnostics;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Solving;

/// <summary>
/// The default method under rules. A small instance goes to CONS. A large one takes its bound from a search that
/// ignores the rules, and its plans from CONS, with the rules, over pools of consolidations.
/// </summary>
internal sealed class RuleMethod(Attempt attempt, CancellationToken cancellation)
{
    /// <summary>Up to this many consolidations, CONS is quick.</summary>
    private const int FewConsolidations = 1_000;

    /// <summary>The share of the time that the search without rules may take.</summary>
    private const double SearchShare = 0.15;

    /// <summary>A neighbourhood grows while its solves are quicker than this, and shrinks otherwise.</summary>
    private const double NeighbourhoodSeconds = 0.7;

    /// <summary>Under an iteration budget, a neighbourhood counts as so many price steps, and gets so many nodes.</summary>
    private const int NeighbourhoodEffort = 200;

    private const int FirstNeighbourhood = 12;

    /// <summary>After this many neighbourhoods without a gain, the complete model gets its turn if it is small enough.</summary>
    private const int Patience = 15;

    private readonly Network network = attempt.Problem.Network;
    private readonly Standings standings = attempt.Standings;
    private readonly long? budget = attempt.Options.Iterations;

    private bool IsDone => standings.Bound >= standings.Target || cancellation.IsCancellationRequested;

    public void Run()
    {
        if (!Consolidations.atMost(FewConsolidations, network))
        {
            var pools = new Pools(network, new Dice(attempt.Options.Seed));
            FindPlan(pools, SearchWithoutRules());
            if (standings.Best() is not null && !Improve(pools))
                return;
        }

        if (IsDone)
            return;
        if (Consolidations.atMost(Limits.Consolidations, network))
            FormulationMethod.Run(attempt, Cons.Pruned, cancellation);
        else
            attempt.Reasons =
            [
                "No pool of consolidations met the rules, and the complete model is too large to settle it. Loosen a rule, or give --start.",
            ];
    }

    /// <summary>Rules only remove plans, so this search's bound holds under them too.</summary>
    private CheckedPlan SearchWithoutRules()
    {
        var seconds = TimeSpan.FromSeconds(Math.Max(0.01, attempt.SecondsLeft() * (budget is null ? SearchShare : 1)));
        var free = new Attempt(
            new Problem(network, []),
            attempt.Options with
            {
                Gap = attempt.Options.Gap / 2,
            },
            Stopwatch.StartNew(),
            seconds
        );
        using var stop = cancellation.OrAfter(seconds);
        try
        {
            SearchMethod.Run(free, stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Its share of the time is over, and its first plan comes before any cancellation.
        }

        var plan = free.Standings.Best()!;
        standings.Prove(free.Standings.Bound);
        standings.Submit(plan.Plan);
        return plan;
    }

    private void FindPlan(Pools pools, CheckedPlan free)
    {
        for (var width = 0; width < Pools.Widths && !IsDone && (width == 0 || standings.Best() is null); width++)
        {
            var (model, result) = Solve(pools.Around(free, width), attempt.SecondsLeft() / 3, gap: 0.02);

            // Every pool holds each shipment alone. If splitting a dispatch breaks no rule, any plan splits into those.
            if (result.IsInfeasible && !attempt.Problem.IsSensitiveTo(Sensitivity.Splitting))
            {
                standings.Prove(double.PositiveInfinity);
                Infeasibility.Explain(attempt, model, cancellation);
            }
        }
    }

    /// <summary>Re-plans one neighbourhood after another. True if that has stalled and the complete model should go on.</summary>
    private bool Improve(Pools pools)
    {
        var isSmall = Consolidations.atMost(SearchMethod.SmallEnoughForCons, network);
        double size = FirstNeighbourhood;
        for (long round = 0, idle = 0; !IsDone && !(round * NeighbourhoodEffort >= budget); round++)
        {
            if (idle >= Patience && isSmall && budget is null)
                return true;
            var (clock, before) = (Stopwatch.StartNew(), standings.Cost);
            Solve(
                pools.Neighbourhood(standings.Best()!, (int)size),
                4 * NeighbourhoodSeconds + (network.Legs.Count * 1e-4),
                gap: 0
            );
            idle = standings.Cost < before ? 0 : idle + 1;
            if (budget is null)
                size = Math.Clamp(
                    size * (clock.Elapsed.TotalSeconds < NeighbourhoodSeconds ? 1.1 : 0.85),
                    FirstNeighbourhood,
                    500
                );
        }

        return false;
    }

    private (CompiledModel Model, MipResult Result) Solve(IEnumerable<Leg[]> pool, double seconds, double gap)
    {
        var model = Cons.over(pool).Compile(attempt.Problem, cancellation);
        var options = attempt.MipOptionsFor(model) with { Gap = gap };
        options = budget is null
            ? options with
            {
                Seconds = Math.Min(seconds, options.Seconds),
            }
            : options with
            {
                Nodes = NeighbourhoodEffort,
            };
        var result = attempt.Solver.Solve(model.Mip, options, cancellation);
        if (result.Values is not null)
            standings.Submit(model.Plan(result.Values));
        return (model, result);
    }
}
