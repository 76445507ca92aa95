using PlsNetDesign.Backends;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign;

/// <summary>Solves instances and checks plans. Calls may run at the same time.</summary>
public static class Solver
{
    /// <summary>Finds a checked plan and a proved bound.</summary>
    /// <param name="instance">The problem.</param>
    /// <param name="options">The method and its limits; null for the defaults.</param>
    /// <param name="progress">Given the best result so far a few times a second, on the calling thread.</param>
    /// <param name="cancellation">Ends the solve early. It then returns its best result, and does not throw.</param>
    /// <exception cref="InputException">An option is out of range, or the model would pass a stated limit.</exception>
    public static SolveResult Solve(
        Instance instance,
        SolveOptions? options = null,
        IProgress<SolveResult>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(instance);
        options ??= new SolveOptions();
        options.Validate();
        return new SolveClock(instance, options, progress).Run(cancellation);
    }

    /// <summary>Prices a plan and lists all that is wrong with it, under the instance's rules and any more.</summary>
    public static CheckedPlan Check(Instance instance, Plan plan, IEnumerable<Rule>? rules = null)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(plan);
        return Checker.check(Problem.Of(instance, rules ?? [], false, CancellationToken.None), plan);
    }

    /// <summary>The instance without the shipments that no path can deliver, which <see cref="Instance.Skipped"/> then lists.</summary>
    public static Instance WithoutImpossible(Instance instance) =>
        Stranded.skip(instance ?? throw new ArgumentNullException(nameof(instance)));

    /// <summary>The same, and also without the shipments that a start's past or pins, or the time now, make impossible.</summary>
    public static Instance WithoutImpossible(Instance instance, Plan start, decimal? now)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(start);
        return Remainder.Skip(instance, start, now);
    }

    /// <summary>Builds a formulation for an instance, under the instance's rules and any more.</summary>
    /// <exception cref="InputException">A shipment has no path, or the model would pass a stated limit.</exception>
    public static CompiledModel Compile(Instance instance, Formulation formulation, IEnumerable<Rule>? rules = null)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(formulation);
        var problem = Problem.Of(instance, rules ?? [], formulation.IsPublished, CancellationToken.None);
        return Stranded.reasons(problem.Network) is [_, ..] stranded
            ? throw new InputException(stranded)
            : formulation.Compile(problem, CancellationToken.None);
    }

    /// <summary>The optimum of a model's LP relaxation: infinity if it has no solution, null if cancelled first.</summary>
    public static double? LpBound(CompiledModel model, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var result = new MipSolver(Backend.Highs).Solve(
            model.Mip.Relaxed(),
            new MipOptions { Magnitude = model.Network.CostAlone },
            cancellation
        );
        return result.Finished ? result.Bound : null;
    }

    /// <summary>Writes a model for another solver, as MPS or LP by the file's extension.</summary>
    public static void Export(CompiledModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        Action<CompiledModel, TextWriter> write = FilePath.GetExtension(path).ToUpperInvariant() switch
        {
            ".MPS" => MpsWriter.Write,
            ".LP" => LpWriter.Write,
            _ => throw new InputException(
                $"{path}: A model is written as .mps or .lp. End the name with one of those."
            ),
        };
        OutputFile.WriteText(path, writer => write(model, writer));
    }
}
