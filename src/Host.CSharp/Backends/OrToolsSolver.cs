using System.Diagnostics;
using Google.OrTools.LinearSolver;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;
using static System.FormattableString;
using Native = Google.OrTools.LinearSolver.Solver;

namespace PlsNetDesign.Backends;

/// <summary>The back ends behind OR-Tools' linear solver. They report only once they stop, and take no cutoff.</summary>
internal sealed class OrToolsSolver(Backend backend)
{
    /// <summary>An interrupt that comes before the solver has started is lost, so it is repeated.</summary>
    private const int InterruptEveryMilliseconds = 50;

    private const int ConflictsPerNode = 20;

    /// <summary>CBC keeps state in globals.</summary>
    private static readonly Lock CbcLock = new();

    public MipResult Solve(Mip mip, MipOptions options, double[]? start, CancellationToken cancellation)
    {
        if (backend == Backend.CpSat && mip.Domain.Contains(Domain.Continuous))
            throw new InputException("This model needs continuous variables, which CP-SAT lacks. Use --solver highs.");

        var clock = Stopwatch.StartNew();
        using var solver =
            Native.CreateSolver(backend == Backend.CpSat ? "CP_SAT" : backend.ToString().ToUpperInvariant())
            ?? throw new InputException(
                $"OR-Tools found no licensed {backend} here. Install it, or use --solver highs."
            );
        var columns = Load(solver, mip, cancellation);
        using var hinted = new MPVariableVector(columns);
        if (start is not null && backend != Backend.Cbc)
            solver.SetHint(hinted, start);
        using var parameters = Configure(solver, options, options.Seconds - clock.Elapsed.TotalSeconds);
        if (cancellation.IsCancellationRequested)
            return MipResult.Unknown;

        var status = Run(solver, parameters, cancellation);

        // A solver that is stopped during its presolve may call the model infeasible.
        var stopped = cancellation.IsCancellationRequested || clock.Elapsed.TotalSeconds >= options.Seconds;
        if (status is not (Native.ResultStatus.OPTIMAL or Native.ResultStatus.FEASIBLE))
            return status == Native.ResultStatus.INFEASIBLE && !stopped ? MipResult.Infeasible : MipResult.Unknown;

        var objective = solver.Objective().Value();
        var bound = solver.Objective().BestBound();

        // CBC gives its objective as the bound when it stops at the gap.
        if (backend == Backend.Cbc)
            bound = Math.Min(bound, objective - (options.Gap * Math.Abs(objective)));
        return new MipResult(
            Array.ConvertAll(columns, column => column.SolutionValue()),
            objective,
            bound,
            status == Native.ResultStatus.OPTIMAL
        );
    }

    private Native.ResultStatus Run(Native solver, MPSolverParameters parameters, CancellationToken cancellation)
    {
        if (backend == Backend.Cbc)
        {
            lock (CbcLock)
                return solver.Solve(parameters);
        }

        var interrupter = new Timer(_ => solver.InterruptSolve());
        try
        {
            using (cancellation.Register(() => interrupter.Change(0, InterruptEveryMilliseconds)))
                return solver.Solve(parameters);
        }
        finally
        {
            // Waits for a running interrupt, which must not outlive the solver.
            interrupter.DisposeAsync().AsTask().Wait(CancellationToken.None);
        }
    }

    private Variable[] Load(Native solver, Mip mip, CancellationToken cancellation)
    {
        var objective = solver.Objective();
        var columns = new Variable[mip.Columns];
        for (var c = 0; c < columns.Length; c++)
        {
            var integer = mip.Domain[c] == Domain.Integer || backend == Backend.CpSat;
            columns[c] = solver.MakeVar(mip.Lower[c], mip.Upper[c], integer, "");
            objective.SetCoefficient(columns[c], mip.Cost[c]);
        }

        objective.SetOffset(mip.Offset);
        objective.SetMinimization();
        for (var r = 0; r < mip.Rows && !cancellation.IsCancellationRequested; r++)
        {
            using var row = solver.MakeConstraint(mip.RowLower[r], mip.RowUpper[r]);
            for (var entry = mip.RowStart[r]; entry < mip.RowStart[r + 1]; entry++)
                row.SetCoefficient(columns[mip.Column[entry]], mip.Value[entry]);
        }

        return columns;
    }

    private MPSolverParameters Configure(Native solver, MipOptions options, double seconds)
    {
        if (double.IsFinite(seconds))
            solver.SetTimeLimit((long)Math.Max(1, 1000 * seconds));
        var seed = options.Seed & int.MaxValue;
        var isLimited = options.Nodes < int.MaxValue;

        // CP-SAT has no nodes. Its conflicts are as repeatable, on one thread.
        var conflicts = isLimited
            ? Invariant($" max_number_of_conflicts:{(long)ConflictsPerNode * options.Nodes}")
            : "";
        var own = backend switch
        {
            Backend.Scip => Invariant(
                $"misc/catchctrlc = FALSE\nrandomization/randomseedshift = {seed}\nlimits/totalnodes = {(isLimited ? options.Nodes : -1)}"
            ),
            Backend.CpSat => Invariant(
                $"relative_gap_limit:{options.Gap} random_seed:{seed} catch_sigint_signal:false mip_max_bound:1e12{conflicts}"
            ),
            _ => null,
        };
        if (own is not null)
            solver.SetSolverSpecificParametersAsString(own);
        if (backend is not (Backend.Scip or Backend.Cbc))
            solver.SetNumThreads(isLimited ? 1 : options.Threads);

        var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, options.Gap);
        return parameters;
    }
}
