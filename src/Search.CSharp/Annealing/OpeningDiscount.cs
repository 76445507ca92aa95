namespace PlsNetDesign.Search;

/// <summary>
/// The share of a new dispatch's charge that later shipments are expected to bear. Without it, nobody would open a dispatch
/// that only pays once it is shared. It is highest on the legs that the relaxation uses most.
/// </summary>
internal readonly record struct OpeningDiscount(RelaxedPaths? RelaxedPaths, double Strength)
{
    public double ShareOf(int leg) =>
        RelaxedPaths is null ? 0 : Strength * Math.Min(1, RelaxedPaths.Uses(leg) * Tuning.DiscountPerUse);
}
