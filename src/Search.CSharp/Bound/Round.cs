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
    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly Potentials? potentials;
    private readonly Multipliers? multipliers;
    private readonly Surcharges? surcharges;
    private readonly Stepping stepping;
    private int iteration;

    public Round(PathGraph graph, Relaxation relaxation, Node node, Stepping stepping)
    {
        (this.relaxation, this.stepping, Bound) = (relaxation, stepping, node.Bound);
        var cells = relaxation.Cells.Cuts == node.Cuts ? relaxation.Cells : new Cells(graph, node.Cuts);
        relaxation.Reset(cells, node.Branch);
        prices = new Prices(graph, relaxation, node.Duals.Prices);
        potentials = graph.Fleet is null ? null : new Potentials(graph.Fleet, node.Duals.Potentials);
        multipliers = graph.Rules is null ? null : new Multipliers(graph.Rules, node.Duals.Multipliers);
        surcharges = node.Branch.Limits is [] ? null : new Surcharges(relaxation, node.Duals.Surcharges);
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

    private Duals Average =>
        new(prices.Average, potentials?.Feasible() ?? [], multipliers?.Average() ?? [], surcharges?.Average ?? []);

    public void Step(RelaxedPaths? relaxed)
    {
        relaxation.AddSubgradient(
            new Duals(prices.Current, potentials?.Current ?? [], multipliers?.Current ?? [], surcharges?.Current ?? []),
            prices.Excess,
            Spread
        );

        if (multipliers is not null)
            relaxation.CountItems(prices.Current, multipliers);
        var progress = (double)iteration++ / stepping.Length;
        var isSettled = progress >= Tuning.SettledShare;
        if (isSettled && iteration % 2 == 0)
        {
            relaxed?.Record(relaxation);
            Samples.Add(prices);
        }

        var step = stepping.First * Math.Pow(stepping.Decay, progress);
        var averaging = (float)Math.Min(1, 1 / (stepping.AveragedShare * stepping.Length));
        prices.Step((float)step, averaging);
        multipliers?.Step(step, averaging);
        potentials?.Step(relaxation, step, averaging);
        surcharges?.Step(step, averaging);
        if (IsOver || (isSettled && iteration % stepping.ProveEvery == 0))
        {
            var average = Average;
            Bound = Math.Max(Bound, Value = relaxation.Bound(average));
            relaxed?.Potentials = average.Potentials;
            relaxed?.Multipliers = average.Multipliers;
        }
    }

    /// <summary>
    /// The node to go on from, with a cut at each departure time that was used often enough, in the cells whose profit is at
    /// most some share of a full load's charge.
    /// </summary>
    public Node Finish(double share, double mostProfit = double.PositiveInfinity) =>
        relaxation.Refine(
            Average,
            Samples.Departures(share).FindAll(cut => !relaxation.Profits(cut, mostProfit)),
            Bound
        );
}
