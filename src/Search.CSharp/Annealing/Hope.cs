namespace PlsNetDesign.Search;

/// <summary>
/// The share of a new trip's charge that later shipments are expected to bear. Without it, nobody would open a trip
/// that only pays once it is shared. It is highest on the legs that the relaxation uses most.
/// </summary>
internal readonly record struct Hope(Guide? Guide, double Strength)
{
    public double ShareOf(int leg) => Guide is null ? 0 : Strength * Math.Min(1, Guide.Uses(leg) * Tuning.HopePerUse);
}
