namespace PlsNetDesign.Search;

/// <summary>
/// The charge that the annealer sees: (1 - share) × the tariff's charge + share × the load × the rate of full vehicles.
/// Under the tariff alone, spare capacity is free, so freight takes long detours and fills what others need.
/// </summary>
/// <param name="Share">From 0 to below 1.</param>
/// <param name="Rates">By lane, for each tick of load.</param>
internal readonly record struct Blend(double Share, double[] Rates)
{
    public static Blend None(PathSpace space) => new(0, new double[space.Lanes.Length]);
}
