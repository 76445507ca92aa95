using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Runs the prover and the annealers side by side, in stints. They only exchange news between stints, so with
/// a fixed number of moves in each, the outcome does not depend on timing.
/// </summary>
internal sealed class FastMethod
{
    private readonly SearchSettings settings;
    private readonly IStandings standings;
    private readonly CancellationToken cancellation;
    private readonly Guide guide;
    private readonly Annealer[] annealers;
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
        annealers = new Annealer[Math.Max(1, settings.Threads - boundThreads)];
        for (var i = 0; i < annealers.Length; i++)
            annealers[i] = i == 0 ? first : new Annealer(tree, guide, settings.Seed + ((long)i << 32), first.Best);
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
        var (before, cost, target) = (prover.Iterations, standings.Cost, standings.Target);
        var isPaced = settings.Threads == 1 || settings.Iterations is not null;
        var quota = isPaced ? Tuning.SlotsPerStint / Tuning.SlotsPerMove : 1;
        proverIsBusy = !isPaced;
        var tasks =
            settings.Threads == 1
                ? []
                : Array.ConvertAll(
                    annealers,
                    annealer => Task.Run(() => Anneal(annealer, quota), CancellationToken.None)
                );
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

        if (settings.Threads == 1 && !IsDone)
        {
            Anneal(
                annealers[0],
                (int)Math.Min(int.MaxValue, (prover.Iterations - before) * prover.Slots / Tuning.SlotsPerMove)
            );
            Exchange();
        }
    }

    private void Anneal(Annealer annealer, int moves)
    {
        for (; (moves > 0 || proverIsBusy) && !cancellation.IsCancellationRequested; moves -= Tuning.MovesPerSlice)
        {
            annealer.Run(Tuning.MovesPerSlice);

            // A turn of the MIP solver can outlast the solve, so a better plan must not wait for the stint's end.
            if (annealer.Best.Cost < standings.Cost && proverIsBusy)
                Announce(annealer.Best);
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
        foreach (var annealer in annealers)
            Consider(annealer.Best);

        var leftToDone = settings.Iterations is { } budget
            ? (double)(budget - prover.Iterations) / Math.Max(1, prover.Iterations)
            : settings.SecondsLeft() / clock.Elapsed.TotalSeconds;
        foreach (var annealer in annealers)
        {
            annealer.Keep(best);
            annealer.MovesLeft = (annealer.Moves + Tuning.MovesPerSlice) * leftToDone;
        }
    }
}
