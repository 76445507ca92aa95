using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Each lane's time cut into intervals, and a slot for each leg in each cell that its window meets.
/// A leg's slots are consecutive, in order of time. In a repeating plan the cells cover one period. A leg whose window
/// runs into the next lap has a slot in every cell, but is only a member of those that its window meets.
/// </summary>
internal sealed class Cells
{
    private readonly PathGraph graph;

    public Cells(PathGraph graph, long[][] cuts)
    {
        this.graph = graph;
        Cuts = cuts;
        var firstOfLane = FirstOfLane = new int[cuts.Length + 1];
        for (var lane = 0; lane < cuts.Length; lane++)
            firstOfLane[lane + 1] = firstOfLane[lane] + cuts[lane].Length;
        Count = firstOfLane[^1];
        Start = new long[Count];
        Lane = new int[Count];
        for (var lane = 0; lane < cuts.Length; lane++)
        {
            cuts[lane].CopyTo(Start, firstOfLane[lane]);
            for (var cell = firstOfLane[lane]; cell < firstOfLane[lane + 1]; cell++)
                Lane[cell] = lane;
        }

        FirstCell = new int[graph.Legs.Length];
        FirstSlot = new int[graph.Legs.Length + 1];
        FirstMember = new int[Count + 1];
        foreach (var leg in graph.Legs)
        {
            var lane = leg.Lane.Index;
            var first = Wraps(graph.Period, leg) ? 0 : Holding(cuts[lane], graph.Period.PhaseOf(leg.Opens));
            var last = Wraps(graph.Period, leg)
                ? cuts[lane].Length - 1
                : Holding(cuts[lane], graph.Period.PhaseOf(leg.Closes));
            Debug.Assert(0 <= first && first <= last, "A lane's cells cover the window of each of its legs.");
            FirstCell[leg.Index] = firstOfLane[lane] + first;
            FirstSlot[leg.Index + 1] = FirstSlot[leg.Index] + last - first + 1;
            for (var cell = first; cell <= last; cell++)
                FirstMember[firstOfLane[lane] + cell + 1] += Meets(leg, firstOfLane[lane] + cell) ? 1 : 0;
        }

        for (var cell = 0; cell < Count; cell++)
            FirstMember[cell + 1] += FirstMember[cell];
        Members = new Member[FirstMember[^1]];
        var next = (int[])FirstMember.Clone();
        foreach (var leg in graph.Legs)
        {
            var load = leg.Shipment.LeastLoadOn(leg.Lane);
            for (var slot = FirstSlot[leg.Index]; slot < FirstSlot[leg.Index + 1]; slot++)
            {
                var cell = CellOf(leg.Index, slot);
                if (Meets(leg, cell))
                    Members[next[cell]++] = new Member(slot, leg.Index, load);
            }
        }
    }

    /// <summary>By lane: when each of its cells starts. Refinements share the lanes that they leave alone.</summary>
    public long[][] Cuts { get; }

    /// <summary>By lane, and one more: its first cell.</summary>
    public int[] FirstOfLane { get; }

    public int Count { get; }

    public int Slots => FirstSlot[^1];

    /// <summary>By cell. A cell lasts until the next one of its lane starts.</summary>
    public long[] Start { get; }

    /// <summary>By cell.</summary>
    public int[] Lane { get; }

    /// <summary>By leg.</summary>
    public int[] FirstCell { get; }

    /// <summary>By leg, and one more.</summary>
    public int[] FirstSlot { get; }

    /// <summary>By cell, and one more: where its members start.</summary>
    public int[] FirstMember { get; }

    public Member[] Members { get; }

    /// <summary>One cut at each window opening that follows a closing: the fewest that part all disjoint windows.</summary>
    public static Cells Coarsest(PathGraph graph)
    {
        var cuts = new long[graph.Curves.Length][];
        var starts = new List<long>();
        foreach (var lane in graph.Network.Lanes)
        {
            var windows = Phases(graph.Period, graph.Network.LegsOn(lane));
            windows.Sort(static (a, b) => a.Opens.CompareTo(b.Opens));
            starts.Clear();
            var firstClosing = -1L;
            foreach (var (opens, closes) in windows)
            {
                if (opens > firstClosing)
                {
                    starts.Add(starts is [] && graph.Period.Repeats ? 0 : opens);
                    firstClosing = long.MaxValue;
                }
                firstClosing = Math.Min(firstClosing, closes);
            }

            // No cell may reach over the end of a rule's window.
            if (starts is [var first, ..] && graph.Rules?.Boundaries[lane.Index] is [_, ..] boundaries)
                cuts[lane.Index] = [.. starts.Union(boundaries.Where(time => time > first)).Order()];
            else
                cuts[lane.Index] = [.. starts];
        }

        return new Cells(graph, cuts);
    }

    public int CellOf(int leg, int slot) => FirstCell[leg] + slot - FirstSlot[leg];

    /// <summary>The slot in which a leg leaves at a time or at its first chance after, and when that slot starts and ends.</summary>
    public (int Slot, long From, long Until) SlotAt(int leg, long time)
    {
        time = Math.Max(time, graph.Legs[leg].Opens);
        var lap = graph.Period.StartOf(time);
        var starts = Start.AsSpan(FirstCell[leg], FirstSlot[leg + 1] - FirstSlot[leg]);
        var i = Holding(starts, time - lap);
        return (
            FirstSlot[leg] + i,
            lap + starts[i],
            lap + (i + 1 < starts.Length ? starts[i + 1] : graph.Period.Length)
        );
    }

    public int LegOf(int slot) =>
        Array.BinarySearch(FirstSlot, slot) switch
        {
            < 0 and var after => ~after - 1,
            var found => found,
        };

    public ReadOnlySpan<Member> MembersOf(int cell) => Members.AsSpan(FirstMember[cell]..FirstMember[cell + 1]);

    /// <summary>The cells that make up a stretch, whose ends are cuts.</summary>
    public (int First, int End) Within(Stretch stretch) =>
        (
            FirstOfLane[stretch.Lane] + Holding(Cuts[stretch.Lane], stretch.From),
            FirstOfLane[stretch.Lane] + Holding(Cuts[stretch.Lane], stretch.Until - 1) + 1
        );

    public Cells Refined(List<Cut> more)
    {
        var finer = (long[][])Cuts.Clone();
        foreach (var (lane, time) in more)
        {
            var at = Holding(finer[lane], time);
            if (finer[lane][at] != time)
                finer[lane] = [.. finer[lane].AsSpan(0, at + 1), time, .. finer[lane].AsSpan(at + 1)];
        }

        return new Cells(graph, finer);
    }

    /// <summary>Values by slot of coarser cells, copied to each part of a cell that was cut.</summary>
    public float[] Inherit(Cells coarser, float[] values)
    {
        var inherited = new float[Slots];
        for (var leg = 0; leg < FirstCell.Length; leg++)
        {
            var old = coarser.FirstSlot[leg];
            for (var slot = FirstSlot[leg]; slot < FirstSlot[leg + 1]; slot++)
            {
                if (
                    old + 1 < coarser.FirstSlot[leg + 1]
                    && coarser.Start[coarser.CellOf(leg, old + 1)] <= Start[CellOf(leg, slot)]
                )
                    old++;
                inherited[slot] = values[old];
            }
        }

        return inherited;
    }

    private static int Holding(ReadOnlySpan<long> starts, long time)
    {
        var found = starts.BinarySearch(time);
        return found >= 0 ? found : ~found - 1;
    }

    private static bool Wraps(Period period, Leg leg) => period.LapOf(leg.Opens) != period.LapOf(leg.Closes);

    /// <summary>The phases in which some legs can leave. A window that runs into the next lap has two parts.</summary>
    private static List<(long Opens, long Closes)> Phases(Period period, IReadOnlyList<Leg> legs)
    {
        var windows = new List<(long, long)>(legs.Count);
        foreach (var leg in legs)
        {
            if (leg.Closes - leg.Opens >= period.Length)
                windows.Add((0, period.Length - 1));
            else if (Wraps(period, leg))
                windows.AddRange((0, period.PhaseOf(leg.Closes)), (period.PhaseOf(leg.Opens), period.Length - 1));
            else
                windows.Add((period.PhaseOf(leg.Opens), period.PhaseOf(leg.Closes)));
        }
        return windows;
    }

    private bool Meets(Leg leg, int cell)
    {
        var until = cell + 1 < FirstOfLane[Lane[cell] + 1] ? Start[cell + 1] : graph.Period.Length;
        return graph.Period.Meet(Start[cell], until - 1, leg.Opens, leg.Closes);
    }
}

/// <summary>A leg in a cell, with the least that it adds to the billed load.</summary>
internal readonly record struct Member(int Slot, int Leg, long Load);

/// <summary>A phase at which a new cell starts on a lane.</summary>
internal readonly record struct Cut(int Lane, long Time);

/// <summary>The departures on a lane from one time until just before another.</summary>
internal readonly record struct Stretch(int Lane, long From, long Until)
{
    public bool Overlaps(Stretch other) => Lane == other.Lane && From < other.Until && other.From < Until;
}
