using System.Diagnostics;
using PlsNetDesign.Backends;
using PlsNetDesign.Search;

namespace PlsNetDesign;

/// <summary>
/// Runs a solve on a thread of its own and watches the clock from the caller's, so that the time limit
/// never depends on a native solver keeping it.
/// </summary>
internal sealed class SolveClock(Instance instance, SolveOptions options, IProgress<SolveResult>? progress)
{
    /// <summary>How long a cancelled method may take to hand over its best, before it is left to end by itself.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(0.25);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private volatile SolveState? state;

    public SolveResult Run(CancellationToken cancellation)
    {
        // Checking and writing the last plan must also fit within the limit.
        var checks = options is { Start: null, Now: null } ? 1 : 3;
        var reserve = TimeSpan.FromSeconds(0.15 + (checks * instance.Spec.Shipments.Length * 5e-5));
        var deadline = options.TimeLimit - (reserve < options.TimeLimit / 10 ? reserve : options.TimeLimit / 10);
        var stop = new CancellationTokenSource();
        var work = Task.Factory.StartNew(
            () => UntilCancelled(deadline, token => Work(deadline, token), stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            Watch(work, deadline, cancellation);
        }
        finally
        {
            stop.Cancel();
        }

        if (Task.WaitAny([work], Grace) == 0)
            work.GetAwaiter().GetResult();
        state?.Replan?.Finish(state.Incumbent);
        var result = Snapshot();
        return result with { Notes = [.. result.Notes, .. StatusPolicy.OfPacking(result.Plan)] };
    }

    private void Watch(Task work, TimeSpan deadline, CancellationToken cancellation)
    {
        WaitHandle[] events = [((IAsyncResult)work).AsyncWaitHandle, cancellation.WaitHandle];
        var pause = ReportEvery;
        for (var left = deadline - clock.Elapsed; left > TimeSpan.Zero; left = deadline - clock.Elapsed)
        {
            if (WaitHandle.WaitAny(events, left < pause ? left : pause) != WaitHandle.WaitTimeout || left < pause)
                return;
            var before = clock.Elapsed;
            var snapshot = Snapshot();
            progress?.Report(snapshot);

            // Checking a large plan takes a core from the solve, so it gets a thirtieth of the time at most.
            pause = TimeSpan.FromTicks(Math.Max(ReportEvery.Ticks, 30 * (clock.Elapsed - before).Ticks));
        }
    }

    private void Work(TimeSpan deadline, CancellationToken stop)
    {
        var replan = ReplanOf(stop);
        var problem = replan?.Left ?? Problem.Of(instance, options.Rules, options.Method.DropsDominatedPaths, stop);
        var triesAllPaths = AllPathsSaving.Applies(problem, options.Method);
        var end = triesAllPaths ? deadline - AllPathsSaving.Reserve(problem, deadline) : deadline;
        var settings = new SearchSettings(
            options.Gap,
            options.Threads,
            options.Seed,
            options.Iterations,
            () => (end - clock.Elapsed).TotalSeconds
        );
        var started = state = new SolveState(problem, settings, new MipSolver(options.Backend), clock, replan);
        if (
            options.Iterations is not null
            && options.Method == Method.Search
            && !MipSolver.LimitsNodes(options.Backend)
        )
            started.Note(
                $"{options.Backend} takes no limit on nodes, so HiGHS does the solves that --iterations limits."
            );
        if (!triesAllPaths)
        {
            options.Method.Solve(started, stop);
            return;
        }
        UntilCancelled(end, early => options.Method.Solve(started, early), stop);
        AllPathsSaving.Note(started, clock.Elapsed, stop);
    }

    private Replan? ReplanOf(CancellationToken stop)
    {
        if (options is { Start: null, Now: null })
            return null;
        var start = options.Start ?? new Plan([]);
        var dropsDominated = options.Method.DropsDominatedPaths;
        var whole = Problem.Of(instance, options.Rules, dropsDominated && !Start.Narrows(start, options.Now), stop);
        return new Replan(whole, start, options.Now, dropsDominated, stop);
    }

    private void UntilCancelled(TimeSpan end, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = cancellation.OrAfter(end > clock.Elapsed ? end - clock.Elapsed : TimeSpan.Zero);
        try
        {
            work(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What was found before the stop is in the state.
        }
    }

    private SolveResult Snapshot()
    {
        var result = state is null ? new SolveResult { Status = SolveStatus.NoPlan } : StatusPolicy.ResultOf(state);
        return result with
        {
            Method = options.Method,
            Elapsed = clock.Elapsed,
            Reasons = result is { Plan: null, Reasons.Count: 0 }
                ? ["No plan was found in the time allowed. Raise --time-limit."]
                : result.Reasons,
        };
    }
}
