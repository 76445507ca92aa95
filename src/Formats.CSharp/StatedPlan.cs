namespace PlsNetDesign.Formats;

/// <summary>A plan as a file has it, with what the file says about it. None of that is trusted.</summary>
internal sealed record StatedPlan(
    Plan Plan,
    double? Cost = null,
    double? Bound = null,
    IReadOnlyList<Moment>? History = null,
    IReadOnlyList<string>? BoundCovers = null
)
{
    /// <summary>What the file says that contradicts the true cost of its dispatches.</summary>
    public IEnumerable<Violation> Misstatements(double cost)
    {
        var slack = 1e-6 * Math.Max(1, cost);
        if (Cost is { } claimed && Math.Abs(claimed - cost) > slack)
        {
            var message =
                $"The file states a cost of {Figures.Money(claimed)}, but its dispatches cost {Figures.Money(cost)}. Correct or remove \"cost\".";
            yield return new Violation(ViolationKind.Misstated, "cost", Math.Abs(claimed - cost), message);
        }

        if (Bound is { } bound && bound > cost + slack)
        {
            var message = $"The file states a bound of {Figures.Money(bound)}, above its own cost.";
            yield return new Violation(ViolationKind.Misstated, "bound", bound - cost, message);
        }
    }
}
