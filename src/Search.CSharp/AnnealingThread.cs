namespace PlsNetDesign.Search;

/// <summary>What a thread beside the bound's does: it anneals, and once that finds nothing more, it mostly branches.</summary>
internal sealed class AnnealingThread(Annealer annealer)
{
    /// <summary>After so many cycles without a better plan, a thread gives most of its time to branching.</summary>
    private const int CyclesBeforeBranching = 4;

    /// <summary>The moves between two looks at the clock.</summary>
    public const int MovesPerSlice = 32;

    /// <summary>Once the annealer is stale, the bound gets this many times the annealer's time.</summary>
    public const int StaleSlowdown = 3;

    private NodeSolver? nodeSolver;

    /// <summary>The moves to make before the next leaf.</summary>
    private long movesOwed;

    public Annealer Annealer => annealer;

    /// <summary>Does a slice of work, and returns how many moves it counts for.</summary>
    public int Work(double target, int movesPerStep)
    {
        if (nodeSolver?.Step(target) == true)
        {
            movesOwed += movesPerStep / StaleSlowdown;
            return movesPerStep;
        }

        annealer.Run(MovesPerSlice);
        movesOwed = Math.Max(0, movesOwed - MovesPerSlice);
        return MovesPerSlice;
    }

    /// <summary>Hands back a finished leaf, and borrows the next. Only call it between epochs.</summary>
    public void Report(BoundLoop boundLoop, double target)
    {
        nodeSolver?.HandBack(target);
        if (annealer.FruitlessCycles < CyclesBeforeBranching || movesOwed > 0 || nodeSolver?.HasLeaf == true)
            return;
        nodeSolver ??= boundLoop.NewNodeSolver();
        nodeSolver?.Borrow(target);
    }
}
