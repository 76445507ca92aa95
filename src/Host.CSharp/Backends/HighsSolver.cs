using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Backends;

/// <summary>HiGHS through its C interface: OR-Tools' own wrapper loses the incumbent at a time limit.</summary>
internal sealed unsafe class HighsSolver(Mip mip, MipOptions options, CancellationToken cancellation)
{
    /// <summary>An exception must not unwind through native frames, so one from a callback waits here.</summary>
    private ExceptionDispatchInfo? failure;

    private bool hasFoundSolution;

    /// <summary>Undoing its presolve can leave a solution just outside the tolerances, which HiGHS then gives up on.</summary>
    public static MipResult Solve(Mip mip, MipOptions options, double[]? start, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        return TrySolve(mip, options, start, presolves: true, cancellation)
            ?? TrySolve(
                mip,
                options with
                {
                    Seconds = options.Seconds - clock.Elapsed.TotalSeconds,
                },
                start,
                presolves: false,
                cancellation
            )
            ?? MipResult.Unknown;
    }

    /// <summary>Null if HiGHS failed or contradicted itself.</summary>
    private static MipResult? TrySolve(
        Mip mip,
        MipOptions options,
        double[]? start,
        bool presolves,
        CancellationToken cancellation
    )
    {
        var highs = HighsApi.Create();
        var solver = new HighsSolver(mip, options, cancellation);
        var handle = GCHandle.Alloc(solver);
        try
        {
            return solver.Run(highs, GCHandle.ToIntPtr(handle), start, presolves);
        }
        finally
        {
            HighsApi.Destroy(highs);
            handle.Free();
        }
    }

    [UnmanagedCallersOnly]
    private static void Callback(int kind, nint message, nint data, int* interrupt, nint state) =>
        ((HighsSolver)GCHandle.FromIntPtr(state).Target!).Notice(kind, data, interrupt);

    private static void Require(int status, string action)
    {
        if (status == HighsApi.Error)
            throw new InvalidOperationException($"HiGHS failed to {action}.");
    }

    private MipResult? Run(nint highs, nint state, double[]? start, bool presolves)
    {
        Configure(highs);
        if (!presolves)
            Require(HighsApi.SetChoice(highs, "presolve", "off"), "turn presolve off");
        var integrality = Array.ConvertAll(mip.Domain, domain => domain == Domain.Integer ? 1 : 0);
        var isMip = integrality.Contains(1);
        var loaded = HighsApi.PassMip(
            highs,
            mip.Columns,
            mip.Rows,
            mip.Value.Length,
            HighsApi.RowWise,
            HighsApi.Minimise,
            mip.Offset,
            mip.Cost,
            mip.Lower,
            mip.Upper,
            mip.RowLower,
            mip.RowUpper,
            mip.RowStart,
            mip.Column,
            mip.Value,
            integrality
        );
        if (loaded == HighsApi.Error)
            throw new InputException("HiGHS refused the model, whose coefficients may pass 1e15. Use larger units.");
        if (start is not null)
            Require(HighsApi.SetSolution(highs, start, 0, 0, 0), "take the start");
        Require(HighsApi.SetCallback(highs, &Callback, state), "take a callback");
        int[] kinds = isMip ? [HighsApi.OnImprovingSolution, HighsApi.OnMipInterrupt] : [HighsApi.OnSimplexInterrupt];
        foreach (var kind in kinds)
            Require(HighsApi.StartCallback(highs, kind), "start a callback");

        var ran = HighsApi.Run(highs);
        failure?.Throw();
        return ran == HighsApi.Error ? null : Read(highs, isMip);
    }

    private void Configure(nint highs)
    {
        void SetCount(string option, int value) => Require(HighsApi.SetOption(highs, option, value), $"set {option}");
        void Set(string option, double value) => Require(HighsApi.SetOption(highs, option, value), $"set {option}");

        Require(HighsApi.SetOption(highs, "output_flag", false), "fall silent");

        // Its tree search is serial, and its pool of threads cannot be resized once it exists.
        SetCount("threads", 1);
        SetCount("random_seed", options.Seed & int.MaxValue);
        Set("mip_rel_gap", options.Gap);
        SetCount("mip_max_nodes", options.Nodes);
        if (double.IsFinite(options.Seconds))
            Set("time_limit", Math.Max(0, options.Seconds));
        if (double.IsFinite(options.Cutoff))
            Set("objective_bound", options.Cutoff);
    }

    private MipResult? Read(nint highs, bool isMip)
    {
        var status = HighsApi.GetModelStatus(highs);
        if (status is HighsApi.Infeasible or HighsApi.UnboundedOrInfeasible)
            return hasFoundSolution && !double.IsFinite(options.Cutoff) ? null : MipResult.Infeasible;

        Require(HighsApi.GetInfo(highs, "primal_solution_status", out int solution), "report");
        var values = solution == HighsApi.FeasibleSolution ? new double[mip.Columns] : null;
        if (values is not null)
            Require(HighsApi.GetSolution(highs, values, 0, 0, 0), "give its solution");
        var objective = values is null ? double.PositiveInfinity : HighsApi.GetObjectiveValue(highs);
        var bound = status == HighsApi.Optimal ? objective : double.NegativeInfinity;
        if (isMip && HighsApi.GetInfo(highs, "mip_dual_bound", out double proved) == 0 && double.IsFinite(proved))
            bound = proved;
        return new MipResult(values, objective, bound, status == HighsApi.Optimal);
    }

    private void Notice(int kind, nint data, int* interrupt)
    {
        hasFoundSolution |= kind == HighsApi.OnImprovingSolution;
        try
        {
            if (kind == HighsApi.OnImprovingSolution)
                options.OnSolution?.Invoke(
                    new ReadOnlySpan<double>(HighsApi.GetCallbackItem(data, "mip_solution"), mip.Columns).ToArray()
                );
            else if (
                kind == HighsApi.OnMipInterrupt
                && *HighsApi.GetCallbackItem(data, "mip_dual_bound") is var bound
                && double.IsFinite(bound)
            )
                options.OnBound?.Invoke(bound);
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        if (kind != HighsApi.OnImprovingSolution)
            *interrupt = cancellation.IsCancellationRequested || failure is not null ? 1 : 0;
    }
}
