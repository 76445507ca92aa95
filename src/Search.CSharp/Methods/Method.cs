using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>A way to solve: the default method, or a formulation on a back end.</summary>
internal abstract class Method
{
    public static Method Search { get; } = new SearchMethod();

    /// <summary>As options, plans and tables spell it.</summary>
    public abstract string Name { get; }

    /// <summary>What the public options call it by.</summary>
    public virtual Formulation? Formulation => null;

    /// <summary>Whether paths that are never optimal may be left out. A family of the user's could need them.</summary>
    public bool DropsDominatedPaths => Formulation?.IsPublished != false;

    public static Method Of(Formulation? formulation) =>
        formulation is null ? Search : new FormulationMethod(formulation);

    /// <summary>Solves a problem, and leaves all that it finds in the state.</summary>
    public void Solve(SolveState state, CancellationToken cancellation)
    {
        state.Replan?.Describe(state);
        var stranded = state.Replan?.Reasons ?? Stranded.reasons(state.Problem.Network);
        if (stranded is not [])
        {
            // Only rounding can hide a path altogether.
            state.Restrictions = state.Problem.IsRounded ? state.Restrictions : [];
            state.Reasons = [.. stranded, .. state.Restrictions];
            state.Incumbent.Prove(double.PositiveInfinity);
            return;
        }

        if (state.Problem.Rules.Length > 0 && state.Problem.Network.Instance.Spec.PathPolicy.IsAllPaths)
            state.Note("Path dominance is off: under a rule, a dearer path may be needed.");
        foreach (var warning in DataWarnings.ofMixedVehicles(state.Problem.Network.Graph))
            state.Note(warning, isWarning: true);
        state.Replan?.Begin(state, cancellation);
        Run(state, cancellation);
    }

    public override string ToString() => Name;

    /// <summary>Goes on from whatever the state holds. Every shipment has a path.</summary>
    public abstract void Run(SolveState state, CancellationToken cancellation);
}
