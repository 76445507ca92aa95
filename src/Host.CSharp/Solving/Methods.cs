using PlsNetDesign.Modelling;

namespace PlsNetDesign.Solving;

/// <summary>Chooses how an attempt is solved.</summary>
internal static class Methods
{
    public static void Run(Attempt attempt, CancellationToken cancellation)
    {
        if (Networks.stranded(attempt.Problem.Network) is [_, ..] stranded)
        {
            (attempt.Reasons, attempt.Restrictions) = (stranded, []);
            attempt.Standings.Prove(double.PositiveInfinity);
            return;
        }

        if (attempt.Problem.Rules.Length > 0 && attempt.Problem.Network.Instance.Spec.PathPolicy.IsAllPaths)
            attempt.Note("Path dominance is off: under a rule, a dearer path may be needed.");
        if (attempt.Options.Start is { } start && attempt.Standings.Submit(start) is { IsValid: false } invalid)
            throw new InputException(
                [.. invalid.Violations.Select(violation => $"The starting plan is not valid: {violation}")]
            );

        if (attempt.Options.Formulation is { } formulation)
            FormulationMethod.Run(attempt, formulation, cancellation);
        else if (attempt.Problem.Network.Shipments.Count == 0)
            FormulationMethod.Run(attempt, Cons.Pruned, cancellation);
        else if (attempt.Problem.Rules.Length > 0)
            new RuleMethod(attempt, cancellation).Run();
        else
            SearchMethod.Run(attempt, cancellation);
    }
}
