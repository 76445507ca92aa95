namespace PlsNetDesign.Search;

/// <summary>
/// Chooses the offers that minimise a floor's charge less their prices. Each linear part of the floor is a knapsack
/// problem, which is searched outwards from its greedy solution, as in Pisinger's expanding core (1995).
/// </summary>
internal sealed class Knapsack(int mostOffers) : ICellSolver
{
    /// <summary>The most nodes for the knapsack of one cell.</summary>
    public const int OracleNodes = 5000;

    /// <summary>The most offers by which a selection may differ from the greedy one.</summary>
    public const int DeepestBranch = 200;

    private readonly Ranking ranking = new(mostOffers);

    /// <summary>The ranks at which the selection being tried differs from the greedy one.</summary>
    private readonly int[] flips = new int[DeepestBranch];
    private readonly int[] bestFlips = new int[DeepestBranch];
    private readonly bool[] isFlipped = new bool[mostOffers];
    private Floor floor = null!;
    private bool isHeavy;
    private Part part;
    private int nodesLeft;
    private double best;
    private int bestGreedy;
    private int bestDepth;

    /// <summary>The least bound of any branch that the effort did not reach.</summary>
    private double unexplored;

    public CellChoice Solve(in CellProblem cell, Span<int> chosen)
    {
        var offers = cell.IsHeavy ? cell.Offers : Worthwhile(cell.Offers, cell.Floor.LeastRate);
        if (offers.IsEmpty && !cell.IsHeavy)
            return new CellChoice(cell.Cutoff, 0, 0);
        var value = Minimum(offers, cell.Floor, cell.IsHeavy, cell.Cutoff, cell.Nodes);
        var (count, load) = CopyChosen(chosen);
        return new CellChoice(value, count, load);
    }

    /// <summary>
    /// Never more than the cutoff or the true minimum, and the lower of those if the nodes suffice.
    /// With <paramref name="heavy"/>, the selection pays a fixed charge whatever its load.
    /// </summary>
    public double Minimum(ReadOnlySpan<Offer> offers, Floor laneFloor, bool heavy, double cutoff, int nodes)
    {
        ranking.Sort(offers);
        floor = laneFloor;
        isHeavy = heavy;
        nodesLeft = nodes;
        bestGreedy = 0;
        bestDepth = 0;
        best = unexplored = cutoff;

        // The envelope is convex in the load, so periods only get worse away from the one that holds its minimum.
        var top = floor.Curve.Top;
        var ideal = Math.Min(floor.MostLoad, ranking.LoadOf(ranking.CountAbove(floor.LeastRate)));
        var middle = ideal <= top ? 0 : (ideal - 1) / top;
        var belowFirst = middle > 0 && Envelope(middle * top) < Envelope(Math.Min(floor.MostLoad, (middle + 1) * top));
        if (belowFirst)
            SearchBelow(middle);
        SearchPeriod(middle);
        for (var period = middle + 1; Promises(Envelope((period * top) + 1)); period++)
            SearchPeriod(period);
        if (!belowFirst)
            SearchBelow(middle);
        return Math.Min(best, unexplored);
    }

    /// <summary>Writes the slots of the best selection that the last call found, and returns their number and load.</summary>
    public (int Count, long Load) CopyChosen(Span<int> slots)
    {
        var count = 0;
        var load = 0L;
        isFlipped.AsSpan(0, ranking.Count).Clear();
        foreach (var rank in bestFlips.AsSpan(0, bestDepth))
            isFlipped[rank] = true;
        for (int rank = 0, end = bestGreedy + bestDepth == 0 ? 0 : ranking.Count; rank < end; rank++)
        {
            var taken = isFlipped[rank] != (rank < bestGreedy) ? 1 : 0;
            slots[count] = ranking.Offers[rank].Slot;
            count = count + taken;
            load = load + (taken * ranking.Offers[rank].Load);
        }

        return (count, load);
    }

    /// <summary>
    /// No load is billed below the least rate, so a cell gains at most what its offers pay above that rate. An offer that
    /// falls short of the rate by more than this gain is dropped.
    /// </summary>
    private static Span<Offer> Worthwhile(Span<Offer> offers, double rate)
    {
        var gain = 0.0;
        var kept = 0;
        foreach (ref readonly var offer in offers)
            gain += double.MaxNative(0, offer.Price - (rate * offer.Load));
        foreach (var offer in offers)
        {
            offers[kept] = offer;
            kept += (rate * offer.Load) - offer.Price < gain ? 1 : 0;
        }
        return gain > 0 ? offers[..kept] : [];
    }

    /// <summary>No selection of this load is worth less: the least rate, less the most that parts of offers can pay.</summary>
    private double Envelope(long load)
    {
        if (load > ranking.LoadOf(ranking.Count) || load > floor.MostLoad)
            return double.PositiveInfinity;
        var whole = ranking.CountWithin(load - 1);
        var split = ranking.Offers[whole].Ratio * (load - ranking.LoadOf(whole));
        return (floor.LeastRate * load) - ranking.PriceOf(whole) - split;
    }

    /// <summary>Whether to go into a branch with this bound. That takes a node.</summary>
    private bool Promises(double bound, int depth = 0)
    {
        if (bound >= best)
            return false;
        if (--nodesLeft >= 0 && depth < DeepestBranch)
            return true;
        unexplored = double.MinNative(unexplored, bound);
        return false;
    }

    private void SearchBelow(long period)
    {
        for (; period > 0 && Promises(Envelope(period * floor.Curve.Top)); period--)
            SearchPeriod(period - 1);
    }

    private void SearchPeriod(long period)
    {
        var pieces = floor.Curve.Pieces;
        var top = floor.Curve.Top;
        var fullLoad = period * top;
        var fullCharge = period * pieces[^1].At(top);
        var first = isHeavy && period == 0 ? pieces.Length - floor.HeavyLines.Length : 0;
        var last = floor.IsConcave ? pieces.Length - 1 : floor.Curve.Find(ranking.LoadOf(ranking.Count) - fullLoad);
        for (var i = last; i >= first; i--)
        {
            // A concave floor is the lowest of its lines, so each of them may be used over the whole period.
            ref var piece = ref pieces[i];
            var (low, high) = floor.IsConcave ? (Math.Min(1, period), top) : (piece.Low, piece.High);
            low = fullLoad + low;
            high = Math.Min(floor.MostLoad, fullLoad + high);
            if (low > high)
                continue;
            var paying = ranking.CountAbove(piece.Rate);
            var wantsMore = ranking.LoadOf(paying) >= low;
            var greedy = wantsMore ? Math.Min(paying, ranking.CountWithin(high)) : ranking.CountWithin(low - 1);
            var load = ranking.LoadOf(greedy);
            part = new Part(low, high, piece.Rate, greedy, wantsMore);
            Expand(greedy - 1, greedy, 0, load, fullCharge + piece.At(load - fullLoad) - ranking.PriceOf(greedy));
        }
    }

    /// <summary>Tries dropping the offers up to rank <paramref name="last"/>, and adding those from <paramref name="next"/> on.</summary>
    private void Expand(int last, int next, int depth, long load, double value)
    {
        var fits = load >= part.Low && load <= part.High;
        if (fits && value < best)
        {
            best = value;
            bestGreedy = part.Greedy;
            bestDepth = depth;
            flips.AsSpan(0, depth).CopyTo(bestFlips);
        }

        // In each bound, the offer at hand has the best ratio that is left for moving the load that way.
        var offers = ranking.Offers;
        var rate = part.Rate;
        if (fits ? part.WantsMore : load < part.Low)
        {
            var least = (double)Math.Max(0, part.Low - load);
            var most = (double)(part.High - load);
            for (; next < ranking.Count; next++)
            {
                ref var offer = ref offers[next];
                var gain = offer.Ratio - rate;
                if (!Promises(value - (gain * (gain > 0 ? most : least)), depth))
                    return;
                flips[depth] = next;
                Expand(last, next + 1, depth + 1, load + offer.Load, value - (gain * offer.Load));
            }
        }
        else
        {
            var least = (double)Math.Max(0, load - part.High);
            var most = (double)(load - part.Low);
            for (; last >= 0; last--)
            {
                ref var offer = ref offers[last];
                var loss = offer.Ratio - rate;
                if (!Promises(value + (loss * (loss > 0 ? least : most)), depth))
                    return;
                flips[depth] = last;
                Expand(last - 1, next, depth + 1, load - offer.Load, value + (loss * offer.Load));
            }
        }
    }

    /// <summary>
    /// The loads that one line bills. Its search starts from the first <paramref name="Greedy"/> offers.
    /// If <paramref name="WantsMore"/>, all of those beat the rate; if not, none of the others does.
    /// </summary>
    private readonly record struct Part(long Low, long High, double Rate, int Greedy, bool WantsMore);
}
