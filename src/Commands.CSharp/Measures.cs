using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Commands;

/// <summary>What <c>--measure</c> adds to a solve. It is taken afterwards, so that it costs the solve nothing.</summary>
internal static class Measures
{
    public static List<(string Key, double? Value)> Take(
        Instance instance,
        SolveOptions options,
        SolveResult result,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.GetCurrentProcess();
        List<(string, double?)> measures = [("peakMegabytes", Math.Round(process.PeakWorkingSet64 / 1048576.0))];
        if (options.Formulation is { } formulation && result.Status != SolveStatus.Infeasible)
            measures.AddRange(OfModel(instance, options, formulation, cancellation));
        return [.. measures, ("measuringSeconds", clock.Elapsed.TotalSeconds)];
    }

    private static List<(string, double?)> OfModel(
        Instance instance,
        SolveOptions options,
        Formulation formulation,
        CancellationToken cancellation
    )
    {
        var problem = Problem.Of(instance, options.Rules, formulation.IsPublished, CancellationToken.None);
        var clock = Stopwatch.StartNew();
        var model = formulation.Compile(problem, CancellationToken.None);
        var built = clock.Elapsed.TotalSeconds;
        using var stop = cancellation.OrAfter(options.TimeLimit);
        return
        [
            ("columns", model.Columns),
            ("rows", model.Rows),
            ("nonZeros", model.NonZeros),
            .. model.Counts.Select(count => (count.Key, (double?)count.Value)),
            ("buildSeconds", Math.Round(built, 3)),
            ("lpBound", Solver.LpBound(model, stop.Token)),
        ];
    }
}
