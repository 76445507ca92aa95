namespace PlsNetDesign.Search;

/// <summary>
/// Splits one leaf after another, by strong branching. A split that gains little still doubles the work below it. So while
/// the best measured gain falls far short of the next candidate's estimate, that candidate is tried too. Steps may run on any thread, and the rest only on the brancher's.
/// </summary>
internal sealed class NodeSolver(PathGraph graph, Relaxation relaxation, Brancher brancher)
{
    /// <summary>The round that bounds one side of a split.</summary>
    private static readonly Stepping NodeStepping = new(
        Length: 384,
        First: 0.01,
        Decay: 0.02,
        AveragedShare: 0.05,
        ProveEvery: 64
    );
    private const double NodeCutShare = 0.05;

    /// <summary>A cell whose profit exceeds this share of a truckload is not cut. One cell must round its load up to whole vehicles. Two halves can avoid that on average, which lowers the bound.</summary>
    private const double MostProfitToCut = 0.1;

    /// <summary>Strong branching stops once a split's measured gain is this share of the next candidate's estimate.</summary>
    private const double EnoughOfPromise = 0.4;

    /// <summary>A side's gain counts as at least this share of its estimate, so that the other side still matters in their product.</summary>
    private const double LeastGain = 0.02;

    private readonly List<(Side Side, double Gain)> tried = [];
    private Leaf? leaf;
    private IEnumerator<Round>? work;
    private Leaf[] parts = [];
    private double target;

    /// <summary>Whether it holds a leaf, which keeps the brancher's bound down until it is handed back.</summary>
    public bool HasLeaf => leaf is not null;

    public void Borrow(double boundWanted)
    {
        leaf = brancher.Lend(boundWanted);
        if (leaf is null)
            return;
        var prospects = brancher.PseudoCosts.MostPromising(leaf.Candidates);
        work = (prospects is [] ? Improve(leaf) : Split(leaf, prospects)).GetEnumerator();
    }

    /// <summary>Takes a step, unless there is nothing left to do on its leaf.</summary>
    public bool Step(double boundWanted, RelaxedPaths? relaxed = null)
    {
        target = boundWanted;
        if (work?.MoveNext() == true)
            work.Current.Step(relaxed);
        else
            work = null;
        return work is not null;
    }

    /// <summary>Hands the leaf back if there is nothing left to do on it.</summary>
    public void HandBack(double boundWanted)
    {
        if (leaf is null || work is not null)
            return;
        foreach (var (side, gain) in tried)
            brancher.PseudoCosts.Learn(side, gain);
        tried.Clear();
        brancher.Return(leaf, parts, boundWanted);
        leaf = null;
    }

    private static Leaf Finish(Round round) =>
        new(round.Finish(NodeCutShare, MostProfitToCut), round.Value, round.Samples.Candidates());

    private bool GoesOn(Round round) => !round.IsOver && round.Bound < target;

    /// <summary>Yields a round for each step to take on it, and leaves the leaf whole.</summary>
    private IEnumerable<Round> Improve(Leaf whole)
    {
        var round = new Round(graph, relaxation, whole.Node, NodeStepping);
        while (GoesOn(round))
            yield return round;
        parts = [Finish(round)];
    }

    /// <summary>Yields a round for each step to take on it, and leaves the parts of the split whose gains have the highest product.</summary>
    private IEnumerable<Round> Split(Leaf whole, Prospect[] prospects)
    {
        var best = double.NegativeInfinity;
        foreach (var (candidate, less, more) in prospects)
        {
            if (best >= EnoughOfPromise * less * more)
                break;

            // The side that promises less goes first, since it may show that the other is not worth a round.
            var sides = new List<Leaf>();
            var score = 1.0;
            foreach (var isMore in (bool[])[more < less, !(more < less)])
            {
                if (sides.Count > 0 && score * Math.Max(less, more) < best)
                    break;
                var round = new Round(graph, relaxation, whole.Node.Part(candidate, isMore), NodeStepping);
                while (GoesOn(round))
                    yield return round;

                // A side without plans would otherwise promise without limit.
                var gain = Math.Min(round.Value, target) - whole.Value;
                tried.Add((new Side(candidate, isMore), gain));
                sides.Add(Finish(round));
                score *= Math.Max(gain, LeastGain * Math.Min(less, more));
            }

            if (sides.Count < 2 || score <= best)
                continue;
            best = score;
            parts = [.. sides];
            if (sides.Exists(side => side.Node.Bound >= target))
                break;
        }
    }
}
