using PlsNetDesign.Modelling;

namespace PlsNetDesign.Solving;

/// <summary>Solves a formulation on a back end.</summary>
internal static class FormulationMethod
{
    public const string NotDeclaredExact = "The formulation is not declared exact, so it may cut off the optimum.";

    public static void Run(Attempt attempt, Formulation formulation, CancellationToken cancellation)
    {
        var (standings, options) = (attempt.Standings, attempt.Options);
        var model = formulation.Compile(attempt.Problem, cancellation);
        attempt.Restrictions =
        [
            .. attempt.Restrictions,
            .. model.Restrictions,
            .. formulation.IsExact ? [] : (string[])[NotDeclaredExact],
        ];
        foreach (var note in model.Notes)
            attempt.Note(note);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var mipOptions = attempt.MipOptionsFor(model) with
        {
            Gap = options.Gap * (1 - 1e-6),
            OnBound = bound =>
            {
                standings.Prove(bound);
                if (options.Gap > 0 && standings.Bound >= standings.Target)
                    stop.Cancel();
            },
        };
        var result = attempt.Solver.Solve(model.Mip, mipOptions, stop.Token);
        standings.Prove(result.Bound);
        if (result.Values is not null)
        {
            attempt.Objective = result.Objective;
            if (standings.Submit(model.Plan(result.Values)) is { IsValid: false } invalid)
                (attempt.Rejected, attempt.Reasons) = (
                    invalid,
                    [$"The plan from {formulation.Name} failed the checker: {invalid.Violations[0]}"]
                );
        }
        else if (result.IsInfeasible && attempt.Restrictions.Count > 0)
        {
            attempt.Reasons =
            [
                $"{formulation.Name} has no solution, which proves nothing about the instance.",
                .. attempt.Restrictions,
            ];
        }
        else if (result.IsInfeasible)
        {
            Infeasibility.Explain(attempt, model, cancellation);
        }
    }
}
