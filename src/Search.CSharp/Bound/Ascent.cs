namespace PlsNetDesign.Search;

/// <summary>How the ascent goes from round to round.</summary>
/// <param name="Step">A factor on the length of every step.</param>
/// <param name="StepShrink">Each round's first step as a share of the last round's.</param>
/// <param name="RoundGrowth">Each round's length as a multiple of the last one's.</param>
/// <param name="CutShare">A cell is cut at a departure time that this share of the samples use.</param>
/// <param name="Spread">The share of a slot's subgradient that goes to its whole leg in the first round.</param>
internal sealed record Pace(double Step, double StepShrink, double RoundGrowth, double CutShare, double Spread);

/// <summary>Raises the bound for all plans, in rounds that grow longer and start with shorter steps.</summary>
internal sealed class Ascent
{
    private readonly PathGraph graph;
    private readonly Relaxation relaxation;
    private readonly Pace pace;
    private Round? round;
    private Stepping stepping = Tuning.FirstStepping;

    public Ascent(PathGraph graph, Relaxation relaxation)
    {
        (this.graph, this.relaxation, pace) = (graph, relaxation, graph.IsDense ? Tuning.DensePace : Tuning.Pace);
        var duals = new Duals(
            FirstPrices.For(graph, relaxation),
            new double[graph.Fleet?.Fleet.Terminals ?? 0],
            graph.Rules is null ? [] : Multipliers.First(graph.Rules),
            []
        );
        Root = new Node(Branch.Root, relaxation.Cells.Cuts, duals, relaxation.Bound(duals));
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
        round ??= new Round(graph, relaxation, Root, stepping with { First = stepping.First * pace.Step })
        {
            Spread = (float)(pace.Spread * Math.Pow(Tuning.SpreadShrink, Rounds)),
        };
        round.Step(relaxed);
        if (!round.IsOver)
            return false;
        (LastGain, Root, round) = (round.Bound - Root.Bound, round.Finish(pace.CutShare), null);
        stepping = stepping with
        {
            First = ++Rounds == 1 ? Tuning.SecondStep : Math.Max(Tuning.LeastStep, stepping.First * pace.StepShrink),
            Length = (int)Math.Min(Tuning.LongestRound, stepping.Length * pace.RoundGrowth),
        };
        return true;
    }
}
