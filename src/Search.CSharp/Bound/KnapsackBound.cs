using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The ascent of the knapsack relaxation by itself, for instances that are too large to branch on.</summary>
internal sealed class KnapsackBound : IRisingBound
{
    private readonly PathGraph graph;
    private readonly Ascent ascent;
    private readonly RelaxedPaths relaxed;

    public KnapsackBound(PathGraph graph)
    {
        this.graph = graph;
        ascent = new Ascent(graph, new Relaxation(graph, 1));
        relaxed = new RelaxedPaths(graph);
    }

    public double Bound => ascent.Bound;

    public Guidance Guidance => relaxed.Guidance;

    public double LastGain => ascent.Rounds < Ascent.FewestRounds ? double.PositiveInfinity : ascent.LastGain / Bound;

    public IEnumerable<Rule> LeftOut => graph.Rules?.LeftOutOfBound ?? [];

    public void Raise(CancellationToken cancellation) => ascent.Step(relaxed);
}
