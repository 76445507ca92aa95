namespace PlsNetDesign.Search;

/// <summary>The temperatures of a cycle, and how much longer each cycle is than the last.</summary>
internal readonly record struct Cooling(double Hot, double Cold, double Growth)
{
    /// <summary>The first temperature on a dense graph, as a share of a dear charge.</summary>
    private const double DenseHot = 0.33;
    private const double DenseGrowth = 20;

    /// <summary>Each cycle is this many times as long as the last.</summary>
    private const double CycleGrowth = 2.5;

    /// <summary>The first and the last temperature of a cycle, as shares of a typical charge alone.</summary>
    private const double HotShare = 0.45;
    private const double ColdShare = 0.07;

    /// <summary>Over this last share of a cycle, the temperature falls to 0.</summary>
    public const double QuenchShare = 0.15;

    /// <summary>The unit of temperature is what a move typically risks: the charge for a shipment alone on a lane of a first plan.</summary>
    public static Cooling ForTypicalLanes(PathGraph graph, Routing first)
    {
        var unit = Charges(graph, first).Unit;
        return new Cooling(HotShare * unit, ColdShare * unit, CycleGrowth);
    }

    /// <summary>Long paths mix dear lanes with cheap ones. A cycle must start hot enough for the dear, which hold most of the cost.</summary>
    public static Cooling ForDearLanes(PathGraph graph, Routing first)
    {
        var (unit, dear) = Charges(graph, first);
        if (dear == 0 || unit == 0)
            return ForTypicalLanes(graph, first);

        // The more legs there are, the longer the bound takes, so the less a short cycle can end the solve.
        var density = (double)graph.Arcs.Length / graph.Shipments.Length / GraphSettings.DenseLegs;
        return new Cooling(
            DenseHot * dear,
            ColdShare * Math.Sqrt(dear * unit),
            Math.Min(DenseGrowth, CycleGrowth * density * density)
        );
    }

    /// <summary>What a shipment risks on average, and the mean of all charges alone when each is weighted by itself.</summary>
    private static (double Unit, double Dear) Charges(PathGraph graph, Routing first)
    {
        var unit = 0.0;
        var total = 0.0;
        var squares = 0.0;
        foreach (var (k, path) in first.Lanes.Index())
        {
            var charges = Array.ConvertAll(
                path,
                lane => graph.Curves[lane].Price(graph.Shipments[k].LoadOn(graph.Lanes[lane]))
            );
            unit += Risk(graph, k, charges) / first.Lanes.Length;
            total += charges.Sum();
            squares += charges.Sum(charge => charge * charge);
        }
        return (unit, total == 0 ? 0 : squares / total);
    }

    /// <summary>An outsourced shipment risks what it would be charged on its likeliest first lane.</summary>
    private static double Risk(PathGraph graph, int shipment, double[] charges) =>
        charges is [.., var last] ? last
        : graph.FirstOut(shipment) is [var first, var end, ..] && first < end ? graph.Arcs[first].Alone
        : 0;

    /// <summary>For a share of the cycle, from 0 to 1.</summary>
    public double At(double progress) =>
        Hot == 0 ? 0 : Hot * Math.Pow(Cold / Hot, progress) * Math.Min(1, (1 - progress) / QuenchShare);
}
