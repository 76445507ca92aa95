using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Ruin and recreate: takes a few related shipments out of a draft and puts them back.</summary>
internal sealed class Moves(PathGraph graph, Draft draft, Inserter inserter, RelaxedPaths relaxed, SeededRandom random)
{
    private readonly List<int> removed = [];
    private readonly double unguided = graph.IsDense ? Tuning.DenseUnguidedChance : Tuning.UnguidedChance;
    private readonly int[] opened = new int[graph.MostHops];
    private readonly int[] glanced = new int[graph.MostHops];
    private readonly bool[] isRemoved = new bool[graph.Shipments.Length];
    private readonly List<Window>[] windowsOnLane =
    [
        .. graph.Network.Lanes.Select(lane => graph.Network.LegsOn(lane).Select(WindowOf).ToList()),
    ];
    private int samplesSeen;

    /// <summary>Makes one move. True if the draft is whole again and costs less than a limit; else the caller must undo.</summary>
    public bool Try(double limit)
    {
        if (graph.IsDense && relaxed.Recorded >= samplesSeen + Tuning.SamplesToTrust)
            KeepUsedLegs();
        var seed = random.Below(graph.Shipments.Length);
        var size = 2 + random.Below(Tuning.MostRemoved - 1);
        Mark(seed);
        if (draft.Fleet is { } fleet)
            fleet.Guide(random.Chance(Tuning.RelaxedPotentialsShare) ? relaxed.Potentials : null);

        if (random.Chance(Tuning.CloseShare) && draft.IsAboard(seed))
        {
            var dispatch = draft.Legs[RandomLegOf(seed)].Dispatch;
            MarkAboard(dispatch, Tuning.MostOnClosedDispatch);
            inserter.ClosedLane = draft.Dispatches[dispatch].Lane;
        }

        // Closing a dispatch and opening a path in one move swaps one for the other.
        var path = random.Chance(Tuning.OpenShare) ? PathToTry(seed, opened) : [];
        if (!path.IsEmpty)
        {
            size += removed.Count - 1;
            for (var tries = 0; tries < size && removed.Count < size; tries++)
                MarkAround(path, size);
        }

        for (var tries = 0; tries < size && removed.Count < size; tries++)
            MarkNeighbours(removed[random.Below(removed.Count)], size);
        if (graph.IsDense && relaxed.Samples >= Tuning.SamplesToTrust && random.Chance(Tuning.GuidedOpeningShare))
            inserter.OpensOnly = relaxed;
        var whole = Recreate(path, limit);
        foreach (var shipment in removed)
            isRemoved[shipment] = false;
        removed.Clear();
        (inserter.ClosedLane, inserter.OpensOnly) = (-1, null);
        return whole && draft.CostsLessThan(limit);
    }

    private static Window WindowOf(Leg leg) => new(leg.Opens, leg.Closes, leg.Index, leg.Shipment.Index);

    /// <summary>On a dense graph, few of a lane's legs are worth a look: those that the relaxation has lately used.</summary>
    private void KeepUsedLegs()
    {
        Array.ForEach(windowsOnLane, windows => windows.Clear());
        for (var leg = 0; leg < graph.Legs.Length; leg++)
        {
            if (relaxed.Uses(leg) > 0)
                windowsOnLane[graph.Legs[leg].Lane.Index].Add(WindowOf(graph.Legs[leg]));
        }
        samplesSeen = relaxed.Recorded;
    }

    private bool Recreate(ReadOnlySpan<int> seedsPath, double limit)
    {
        var order = CollectionsMarshal.AsSpan(removed);
        draft.Remove(order);
        if (!seedsPath.IsEmpty)
        {
            if (!inserter.Along(order[0], seedsPath))
                return false;
            order = order[1..];
        }

        Arrange(order);
        return Reinsert(order, limit);
    }

    private bool Reinsert(ReadOnlySpan<int> order, double limit)
    {
        // What the shipments that are still out must cost is set aside, so that a hopeless move ends early.
        foreach (var shipment in order)
            limit -= graph.LeastCost(shipment);
        var strength = random.Chance(Tuning.DiscountedShare) ? random.Uniform() : 0;
        for (var i = 0; i < order.Length; i++)
        {
            var shipment = order[i];
            var discount =
                strength > 0 ? new OpeningDiscount(relaxed, strength * (order.Length - 1 - i) / order.Length) : default;
            limit += graph.LeastCost(shipment);
            if (!inserter.Cheapest(shipment, limit - draft.Cost, discount))
                return false;
        }

        return true;
    }

    /// <summary>At random, or heaviest first as in bin packing.</summary>
    private void Arrange(Span<int> order)
    {
        var heaviestFirst = random.Chance(Tuning.HeaviestFirstShare);
        for (var i = 1; i < order.Length; i++)
        {
            if (heaviestFirst)
            {
                for (var j = i; j > 0 && graph.Shipments[order[j]].Load > graph.Shipments[order[j - 1]].Load; j--)
                    (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
            else
            {
                var j = random.Below(i + 1);
                (order[i], order[j]) = (order[j], order[i]);
            }
        }
    }

    /// <summary>One that the relaxation took, or a random walk that favours the cheaper ways on. Empty if that is cornered.</summary>
    private ReadOnlySpan<int> PathToTry(int shipment, int[] walk)
    {
        if (relaxed.Samples > 0 && random.Chance(Tuning.GuidedSeedShare))
            return relaxed.Path(random.Below(relaxed.Samples), shipment);
        var outs = graph.FirstOut(shipment);
        var (length, ready) = (0, graph.Shipments[shipment].Start);
        for (var node = Step.Origin; node != Step.Destination; node = graph.Steps[walk[length++]].To)
        {
            var count = outs[node + 1] - outs[node];
            var chosen = outs[node] + random.Below(length == 0 ? count : Math.Min(count, Tuning.WaysOnTried));
            if (count == 0 || ready > graph.Steps[chosen].Closes || length == walk.Length)
                return [];
            (walk[length], ready) = (
                chosen,
                graph.Times.After(graph.Steps[chosen], graph.Times.Leave(graph.Steps[chosen], ready))
            );
        }
        return walk.AsSpan(0, length);
    }

    private int RandomLegOf(int shipment) => draft.FirstLeg(shipment) + random.Below(draft.Length(shipment));

    private void MarkNeighbours(int shipment, int size)
    {
        if (random.Chance(Tuning.AboardShare) && draft.IsAboard(shipment))
            MarkAboard(draft.Legs[RandomLegOf(shipment)].Dispatch, size);
        else
            MarkAround(PathToTry(shipment, glanced), size);
    }

    private void MarkAboard(int dispatch, int size)
    {
        for (
            var leg = draft.Dispatches[dispatch].FirstLeg;
            leg >= 0 && removed.Count < size;
            leg = draft.Legs[leg].NextAboard
        )
            Mark(draft.Legs[leg].Shipment);
    }

    /// <summary>Marks shipments that could meet a leg of a path, above all those that the relaxation sends along its lane.</summary>
    private void MarkAround(ReadOnlySpan<int> path, int size)
    {
        if (path.IsEmpty)
            return;

        if (draft.Rules is { } rules && random.Chance(Tuning.RivalShare))
        {
            foreach (var s in path)
            {
                foreach (var rival in rules.Rivals(graph.Steps[s].Leg, random))
                    Mark(rival);
            }
        }

        var leg = graph.Legs[graph.Steps[path[random.Below(path.Length)]].Leg];
        var others = CollectionsMarshal.AsSpan(windowsOnLane[leg.Lane.Index]);
        var at = random.Below(others.Length);
        var gainPerUse = Tuning.GuideGain / Math.Max(1, relaxed.Samples);
        for (
            var seen = 0;
            seen < Math.Min(others.Length, samplesSeen > 0 ? Tuning.UsedLegsScanned : Tuning.MostLegsScanned)
                && removed.Count < size;
            seen++
        )
        {
            ref var other = ref others[at];
            at = at + 1 == others.Length ? 0 : at + 1;
            var meets = (other.Opens <= leg.Closes) & (leg.Opens <= other.Closes);
            if (meets && random.Chance(unguided + (gainPerUse * relaxed.Uses(other.Leg))))
                Mark(other.Shipment);
        }
    }

    private void Mark(int shipment)
    {
        if (!isRemoved[shipment])
            removed.Add(shipment);
        isRemoved[shipment] = true;
    }

    /// <summary>A leg's facts, side by side with those of its lane's other legs.</summary>
    private readonly record struct Window(long Opens, long Closes, int Leg, int Shipment);
}
