namespace PlsNetDesign.Search;

/// <summary>What the moves of one stage of a cycle go by.</summary>
/// <param name="Temperature">The mean of what a move may add to the cost.</param>
/// <param name="MostDetour">As in <see cref="InsertionBias"/>.</param>
/// <param name="Guidance">From the bound.</param>
internal readonly record struct Stage(double Temperature, float MostDetour, Guidance Guidance);

/// <summary>How the blend and the temperature fall over a cycle, whose progress runs from 0 to 1.</summary>
internal static class BlendSchedule
{
    /// <summary>The blend is constant within a stage, since each change reprices the tables.</summary>
    public const int Stages = 50;

    /// <summary>The blend falls from the first to the last along a power of the progress, and drops once more for the quench.</summary>
    private const double FirstBlend = 0.99;
    private const double LastBlend = 0.33;
    private const double QuenchBlend = 0.12;
    private const double Curvature = 3;
    private const double QuenchShare = 0.04;

    /// <summary>In typical charges of a vehicle, for a cycle with a thousand moves for each shipment.</summary>
    private const double Hot = 0.16;
    private const double Cold = 0.025;

    /// <summary>The temperatures go by this power of the moves for each shipment.</summary>
    private const double HeatPerEffort = 0.25;

    public static int StageAt(double progress) => Math.Min(Stages - 1, (int)(progress * Stages));

    public static double BlendAt(int stage)
    {
        var progress = stage / (Stages * (1 - QuenchShare));
        return progress >= 1 ? QuenchBlend : LastBlend + ((FirstBlend - LastBlend) * Math.Pow(1 - progress, Curvature));
    }

    public static bool IsQuench(double progress) => progress > 1 - QuenchShare;

    /// <summary>The fewer moves each shipment gets, the colder the cycle, since there is no time to undo damage.</summary>
    public static double TemperatureAt(double progress, double movesPerShipment) =>
        Hot
        * Math.Pow(Cold / Hot, progress)
        * Math.Pow(Math.Min(movesPerShipment, 1e4) / 1000, HeatPerEffort)
        * Math.Clamp((1 - progress) / QuenchShare, 0, 1);
}
