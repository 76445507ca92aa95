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
    /// <summary>Before so many rounds, a small gain does not end the ascent.</summary>
    public const int FewestRounds = 3;

    /// <summary>The first round. Later ones are longer, up to a limit.</summary>
    private static readonly Stepping FirstStepping = new(
        Length: 100,
        First: 0.07,
        Decay: 0.1,
        AveragedShare: 0.1,
        ProveEvery: 32
    );
    private const int LongestRound = 3000;

    /// <summary>The first step of the second round, and the least that any later round starts with.</summary>
    private const double SecondStep = 0.03;
    private const double LeastStep = 0.001;

    /// <summary>Each round spreads this share of what the last one did.</summary>
    private const double SpreadShrink = 0.8;

    private readonly PathGraph graph;
    private readonly Relaxation relaxation;
    private readonly Pace pace;
    private Round? round;
    private Stepping stepping = FirstStepping;

    public Ascent(PathGraph graph, Relaxation relaxation)
    {
        this.graph = graph;
        this.relaxation = relaxation;
        pace = graph.Settings.Pace;
        var duals = Duals.First(graph, graph.Settings.FirstPrices(graph, relaxation));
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
            Spread = (float)(pace.Spread * Math.Pow(SpreadShrink, Rounds)),
        };
        round.Step(relaxed);
        if (!round.IsOver)
            return false;
        LastGain = round.Bound - Root.Bound;
        Root = round.Finish(pace.CutShare);
        round = null;
        Rounds++;
        stepping = stepping with
        {
            First = Rounds == 1 ? SecondStep : Math.Max(LeastStep, stepping.First * pace.StepShrink),
            Length = (int)Math.Min(LongestRound, stepping.Length * pace.RoundGrowth),
        };
        return true;
    }
}
