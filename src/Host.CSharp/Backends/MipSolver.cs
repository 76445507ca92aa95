using System.Diagnostics;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Backends;

/// <summary>A native solver, given a model with columns, a scaled objective and perhaps a whole starting solution.</summary>
internal delegate MipResult NativeSolve(Mip mip, MipOptions options, double[]? start, CancellationToken cancellation);

/// <summary>What every back end shares: empty models, scaling, warm starts, cutoffs and a missing library.</summary>
internal sealed class MipSolver(Backend backend) : IMipSolver
{
    /// <summary>Each solve at the magnitude of the last one's solution gains three digits or more.</summary>
    private const int MostRescalings = 10;

    /// <summary>Whether we can limit a back end's effort without a clock. If not, HiGHS does the solves that need it.</summary>
    public static bool LimitsNodes(Backend backend) => backend is Backend.Highs or Backend.Scip or Backend.CpSat;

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
        var clock = Stopwatch.StartNew();
        var best = MipResult.Unknown;
        var magnitude = options.Magnitude;
        for (var solves = 0; solves < MostRescalings && !cancellation.IsCancellationRequested; solves++)
        {
            var model = new Conditioning(mip, magnitude);
            var result = Solve(
                model,
                options with
                {
                    Seconds = options.Seconds - clock.Elapsed.TotalSeconds,
                },
                cancellation
            );
            var cost = result.Values is null ? double.PositiveInfinity : model.CostOf(result.Values, result.Objective);
            var isMisjudged = result.Values is not null && model.Misjudged(cost, result.Objective);
            // With a cutoff, a solver only proves things about the solutions below it.
            var bound = Math.Max(best.Bound, Math.Min(model.Proved(result.Bound), options.Cutoff));
            best = cost <= best.Objective ? result with { Objective = cost } : best;
            best = best with
            {
                Bound = bound,
                Finished = result.Finished && !isMisjudged && model.Caveat is null,
                Caveat = model.Caveat,
            };
            if (!isMisjudged || !result.Finished || cost == magnitude)
                break;
            magnitude = cost;
        }
        return best;
    }

    /// <summary>The result is in the scaled model's costs.</summary>
    private MipResult Solve(Conditioning model, MipOptions options, CancellationToken cancellation)
    {
        var usesHighs = backend == Backend.Highs || (options.Nodes < int.MaxValue && !LimitsNodes(backend));
        NativeSolve solve = usesHighs ? HighsSolver.Solve : new OrToolsSolver(backend).Solve;
        var clock = Stopwatch.StartNew();
        var brief = new MipOptions { Seconds = options.Seconds / 2, Nodes = 100 };
        var start = options.Start is []
            ? MipResult.Unknown
            : solve(Fixing(model.Mip, options.Start), brief, null, cancellation);
        if (start.Values is not null)
            options.OnSolution?.Invoke(start.Values);
        var scaled = options with
        {
            Seconds = Math.Max(0.01, options.Seconds - clock.Elapsed.TotalSeconds),
            Cutoff = options.Cutoff * model.Scale,
            OnBound = options.OnBound is { } report
                ? bound => report(Math.Min(model.Proved(bound), options.Cutoff))
                : null,
        };
        var result = solve(model.Mip, scaled, start.Values, cancellation);
        var best = start.Objective < result.Objective ? start : result;
        return new MipResult(best.Values, best.Objective, Math.Min(result.Bound, best.Objective), result.Finished);
    }

    private static Mip Fixing(Mip mip, int[] ones)
    {
        var lower = (double[])mip.Lower.Clone();
        foreach (var column in ones)
            lower[column] = 1;
        return mip.WithLower(lower);
    }
}
