using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The fast method on a graph for each shipment: the knapsack bound, and annealing that its paths guide.</summary>
internal sealed class GraphMethod : FastMethod
{
    /// <summary>After so many moves for each shipment, the annealer only keeps its thread in one epoch of each cycle.</summary>
    private const int MovesBeforeLending = 2500;
    private const int LendingCycle = 3;

    /// <summary>The bound gets a thread for so many arcs.</summary>
    private const int ArcsPerThread = 10_000;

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

    public GraphMethod(SolveState state, LinearRules? rules, CancellationToken cancellation)
        : base(state, cancellation)
    {
        graph = new PathGraph(state.Problem.Network, rules);
        relaxed = new RelaxedPaths(graph);
        var start = Incumbent.Best() is { } plan ? Routing.Of(graph, plan) : null;
        var first = new Annealer(graph, relaxed, Settings.Seed, start);
        best = first.Best;
        Announce(best);
        cancellation.ThrowIfCancellationRequested();

        var boundThreads = Math.Clamp(graph.Arcs.Length / ArcsPerThread, 1, Math.Max(1, Settings.Threads / 2));
        mayLend =
            graph.Settings.LendsThread
            && graph.Arcs.Length >= ArcsPerThread
            && boundThreads == 1
            && Settings.Threads > 1;
        boundLoop = new BoundLoop(graph, Settings, state.Solver, mayLend ? 2 : boundThreads, cancellation);
        Incumbent.Prove(boundLoop.Bound);
        threads = new AnnealingThread[Math.Max(1, Settings.Threads - boundThreads)];
        for (var i = 0; i < threads.Length; i++)
            threads[i] = new AnnealingThread(
                i == 0 ? first : new Annealer(graph, relaxed, Settings.Seed + ((long)i << 32), best)
            );
        clock = Stopwatch.StartNew();
    }

    public override string? SolverFailure => boundLoop.SolverFailure;

    public override bool IsStuck => boundLoop.IsStuck;

    public override bool IsStale => threads[0].Annealer.IsStale;

    public override IEnumerable<Rule> LeftOutOfBound => graph.Rules?.LeftOutOfBound ?? [];

    protected override long Iterations => boundLoop.Iterations;

    public override Plan Current() => threads[0].Annealer.Current().ToPlan(graph);

    public override void RunEpoch()
    {
        boundLoop.RelaxedPaths.CopyTo(relaxed);
        var cost = Incumbent.Cost;
        var target = Incumbent.Target;
        var movesPerStep = Math.Max(1, boundLoop.Slots / graph.Settings.SlotsPerMove);
        var lends =
            mayLend
            && threads[0].Annealer.Moves > (long)MovesBeforeLending * graph.Shipments.Length
            && !boundLoop.IsBranching
            && ++epochs % LendingCycle != 0;
        boundLoop.IsParallel = lends || !mayLend;
        if (lends)
            RaiseBound(cost, target);
        else if (Settings.Threads == 1)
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
        var slowdown = threads[0].Annealer.IsStale ? AnnealingThread.StaleSlowdown : 1;
        Anneal(threads[0], (boundLoop.Iterations - before) * movesPerStep / slowdown, target, movesPerStep);
        Exchange();
    }

    private void WorkTogether(double cost, double target, int movesPerStep)
    {
        boundIsBusy = Settings.Iterations is null;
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
        while ((moves > 0 || boundIsBusy) && !Cancellation.IsCancellationRequested)
        {
            moves -= thread.Work(target, movesPerStep);

            // A turn of the MIP solver can outlast the solve, so a better plan must not wait for the epoch's end.
            if (thread.Annealer.Best.Cost < Incumbent.Cost && boundIsBusy)
                Announce(thread.Annealer.Best);
        }
    }

    private void Consider(Routing routing)
    {
        if (routing.Cost >= best.Cost)
            return;
        best = routing;
        Announce(best);
    }

    private void Announce(Routing routing) => Incumbent.Offer(routing.Cost, () => routing.ToPlan(graph));

    private void Exchange()
    {
        Incumbent.Prove(boundLoop.Bound);
        foreach (var routing in boundLoop.Found)
            Consider(routing);
        boundLoop.Found.Clear();
        foreach (var thread in threads)
            Consider(thread.Annealer.Best);

        var leftToDone = Settings.Iterations is { } budget
            ? (double)(budget - boundLoop.Iterations) / Math.Max(1, boundLoop.Iterations)
            : Settings.SecondsLeft() / clock.Elapsed.TotalSeconds;
        foreach (var thread in threads)
        {
            var annealer = thread.Annealer;
            annealer.Keep(best);
            annealer.MovesLeft = (annealer.Moves + AnnealingThread.MovesPerSlice) * leftToDone;
        }
    }
}
