using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A branch with its cells, the prices to go on from, and a bound on its plans.</summary>
internal sealed record Node(Branch Branch, long[][] Cuts, float[] Prices, double Bound);

/// <summary>A stretch, how often it held a heavy dispatch, and how many of its ends lie inside its lane's time.</summary>
internal readonly record struct Doubt(Stretch Stretch, double Heaviness, int InnerEnds);

/// <summary>A run of ever shorter subgradient steps on one node. Its later steps watch where shipments really leave.</summary>
internal sealed class Round
{
    private readonly PathTree tree;
    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly int length;
    private readonly double firstStep;
    private readonly int nodes;
    private readonly Dictionary<Cut, int> departures = [];
    private readonly int[] heavyCounts;
    private int iteration;
    private int samples;

    public Round(PathTree tree, Relaxation relaxation, Node node, int length, double firstStep, int nodes)
    {
        relaxation.Reset(
            relaxation.Cells.Cuts == node.Cuts ? relaxation.Cells : new Cells(tree, node.Cuts),
            node.Branch
        );
        (this.tree, this.relaxation, this.length, this.firstStep, this.nodes, Bound) = (
            tree,
            relaxation,
            length,
            firstStep,
            nodes,
            node.Bound
        );
        prices = new Prices(tree, relaxation, node.Prices);
        heavyCounts = new int[relaxation.Cells.Count];
    }

    public double Bound { get; private set; }

    public bool IsOver => iteration == length;

    public void Step(Guide guide)
    {
        relaxation.Evaluate(prices.Current, prices.Excess, nodes);
        var progress = (double)iteration++ / length;
        prices.Step(
            (float)(firstStep * Math.Pow(Tuning.StepDecay, progress)),
            Math.Min(1, 1 / (Tuning.AveragedShare * length))
        );
        if (progress >= Tuning.SettledShare && iteration % 2 == 0)
        {
            guide.Record(relaxation);
            Sample();
        }

        if (IsOver || (progress >= Tuning.SettledShare && iteration % Tuning.ProveEvery == 0))
            Bound = Math.Max(Bound, relaxation.Evaluate(prices.Average, null, Tuning.ProofEffort * nodes));
    }

    /// <summary>
    /// The stretches that held a heavy dispatch in some of the steps, but not in all. Each reaches as far as it can
    /// through cells that hardly ever did, so that a dispatch cannot slip out of it by leaving a little later.
    /// </summary>
    public List<Doubt> Undecided()
    {
        var (cells, doubts) = (relaxation.Cells, new List<Doubt>());
        bool IsUsed(int cell) => heavyCounts[cell] >= Tuning.Seldom * samples;
        for (var lane = 0; lane < tree.Curves.Length; lane++)
        {
            int first = cells.FirstOfLane[lane],
                end = cells.FirstOfLane[lane + 1];
            for (var from = first; from < end && relaxation.Floors[lane].HeavyLines.Length > 0; from++)
            {
                var heaviness = from == first || IsUsed(from - 1) ? 0.0 : 1;
                for (var until = from + 1; until <= end && heaviness < 1; until++)
                {
                    heaviness += (double)heavyCounts[until - 1] / samples;
                    if (
                        (until == end || IsUsed(until))
                        && heaviness is > 2 * Tuning.Seldom and < 1 - (2 * Tuning.Seldom)
                    )
                    {
                        var stretch = new Stretch(
                            lane,
                            cells.Start[from],
                            until < end ? cells.Start[until] : long.MaxValue
                        );
                        doubts.Add(new Doubt(stretch, heaviness, (from > first ? 1 : 0) + (until < end ? 1 : 0)));
                    }
                }
            }
        }

        return doubts;
    }

    /// <summary>The node to go on from, with a cut at each departure time that was used often enough.</summary>
    public Node Finish(double share)
    {
        var cuts = new List<Cut>();
        foreach (var (cut, uses) in departures)
        {
            if (uses > share * samples)
                cuts.Add(cut);
        }

        return relaxation.Refine(prices.Average, cuts, Bound);
    }

    private void Sample()
    {
        samples++;
        var cells = relaxation.Cells;
        for (var cell = 0; cell < heavyCounts.Length; cell++)
            heavyCounts[cell] += relaxation.IsHeavy[cell] ? 1 : 0;
        for (var k = 0; k < tree.Shipments.Length; k++)
        {
            foreach (var hop in relaxation.PathOf(k))
            {
                ref var step = ref tree.Steps[hop.Step];
                if (hop.Depart > cells.Start[cells.CellOf(step.Leg, hop.Slot)])
                    CollectionsMarshal.GetValueRefOrAddDefault(departures, new Cut(step.Lane, hop.Depart), out _)++;
            }
        }
    }
}
