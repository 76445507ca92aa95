namespace PlsNetDesign.Search;

/// <summary>What a thread beside the prover's does: it anneals, and once that finds nothing more, it mostly branches.</summary>
internal sealed class Helper(Annealer annealer)
{
    private Climber? climber;

    /// <summary>The moves to make before the next leaf.</summary>
    private long movesOwed;

    public Annealer Annealer => annealer;

    /// <summary>Does a slice of work, and returns how many moves it counts for.</summary>
    public int Work(double target, int movesPerStep)
    {
        if (climber?.Step(target) == true)
        {
            movesOwed += movesPerStep / Tuning.StaleSlowdown;
            return movesPerStep;
        }

        annealer.Run(Tuning.MovesPerSlice);
        movesOwed = Math.Max(0, movesOwed - Tuning.MovesPerSlice);
        return Tuning.MovesPerSlice;
    }

    /// <summary>Hands back a finished leaf, and borrows the next. Only call it between stints.</summary>
    public void Report(Prover prover, double target)
    {
        climber?.HandBack(target);
        if (!annealer.IsStale || movesOwed > 0 || climber?.HasLeaf == true)
            return;
        climber ??= prover.NewClimber();
        climber?.Borrow(target);
    }
}
