namespace PlsNetDesign.Search;

/// <summary>The size that a commodity counts as on a lane by each measure. Measure 0 is the size itself.</summary>
internal sealed class LaneMeasures
{
    /// <summary>By lane and measure: the size that one tick counts as, or 0 if the lane does not bill it.</summary>
    private readonly double[] factors;

    /// <summary>By lane: the measure that a cost line's rate is charged on. Any is valid, so it is the greatest over all freight.</summary>
    private readonly int[] rated;

    public LaneMeasures(PathSpace space)
    {
        Count = 1 + space.Network.Graph.Measures.Length;
        factors = new double[space.Lanes.Length * Count];
        rated = new int[space.Lanes.Length];
        var totals = new double[Count];
        for (var m = 0; m < Count; m++)
            totals[m] = space.Shipments.Sum(k => (double)(m == 0 ? k.Load : k.Amounts[m - 1]));
        foreach (var lane in space.Lanes)
        {
            for (var m = 0; m < Count; m++)
                factors[(lane.Index * Count) + m] = m == 0 ? 1 : lane.Room?.Factor(m - 1) ?? 0;
            rated[lane.Index] = Enumerable.Range(0, Count).MaxBy(m => totals[m] * factors[(lane.Index * Count) + m]);
        }
    }

    public int Count { get; }

    public double AsSize(Commodity commodity, int lane, int measure) =>
        commodity.Amounts[measure] * factors[(lane * Count) + measure];

    /// <summary>The load that a cost line's rate is charged on.</summary>
    public double Rated(Commodity commodity, int lane) =>
        Count == 1 ? commodity.Amounts[0] : AsSize(commodity, lane, rated[lane]);

    public bool IsRatedBySize(int lane) => rated[lane] == 0;
}
