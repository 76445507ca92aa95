namespace PlsNetDesign.Search;

/// <summary>One side of a candidate: the plans with a heavy dispatch in its stretch, or those with none.</summary>
internal readonly record struct Side(BranchingCandidate Candidate, bool IsHeavy);

/// <summary>A node that is yet to be bounded, the side that made it, and what its parent's prices were worth.</summary>
internal sealed record Leaf(Node Node, Side? Side, double ParentValue);

/// <summary>
/// Best-first branch and bound on the Lagrangian bound, by whether a stretch of a lane has a heavy dispatch.
/// It lends leaves to node solvers, and only one thread may call it.
/// </summary>
internal sealed class Brancher(Floor[] floors, Node root)
{
    private readonly PriorityQueue<Leaf, double> open = new([(new Leaf(root, null, root.Bound), root.Bound)]);
    private readonly List<double> lentBounds = [];
    private readonly PseudoCosts pseudoCosts = new(floors);

    /// <summary>The least bound of the leaves that reached the target. Targets only fall, so those are never needed again.</summary>
    private double closed = double.PositiveInfinity;

    /// <summary>Every plan lies in a leaf that is open, closed or lent.</summary>
    public double Bound
    {
        get
        {
            var least = open.TryPeek(out _, out var first) ? Math.Min(first, closed) : closed;
            foreach (var bound in lentBounds)
                least = Math.Min(least, bound);
            return least;
        }
    }

    /// <summary>Whether the open leaves' prices take all the memory allowed for them.</summary>
    public bool IsFull =>
        (long)open.Count * (root.Duals.Prices.Length + root.Duals.Multipliers.Length) > Tuning.MostOpenPrices;

    /// <summary>The open leaf with the least bound, if that is short of the target and there is room to split it.</summary>
    public Leaf? Lend(double target)
    {
        if (IsFull || !open.TryPeek(out _, out var bound) || bound >= target)
            return null;
        lentBounds.Add(bound);
        return open.Dequeue();
    }

    /// <summary>Takes back a leaf with its round, which is over or has reached the target.</summary>
    public void Return(Leaf leaf, Round round, double target)
    {
        lentBounds.Remove(leaf.Node.Bound);
        if (leaf.Side is { } side)
            pseudoCosts.Learn(side, round.Value - leaf.ParentValue);
        if (round.Bound >= target)
        {
            closed = Math.Min(closed, round.Bound);
            return;
        }

        var candidates = round.Samples.Candidates();
        var node = round.Finish(Tuning.NodeCutShare);
        if (candidates.Count == 0)
        {
            Open(node, null);
            return;
        }

        var candidate = candidates.MaxBy(pseudoCosts.Promise);
        Open(node with { Branch = node.Branch.WithLight(candidate.Stretch) }, new Side(candidate, IsHeavy: false));
        Open(node with { Branch = node.Branch.WithHeavy(candidate.Stretch) }, new Side(candidate, IsHeavy: true));

        void Open(Node child, Side? made) => open.Enqueue(new Leaf(child, made, round.Value), child.Bound);
    }
}
