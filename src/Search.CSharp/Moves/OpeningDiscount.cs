namespace PlsNetDesign.Search;

/// <summary>
/// The share of a new dispatch's charge that later shipments are expected to bear. Without it, nobody would open a dispatch
/// that only pays once it is shared. It is highest on the legs that the relaxation uses most.
/// </summary>
internal readonly record struct OpeningDiscount(RelaxedPaths? RelaxedPaths, double Strength)
{
    /// <summary>The discount on a leg grows by this with each of the relaxation's samples that uses it, up to 1.</summary>
    private const double DiscountPerUse = 0.025;

    public double ShareOf(int leg) =>
        RelaxedPaths is null ? 0 : Strength * Math.Min(1, RelaxedPaths.Uses(leg) * DiscountPerUse);
}
