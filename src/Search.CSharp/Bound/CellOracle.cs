using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>Finds the consolidation of a cell that minimises its charge less its members' prices.</summary>
internal sealed class CellOracle(int mostMembers)
{
    private readonly Item[] items = new Item[mostMembers];
    private readonly int[] chosen = new int[mostMembers];
    private readonly int[] trail = new int[mostMembers];
    private Floor floor = null!;
    private int count;
    private int chosenCount;
    private int nodesLeft;
    private double best;

    /// <summary>The least bound of any branch that the effort did not reach.</summary>
    private double unexplored;

    /// <summary>The slots of the best consolidation that the last call found.</summary>
    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, chosenCount);

    /// <summary>Whether that consolidation pays a fixed charge.</summary>
    public bool IsHeavy { get; private set; }

    /// <summary>Returns at most 0, and never more than the true minimum. It is the minimum if the nodes suffice.</summary>
    public double Solve(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor, int nodes)
    {
        // A cheap test that most cells fail: the members together must cover the least fixed charge.
        if (Gather(members, prices, laneFloor) <= floor.Lines[0].Fixed)
            return 0;
        var value = OnBestLine(floor.Lines, out var line);
        if (value >= 0)
            return 0;
        IsHeavy = line.Fixed > 0;
        if (floor.IsConcave && TakeAbove(line.Rate) <= floor.Curve.Top)
            return value;

        SortByRatio();
        (best, unexplored, chosenCount, nodesLeft) = (0, 0, 0, nodes);
        Branch(0, 0, default);
        IsHeavy &= chosenCount > 0;
        return Math.Max(value, Math.Min(best, unexplored));
    }

    /// <summary>A lower bound on the value of any consolidation that pays a fixed charge. It may be above 0.</summary>
    public double SolveHeavy(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor)
    {
        Gather(members, prices, laneFloor);
        var value = OnBestLine(floor.HeavyLines, out var line);
        TakeAbove(line.Rate);
        return value;
    }

    /// <summary>
    /// Keeps the members that could help, and returns what they pay above the flattest rate. The floor never falls,
    /// so one without a price never helps; on a concave floor, nor does one whose price is below that rate.
    /// </summary>
    private double Gather(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor)
    {
        (floor, chosenCount, IsHeavy) = (laneFloor, 0, false);
        var flattest = floor.IsConcave ? floor.Lines[^1].Rate : 0;
        var (kept, surplus) = (0, 0.0);
        var all = items;
        foreach (ref readonly var member in members)
        {
            ref var item = ref all[kept];
            (item.Slot, item.Load, item.Price) = (member.Slot, member.Load, prices[member.Slot]);
            var above = item.Price - (flattest * member.Load);
            surplus += double.MaxNative(0, above);
            kept += above > 0 ? 1 : 0;
        }

        count = kept;
        return surplus;
    }

    /// <summary>Along one line, it is best to take each member whose price beats the line's rate.</summary>
    private double OnBestLine(Piece[] lines, out Piece bestLine)
    {
        var (least, at) = (double.PositiveInfinity, 0);
        for (var l = 0; l < lines.Length; l++)
        {
            var (value, rate) = (lines[l].Fixed, lines[l].Rate);
            foreach (ref readonly var item in items.AsSpan(0, count))
                value += double.MinNative(0, (rate * item.Load) - item.Price);
            if (value < least)
                (least, at) = (value, l);
        }

        bestLine = lines[at];
        return least;
    }

    private long TakeAbove(double rate)
    {
        var load = 0L;
        foreach (ref readonly var item in items.AsSpan(0, count))
        {
            if (item.Price > rate * item.Load)
            {
                chosen[chosenCount++] = item.Slot;
                load += item.Load;
            }
        }

        return load;
    }

    /// <summary>Shell's method, which for these few items beats the library's sort through a comparer.</summary>
    private void SortByRatio()
    {
        var sorted = items.AsSpan(0, count);
        foreach (ref var item in sorted)
            item.Ratio = item.Price / item.Load;
        for (var gap = count < 24 ? 1 : count / 4; gap > 0; gap = gap == 2 ? 1 : gap / 3)
        {
            for (var i = gap; i < sorted.Length; i++)
            {
                var item = sorted[i];
                var j = i;
                for (; j >= gap && sorted[j - gap].Ratio < item.Ratio; j -= gap)
                    sorted[j] = sorted[j - gap];
                sorted[j] = item;
            }
        }
    }

    /// <summary>Tries each item from <paramref name="next"/> on as the next member, after <paramref name="depth"/> others.</summary>
    private void Branch(int next, int depth, Fill fill)
    {
        for (var i = next; i < count; i++)
        {
            var bound = Fractional(i, depth, fill);
            if (bound >= best)
                return;
            if (--nodesLeft < 0 || depth >= Tuning.DeepestBranch)
            {
                unexplored = Math.Min(unexplored, bound);
                return;
            }

            trail[depth] = i;
            var (fuller, ignored) = (fill, 0.0);
            Pour(ref fuller, items[i], ref ignored);
            Branch(i + 1, depth + 1, fuller);
        }
    }

    /// <summary>
    /// Adds the items from <paramref name="next"/> on in order, and keeps the best run of whole ones. Returns the
    /// least value met at a kink of the floor inside an item: only that could beat the run.
    /// </summary>
    private double Fractional(int next, int depth, Fill fill)
    {
        var (split, whole, end) = (double.PositiveInfinity, best, 0);
        var leastRate = floor.LeastRate;
        for (var i = next; i < count; i++)
        {
            // From here on the prices trail the floor's least rate, so this lower bound can only rise.
            if (items[i].Ratio <= leastRate && fill.Balance + (leastRate * fill.Load) >= double.MinNative(split, whole))
                break;
            var value = Pour(ref fill, items[i], ref split);
            if (value < whole)
                (whole, end) = (value, i + 1);
        }

        if (end > 0)
            Keep(whole, depth, next, end);
        return split;
    }

    /// <summary>Adds an item and returns the value after it. <paramref name="split"/> falls to any lower one at a kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pour(ref Fill fill, in Item item, ref double split)
    {
        var pieces = floor.Curve.Pieces;
        for (fill.Load += item.Load; fill.Load > pieces[fill.Piece].High; )
        {
            ref var piece = ref pieces[fill.Piece++];
            var (endsPeriod, charge) = (fill.Piece == pieces.Length, piece.At(piece.High));

            // On a floor that is not concave, the extra tick covers the first load of the next piece.
            if (endsPeriod || !floor.IsConcave)
                split = double.MinNative(
                    split,
                    fill.Balance
                        + charge
                        - (item.Ratio * (piece.High - fill.Load + item.Load + (floor.IsConcave ? 0 : 1)))
                );
            if (!endsPeriod)
                continue;

            // Within one item the value is linear from truck to truck, so only the first and last trucks count.
            var trucks = floor.IsConcave && fill.Load > 3 * piece.High ? (fill.Load / piece.High) - 2 : 1;
            (fill.Piece, fill.Load, fill.Balance) = (
                0,
                fill.Load - (trucks * piece.High),
                fill.Balance + (trucks * charge)
            );
        }

        fill.Balance -= item.Price;
        return fill.Balance + pieces[fill.Piece].At(fill.Load);
    }

    private void Keep(double value, int depth, int first, int end)
    {
        best = value;
        chosenCount = 0;
        for (var i = 0; i < depth; i++)
            chosen[chosenCount++] = items[trail[i]].Slot;
        for (var i = first; i < end; i++)
            chosen[chosenCount++] = items[i].Slot;
    }

    /// <summary>A consolidation so far: the load past its full periods, and their charge less all its prices.</summary>
    private struct Fill
    {
        public long Load;
        public double Balance;
        public int Piece;
    }

    private struct Item
    {
        public long Load;
        public double Price;
        public double Ratio;
        public int Slot;
    }
}
