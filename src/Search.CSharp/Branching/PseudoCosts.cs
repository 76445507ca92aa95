namespace PlsNetDesign.Search;

/// <summary>Predicts what a side adds to the bound: a guess from its fixed charge, scaled by how earlier guesses fared.</summary>
internal sealed class PseudoCosts(Floor[] floors)
{
    private readonly Dictionary<(int Lane, int InnerEnds, bool IsHeavy), Tally> byLane = [];

    /// <summary>For light and for heavy sides. They start as if a tenth of a small guess had come true.</summary>
    private readonly Tally[] overall = [new(1, 10), new(1, 10)];

    /// <summary>A split pays only if both of its sides rise.</summary>
    public double Promise(BranchingCandidate candidate) =>
        Expect(new Side(candidate, IsHeavy: false)) * Expect(new Side(candidate, IsHeavy: true));

    public void Learn(Side side, double gain)
    {
        var outcome = new Tally(Math.Max(0, gain), Guess(side));

        // Sides that paid are chosen again, so only first tries say what to expect of an untried one.
        if (!byLane.TryGetValue(Key(side), out var tally))
            overall[side.IsHeavy ? 1 : 0] += outcome;
        byLane[Key(side)] = tally + outcome;
    }

    private static (int, int, bool) Key(Side side) =>
        (side.Candidate.Stretch.Lane, side.Candidate.InnerEnds, side.IsHeavy);

    /// <summary>It grows with how far the side moves the solution. A whole lane leaves the fewest ways out.</summary>
    private double Guess(Side side)
    {
        var moved = side.IsHeavy ? 1 - side.Candidate.Heaviness : side.Candidate.Heaviness;
        var fixedCharge = floors[side.Candidate.Stretch.Lane].HeavyLines[^1].Fixed;
        return fixedCharge * moved * moved * Math.Pow(Tuning.InnerEndDiscount, side.Candidate.InnerEnds);
    }

    private double Expect(Side side)
    {
        var guess = Guess(side);
        var weight = Tuning.PriorWeight * guess;
        var prior = new Tally(weight * Tuning.Optimism * overall[side.IsHeavy ? 1 : 0].Ratio, weight);
        return guess * (byLane.GetValueOrDefault(Key(side)) + prior).Ratio;
    }

    private readonly record struct Tally(double Gained, double Guessed)
    {
        public double Ratio => Gained / Guessed;

        public static Tally operator +(Tally a, Tally b) => new(a.Gained + b.Gained, a.Guessed + b.Guessed);
    }
}
