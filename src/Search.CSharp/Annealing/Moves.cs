using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Ruin and recreate: takes a few related shipments out of a draft and puts them back.</summary>
internal sealed class Moves(PathTree tree, Draft draft, Inserter inserter, RelaxedPaths relaxed, SeededRandom random)
{
    private readonly List<int> removed = [];
    private readonly bool[] isRemoved = new bool[tree.Shipments.Length];
    private readonly Window[][] windowsOnLane =
    [
        .. tree.Network.Lanes.Select(lane =>
            tree.Network.LegsOn(lane)
                .Select(leg => new Window(leg.Opens, leg.Closes, leg.Index, leg.Shipment.Index))
                .ToArray()
        ),
    ];

    /// <summary>Makes one move. True if the draft is whole again and costs less than a limit; else the caller must undo.</summary>
    public bool Try(double limit)
    {
        var seed = random.Below(tree.Shipments.Length);
        var size = 2 + random.Below(Tuning.MostRemoved - 1);
        Mark(seed);
        if (random.Chance(Tuning.CloseShare))
        {
            var dispatch = draft.Legs[RandomLegOf(seed)].Dispatch;
            MarkAboard(dispatch, Tuning.MostOnClosedDispatch);
            inserter.ClosedLane = draft.Dispatches[dispatch].Lane;
        }

        // Closing a dispatch and opening a path in one move swaps one for the other.
        var path = random.Chance(Tuning.OpenShare) ? PathToTry(seed) : -1;
        if (path >= 0)
        {
            size += removed.Count - 1;
            for (var tries = 0; tries < size && removed.Count < size; tries++)
                MarkAround(tree.Legs[tree.Steps[RandomStepOf(path)].Leg], size);
        }

        for (var tries = 0; tries < size && removed.Count < size; tries++)
            MarkNeighbours(removed[random.Below(removed.Count)], size);
        var whole = Recreate(path, limit);
        foreach (var shipment in removed)
            isRemoved[shipment] = false;
        removed.Clear();
        inserter.ClosedLane = -1;
        return whole && draft.Cost < limit;
    }

    private bool Recreate(int seedsPath, double limit)
    {
        var order = CollectionsMarshal.AsSpan(removed);
        draft.Remove(order);
        if (seedsPath >= 0)
        {
            if (!inserter.Along(order[0], seedsPath, join: true))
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
            limit -= tree.LeastCosts[shipment];
        var strength = random.Chance(Tuning.DiscountedShare) ? random.Uniform() : 0;
        for (var i = 0; i < order.Length; i++)
        {
            var shipment = order[i];
            var discount =
                strength > 0 ? new OpeningDiscount(relaxed, strength * (order.Length - 1 - i) / order.Length) : default;
            limit += tree.LeastCosts[shipment];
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
                for (var j = i; j > 0 && tree.Shipments[order[j]].Load > tree.Shipments[order[j - 1]].Load; j--)
                    (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
            else
            {
                var j = random.Below(i + 1);
                (order[i], order[j]) = (order[j], order[i]);
            }
        }
    }

    private int PathToTry(int shipment)
    {
        if (relaxed.Samples > 0 && random.Chance(Tuning.GuidedSeedShare))
            return relaxed.LastStep(random.Below(relaxed.Samples), shipment);
        var step = tree.First[shipment] + random.Below(tree.First[shipment + 1] - tree.First[shipment]);
        return tree.Steps[step].End - 1;
    }

    private int RandomStepOf(int lastStep)
    {
        for (var back = random.Below(tree.Steps[lastStep].Depth + 1); back > 0; back--)
            lastStep = tree.Steps[lastStep].Parent;
        return lastStep;
    }

    private int RandomLegOf(int shipment) => draft.FirstLeg(shipment) + random.Below(draft.Length(shipment));

    private void MarkNeighbours(int shipment, int size)
    {
        if (random.Chance(Tuning.AboardShare))
            MarkAboard(draft.Legs[RandomLegOf(shipment)].Dispatch, size);
        else
            MarkAround(tree.Legs[tree.Steps[RandomStepOf(PathToTry(shipment))].Leg], size);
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

    /// <summary>Marks shipments that could meet a leg, above all those that the relaxation sends along its lane.</summary>
    private void MarkAround(Leg leg, int size)
    {
        var others = windowsOnLane[leg.Lane.Index];
        var at = random.Below(others.Length);
        var gainPerUse = Tuning.GuideGain / Math.Max(1, relaxed.Samples);
        for (var seen = 0; seen < Math.Min(others.Length, Tuning.MostLegsScanned) && removed.Count < size; seen++)
        {
            ref var other = ref others[at];
            at = at + 1 == others.Length ? 0 : at + 1;
            var meets = (other.Opens <= leg.Closes) & (leg.Opens <= other.Closes);
            if (meets & random.Chance(Tuning.UnguidedChance + (gainPerUse * relaxed.Uses(other.Leg))))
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
