using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>A back end for mixed-integer programs.</summary>
internal interface IMipSolver
{
    /// <summary>Returns promptly once cancelled, with the best solution and bound that the back end can give.</summary>
    MipResult Solve(Mip mip, MipOptions options, CancellationToken cancellation);
}

internal sealed record MipOptions
{
    /// <summary>Stop once (objective - bound) / objective is at most this.</summary>
    public double Gap { get; init; }

    public double Seconds { get; init; } = double.PositiveInfinity;

    /// <summary>A limit on effort that, unlike time, stops every run at the same point.</summary>
    public int Nodes { get; init; } = int.MaxValue;

    public int Threads { get; init; } = 1;

    public int Seed { get; init; }

    /// <summary>Roughly the optimum's size, so that the objective can be scaled to suit the solver's tolerances. It may be far off.</summary>
    public double Magnitude { get; init; } = 1;

    /// <summary>Solutions that cost more are of no interest, and need not be found. The bound stays true.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>The columns that are 1 in a known solution. The solver fills in the rest.</summary>
    public int[] Start { get; init; } = [];

    /// <summary>Called with each better solution, by back ends that can.</summary>
    public Action<double[]>? OnSolution { get; init; }

    /// <summary>Called as the bound rises, by back ends that can.</summary>
    public Action<double>? OnBound { get; init; }
}

/// <param name="Values">The best solution, if any was found.</param>
/// <param name="Objective">Its cost; infinity without one.</param>
/// <param name="Bound">No solution costs less: infinity if there is none, minus infinity if nothing is proved.</param>
/// <param name="Finished">Whether the solver ran to its gap or to infeasibility, and not into a limit.</param>
internal sealed record MipResult(double[]? Values, double Objective, double Bound, bool Finished)
{
    public static MipResult Unknown { get; } = new(null, double.PositiveInfinity, double.NegativeInfinity, false);

    public static MipResult Infeasible { get; } = new(null, double.PositiveInfinity, double.PositiveInfinity, true);

    /// <summary>Why the solver's own bound was not believed.</summary>
    public string? Caveat { get; init; }

    public bool IsInfeasible => double.IsPositiveInfinity(Bound);
}
