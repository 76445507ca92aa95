using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>One side of a candidate: the plans with more in its stretch than the mean, or those with less.</summary>
internal readonly record struct Side(BranchingCandidate Candidate, bool IsMore);

/// <summary>A node after its round: what its prices were worth, and where it could be split.</summary>
internal sealed record Leaf(Node Node, double Value, List<BranchingCandidate> Candidates);

/// <summary>
/// Best-first branch and bound on the Lagrangian bound, by how many heavy dispatches or vehicles a stretch of a lane has.
/// It lends leaves to node solvers, and only one thread may call it.
/// </summary>
internal sealed class Brancher(Floor[] floors, Node root)
{
    /// <summary>The most prices that the open leaves may hold together.</summary>
    private const long MostOpenPrices = 200_000_000;

    private readonly PriorityQueue<Leaf, double> open = new([(new Leaf(root, root.Bound, []), root.Bound)]);
    private readonly List<double> lentBounds = [];

    /// <summary>The least bound of the leaves that reached the target. Targets only fall, so those are never needed again.</summary>
    private double closed = double.PositiveInfinity;

    public PseudoCosts PseudoCosts { get; } = new(floors);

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
        (long)open.Count * (root.Duals.Prices.Length + root.Duals.Multipliers.Length) > MostOpenPrices;

    /// <summary>The open leaf with the least bound, if that is short of the target and memory allows a split.</summary>
    public Leaf? Lend(double target)
    {
        if (IsFull || !open.TryPeek(out _, out var bound) || bound >= target)
            return null;
        lentBounds.Add(bound);
        return open.Dequeue();
    }

    /// <summary>Takes back a leaf as some parts, which hold all of its plans.</summary>
    public void Return(Leaf leaf, Leaf[] parts, double target)
    {
        lentBounds.Remove(leaf.Node.Bound);
        Debug.Assert(parts.Length > 0, "The leaf's plans must lie somewhere.");
        foreach (var part in parts)
        {
            Debug.Assert(part.Node.Bound >= leaf.Node.Bound, "A part has no plan that its leaf lacks.");
            if (part.Node.Bound >= target)
                closed = Math.Min(closed, part.Node.Bound);
            else
                open.Enqueue(part, part.Node.Bound);
        }
    }
}
