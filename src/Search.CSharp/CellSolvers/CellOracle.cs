using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Finds the consolidation of a cell that minimises its charge less its members' prices. It asks the quick solver first,
/// and the others only where that is not exact. It holds each by its own type, so that no call is virtual.
/// </summary>
internal sealed class CellOracle(int mostMembers, PathGraph? graph = null)
{
    /// <summary>The most nodes for a cell with several measures, when only a subgradient is wanted.</summary>
    private const int RoomNodes = 200;

    /// <summary>The most nodes for such a cell when a bound is wanted.</summary>
    private const int BoundRoomNodes = 2000;

    private readonly Offer[] offers = new Offer[mostMembers];
    private readonly LineSolver byLines = new();
    private readonly Knapsack bySize = new(mostMembers);
    private readonly RoomSolver? byRoom = graph?.Network.Graph.Measures is [_, ..] ? new(mostMembers, graph) : null;
    private readonly ClassSolver? byClass = graph is null ? null : ClassSolver.For(graph);
    private int[] chosen = new int[mostMembers];
    private int[] spare = new int[mostMembers];
    private CellChoice choice;

    /// <summary>The slots of the best consolidation that the last call found.</summary>
    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, choice.Count);

    /// <summary>The load of that consolidation.</summary>
    public long Load => choice.Load;

    /// <summary>The effort for one cell. It is rare to need a tenth of this.</summary>
    public int Nodes { get; init; } = Knapsack.OracleNodes;

    /// <summary>Whether only a subgradient is wanted, for which less effort will do.</summary>
    public bool IsRough { get; set; }

    /// <summary>Returns at most 0, and never more than the true minimum. It is the minimum if the nodes suffice.</summary>
    public double Solve(ReadOnlySpan<Member> members, float[] prices, Floor floor)
    {
        choice = Choose(members, prices, floor, isHeavy: false, cutoff: 0);
        Debug.Assert(choice.Value <= 0, "A cell may always stay empty.");
        if (choice.Value >= 0 || byClass?.Applies(floor) != true)
            return choice.Value;

        // Both are lower bounds, so the higher counts.
        var cell = new CellProblem { Offers = Gather(members, prices, floor, out _), Floor = floor };
        var apart = byClass.Solve(cell, spare);
        if (apart.Value > choice.Value)
        {
            choice = apart;
            (chosen, spare) = (spare, chosen);
        }
        return choice.Value;
    }

    /// <summary>The minimum over the consolidations that pay a fixed charge. It may be above 0, and is cut off at some value.</summary>
    public double SolveHeavy(ReadOnlySpan<Member> members, float[] prices, Floor floor, double cutoff)
    {
        choice = Choose(members, prices, floor, isHeavy: true, cutoff);
        return choice.Value;
    }

    private CellChoice Choose(ReadOnlySpan<Member> members, float[] prices, Floor floor, bool isHeavy, double cutoff)
    {
        // Two cheap tests that most cells fail: the members must cover the least fixed charge, and beat some line.
        var useful = Gather(members, prices, floor, out var surplus);
        if ((isHeavy ? floor.HeavyLines : floor.Lines)[0].Fixed - surplus >= cutoff)
            return new CellChoice(cutoff, 0, 0);
        var cell = new CellProblem
        {
            Offers = useful,
            Floor = floor,
            IsHeavy = isHeavy,
            Cutoff = cutoff,
            Nodes =
                floor.Room is null ? Nodes
                : IsRough ? RoomNodes
                : BoundRoomNodes,
        };
        var quick = byLines.Solve(cell, chosen);
        if (quick.Value >= cutoff || (floor is { Room: null, IsConcave: true } && quick.Load <= floor.Curve.Top))
            return quick;

        var exact = floor.Room is null ? bySize.Solve(cell, chosen) : byRoom!.Solve(cell, chosen);
        return exact with { Value = Math.Max(quick.Value, exact.Value) };
    }

    /// <summary>
    /// The members that could help, and what they pay above the flattest rate. The floor never falls, so one without a
    /// price never helps. On a concave floor, nor does one whose price is below that rate.
    /// </summary>
    private Span<Offer> Gather(ReadOnlySpan<Member> members, float[] prices, Floor floor, out double surplus)
    {
        var flattest = floor.IsConcave ? floor.Lines[^1].Rate : 0;
        var kept = 0;
        var total = 0.0;
        var all = offers;
        foreach (ref readonly var member in members)
        {
            ref var offer = ref all[kept];
            offer.Slot = member.Slot;
            offer.Leg = member.Leg;
            offer.Load = member.Load;
            offer.Price = prices[member.Slot];
            var above = offer.Price - (flattest * member.Load);
            total += double.MaxNative(0, above);
            kept += above > 0 ? 1 : 0;
        }

        surplus = total;
        return all.AsSpan(0, kept);
    }
}
