using System.Diagnostics;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Backends;

/// <summary>A native solver, given a model with columns, a scaled objective and perhaps a whole starting solution.</summary>
internal delegate MipResult NativeSolve(Mip mip, MipOptions options, double[]? start, CancellationToken cancellation);

/// <summary>What every back end shares: empty models, scaling, warm starts, cutoffs and a missing library.</summary>
internal sealed class MipSolver(Backend backend) : IMipSolver
{
    /// <summary>Solvers' tolerances are absolute, and suit an optimum of about this size.</summary>
    private const double ComfortableOptimum = 1e5;

    /// <summary>Well below the cost that solvers take for infinite.</summary>
    private const double LargestCost = 1e15;

    public MipResult Solve(Mip mip, MipOptions options, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return MipResult.Unknown;
        if (mip.Columns == 0)
        {
            var holds = mip.RowLower.All(lower => lower <= 1e-7) && mip.RowUpper.All(upper => upper >= -1e-7);
            return holds ? new MipResult([], mip.Offset, mip.Offset, true) : MipResult.Infeasible;
        }

        try
        {
            return SolveScaled(mip, options, cancellation);
        }
        catch (Exception error)
            when (error is DllNotFoundException or BadImageFormatException or TypeInitializationException)
        {
            throw new InputException(
                "The native solvers of Google.OrTools did not load. They run on Linux with glibc (install libstdc++6), macOS, "
                    + "and Windows x64 (install the Visual C++ 2022 redistributable). If files are missing, reinstall plsnet."
            );
        }
    }

    private MipResult SolveScaled(Mip mip, MipOptions options, CancellationToken cancellation)
    {
        var scale = Scale(mip, options.Magnitude);
        var scaled = mip.WithCost(Array.ConvertAll(mip.Cost, cost => cost * scale), mip.Offset * scale);
        NativeSolve solve = backend == Backend.Highs ? HighsSolver.Solve : new OrToolsSolver(backend).Solve;
        var clock = Stopwatch.StartNew();
        var brief = new MipOptions { Seconds = options.Seconds / 2, Nodes = 100 };
        var start = options.Start is []
            ? MipResult.Unknown
            : solve(Fixing(scaled, options.Start), brief, null, cancellation);
        if (start.Values is not null)
            options.OnSolution?.Invoke(start.Values);

        // With a cutoff, a solver only proves things about the solutions below it.
        double Unscaled(double bound) => Math.Min(bound / scale, options.Cutoff);
        var result = solve(
            scaled,
            options with
            {
                Seconds = Math.Max(0.01, options.Seconds - clock.Elapsed.TotalSeconds),
                Cutoff = options.Cutoff * scale,
                OnBound = options.OnBound is { } report ? bound => report(Unscaled(bound)) : null,
            },
            start.Values,
            cancellation
        );
        var best = start.Objective < result.Objective ? start : result;
        return new MipResult(
            best.Values,
            best.Objective / scale,
            Unscaled(Math.Min(result.Bound, best.Objective)),
            result.Finished
        );
    }

    /// <summary>A power of two, so that scaling loses no digit.</summary>
    private static double Scale(Mip mip, double magnitude)
    {
        var wanted = magnitude is (>= 1e3 and <= 1e7) or <= 0 ? 1 : ComfortableOptimum / magnitude;
        return Math.ScaleB(1, Math.ILogB(Math.Min(wanted, LargestCost / mip.Cost.Max(Math.Abs))));
    }

    private static Mip Fixing(Mip mip, int[] ones)
    {
        var lower = (double[])mip.Lower.Clone();
        foreach (var column in ones)
            lower[column] = 1;
        return mip.WithLower(lower);
    }
}
