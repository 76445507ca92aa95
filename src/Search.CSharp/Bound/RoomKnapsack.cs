namespace PlsNetDesign.Search;

/// <summary>
/// Chooses the offers that minimise a floor's charge less their prices, where the greatest of several measures is billed.
/// Each linear part of the floor is searched depth first. A weighted mean of the measures never exceeds the greatest,
/// so the fractional knapsack on that mean prunes the search.
/// </summary>
internal sealed class RoomKnapsack(int mostOffers, PathGraph graph)
{
    private readonly Ranking ranking = new(mostOffers);

    /// <summary>The size, and then each measure that the lane names.</summary>
    private readonly double[] weights = new double[graph.Network.Graph.Measures.Length + 1];

    /// <summary>By offer and measure: the size that it counts as.</summary>
    private readonly double[] amounts = new double[mostOffers * (graph.Network.Graph.Measures.Length + 1)];

    /// <summary>By depth and measure, for the selection being tried.</summary>
    private readonly double[] totals = new double[(mostOffers + 1) * (graph.Network.Graph.Measures.Length + 1)];

    private readonly int[] taken = new int[mostOffers];
    private readonly int[] bestTaken = new int[mostOffers];
    private Part part;
    private int measures;
    private int nodesLeft;
    private int bestCount;
    private double bestLoad;
    private double best;

    /// <summary>The least bound of any branch that the effort did not reach.</summary>
    private double unexplored;

    /// <summary>The value of the best selection found, and a bound on the minimum. Neither exceeds the cutoff.</summary>
    public (double Found, double Bound) Solve(Span<Offer> offers, Floor floor, double cutoff, int nodes)
    {
        (measures, best, unexplored, bestCount, bestLoad) = (floor.Room!.Named.Length + 1, cutoff, cutoff, 0, 0);
        var heaviest = Rank(offers, floor);
        var (pieces, top) = (floor.Curve.Pieces, floor.Curve.Top);
        for (var period = 0L; period == 0 || (floor.Curve.Repeats && period * top < heaviest); period++)
        {
            // No load is billed below the least rate, and past the offers that beat it, each period is worse than the last.
            var (full, paying) = (period * top, ranking.LoadOf(ranking.CountAbove(floor.LeastRate)));
            if (full >= paying && (floor.LeastRate * full) - PriceUpTo(full + offers.Length) >= best)
                break;

            for (var i = pieces.Length - 1; i >= 0; i--)
            {
                var piece = pieces[i];
                var charge = (period * pieces[^1].At(top)) + piece.Fixed - (piece.Rate * full);
                (part, nodesLeft) = (
                    new Part(
                        full + piece.Low - (floor.IsConcave ? 1 : 0),
                        full + piece.High,
                        charge,
                        piece.Rate,
                        ranking.LoadOf(ranking.CountAbove(piece.Rate))
                    ),
                    nodes
                );

                // Each mean was rounded up by at most a tick.
                if (part.Low <= heaviest + 1)
                    Extend(0, 0, -offers.Length, 0, 0);
            }
        }

        return (best, Math.Min(best, unexplored));
    }

    /// <summary>Writes the slots of the best selection that the last call found, and returns their number and load.</summary>
    public (int Count, long Load) CopyChosen(Span<int> slots)
    {
        for (var i = 0; i < bestCount; i++)
            slots[i] = ranking.Offers[bestTaken[i]].Slot;
        return (bestCount, (long)Math.Ceiling(bestLoad));
    }

    /// <summary>Ranks the offers by a mean that leans to the measure in most demand. Returns their billed load together.</summary>
    private double Rank(Span<Offer> offers, Floor floor)
    {
        var weight = weights.AsSpan(0, measures);
        var all = totals.AsSpan(measures, measures);
        weight.Fill(1);
        totals.AsSpan(0, measures).Clear();
        all.Clear();
        for (var i = 0; i < offers.Length; i++)
        {
            var (shipment, own, most) = (graph.Legs[offers[i].Source].Shipment, i * measures, 0.0);
            for (var m = 0; m < measures; m++)
            {
                var named = m == 0 ? 0 : floor.Room!.Named[m - 1];
                amounts[own + m] = m == 0 ? shipment.Load : shipment.Amounts[named] * floor.Room!.Factor(named);
                (all[m], most) = (all[m] + amounts[own + m], double.MaxNative(most, amounts[own + m]));
            }

            var likely = double.MinNative(1, offers[i].Price / ((floor.LeastRate * most) + double.Epsilon));
            for (var m = 0; m < measures; m++)
                weight[m] += amounts[own + m] * likely * likely;
            offers[i].Source = own;
        }

        var (heaviest, sum) = (0.0, 0.0);
        foreach (var total in all)
            heaviest = double.MaxNative(heaviest, total);
        foreach (ref var w in weight)
            sum += w *= w * w * w;
        foreach (ref var offer in offers)
        {
            var mean = 0.0;
            for (var m = 0; m < measures; m++)
                mean += weight[m] * amounts[offer.Source + m];
            offer.Load = (long)(mean / sum * (1 - 1e-12)) + 1;
        }

        ranking.Sort(offers);
        return heaviest;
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
            (best, bestCount, bestLoad) = (part.Fixed + (part.Rate * floor) - paid, depth, billed);
            taken.AsSpan(0, depth).CopyTo(bestTaken);
        }

        for (; next < ranking.Count; next++)
        {
            var passed = ranking.LoadOf(next);
            var load = Math.Min(part.High, Math.Max((long)floor, mean + part.Paying - passed));
            var bound =
                part.Fixed + (part.Rate * load) - paid - (PriceUpTo(passed + load - mean) - ranking.PriceOf(next));
            if (bound >= best)
                return;
            if (--nodesLeft < 0 || depth == Tuning.DeepestBranch)
            {
                unexplored = double.MinNative(unexplored, bound);
                return;
            }

            ref var offer = ref ranking.Offers[next];
            var more = 0.0;
            for (int m = 0, at = depth * measures; m < measures; m++, at++)
                more = double.MaxNative(more, totals[at + measures] = totals[at] + amounts[offer.Source + m]);
            taken[depth] = next;
            if (more * (1 - 1e-12) <= part.High)
                Extend(next + 1, depth + 1, mean + offer.Load, more * (1 - 1e-12), paid + offer.Price);
        }
    }

    /// <summary>The loads that one line bills, and the mean load of the offers that beat its rate.</summary>
    private readonly record struct Part(long Low, long High, double Fixed, double Rate, long Paying);
}
