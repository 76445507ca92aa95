namespace PlsNetDesign.Search;

/// <summary>Best-first branch and bound on the Lagrangian bound, by whether a stretch of a lane has a heavy dispatch.</summary>
internal sealed class Brancher(PathTree tree, Relaxation relaxation, Node root)
{
    private readonly PriorityQueue<Node, double> open = new([(root, root.Bound)]);
    private Round? round;

    /// <summary>The least bound of the nodes that reached the target. Targets only fall, so those are never needed again.</summary>
    private double closed = double.PositiveInfinity;

    /// <summary>Every plan lies in a node that is open, closed or being worked on.</summary>
    public double Bound =>
        Math.Min(Math.Min(closed, round?.Bound ?? closed), open.TryPeek(out _, out var least) ? least : closed);

    /// <summary>Whether the open nodes' prices take all the memory allowed for them.</summary>
    public bool IsFull => (long)open.Count * root.Prices.Length > Tuning.MostOpenPrices;

    /// <summary>Takes one step, and tells whether that ended a node. Only call it while the bound is below the target.</summary>
    public bool Step(Guide guide, double target)
    {
        round ??= new Round(
            tree,
            relaxation,
            open.Dequeue(),
            Tuning.NodeRound,
            Tuning.NodeStep,
            Tuning.BranchOracleNodes
        );
        round.Step(guide);
        if (round.Bound >= target)
            closed = Math.Min(closed, round.Bound);
        else if (round.IsOver)
            Split(round);
        else
            return false;
        round = null;
        return true;
    }

    /// <summary>The larger the fixed charge in doubt, the more both sides rise. A whole lane leaves the fewest ways out.</summary>
    private double Promise(Doubt doubt) =>
        relaxation.Floors[doubt.Stretch.Lane].HeavyLines[^1].Fixed
        * Math.Sqrt(doubt.Heaviness * (1 - doubt.Heaviness))
        * Math.Pow(Tuning.InnerEndDiscount, doubt.InnerEnds);

    private void Split(Round finished)
    {
        var doubts = finished.Undecided();
        var node = finished.Finish(Tuning.NodeCutShare);
        var stretch = doubts.Count == 0 ? default : doubts.MaxBy(Promise).Stretch;
        foreach (
            var branch in doubts.Count == 0
                ? [node.Branch]
                : (Branch[])[node.Branch.WithLight(stretch), node.Branch.WithHeavy(stretch)]
        )
            open.Enqueue(node with { Branch = branch }, node.Bound);
    }
}
