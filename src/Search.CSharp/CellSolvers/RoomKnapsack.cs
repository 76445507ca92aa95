namespace PlsNetDesign.Search;

/// <summary>
/// Chooses the offers that minimise a floor's charge less their prices, where the greatest of several measures is billed.
/// Each linear part of the floor is searched depth first, and pruned by the fractional knapsack on the offers' mean loads.
/// </summary>
/// <param name="mostOffers">The most in any cell.</param>
/// <param name="mostMeasures">The most measures on any lane, the size included.</param>
/// <param name="amounts">By the slot of an offer, and by measure: the size that it counts as.</param>
internal sealed class RoomKnapsack(int mostOffers, int mostMeasures, double[] amounts)
{
    /// <summary>The exact search is not tried on a cell that has more pairs of offers than this for each node.</summary>
    private const int PairsPerNode = 4;

    private readonly Ranking ranking = new(mostOffers);

    /// <summary>By depth and measure, for the selection being tried.</summary>
    private readonly double[] totals = new double[(mostOffers + 1) * mostMeasures];
    private readonly int[] taken = new int[mostOffers];
    private readonly int[] bestTaken = new int[mostOffers];
    private Part part;
    private int measures;
    private int nodesLeft;
    private int bestCount;
    private double bestLoad;
    private double best;

    /// <summary>The lower of the cutoff and the minimum; null if the nodes do not suffice.</summary>
    public double? TrySolve(ReadOnlySpan<Offer> offers, int measureCount, Floor floor, double cutoff, int nodes)
    {
        if (offers.Length * offers.Length > PairsPerNode * (long)nodes)
            return null;

        measures = measureCount;
        best = cutoff;
        bestCount = 0;
        bestLoad = 0;
        nodesLeft = nodes;
        totals.AsSpan(0, measures).Clear();
        ranking.Sort(offers);
        var heaviest = 1.0;
        for (var m = 0; m < measures; m++)
        {
            var total = 1.0;
            foreach (var offer in offers)
                total += amounts[(offer.Slot * measures) + m];
            heaviest = double.MaxNative(heaviest, total);
        }

        var pieces = floor.Curve.Pieces;
        var top = floor.Curve.Top;
        var paying = ranking.LoadOf(ranking.CountAbove(floor.LeastRate));
        for (var period = 0L; period == 0 || (floor.Curve.Repeats && period * top < heaviest); period++)
        {
            // No load is billed below the least rate, and past the offers that beat it, each period is worse than the last.
            var full = period * top;
            if (full >= paying && (floor.LeastRate * full) - PriceUpTo(full + offers.Length) >= best)
                break;

            for (var i = pieces.Length - 1; i >= 0; i--)
            {
                var piece = pieces[i];
                var charge = (period * pieces[^1].At(top)) + piece.Fixed - (piece.Rate * full);
                part = new Part(
                    full + piece.Low - (floor.IsConcave ? 1 : 0),
                    full + piece.High,
                    charge,
                    piece.Rate,
                    ranking.LoadOf(ranking.CountAbove(piece.Rate))
                );

                // Each mean may be a tick too high.
                if (part.Low <= heaviest)
                    Extend(0, 0, -offers.Length, 0, 0);
                if (--nodesLeft < 0)
                    return null;
            }
        }

        return best;
    }

    /// <summary>Writes the slots of the best selection that the last call found, and returns their number and load.</summary>
    public (int Count, long Load) CopyChosen(Span<int> slots)
    {
        for (var i = 0; i < bestCount; i++)
            slots[i] = ranking.Offers[bestTaken[i]].Slot;
        return (bestCount, (long)Math.Ceiling(bestLoad));
    }

    /// <summary>The most that parts of offers can pay for a mean load.</summary>
    private double PriceUpTo(long load)
    {
        var whole = ranking.CountWithin(load);
        var split = whole == ranking.Count ? 0 : ranking.Offers[whole].Ratio * (load - ranking.LoadOf(whole));
        return ranking.PriceOf(whole) + split;
    }

    /// <summary>Tries each offer from a rank on as the next of the selection.</summary>
    private void Extend(int next, int depth, long mean, double billed, double paid)
    {
        // The floor never falls, so a lighter load may be billed as the part's lightest.
        var floor = double.MaxNative(billed, part.Low);
        if (part.Fixed + (part.Rate * floor) - paid < best)
        {
            best = part.Fixed + (part.Rate * floor) - paid;
            bestCount = depth;
            bestLoad = billed;
            taken.AsSpan(0, depth).CopyTo(bestTaken);
        }

        for (; next < ranking.Count; next++)
        {
            var passed = ranking.LoadOf(next);
            var load = Math.Min(part.High, Math.Max((long)floor, mean + part.Paying - passed));
            var bound =
                part.Fixed + (part.Rate * load) - paid - (PriceUpTo(passed + load - mean) - ranking.PriceOf(next));
            if (bound >= best || --nodesLeft < 0)
                return;

            ref var offer = ref ranking.Offers[next];
            var more = 0.0;
            for (int m = 0, at = depth * measures; m < measures; m++, at++)
                more = double.MaxNative(
                    more,
                    totals[at + measures] = totals[at] + amounts[(offer.Slot * measures) + m]
                );
            taken[depth] = next;
            if (more * (1 - 1e-12) <= part.High)
                Extend(next + 1, depth + 1, mean + offer.Load, more * (1 - 1e-12), paid + offer.Price);
        }
    }

    /// <summary>The loads that one line bills, and the mean load of the offers that beat its rate.</summary>
    private readonly record struct Part(long Low, long High, double Fixed, double Rate, long Paying);
}
