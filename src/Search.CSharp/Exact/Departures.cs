using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A time at which a shipment could leave on a step, with the cost of its cheapest timed path through it.</summary>
internal struct Departure
{
    public int Step;
    public int Slot;
    public long Time;

    /// <summary>The least cost from the origin up to and including this departure.</summary>
    public double Before;

    /// <summary>The least cost from its arrival to the destination.</summary>
    public double After;
}

/// <summary>
/// Lists a shipment's departures that lie on a timed path within some cost. As in the relaxation,
/// a shipment leaves when it arrives or when a cell starts.
/// </summary>
internal sealed class Departures(PathTree tree, Cells cells)
{
    private readonly List<Departure> found = [];

    /// <summary>By step: where its departures start and end in the list.</summary>
    private readonly (int Start, int End)[] ranges = new (int, int)[tree.Steps.Length];

    /// <summary>In order of step, then time. The next call overwrites them.</summary>
    public ReadOnlySpan<Departure> Within(int shipment, double[] slotCosts, double limit)
    {
        found.Clear();
        Span<Departure> origin = [new Departure { Time = tree.Shipments[shipment].Start }];
        for (var s = tree.First[shipment]; s < tree.First[shipment + 1]; s++)
        {
            var (start, parent) = (found.Count, tree.Steps[s].Parent);
            Forward(s, parent < 0 ? origin : Of(parent), parent < 0 ? 0 : tree.Steps[parent].Travel, slotCosts, limit);
            ranges[s] = (start, found.Count);
        }

        for (var s = tree.First[shipment + 1] - 1; s >= tree.First[shipment]; s--)
        {
            if (tree.Steps[s].Parent >= 0)
                Backward(s, slotCosts);
        }

        found.RemoveAll(departure => departure.Before + departure.After > limit);
        return CollectionsMarshal.AsSpan(found);
    }

    private Span<Departure> Of(int step) => CollectionsMarshal.AsSpan(found)[ranges[step].Start..ranges[step].End];

    private void Forward(int s, ReadOnlySpan<Departure> parents, long travel, double[] slotCosts, double limit)
    {
        ref var step = ref tree.Steps[s];
        int slot = cells.FirstSlot[step.Leg],
            lastSlot = cells.FirstSlot[step.Leg + 1] - 1,
            next = 0;
        var least = double.PositiveInfinity;
        for (var time = parents.IsEmpty ? long.MaxValue : parents[0].Time + travel; time <= step.Closes; )
        {
            for (; next < parents.Length && parents[next].Time + travel <= time; next++)
                least = Math.Min(least, parents[next].Before);
            while (slot < lastSlot && cells.Start[cells.CellOf(step.Leg, slot + 1)] <= time)
                slot++;
            var cost = least + step.Handling + slotCosts[slot];
            if (cost + step.HandlingToGo <= limit)
                found.Add(
                    new Departure
                    {
                        Step = s,
                        Slot = slot,
                        Time = time,
                        Before = cost,
                        After = step.IsLast ? 0 : double.PositiveInfinity,
                    }
                );
            time = Math.Min(
                next < parents.Length ? parents[next].Time + travel : long.MaxValue,
                slot < lastSlot ? cells.Start[cells.CellOf(step.Leg, slot + 1)] : long.MaxValue
            );
        }
    }

    private void Backward(int s, double[] slotCosts)
    {
        ref var step = ref tree.Steps[s];
        var own = Of(s);
        var parents = Of(step.Parent);
        var (next, least) = (own.Length - 1, double.PositiveInfinity);
        for (var p = parents.Length - 1; p >= 0; p--)
        {
            for (; next >= 0 && own[next].Time >= parents[p].Time + tree.Steps[step.Parent].Travel; next--)
                least = Math.Min(least, step.Handling + slotCosts[own[next].Slot] + own[next].After);
            parents[p].After = Math.Min(parents[p].After, least);
        }
    }
}
