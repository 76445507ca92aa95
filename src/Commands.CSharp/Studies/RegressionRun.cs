using System.Diagnostics;

namespace PlsNetDesign.Studies;

/// <summary>Solves a job and holds the result against its bracket. The run's message says why it fails.</summary>
internal static class RegressionRun
{
    private const string MissesGap = "misses the gap";

    public static Run Of(
        Job job,
        Bracket bracket,
        Func<string, Instance> read,
        SolveOptions options,
        CancellationToken stop
    )
    {
        var clock = Stopwatch.StartNew();
        try
        {
            var instance = read(job.Path);
            var result = Solver.Solve(instance, options.After(clock.Elapsed), null, stop);
            var run = Run.Of(job, result.StatusName, clock.Elapsed.TotalSeconds);
            run.Set("cost", result.Cost);
            run.Set("bound", result.Bound);
            run.Set("gap", result.Gap);
            run["message"] = result.Rejected is { } invalid
                ? $"has an invalid plan: {invalid.Violations[0]}"
                : bracket.Contradiction(result) ?? (run.IsSolved ? "" : WhyMissed(result));
            return run;
        }
        catch (InputException error)
        {
            return Run.Of(job, "refused", clock.Elapsed.TotalSeconds, error.Problems[0]);
        }
    }

    public static Run Missing(Job job) => Run.Of(job, "missing", 0, "was not run");

    /// <summary>Whether the run's figures may tighten its bracket.</summary>
    public static bool IsConsistent(Run run) =>
        run["message"] is "" || run["message"].StartsWith(MissesGap, StringComparison.Ordinal);

    private static string WhyMissed(SolveResult result) =>
        result.Restricted is { } restricted
            ? $"{MissesGap}, since no bound is proved. {string.Join(' ', restricted.Reasons)}"
            : MissesGap;
}
