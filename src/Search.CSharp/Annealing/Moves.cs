using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Ruin and recreate: takes a few related shipments out of a draft and puts them back.</summary>
internal sealed class Moves(PathTree tree, Draft draft, Inserter inserter, Guide guide, Dice dice)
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
        var seed = dice.Below(tree.Shipments.Length);
        var size = 2 + dice.Below(Tuning.MostRemoved - 1);
        Mark(seed);
        if (dice.Chance(Tuning.CloseShare))
        {
            var trip = draft.Seats[RandomSeatOf(seed)].Trip;
            MarkAboard(trip, Tuning.MostOnClosedTrip);
            inserter.ClosedLane = draft.Trips[trip].Lane;
        }

        // Closing a trip and opening a path in one move swaps one for the other.
        var path = dice.Chance(Tuning.OpenShare) ? PathToTry(seed) : -1;
        if (path >= 0)
        {
            size += removed.Count - 1;
            for (var tries = 0; tries < size && removed.Count < size; tries++)
                MarkAround(tree.Legs[tree.Steps[RandomStepOf(path)].Leg], size);
        }

        for (var tries = 0; tries < size && removed.Count < size; tries++)
            MarkNeighbours(removed[dice.Below(removed.Count)], size);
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
        var optimism = dice.Chance(Tuning.HopefulShare) ? dice.Uniform() : 0;
        for (var i = 0; i < order.Length; i++)
        {
            var shipment = order[i];
            var hope = optimism > 0 ? new Hope(guide, optimism * (order.Length - 1 - i) / order.Length) : default;
            limit += tree.LeastCosts[shipment];
            if (!inserter.Cheapest(shipment, limit - draft.Cost, hope))
                return false;
        }

        return true;
    }

    /// <summary>At random, or heaviest first as in bin packing.</summary>
    private void Arrange(Span<int> order)
    {
        var heaviestFirst = dice.Chance(Tuning.HeaviestFirstShare);
        for (var i = 1; i < order.Length; i++)
        {
            if (heaviestFirst)
            {
                for (var j = i; j > 0 && tree.Shipments[order[j]].Load > tree.Shipments[order[j - 1]].Load; j--)
                    (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
            else
            {
                var j = dice.Below(i + 1);
                (order[i], order[j]) = (order[j], order[i]);
            }
        }
    }

    private int PathToTry(int shipment)
    {
        if (guide.Samples > 0 && dice.Chance(Tuning.GuidedSeedShare))
            return guide.LastStep(dice.Below(guide.Samples), shipment);
        var step = tree.First[shipment] + dice.Below(tree.First[shipment + 1] - tree.First[shipment]);
        return tree.Steps[step].End - 1;
    }

    private int RandomStepOf(int lastStep)
    {
        for (var back = dice.Below(tree.Steps[lastStep].Depth + 1); back > 0; back--)
            lastStep = tree.Steps[lastStep].Parent;
        return lastStep;
    }

    private int RandomSeatOf(int shipment) => draft.FirstSeat(shipment) + dice.Below(draft.Length(shipment));

    private void MarkNeighbours(int shipment, int size)
    {
        if (dice.Chance(Tuning.AboardShare))
            MarkAboard(draft.Seats[RandomSeatOf(shipment)].Trip, size);
        else
            MarkAround(tree.Legs[tree.Steps[RandomStepOf(PathToTry(shipment))].Leg], size);
    }

    private void MarkAboard(int trip, int size)
    {
        for (
            var seat = draft.Trips[trip].FirstSeat;
            seat >= 0 && removed.Count < size;
            seat = draft.Seats[seat].NextOnTrip
        )
            Mark(draft.Seats[seat].Shipment);
    }

    /// <summary>Marks shipments that could meet a leg, above all those that the relaxation sends along its lane.</summary>
    private void MarkAround(Leg leg, int size)
    {
        var others = windowsOnLane[leg.Lane.Index];
        var at = dice.Below(others.Length);
        var gainPerUse = Tuning.GuideGain / Math.Max(1, guide.Samples);
        for (var seen = 0; seen < Math.Min(others.Length, Tuning.MostLegsScanned) && removed.Count < size; seen++)
        {
            ref var other = ref others[at];
            at = at + 1 == others.Length ? 0 : at + 1;
            var meets = (other.Opens <= leg.Closes) & (leg.Opens <= other.Closes);
            if (meets & dice.Chance(Tuning.UnguidedChance + (gainPerUse * guide.Uses(other.Leg))))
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
