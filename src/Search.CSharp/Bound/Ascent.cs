namespace PlsNetDesign.Search;

/// <summary>Raises the bound for all plans, in rounds that grow longer and start with shorter steps.</summary>
internal sealed class Ascent
{
    private readonly PathGraph graph;
    private readonly Relaxation relaxation;
    private Round? round;
    private int length = Tuning.FirstRound;
    private double firstStep = Tuning.FirstStep;

    public Ascent(PathGraph graph, Relaxation relaxation)
    {
        (this.graph, this.relaxation) = (graph, relaxation);
        var prices = FirstPrices.For(graph, relaxation);
        Root = new Node(Branch.Root, relaxation.Cells.Cuts, prices, relaxation.Bound(prices));
    }

    /// <summary>As the last whole round left it.</summary>
    public Node Root { get; set; }

    public double Bound => round?.Bound ?? Root.Bound;

    public int Rounds { get; private set; }

    /// <summary>What the last whole round added to the bound.</summary>
    public double LastGain { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes one step, and tells whether that ended a round.</summary>
    public bool Step(RelaxedPaths relaxed)
    {
        round ??= graph.IsDense
            ? new Round(graph, relaxation, Root, length, firstStep * Tuning.DenseStep)
            {
                Spread = (float)(Tuning.FirstSpread * Math.Pow(Tuning.SpreadShrink, Rounds)),
            }
            : new Round(graph, relaxation, Root, length, firstStep);
        round.Step(relaxed);
        if (!round.IsOver)
            return false;
        (LastGain, Root, round) = (round.Bound - Root.Bound, round.Finish(Tuning.CutShare), null);
        firstStep = ++Rounds == 1 ? Tuning.SecondStep : Math.Max(Tuning.LeastStep, firstStep * Tuning.StepShrink);
        length = (int)Math.Min(Tuning.LongestRound, length * Tuning.RoundGrowth);
        return true;
    }
}
