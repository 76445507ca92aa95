namespace PlsNetDesign.Search;

/// <summary>Bounds one leaf after another. Its steps may run on any thread, and the rest only on the brancher's.</summary>
internal sealed class NodeSolver(PathGraph graph, Relaxation relaxation, Brancher brancher)
{
    private (Leaf Leaf, Round Round)? work;

    /// <summary>Whether it holds a leaf, which keeps the brancher's bound down until it is handed back.</summary>
    public bool HasLeaf => work is not null;

    public void Borrow(double target)
    {
        if (brancher.Lend(target) is { } leaf)
            work = (leaf, new Round(graph, relaxation, leaf.Node, Tuning.NodeRound, Tuning.NodeStep));
    }

    /// <summary>Takes a step, unless there is nothing left to do on its leaf.</summary>
    public bool Step(double target, RelaxedPaths? relaxed = null)
    {
        if (work is not (_, var round) || round.IsOver || round.Bound >= target)
            return false;
        round.Step(relaxed);
        return true;
    }

    /// <summary>Hands the leaf back if there is nothing left to do on it.</summary>
    public void HandBack(double target)
    {
        if (work is not var (leaf, round) || (!round.IsOver && round.Bound < target))
            return;
        brancher.Return(leaf, round, target);
        work = null;
    }
}
