using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// The default method under rules. A small instance goes to CONS, and a large one to the fast method. CONS over pools of
/// consolidations steps in for rules that the annealer cannot follow, and where it finds no plan.
/// </summary>
internal sealed class RuleMethod(SolveState state, CancellationToken cancellation)
{
    /// <summary>Up to so many consolidations, CONS is quicker than the search.</summary>
    private const int FewConsolidations = 1_000;

    /// <summary>The share of the time left for a search without the rules that it cannot follow.</summary>
    private const double SearchShare = 0.15;

    /// <summary>The share of the time after which an annealer without a valid plan asks CONS for one.</summary>
    private const double PlanlessShare = 0.5;

    /// <summary>Each first pool gets this share of the time left, and is solved to this gap.</summary>
    private const double PoolShare = 1.0 / 3;
    private const double PoolGap = 0.02;

    /// <summary>In shipments.</summary>
    private const int FirstNeighbourhood = 12;
    private const int LargestNeighbourhood = 500;

    /// <summary>A neighbourhood grows while its solves are quicker than this, and shrinks otherwise.</summary>
    private const double NeighbourhoodSeconds = 0.7;
    private const double NeighbourhoodGrowth = 1.1;
    private const double NeighbourhoodShrink = 0.85;
    private const double NeighbourhoodLimit = 4 * NeighbourhoodSeconds;
    private const double SecondsPerLeg = 1e-4;

    /// <summary>Under an iteration budget, a neighbourhood counts as so many price steps, and gets so many nodes.</summary>
    private const int NeighbourhoodEffort = 200;

    /// <summary>After this many neighbourhoods without a gain, the complete model gets its turn if it is small enough.</summary>
    private const int IdleNeighbourhoods = 15;

    private readonly Network network = state.Problem.Network;
    private readonly Incumbent incumbent = state.Incumbent;
    private readonly long? budget = state.Settings.Iterations;

    private bool IsDone => incumbent.Bound >= incumbent.Target || cancellation.IsCancellationRequested;

    /// <summary>Whether the listed paths are all that the bound is for.</summary>
    private bool IsComplete => !network.IsLarge && network.Listed.Truncated == network.Truncated;

    public void Run()
    {
        if (!SearchMethod.FitsCons(network, FewConsolidations) && !Search())
            return;
        if (IsDone)
            return;

        if (IsComplete && SearchMethod.FitsCons(network.Listed, Limits.Consolidations))
            FormulationMethod.Cons.Run(state, cancellation);
        else
            state.Reasons =
            [
                "No plan was found that meets the rules, and the complete model is too large to settle it. Loosen a rule, or give --start.",
            ];
    }

    /// <summary>True if the complete model should go on, for want of a plan or because nothing more is gained.</summary>
    private bool Search()
    {
        var rules = new LinearRules(state.Problem, cancellation);
        var guide = rules.Unfollowed is [] ? Follow(state, rules, cancellation) : FollowSome(rules);
        if (incumbent.Best() is not null && (rules.Unfollowed is [] || IsDone))
            return !IsDone && budget is null;

        // Pools need listed paths, which a large network only gets for a rule that leaves no other way.
        if (network.IsLarge && rules.Unfollowed is [])
        {
            state.Reasons =
            [
                "No plan was found that meets the rules. Loosen a rule, raise --time-limit, or give --start.",
            ];
            return false;
        }

        cancellation.ThrowIfCancellationRequested();
        state.Reasons = double.IsPositiveInfinity(incumbent.Bound) ? ["No plan meets the rules."] : [];
        var pools = new Pools(network.Listed, new SeededRandom(state.Settings.Seed));
        FindPlan(pools, guide);
        if (incumbent.Best() is null)
            return true;

        if (rules.Unfollowed is not [])
            return Improve(pools);

        Follow(state, rules, cancellation);
        return !IsDone && budget is null;
    }

    /// <summary>Runs the fast method until it is done, has stalled on a small instance, or has long found no plan. Returns its last plan.</summary>
    private CheckedPlan Follow(SolveState own, LinearRules rules, CancellationToken stop)
    {
        var search = FastMethod.Start(own, rules, stop);
        if (
            search.LeftOutOfBound.Concat(rules.Unfollowed).Select(rule => rule.Name).Distinct().ToList()
            is [_, ..] names
        )
            state.Note(
                $"The bound leaves out {string.Join(", ", names)}, wholly or in part. It holds, but the gap may overstate what a better plan could save."
            );

        var isSmall = new Lazy<bool>(() =>
            budget is null && IsComplete && SearchMethod.FitsCons(network.Listed, SearchMethod.SmallEnoughForCons)
        );
        var patience = own.Settings.SecondsLeft() * (1 - PlanlessShare);
        bool GivesUp() =>
            double.IsFinite(own.Incumbent.Cost)
                ? search.IsStale && isSmall.Value
                : !network.IsLarge && (search.IsStale || (budget is null && own.Settings.SecondsLeft() < patience));
        while (!search.IsDone && !GivesUp())
            search.RunEpoch();
        return own.Incumbent.Best() ?? Checker.check(new Problem(network, []), search.Current());
    }

    /// <summary>A rule only removes plans and a penalty only adds to their cost, so a bound without some still holds.</summary>
    private CheckedPlan FollowSome(LinearRules rules)
    {
        var names = string.Join(", ", rules.Unfollowed.Select(rule => rule.Name).Distinct());
        var paths = network.Listed.Truncated ? ", on each shipment's fastest paths only" : "";
        state.Note(
            $"The annealer cannot follow {names}, so plans come from CONS over pools of consolidations, which is slower{paths}."
        );

        var seconds = TimeSpan.FromSeconds(
            Math.Max(0.01, state.Settings.SecondsLeft() * (budget is null ? SearchShare : 1))
        );
        var clock = Stopwatch.StartNew();
        var settings = state.Settings with
        {
            Gap = state.Settings.Gap / 2,
            SecondsLeft = () => (seconds - clock.Elapsed).TotalSeconds,
        };
        var own = new SolveState(
            new Problem(network, [.. rules.Followed.Select(rule => rule.Rule)]),
            settings,
            state.Solver,
            clock
        );
        using var stop = cancellation.OrAfter(seconds);
        CheckedPlan plan;
        try
        {
            plan = Follow(own, rules, stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Its share of the time was over before the bound began.
            plan = own.Incumbent.Best() ?? Checker.check(own.Problem, new Plan([]));
        }

        incumbent.Prove(own.Incumbent.Bound);
        try
        {
            incumbent.Submit(plan.Plan);
        }
        catch (InputException) when (network.Listed.Truncated)
        {
            // A rule over paths cannot judge a path that is not listed. The plan still guides the pools.
        }
        return plan;
    }

    private void FindPlan(Pools pools, CheckedPlan free)
    {
        for (
            var width = 0;
            width < Pools.Widths
                && !cancellation.IsCancellationRequested
                && (width == 0 || (!IsDone && incumbent.Best() is null));
            width++
        )
        {
            var (model, result) = Solve(pools.Around(free, width), state.Settings.SecondsLeft() * PoolShare, PoolGap);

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
        var isSmall = IsComplete && SearchMethod.FitsCons(network.Listed, SearchMethod.SmallEnoughForCons);
        double size = FirstNeighbourhood;
        for (long round = 0, idle = 0; !IsDone && !(round * NeighbourhoodEffort >= budget); round++)
        {
            if (idle >= IdleNeighbourhoods && isSmall && budget is null)
                return true;
            var clock = Stopwatch.StartNew();
            var before = incumbent.Cost;
            Solve(
                pools.Neighbourhood(incumbent.Best()!, (int)size),
                NeighbourhoodLimit + (network.Legs.Count * SecondsPerLeg),
                gap: 0
            );
            idle = incumbent.Cost < before ? 0 : idle + 1;
            if (budget is null)
            {
                var growth =
                    clock.Elapsed.TotalSeconds < NeighbourhoodSeconds ? NeighbourhoodGrowth : NeighbourhoodShrink;
                size = Math.Clamp(size * growth, FirstNeighbourhood, LargestNeighbourhood);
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
            options = options with { Nodes = NeighbourhoodEffort };
        var result = new ExactTimes(state, model, mayForbidWaits: false, cancellation).Solve(options);
        if (result.Values is not null)
            incumbent.Submit(model.Plan(result.Values));
        return (model, result);
    }
}
