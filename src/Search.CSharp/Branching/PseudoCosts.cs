namespace PlsNetDesign.Search;

/// <summary>A candidate, with what each side is expected to gain.</summary>
internal readonly record struct Prospect(BranchingCandidate Candidate, double Less, double More);

/// <summary>Predicts what a side adds to the bound: a guess from its fixed charge, scaled by how earlier guesses fared.</summary>
internal sealed class PseudoCosts(Floor[] floors)
{
    /// <summary>The most candidates that strong branching tries on one leaf.</summary>
    private const int MostSplitsTried = 6;

    /// <summary>The factor on a stretch's estimated gain for each of its ends that lies inside its lane's time, past which a dispatch can slip.</summary>
    private const double InnerEndDiscount = 0.5;

    /// <summary>A side's pseudo-cost starts as if it had been tried this often, and had gained the optimism times the average.</summary>
    private const double PriorWeight = 0.5;
    private const double Optimism = 1.2;

    private readonly Dictionary<(int Lane, int InnerEnds, int Kind), Tally> byLane = [];

    /// <summary>By kind of side. They start as if a tenth of a small guess had come true.</summary>
    private readonly Tally[] overall = [new(1, 10), new(1, 10), new(1, 10), new(1, 10)];

    /// <summary>The best first, and few alike. A split pays only if both of its sides rise.</summary>
    public Prospect[] MostPromising(List<BranchingCandidate> candidates) =>
        [
            .. candidates
                .Select(candidate => new Prospect(
                    candidate,
                    Expect(new Side(candidate, IsMore: false)),
                    Expect(new Side(candidate, IsMore: true))
                ))
                .OrderByDescending(prospect => prospect.Less * prospect.More)
                .DistinctBy(prospect => (prospect.Candidate.Stretch.Lane, prospect.Candidate.Whole > 0))
                .Take(MostSplitsTried),
        ];

    public void Learn(Side side, double gain)
    {
        var outcome = new Tally(Math.Max(0, gain), Guess(side));

        // Sides that paid are chosen again, so only first tries say what to expect of an untried one.
        if (!byLane.TryGetValue(Key(side), out var tally))
            overall[Kind(side)] += outcome;
        byLane[Key(side)] = tally + outcome;
    }

    private static int Kind(Side side) => (side.IsMore ? 1 : 0) + (side.Candidate.Whole > 0 ? 2 : 0);

    private static (int, int, int) Key(Side side) =>
        (side.Candidate.Stretch.Lane, side.Candidate.InnerEnds, Kind(side));

    /// <summary>It grows with how far the side moves the solution. A whole lane leaves the fewest ways out.</summary>
    private double Guess(Side side)
    {
        var moved = side.IsMore ? 1 - side.Candidate.Fraction : side.Candidate.Fraction;
        var fixedCharge = floors[side.Candidate.Stretch.Lane].HeavyLines[^1].Fixed;
        return fixedCharge * moved * moved * Math.Pow(InnerEndDiscount, side.Candidate.InnerEnds);
    }

    private double Expect(Side side)
    {
        var guess = Guess(side);
        var weight = PriorWeight * guess;
        var prior = new Tally(weight * Optimism * overall[Kind(side)].Ratio, weight);
        return guess * (byLane.GetValueOrDefault(Key(side)) + prior).Ratio;
    }

    private readonly record struct Tally(double Gained, double Guessed)
    {
        public double Ratio => Gained / Guessed;

        public static Tally operator +(Tally a, Tally b) => new(a.Gained + b.Gained, a.Guessed + b.Guessed);
    }
}
