using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Runs the bound and the annealing threads side by side, in epochs. They only exchange news between epochs, so with
/// a fixed amount of work in each, the outcome does not depend on timing.
/// </summary>
internal sealed class FastMethod
{
    private readonly SearchSettings settings;
    private readonly Incumbent incumbent;
    private readonly CancellationToken cancellation;
    private readonly RelaxedPaths relaxed;
    private readonly AnnealingThread[] threads;
    private readonly PathGraph graph;
    private readonly BoundLoop boundLoop;
    private readonly Stopwatch clock;

    /// <summary>Whether the bound, which is the slower side on a dense graph, may borrow an annealing thread.</summary>
    private readonly bool mayLend;
    private long epochs;
    private Routing best;
    private volatile bool boundIsBusy;

    /// <summary>Offers a first plan and a first bound. The network must have a shipment, and a path for each.</summary>
    public FastMethod(SolveState state, LinearRules? rules, CancellationToken cancellation)
    {
        (settings, incumbent, this.cancellation) = (state.Settings, state.Incumbent, cancellation);
        graph = new PathGraph(state.Problem.Network, rules);
        relaxed = new RelaxedPaths(graph);
        var start = incumbent.Best() is { } plan ? Routing.Of(graph, plan) : null;
        var first = new Annealer(graph, relaxed, settings.Seed, start);
        Announce(best = first.Best);
        cancellation.ThrowIfCancellationRequested();

        var boundThreads = Math.Clamp(graph.Steps.Length / Tuning.StepsPerThread, 1, Math.Max(1, settings.Threads / 2));
        mayLend =
            graph.IsDense && graph.Steps.Length >= Tuning.StepsPerThread && boundThreads == 1 && settings.Threads > 1;
        boundLoop = new BoundLoop(graph, settings, state.Solver, mayLend ? 2 : boundThreads, cancellation);
        incumbent.Prove(boundLoop.Bound);
        threads = new AnnealingThread[Math.Max(1, settings.Threads - boundThreads)];
        for (var i = 0; i < threads.Length; i++)
            threads[i] = new AnnealingThread(
                i == 0 ? first : new Annealer(graph, relaxed, settings.Seed + ((long)i << 32), best)
            );
        clock = Stopwatch.StartNew();
    }

    /// <summary>Why the MIP solver could not be used, if it was needed and could not.</summary>
    public string? SolverFailure => boundLoop.SolverFailure;

    /// <summary>Whether another method should finish the proof, if one can.</summary>
    public bool IsStuck => boundLoop.IsStuck;

    /// <summary>Whether the gap is proved, the iterations are spent, or the solve is cancelled.</summary>
    public bool IsDone =>
        incumbent.Bound >= incumbent.Target
        || boundLoop.Iterations >= settings.Iterations
        || cancellation.IsCancellationRequested;

    /// <summary>Whether annealing has stopped finding better plans.</summary>
    public bool IsStale => threads[0].Annealer.IsStale;

    /// <summary>The followed rules that the bound does not hold to.</summary>
    public Rule[] LeftOutOfBound => graph.Rules?.LeftOutOfBound ?? [];

    /// <summary>The plan that is being annealed, which may break rules.</summary>
    public Plan Current() => threads[0].Annealer.Current().ToPlan(graph);

    public void RunEpoch()
    {
        boundLoop.RelaxedPaths.CopyTo(relaxed);
        var (cost, target) = (incumbent.Cost, incumbent.Target);
        var movesPerStep = Math.Max(
            1,
            boundLoop.Slots / (graph.IsDense ? Tuning.DenseSlotsPerMove : Tuning.SlotsPerMove)
        );
        var lends =
            mayLend
            && threads[0].Annealer.Moves > (long)Tuning.MovesBeforeLending * graph.Shipments.Length
            && !boundLoop.IsBranching
            && ++epochs % Tuning.LendingCycle != 0;
        boundLoop.IsParallel = lends || !mayLend;
        if (lends)
            RaiseBound(cost, target);
        else if (settings.Threads == 1)
            TakeTurns(cost, target, movesPerStep);
        else
            WorkTogether(cost, target, movesPerStep);
    }

    private void RaiseBound(double cost, double target)
    {
        try
        {
            boundLoop.Advance(cost, target);
        }
        finally
        {
            Exchange();
        }
    }

    private void TakeTurns(double cost, double target, int movesPerStep)
    {
        var before = boundLoop.Iterations;
        RaiseBound(cost, target);

        if (IsDone)
            return;
        var slowdown = threads[0].Annealer.IsStale ? Tuning.StaleSlowdown : 1;
        Anneal(threads[0], (boundLoop.Iterations - before) * movesPerStep / slowdown, target, movesPerStep);
        Exchange();
    }

    private void WorkTogether(double cost, double target, int movesPerStep)
    {
        boundIsBusy = settings.Iterations is null;
        var moves = boundIsBusy ? 1 : boundLoop.StepsPerEpoch * movesPerStep;
        var tasks = new Task[threads.Length];
        for (var i = 0; i < tasks.Length; i++)
        {
            var thread = threads[i];
            thread.Report(boundLoop, target);
            tasks[i] = Task.Run(() => Anneal(thread, moves, target, movesPerStep), CancellationToken.None);
        }

        try
        {
            boundLoop.Advance(cost, target);
        }
        finally
        {
            boundIsBusy = false;
            Task.WaitAll(tasks, CancellationToken.None);
            Exchange();
        }
    }

    private void Anneal(AnnealingThread thread, long moves, double target, int movesPerStep)
    {
        while ((moves > 0 || boundIsBusy) && !cancellation.IsCancellationRequested)
        {
            moves -= thread.Work(target, movesPerStep);

            // A turn of the MIP solver can outlast the solve, so a better plan must not wait for the epoch's end.
            if (thread.Annealer.Best.Cost < incumbent.Cost && boundIsBusy)
                Announce(thread.Annealer.Best);
        }
    }

    private void Consider(Routing routing)
    {
        if (routing.Cost < best.Cost)
            Announce(best = routing);
    }

    private void Announce(Routing routing) => incumbent.Offer(routing.Cost, () => routing.ToPlan(graph));

    private void Exchange()
    {
        incumbent.Prove(boundLoop.Bound);
        foreach (var routing in boundLoop.Found)
            Consider(routing);
        boundLoop.Found.Clear();
        foreach (var thread in threads)
            Consider(thread.Annealer.Best);

        var leftToDone = settings.Iterations is { } budget
            ? (double)(budget - boundLoop.Iterations) / Math.Max(1, boundLoop.Iterations)
            : settings.SecondsLeft() / clock.Elapsed.TotalSeconds;
        foreach (var thread in threads)
        {
            var annealer = thread.Annealer;
            annealer.Keep(best);
            annealer.MovesLeft = (annealer.Moves + Tuning.MovesPerSlice) * leftToDone;
        }
    }
}
