namespace PlsNetDesign.Search;

/// <summary>How a round steps.</summary>
/// <param name="Length">Its number of steps.</param>
/// <param name="First">Its first step, as a share of what a leg would be charged alone.</param>
/// <param name="Decay">Its last step as a share of its first.</param>
/// <param name="AveragedShare">The average price remembers about this fraction of it.</param>
/// <param name="ProveEvery">The steps between two bounds.</param>
internal sealed record Stepping(int Length, double First, double Decay, double AveragedShare, int ProveEvery);

/// <summary>A run of ever shorter subgradient steps on one node.</summary>
internal sealed class Round
{
    /// <summary>From this share of a round on, its steps are sampled and its bound is taken.</summary>
    private const double SettledShare = 0.4;

    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly Duals start;
    private readonly IDualKind[] kinds;
    private readonly Stepping stepping;
    private int iteration;

    public Round(PathGraph graph, Relaxation relaxation, Node node, Stepping stepping)
    {
        this.relaxation = relaxation;
        this.stepping = stepping;
        Bound = node.Bound;
        var cells = relaxation.Cells.Cuts == node.Cuts ? relaxation.Cells : new Cells(graph, node.Cuts);
        relaxation.Reset(cells, node.Branch);
        prices = new Prices(graph, relaxation, node.Duals.Prices);
        start = node.Duals;
        kinds = start.Kinds(graph, relaxation, prices);
        Samples = new Samples(graph, relaxation);
    }

    /// <summary>The share of a slot's subgradient that goes to all slots of its leg.</summary>
    public float Spread { get; init; }

    public Samples Samples { get; }

    /// <summary>The bound at the averaged prices, when that was last taken.</summary>
    public double Value { get; private set; }

    /// <summary>The best bound known for the node.</summary>
    public double Bound { get; private set; }

    public bool IsOver => iteration == stepping.Length;

    public void Step(RelaxedPaths? relaxed)
    {
        var current = start;
        foreach (var kind in kinds)
            current = kind.WithCurrent(current);
        relaxation.AddSubgradient(current, prices.Excess, Spread);

        var progress = (double)iteration++ / stepping.Length;
        var isSettled = progress >= SettledShare;
        if (isSettled && iteration % 2 == 0)
        {
            relaxed?.Record(relaxation);
            Samples.Add(prices);
        }

        var step = stepping.First * Math.Pow(stepping.Decay, progress);
        var averaging = (float)Math.Min(1, 1 / (stepping.AveragedShare * stepping.Length));
        foreach (var kind in kinds)
            kind.Step(step, averaging);
        if (IsOver || (isSettled && iteration % stepping.ProveEvery == 0))
        {
            var average = Average();
            Value = relaxation.Bound(average);
            Bound = Math.Max(Bound, Value);
            relaxed?.Guidance = average.Guidance;
        }
    }

    /// <summary>
    /// The node to go on from, with a cut at each departure time that was used often enough, in the cells whose profit is at
    /// most some share of a full load's charge.
    /// </summary>
    public Node Finish(double share, double mostProfit = double.PositiveInfinity) =>
        relaxation.Refine(
            Average(),
            Samples.Departures(share).FindAll(cut => !relaxation.Profits(cut, mostProfit)),
            Bound
        );

    private Duals Average()
    {
        var average = start;
        foreach (var kind in kinds)
            average = kind.WithAverage(average);
        return average;
    }
}
