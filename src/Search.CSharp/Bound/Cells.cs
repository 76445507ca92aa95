using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Each lane's time cut into intervals, and a slot for each leg in each cell that its window meets.
/// A leg's slots are consecutive, in order of time.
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
            var first = Holding(cuts[lane], leg.Opens);
            var last = Holding(cuts[lane], leg.Closes);
            Debug.Assert(0 <= first && first <= last, "A lane's cells cover the window of each of its legs.");
            FirstCell[leg.Index] = firstOfLane[lane] + first;
            FirstSlot[leg.Index + 1] = FirstSlot[leg.Index] + last - first + 1;
            for (var cell = first; cell <= last; cell++)
                FirstMember[firstOfLane[lane] + cell + 1]++;
        }

        for (var cell = 0; cell < Count; cell++)
            FirstMember[cell + 1] += FirstMember[cell];
        Members = new Member[Slots];
        var next = (int[])FirstMember.Clone();
        foreach (var leg in graph.Legs)
        {
            var load = leg.Shipment.LeastLoadOn(leg.Lane);
            for (var slot = FirstSlot[leg.Index]; slot < FirstSlot[leg.Index + 1]; slot++)
                Members[next[CellOf(leg.Index, slot)]++] = new Member(slot, leg.Index, load);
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
            var legs = graph.Network.LegsOn(lane).ToArray();
            Array.Sort(legs, static (a, b) => a.Opens.CompareTo(b.Opens));
            starts.Clear();
            var firstClosing = -1L;
            foreach (var leg in legs)
            {
                if (leg.Opens > firstClosing)
                {
                    starts.Add(leg.Opens);
                    firstClosing = long.MaxValue;
                }

                firstClosing = Math.Min(firstClosing, leg.Closes);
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

    private static int Holding(long[] starts, long time)
    {
        var found = Array.BinarySearch(starts, time);
        return found >= 0 ? found : ~found - 1;
    }
}

/// <summary>A leg in a cell, with the least that it adds to the billed load.</summary>
internal readonly record struct Member(int Slot, int Leg, long Load);

/// <summary>A time at which a new cell starts on a lane.</summary>
internal readonly record struct Cut(int Lane, long Time);

/// <summary>The departures on a lane from one time until just before another.</summary>
internal readonly record struct Stretch(int Lane, long From, long Until)
{
    public bool Overlaps(Stretch other) => Lane == other.Lane && From < other.Until && other.From < Until;
}
