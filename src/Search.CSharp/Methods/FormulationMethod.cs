using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>Solves a formulation on a back end.</summary>
internal sealed class FormulationMethod(Formulation formulation) : Method
{
    public const string NotDeclaredExact =
        "The formulation is not declared exact, so it may cut off the optimum. Once equiv finds no difference, add .DeclareExact() to it.";

    public static Method Cons { get; } = new FormulationMethod(Modelling.Cons.Pruned);

    public override string Name => formulation.Name;

    public override Formulation Formulation => formulation;

    /// <summary>Options that start a model from the best plan so far, and submit each of its solutions.</summary>
    public static MipOptions OptionsFor(SolveState state, CompiledModel model) =>
        new()
        {
            Seconds = state.Settings.SecondsLeft(),
            Threads = state.Settings.Threads,
            Seed = state.Settings.Seed,
            Magnitude = Math.Min(state.Problem.Network.CostAlone, state.Incumbent.Cost),
            Start = state.Incumbent.Best() is { } start ? model.Ones(start) : [],
            OnSolution = values => state.Incumbent.Submit(model.Plan(values)),
        };

    public override void Run(SolveState state, CancellationToken cancellation)
    {
        var incumbent = state.Incumbent;
        var options = state.Settings;
        var model = formulation.Compile(state.Problem, cancellation);
        state.PathsTruncated = model.Network.Truncated;
        state.Restrictions =
        [
            .. state.Restrictions.Union(state.Problem.Listed.Restrictions),
            .. model.Restrictions,
            .. formulation.IsExact ? [] : (string[])[NotDeclaredExact],
        ];
        foreach (var note in model.Notes)
            state.Note(note);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var mipOptions = OptionsFor(state, model) with
        {
            Gap = options.Gap * (1 - 1e-6),
            OnBound = bound =>
            {
                incumbent.Prove(bound);
                if (options.Gap > 0 && incumbent.Bound >= incumbent.Target)
                    stop.Cancel();
            },
        };
        var result = new ExactTimes(state, model, formulation.IsPublished, stop.Token).Solve(mipOptions);
        incumbent.Prove(result.Bound);
        if (result.Caveat is { } caveat)
            state.Note(
                $"The model is beyond the solver's tolerances, as {caveat}, so it proves no bound. Use times and sizes of more similar magnitude."
            );
        if (result.Values is not null)
        {
            state.Objective = result.Objective;
            if (incumbent.Submit(model.Plan(result.Values)) is { IsValid: false } invalid)
            {
                state.Rejected = invalid;
                state.Reasons = [$"The plan from {formulation.Name} failed the checker: {invalid.Violations[0]}"];
            }
        }
        else if (result.IsInfeasible && state.Restrictions.Count > 0)
        {
            state.Reasons =
            [
                $"{formulation.Name} has no solution, which proves nothing about the instance.",
                .. state.Restrictions,
            ];
        }
        else if (result.IsInfeasible)
        {
            Infeasibility.Explain(state, model, cancellation);
        }
    }
}
