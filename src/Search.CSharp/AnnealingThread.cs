namespace PlsNetDesign.Search;

/// <summary>What a thread beside the bound's does: it anneals, and once that finds nothing more, it mostly branches.</summary>
internal sealed class AnnealingThread(Annealer annealer)
{
    private NodeSolver? nodeSolver;

    /// <summary>The moves to make before the next leaf.</summary>
    private long movesOwed;

    public Annealer Annealer => annealer;

    /// <summary>Does a slice of work, and returns how many moves it counts for.</summary>
    public int Work(double target, int movesPerStep)
    {
        if (nodeSolver?.Step(target) == true)
        {
            movesOwed += movesPerStep / Tuning.StaleSlowdown;
            return movesPerStep;
        }

        annealer.Run(Tuning.MovesPerSlice);
        movesOwed = Math.Max(0, movesOwed - Tuning.MovesPerSlice);
        return Tuning.MovesPerSlice;
    }

    /// <summary>Hands back a finished leaf, and borrows the next. Only call it between epochs.</summary>
    public void Report(BoundLoop boundLoop, double target)
    {
        nodeSolver?.HandBack(target);
        if (annealer.FruitlessCycles < Tuning.CyclesBeforeBranching || movesOwed > 0 || nodeSolver?.HasLeaf == true)
            return;
        nodeSolver ??= boundLoop.NewNodeSolver();
        nodeSolver?.Borrow(target);
    }
}
