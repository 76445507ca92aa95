namespace PlsNetDesign.Search;

/// <summary>Finds the consolidation of a cell that minimises its charge less its members' prices.</summary>
internal sealed class CellOracle(int mostMembers, PathGraph? graph = null)
{
    private readonly Offer[] offers = new Offer[mostMembers];
    private readonly int[] chosen = new int[mostMembers];
    private readonly Knapsack knapsack = new(mostMembers);
    private readonly RoomOracle? byRoom = graph?.Network.Graph.Measures is [_, ..] ? new(mostMembers, graph) : null;
    private Floor floor = null!;
    private int count;
    private int chosenCount;

    /// <summary>The slots of the best consolidation that the last call found.</summary>
    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, chosenCount);

    /// <summary>Its load.</summary>
    public long Load { get; private set; }

    /// <summary>The effort for one cell. It is rare to need a tenth of this.</summary>
    public int Nodes { get; init; } = Tuning.OracleNodes;

    /// <summary>Whether only a subgradient is wanted, for which less effort will do.</summary>
    public bool IsRough { get; set; }

    /// <summary>Returns at most 0, and never more than the true minimum. It is the minimum if the nodes suffice.</summary>
    public double Solve(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor) =>
        Solve(members, prices, laneFloor, heavy: false, cutoff: 0);

    /// <summary>Likewise for the consolidations that pay a fixed charge, which may be worth more than 0, up to a cutoff.</summary>
    public double SolveHeavy(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor, double cutoff) =>
        Solve(members, prices, laneFloor, heavy: true, cutoff);

    private double Solve(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor, bool heavy, double cutoff)
    {
        // Two cheap tests that most cells fail: the members must cover the least fixed charge, and beat some line.
        var lines = heavy ? laneFloor.HeavyLines : laneFloor.Lines;
        if (lines[0].Fixed - Gather(members, prices, laneFloor) >= cutoff)
            return cutoff;
        var value = OnBestLine(lines, out var rate);
        if (value >= cutoff)
            return cutoff;
        if (floor.Room is not null)
        {
            (var bound, chosenCount, Load) = byRoom!.Solve(
                offers.AsSpan(0, count),
                floor,
                heavy,
                cutoff,
                IsRough ? Tuning.RoomNodes : Tuning.BoundRoomNodes,
                chosen
            );
            return Math.Max(value, bound);
        }

        if (floor.IsConcave && TakeAbove(rate) <= floor.Curve.Top)
            return value;

        if (!heavy && !KeepWorthwhile())
            return cutoff;
        var packed = knapsack.Solve(offers.AsSpan(0, count), floor, heavy, cutoff, Nodes);
        (chosenCount, Load) = knapsack.CopyChosen(chosen);
        return Math.Max(value, packed);
    }

    /// <summary>
    /// Keeps the members that could help, and returns what they pay above the flattest rate. The floor never falls,
    /// so one without a price never helps; on a concave floor, nor does one whose price is below that rate.
    /// </summary>
    private double Gather(ReadOnlySpan<Member> members, float[] prices, Floor laneFloor)
    {
        (floor, chosenCount, Load) = (laneFloor, 0, 0);
        var flattest = floor.IsConcave ? floor.Lines[^1].Rate : 0;
        var (kept, surplus) = (0, 0.0);
        var all = offers;
        foreach (ref readonly var member in members)
        {
            ref var offer = ref all[kept];
            (offer.Slot, offer.Leg, offer.Load, offer.Price) = (
                member.Slot,
                member.Leg,
                member.Load,
                prices[member.Slot]
            );
            var above = offer.Price - (flattest * member.Load);
            surplus += double.MaxNative(0, above);
            kept += above > 0 ? 1 : 0;
        }

        count = kept;
        return surplus;
    }

    /// <summary>
    /// No load is billed below the least rate, so a cell gains at most what its members pay above that. Drops those who
    /// fall short of the rate by more, and tells whether any are left.
    /// </summary>
    private bool KeepWorthwhile()
    {
        var (gain, kept, rate) = (0.0, 0, floor.LeastRate);
        var all = offers.AsSpan(0, count);
        foreach (ref readonly var offer in all)
            gain += double.MaxNative(0, offer.Price - (rate * offer.Load));
        foreach (var offer in all)
        {
            all[kept] = offer;
            kept += (rate * offer.Load) - offer.Price < gain ? 1 : 0;
        }
        (count, chosenCount, Load) = (kept, 0, 0);
        return gain > 0;
    }

    /// <summary>Along one line, it is best to take each member whose price beats the line's rate.</summary>
    private double OnBestLine(Piece[] lines, out double bestRate)
    {
        var (least, at) = (double.PositiveInfinity, 0);
        for (var l = 0; l < lines.Length; l++)
        {
            var (value, rate) = (lines[l].Fixed, lines[l].Rate);
            foreach (ref readonly var offer in offers.AsSpan(0, count))
                value += double.MinNative(0, (rate * offer.Load) - offer.Price);
            if (value < least)
                (least, at) = (value, l);
        }

        bestRate = lines[at].Rate;
        return least;
    }

    private long TakeAbove(double rate)
    {
        var load = 0L;
        foreach (ref readonly var offer in offers.AsSpan(0, count))
        {
            if (offer.Price > rate * offer.Load)
            {
                chosen[chosenCount++] = offer.Slot;
                load += offer.Load;
            }
        }

        return Load = load;
    }
}
