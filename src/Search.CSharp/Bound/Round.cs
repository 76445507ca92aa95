namespace PlsNetDesign.Search;

/// <summary>A branch with its cells, the prices to go on from, and a bound on its plans.</summary>
internal sealed record Node(Branch Branch, long[][] Cuts, float[] Prices, double Bound);

/// <summary>A run of ever shorter subgradient steps on one node.</summary>
internal sealed class Round
{
    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly int length;
    private readonly double firstStep;
    private int iteration;

    public Round(PathGraph graph, Relaxation relaxation, Node node, int length, double firstStep)
    {
        (this.relaxation, this.length, this.firstStep, Bound) = (relaxation, length, firstStep, node.Bound);
        var cells = relaxation.Cells.Cuts == node.Cuts ? relaxation.Cells : new Cells(graph, node.Cuts);
        relaxation.Reset(cells, node.Branch);
        prices = new Prices(graph, relaxation, node.Prices);
        Samples = new Samples(graph, relaxation);
    }

    /// <summary>The share of a slot's subgradient that goes to all slots of its leg.</summary>
    public float Spread { get; init; }

    public Samples Samples { get; }

    /// <summary>The bound at the averaged prices, when that was last taken.</summary>
    public double Value { get; private set; }

    /// <summary>The best bound known for the node.</summary>
    public double Bound { get; private set; }

    public bool IsOver => iteration == length;

    public void Step(RelaxedPaths? relaxed)
    {
        relaxation.AddSubgradient(prices.Current, prices.Excess, Spread);

        var progress = (double)iteration++ / length;
        var isSettled = progress >= Tuning.SettledShare;
        if (isSettled && iteration % 2 == 0)
        {
            relaxed?.Record(relaxation);
            Samples.Add(prices);
        }

        var step = firstStep * Math.Pow(Tuning.StepDecay, progress);
        prices.Step((float)step, Math.Min(1, 1 / (Tuning.AveragedShare * length)));
        if (IsOver || (isSettled && iteration % Tuning.ProveEvery == 0))
            Bound = Math.Max(Bound, Value = relaxation.Bound(prices.Average));
    }

    /// <summary>The node to go on from, with a cut at each departure time that was used often enough.</summary>
    public Node Finish(double share) => relaxation.Refine(prices.Average, Samples.Departures(share), Bound);
}
