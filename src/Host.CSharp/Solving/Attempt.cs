using System.Collections.Concurrent;
using System.Diagnostics;
using PlsNetDesign.Backends;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Solving;

/// <summary>One solve: what the methods work with, and all that they have found so far.</summary>
internal sealed class Attempt(Problem problem, SolveOptions options, Stopwatch clock, TimeSpan deadline)
{
    private readonly ConcurrentQueue<string> notes = new();

    public Problem Problem => problem;

    public SolveOptions Options => options;

    public IMipSolver Solver { get; } = new MipSolver(options.Backend);

    public Standings Standings { get; } = new(problem, options.Gap, clock);

    /// <summary>Once there is one, the standings' bound holds only for a narrower problem.</summary>
    public IReadOnlyList<string> Restrictions { get; set; } = problem.Network.Restrictions;

    /// <summary>Why no plan exists or was found.</summary>
    public IReadOnlyList<string> Reasons { get; set; } = [];

    public double? Objective { get; set; }

    public CheckedPlan? Rejected { get; set; }

    public double SecondsLeft() => (deadline - clock.Elapsed).TotalSeconds;

    /// <summary>Options that start a model from the best plan so far, and submit each of its solutions.</summary>
    public MipOptions MipOptionsFor(CompiledModel model) =>
        new()
        {
            Seconds = SecondsLeft(),
            Threads = options.Threads,
            Seed = options.Seed,
            Magnitude = problem.Network.CostAlone,
            Start = Standings.Best() is { } start ? model.Ones(start) : [],
            OnSolution = values => Standings.Submit(model.Plan(values)),
        };

    public void Note(string note)
    {
        if (!notes.Contains(note))
            notes.Enqueue(note);
    }

    public SolveResult Result()
    {
        var claimed = Standings.Cost;
        var plan = Standings.Best();
        double? bound = double.IsNegativeInfinity(Standings.Bound) ? null : Math.Max(0, Standings.Bound);
        var said = notes.ToList();

        // A method's cost can exceed the checker's, where it rounded long decimals to the safe side.
        if (
            plan is not null
            && Restrictions.Count == 0
            && bound > Math.Max(claimed, plan.Cost) * (1 + Standings.OptimalGap)
        )
        {
            said.Add("The method's bound came out above the cost of a valid plan, so it is not reported.");
            bound = null;
        }

        bound = bound > plan?.Cost ? plan.Cost : bound;
        var proved = Restrictions.Count == 0 ? bound : null;
        var gap = SolveResult.GapBetween(plan?.Cost, proved);
        return new SolveResult
        {
            Status =
                plan is null ? (proved is double.PositiveInfinity ? SolveStatus.Infeasible : SolveStatus.NoPlan)
                : gap <= Standings.OptimalGap ? SolveStatus.Optimal
                : gap <= options.Gap ? SolveStatus.WithinGap
                : SolveStatus.Feasible,
            Plan = plan,
            Bound = proved is double.PositiveInfinity ? null : proved,
            Restricted = Restrictions.Count == 0 ? null : new Restriction(Restrictions, bound),
            PathsTruncated = problem.Network.Truncated,
            Reasons = plan is null ? Reasons : [],
            Notes = said,
            History = [.. Standings.History().Select(moment => proved is null ? moment with { Bound = null } : moment)],
            Objective = Objective,
            Rejected = Rejected,
        };
    }
}
