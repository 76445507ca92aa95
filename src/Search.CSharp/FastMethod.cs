using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Runs the prover and its helpers side by side, in stints. They only exchange news between stints, so with
/// a fixed amount of work in each, the outcome does not depend on timing.
/// </summary>
internal sealed class FastMethod
{
    private readonly SearchSettings settings;
    private readonly IStandings standings;
    private readonly CancellationToken cancellation;
    private readonly Guide guide;
    private readonly Helper[] helpers;
    private readonly PathTree tree;
    private readonly Prover prover;
    private readonly Stopwatch clock;
    private Routing best;
    private volatile bool proverIsBusy;

    /// <summary>Offers a first plan and a first bound. The network must have a shipment, and a path for each.</summary>
    public FastMethod(
        Network network,
        SearchSettings settings,
        IMipSolver solver,
        IStandings standings,
        CancellationToken cancellation
    )
    {
        (this.settings, this.standings, this.cancellation) = (settings, standings, cancellation);
        tree = new PathTree(network);
        guide = new Guide(tree);
        var first = new Annealer(
            tree,
            guide,
            settings.Seed,
            settings.Start is null ? null : Routing.Of(tree, settings.Start)
        );
        Announce(best = first.Best);
        cancellation.ThrowIfCancellationRequested();

        var boundThreads = Math.Clamp(tree.Steps.Length / Tuning.StepsPerThread, 1, Math.Max(1, settings.Threads / 2));
        prover = new Prover(tree, settings, solver, boundThreads, cancellation);
        standings.Prove(prover.Bound);
        helpers = new Helper[Math.Max(1, settings.Threads - boundThreads)];
        for (var i = 0; i < helpers.Length; i++)
            helpers[i] = new Helper(i == 0 ? first : new Annealer(tree, guide, settings.Seed + ((long)i << 32), best));
        clock = Stopwatch.StartNew();
    }

    /// <summary>Why the MIP solver could not be used, if it was needed and could not.</summary>
    public string? SolverFailure => prover.SolverFailure;

    /// <summary>Whether another method should finish the proof, if one can.</summary>
    public bool IsStuck => prover.IsStuck;

    /// <summary>Whether the gap is proved, the iterations are spent, or the solve is cancelled.</summary>
    public bool IsDone =>
        standings.Bound >= standings.Target
        || prover.Iterations >= settings.Iterations
        || cancellation.IsCancellationRequested;

    public void RunStint()
    {
        prover.Guide.CopyTo(guide);
        var (cost, target) = (standings.Cost, standings.Target);
        var movesPerStep = Math.Max(1, prover.Slots / Tuning.SlotsPerMove);
        if (settings.Threads == 1)
            TakeTurns(cost, target, movesPerStep);
        else
            WorkTogether(cost, target, movesPerStep);
    }

    private void TakeTurns(double cost, double target, int movesPerStep)
    {
        var before = prover.Iterations;
        try
        {
            prover.Advance(cost, target);
        }
        finally
        {
            Exchange();
        }

        if (IsDone)
            return;
        var slowdown = helpers[0].Annealer.IsStale ? Tuning.StaleSlowdown : 1;
        Help(helpers[0], (prover.Iterations - before) * movesPerStep / slowdown, target, movesPerStep);
        Exchange();
    }

    private void WorkTogether(double cost, double target, int movesPerStep)
    {
        proverIsBusy = settings.Iterations is null;
        var moves = proverIsBusy ? 1 : prover.StepsPerStint * movesPerStep;
        var tasks = new Task[helpers.Length];
        for (var i = 0; i < tasks.Length; i++)
        {
            var helper = helpers[i];
            helper.Report(prover, target);
            tasks[i] = Task.Run(() => Help(helper, moves, target, movesPerStep), CancellationToken.None);
        }

        try
        {
            prover.Advance(cost, target);
        }
        finally
        {
            proverIsBusy = false;
            Task.WaitAll(tasks, CancellationToken.None);
            Exchange();
        }
    }

    private void Help(Helper helper, long moves, double target, int movesPerStep)
    {
        while ((moves > 0 || proverIsBusy) && !cancellation.IsCancellationRequested)
        {
            moves -= helper.Work(target, movesPerStep);

            // A turn of the MIP solver can outlast the solve, so a better plan must not wait for the stint's end.
            if (helper.Annealer.Best.Cost < standings.Cost && proverIsBusy)
                Announce(helper.Annealer.Best);
        }
    }

    private void Consider(Routing routing)
    {
        if (routing.Cost < best.Cost)
            Announce(best = routing);
    }

    private void Announce(Routing routing) => standings.Offer(routing.Cost, () => routing.ToPlan(tree));

    private void Exchange()
    {
        standings.Prove(prover.Bound);
        foreach (var routing in prover.Found)
            Consider(routing);
        prover.Found.Clear();
        foreach (var helper in helpers)
            Consider(helper.Annealer.Best);

        var leftToDone = settings.Iterations is { } budget
            ? (double)(budget - prover.Iterations) / Math.Max(1, prover.Iterations)
            : settings.SecondsLeft() / clock.Elapsed.TotalSeconds;
        foreach (var helper in helpers)
        {
            var annealer = helper.Annealer;
            annealer.Keep(best);
            annealer.MovesLeft = (annealer.Moves + Tuning.MovesPerSlice) * leftToDone;
        }
    }
}
