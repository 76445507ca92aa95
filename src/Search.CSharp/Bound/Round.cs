namespace PlsNetDesign.Search;

/// <summary>A price for each slot, a potential for each of the fleet's terminals, and a multiplier for each row of a rule.</summary>
internal readonly record struct Duals(float[] Prices, double[] Potentials, float[] Multipliers);

/// <summary>A branch with its cells, the duals to go on from, and a bound on its plans.</summary>
internal sealed record Node(Branch Branch, long[][] Cuts, Duals Duals, double Bound);

/// <summary>A run of ever shorter subgradient steps on one node.</summary>
internal sealed class Round
{
    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly Potentials? potentials;
    private readonly Multipliers? multipliers;
    private readonly int length;
    private readonly double firstStep;
    private int iteration;

    public Round(PathGraph graph, Relaxation relaxation, Node node, int length, double firstStep)
    {
        (this.relaxation, this.length, this.firstStep, Bound) = (relaxation, length, firstStep, node.Bound);
        var cells = relaxation.Cells.Cuts == node.Cuts ? relaxation.Cells : new Cells(graph, node.Cuts);
        relaxation.Reset(cells, node.Branch);
        prices = new Prices(graph, relaxation, node.Duals.Prices);
        potentials = graph.Fleet is null ? null : new Potentials(graph.Fleet, node.Duals.Potentials);
        multipliers = graph.Rules is null ? null : new Multipliers(graph.Rules, node.Duals.Multipliers);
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

    private Duals Average => new(prices.Average, potentials?.Feasible() ?? [], multipliers?.Average() ?? []);

    public void Step(RelaxedPaths? relaxed)
    {
        relaxation.AddSubgradient(
            new Duals(prices.Current, potentials?.Current ?? [], multipliers?.Current ?? []),
            prices.Excess,
            Spread
        );

        if (multipliers is not null)
            relaxation.CountItems(prices.Current, multipliers);
        var progress = (double)iteration++ / length;
        var isSettled = progress >= Tuning.SettledShare;
        if (isSettled && iteration % 2 == 0)
        {
            relaxed?.Record(relaxation);
            Samples.Add(prices);
        }

        var step = firstStep * Math.Pow(Tuning.StepDecay, progress);
        var averaging = Math.Min(1, 1 / (Tuning.AveragedShare * length));
        prices.Step((float)step, averaging);
        multipliers?.Step(step, averaging);
        potentials?.Step(relaxation.Turnover, step, averaging);
        if (IsOver || (isSettled && iteration % Tuning.ProveEvery == 0))
        {
            var average = Average;
            Bound = Math.Max(Bound, Value = relaxation.Bound(average));
            relaxed?.Potentials = average.Potentials;
            relaxed?.Multipliers = average.Multipliers;
        }
    }

    /// <summary>The node to go on from, with a cut at each departure time that was used often enough.</summary>
    public Node Finish(double share) => relaxation.Refine(Average, Samples.Departures(share), Bound);
}
