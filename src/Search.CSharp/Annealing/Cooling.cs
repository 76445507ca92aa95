namespace PlsNetDesign.Search;

/// <summary>The temperatures of a cycle, and how much longer each cycle is than the last.</summary>
internal readonly record struct Cooling(double Hot, double Cold, double Growth)
{
    /// <summary>The unit of temperature is what a move typically risks: the charge for a shipment alone on a lane of a first plan.</summary>
    public static Cooling For(PathGraph graph, Routing first)
    {
        var (unit, total, squares) = (0.0, 0.0, 0.0);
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
        if (!graph.IsDense || total == 0 || unit == 0)
            return new Cooling(Tuning.Hot * unit, Tuning.Cold * unit, Tuning.CycleGrowth);

        // Long paths mix dear lanes with cheap ones. A cycle must start hot enough for the dear, which hold most of the cost.
        var dear = squares / total;
        // And the more legs there are, the longer the bound takes, so the less a short cycle can end the solve.
        var density = (double)graph.Steps.Length / graph.Shipments.Length / Tuning.DenseLegs;
        return new Cooling(
            Tuning.DenseHot * dear,
            Tuning.Cold * Math.Sqrt(dear * unit),
            Math.Min(Tuning.DenseGrowth, Tuning.CycleGrowth * density * density)
        );
    }

    /// <summary>An outsourced shipment risks what it would be charged on its likeliest first lane.</summary>
    private static double Risk(PathGraph graph, int shipment, double[] charges) =>
        charges is [.., var last] ? last
        : graph.FirstOut(shipment) is [var first, var end, ..] && first < end ? graph.Steps[first].Alone
        : 0;

    /// <summary>For a share of the cycle, from 0 to 1.</summary>
    public double At(double progress) =>
        Hot == 0 ? 0 : Hot * Math.Pow(Cold / Hot, progress) * Math.Min(1, (1 - progress) / Tuning.QuenchShare);
}
