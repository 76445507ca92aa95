using PlsNetDesign.Modelling;

namespace PlsNetDesign.Backends;

/// <summary>
/// A model as a solver can be trusted with it, for an optimum of some magnitude. Solvers' tolerances are absolute, so the
/// costs are scaled, and those far above the magnitude are capped. No column is negative, so capping only relaxes.
/// </summary>
internal sealed class Conditioning
{
    private const double ComfortableOptimum = 1e5;

    /// <summary>How far an objective may lie from the magnitude, and a cost above it.</summary>
    private const double Leeway = 1e3;

    /// <summary>The most that one term of a row may outweigh another.</summary>
    private const double WidestRow = 1e8;

    /// <summary>A term that can never be greater may be moved into the bounds of a row that is too wide.</summary>
    private const double TinyTerm = 0.01;

    private readonly Mip original;
    private readonly double cap;

    public Conditioning(Mip mip, double magnitude)
    {
        mip = WithoutTinyTerms(mip);
        original = mip;
        Magnitude = magnitude is > 0 and < double.PositiveInfinity ? magnitude : Math.Max(1e-9, mip.Cost.Max(Math.Abs));
        // A power of two, so that scaling loses no digit.
        Scale = Magnitude is >= 1e3 and <= 1e7 ? 1 : Math.ScaleB(1, Math.ILogB(ComfortableOptimum / Magnitude));
        cap = Leeway * Magnitude;
        Mip = mip.WithCost(Array.ConvertAll(mip.Cost, cost => Math.Clamp(cost, -cap, cap) * Scale), mip.Offset * Scale);
        Caveat =
            mip.Cost.Min() < -cap ? "its costs cancel each other over many orders of magnitude"
            : Enumerable.Range(0, mip.Rows).Any(row => IsTooWide(mip, row))
                ? "one of its rows spans over eight orders of magnitude"
            : null;
    }

    public Mip Mip { get; }

    public double Magnitude { get; }

    public double Scale { get; }

    /// <summary>Why no bound of the solver's can be believed, if none can.</summary>
    public string? Caveat { get; }

    /// <summary>What a solver's bound proves. One far below the magnitude is lost in its tolerances.</summary>
    public double Proved(double scaledBound) =>
        Caveat is not null ? double.NegativeInfinity
        : scaledBound / Scale * Leeway < Magnitude ? Math.Min(0, scaledBound / Scale)
        : scaledBound / Scale;

    /// <summary>A solution's true cost, without the noise that a huge cost would make of a value within tolerance of 0.</summary>
    public double CostOf(double[] values, double scaledObjective)
    {
        var objective = scaledObjective / Scale;
        for (var c = 0; c < values.Length; c++)
            objective +=
                Math.Abs(original.Cost[c]) > cap && values[c] > 1e-6
                    ? (original.Cost[c] - Math.CopySign(cap, original.Cost[c])) * values[c]
                    : 0;
        return objective;
    }

    /// <summary>Whether a solution shows that the magnitude was wrong: it is far cheaper, or has a capped cost.</summary>
    public bool Misjudged(double cost, double scaledObjective) =>
        cost > 0 && (cost * Leeway / 10 < Magnitude || cost > scaledObjective / Scale * (1 + 1e-9));

    /// <summary>Such terms come from times a tick apart. The row's bounds allow for any value of theirs, which only relaxes it.</summary>
    private static Mip WithoutTinyTerms(Mip mip)
    {
        if (Enumerable.Range(0, mip.Rows).Where(row => IsTooWide(mip, row)).ToList() is not [_, ..] wide)
            return mip;

        double[] values = [.. mip.Value];
        double[] lower = [.. mip.RowLower];
        double[] upper = [.. mip.RowUpper];
        foreach (var row in wide)
        {
            for (var entry = mip.RowStart[row]; entry < mip.RowStart[row + 1]; entry++)
            {
                var most = values[entry] * mip.Upper[mip.Column[entry]];
                if (!(Math.Abs(most) <= TinyTerm))
                    continue;
                values[entry] = 0;
                lower[row] -= Math.Max(0, most);
                upper[row] -= Math.Min(0, most);
            }
        }
        return mip.WithValues(values).WithRowBounds(lower, upper);
    }

    private static bool IsTooWide(Mip mip, int row)
    {
        var least = double.PositiveInfinity;
        var most = 0.0;
        for (var entry = mip.RowStart[row]; entry < mip.RowStart[row + 1]; entry++)
        {
            var upper = mip.Upper[mip.Column[entry]];
            var weight = Math.Abs(mip.Value[entry]) * (double.IsFinite(upper) ? upper : 1);
            least = weight > 0 ? Math.Min(least, weight) : least;
            most = Math.Max(most, weight);
        }
        return most > WidestRow * least;
    }
}
