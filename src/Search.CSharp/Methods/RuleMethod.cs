using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// The default method under rules. A small instance goes to CONS. A large one takes its bound from a search that
/// ignores the rules, and its plans from CONS, with the rules, over pools of consolidations.
/// </summary>
internal sealed class RuleMethod(SolveState state, CancellationToken cancellation)
{
    private readonly Network network = state.Problem.Network;
    private readonly Incumbent incumbent = state.Incumbent;
    private readonly long? budget = state.Settings.Iterations;

    private bool IsDone => incumbent.Bound >= incumbent.Target || cancellation.IsCancellationRequested;

    /// <summary>Whether the listed paths are all that the bound is for.</summary>
    private bool IsComplete => network.Listed.Truncated == network.Truncated;

    public void Run()
    {
        if (!SearchMethod.FitsCons(network, Tuning.FewConsolidations))
        {
            var free = SearchWithoutRules();
            if (IsDone)
                return;
            var pools = new Pools(network.Listed, new SeededRandom(state.Settings.Seed));
            if (network.Listed.Truncated)
                state.Note(
                    "Under rules, plans are sought on each shipment's fastest paths only, as there are too many to list."
                );
            FindPlan(pools, free);
            if (incumbent.Best() is not null && !Improve(pools))
                return;
        }

        if (IsDone)
            return;
        if (SearchMethod.FitsCons(network.Listed, Limits.Consolidations) && IsComplete)
            FormulationMethod.Cons.Run(state, cancellation);
        else
            state.Reasons =
            [
                "No pool of consolidations met the rules, and the complete model is too large to settle it. Loosen a rule, or give --start.",
            ];
    }

    /// <summary>Rules only remove plans, so this search's bound holds under them too.</summary>
    private CheckedPlan SearchWithoutRules()
    {
        var seconds = TimeSpan.FromSeconds(
            Math.Max(0.01, state.Settings.SecondsLeft() * (budget is null ? Tuning.SearchShare : 1))
        );
        var clock = Stopwatch.StartNew();
        var settings = state.Settings with
        {
            Gap = state.Settings.Gap / 2,
            SecondsLeft = () => (seconds - clock.Elapsed).TotalSeconds,
        };
        var free = new SolveState(new Problem(network, []), settings, state.Solver, clock);
        using var stop = cancellation.OrAfter(seconds);
        try
        {
            Method.Search.Run(free, stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Its share of the time is over, and its first plan comes before any cancellation.
        }

        var plan = free.Incumbent.Best()!;
        incumbent.Prove(free.Incumbent.Bound);
        incumbent.Submit(plan.Plan);
        return plan;
    }

    private void FindPlan(Pools pools, CheckedPlan free)
    {
        for (var width = 0; width < Pools.Widths && !IsDone && (width == 0 || incumbent.Best() is null); width++)
        {
            var (model, result) = Solve(
                pools.Around(free, width),
                state.Settings.SecondsLeft() * Tuning.PoolShare,
                Tuning.PoolGap
            );

            // Every pool holds each shipment alone. If splitting a dispatch breaks no rule, any plan splits into those.
            if (result.IsInfeasible && IsComplete && !state.Problem.Sensitivity.HasFlag(Sensitivity.Splitting))
            {
                incumbent.Prove(double.PositiveInfinity);
                Infeasibility.Explain(state, model, cancellation);
            }
        }
    }

    /// <summary>Re-plans one neighbourhood after another. True if that has stalled and the complete model should go on.</summary>
    private bool Improve(Pools pools)
    {
        var isSmall = IsComplete && SearchMethod.FitsCons(network.Listed, Tuning.SmallEnoughForCons);
        double size = Tuning.FirstNeighbourhood;
        for (long round = 0, idle = 0; !IsDone && !(round * Tuning.NeighbourhoodEffort >= budget); round++)
        {
            if (idle >= Tuning.IdleNeighbourhoods && isSmall && budget is null)
                return true;
            var (clock, before) = (Stopwatch.StartNew(), incumbent.Cost);
            Solve(
                pools.Neighbourhood(incumbent.Best()!, (int)size),
                Tuning.NeighbourhoodLimit + (network.Legs.Count * Tuning.SecondsPerLeg),
                gap: 0
            );
            idle = incumbent.Cost < before ? 0 : idle + 1;
            if (budget is null)
            {
                var growth =
                    clock.Elapsed.TotalSeconds < Tuning.NeighbourhoodSeconds
                        ? Tuning.NeighbourhoodGrowth
                        : Tuning.NeighbourhoodShrink;
                size = Math.Clamp(size * growth, Tuning.FirstNeighbourhood, Tuning.LargestNeighbourhood);
            }
        }

        return false;
    }

    private (CompiledModel Model, MipResult Result) Solve(IEnumerable<Leg[]> pool, double seconds, double gap)
    {
        var model = Cons.over(pool).Compile(state.Problem, cancellation);
        var options = FormulationMethod.OptionsFor(state, model) with { Gap = gap };
        if (budget is null)
            options = options with { Seconds = Math.Min(seconds, options.Seconds) };
        else
            options = options with { Nodes = Tuning.NeighbourhoodEffort };
        var result = state.Solver.Solve(model.Mip, options, cancellation);
        if (result.Values is not null)
            incumbent.Submit(model.Plan(result.Values));
        return (model, result);
    }
}
