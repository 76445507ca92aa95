namespace PlsNetDesign.Search;

/// <summary>What the moves of one stage of a cycle go by.</summary>
/// <param name="Temperature">The mean of what a move may add to the cost.</param>
/// <param name="MostDetour">As in <see cref="InsertionBias"/>.</param>
/// <param name="Potentials">The bound's, for an own fleet.</param>
internal readonly record struct Stage(double Temperature, float MostDetour, double[]? Potentials);

/// <summary>How the blend and the temperature fall over a cycle, whose progress runs from 0 to 1.</summary>
internal static class BlendSchedule
{
    /// <summary>The blend is constant within a stage, since each change reprices the tables.</summary>
    public const int Stages = 50;

    private static readonly double FirstBlend = Tune.Get("A0", 0.99);
    private static readonly double LastBlend = Tune.Get("A1", 0.25);
    private static readonly double QuenchBlend = Tune.Get("A2", 0.15);
    private static readonly double Curvature = Tune.Get("CURV", 1.5);
    private static readonly double QuenchShare = Tune.Get("QUENCH", 0.04);

    /// <summary>In typical charges of a vehicle, for a cycle with a thousand moves for each shipment.</summary>
    private static readonly double Hot = Tune.Get("HOT", 0.2);
    private static readonly double Cold = Tune.Get("COLD", 0.04);

    public static int StageAt(double progress) => Math.Min(Stages - 1, (int)(progress * Stages));

    public static double BlendAt(int stage)
    {
        var progress = stage / (Stages * (1 - QuenchShare));
        return progress >= 1 ? QuenchBlend : LastBlend + ((FirstBlend - LastBlend) * Math.Pow(1 - progress, Curvature));
    }

    public static bool IsQuench(double progress) => progress > 1 - QuenchShare;

    /// <summary>The fewer moves each shipment gets, the colder the cycle, since there is no time to undo damage.</summary>
    public static double TemperatureAt(double progress, double movesPerShipment) =>
        Hot * Math.Pow(Cold / Hot, progress) * Math.Pow(Math.Min(movesPerShipment, 1e4) / 1000, Tune.Get("TEXP", 0)) * Math.Clamp((1 - progress) / QuenchShare, 0, 1);
}
