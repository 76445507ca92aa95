namespace PlsNetDesign.Studies;

/// <summary>Known limits on an optimum. Both are infinity for an infeasible instance.</summary>
internal readonly record struct Bracket(double Lower, double Upper)
{
    /// <summary>Rounding, relative to the values.</summary>
    private const double Tolerance = 1e-6;

    public static Bracket Unknown { get; } = new(0, double.PositiveInfinity);

    /// <summary>Why a result cannot be right if the bracket is; null if they agree.</summary>
    public string? Contradiction(SolveResult result) =>
        result.Status == SolveStatus.Infeasible && double.IsFinite(Upper)
            ? $"called infeasible, but a plan of {Figures.Money(Upper)} is known"
        : result.Plan is not null && double.IsInfinity(Lower) ? "has a plan, but the reference says infeasible"
        : result.Cost < Lower * (1 - Tolerance)
            ? $"costs less than the reference's lower bound of {Figures.Money(Lower)}"
        : result.Bound > (Upper * (1 + Tolerance)) + 1e-9
            ? $"proves a bound above the reference's upper bound of {Figures.Money(Upper)}"
        : null;
}
