using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Ruin and recreate: takes a few related shipments out of a draft and puts them back.</summary>
internal sealed class Moves(PathGraph graph, Draft draft, Inserter inserter, RelaxedPaths relaxed, SeededRandom random)
{
    private readonly Ruin ruin = new(graph, draft, inserter, random);
    private readonly double unguided = graph.IsDense ? Tuning.DenseUnguidedChance : Tuning.UnguidedChance;
    private readonly int[] opened = new int[graph.MostHops];
    private readonly int[] glanced = new int[graph.MostHops];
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
        ruin.Mark(seed);
        if (draft.Fleet is { } fleet)
            fleet.Guide(random.Chance(Tuning.RelaxedPotentialsShare) ? relaxed.Potentials : null);

        if (random.Chance(Tuning.CloseShare) && draft.IsAboard(seed))
        {
            var dispatch = draft.Legs[draft.RandomLegOf(seed, random)].Dispatch;
            ruin.MarkAboard(dispatch, Tuning.MostOnClosedDispatch);
            inserter.Bias.ClosedLane = draft.Dispatches[dispatch].Lane;
        }

        // Closing a dispatch and opening a path in one move swaps one for the other.
        var path = random.Chance(Tuning.OpenShare) ? PathToTry(seed, opened) : [];
        if (!path.IsEmpty)
        {
            size += ruin.Count - 1;
            for (var tries = 0; tries < size && ruin.Count < size; tries++)
                MarkAround(path, size);
        }

        for (var tries = 0; tries < size && ruin.Count < size; tries++)
            MarkNeighbours(ruin.Shipments[random.Below(ruin.Count)], size);
        if (graph.IsDense && relaxed.Samples >= Tuning.SamplesToTrust && random.Chance(Tuning.GuidedOpeningShare))
            inserter.Bias.OpensOnly = relaxed;
        var whole = Recreate(path, limit);
        ruin.Clear();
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
        var order = ruin.Shipments;
        draft.Remove(order);
        if (!seedsPath.IsEmpty)
        {
            if (!inserter.Along(order[0], seedsPath))
                return false;
            order = order[1..];
        }

        ruin.Arrange(order, random.Chance(Tuning.HeaviestFirstShare));
        var strength = random.Chance(Tuning.DiscountedShare) ? random.Uniform() : 0;
        return ruin.Reinsert(order, limit, strength > 0 ? new OpeningDiscount(relaxed, strength) : default);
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

    private void MarkNeighbours(int shipment, int size)
    {
        if (random.Chance(Tuning.AboardShare) && draft.IsAboard(shipment))
            ruin.MarkAboard(draft.Legs[draft.RandomLegOf(shipment, random)].Dispatch, size);
        else
            MarkAround(PathToTry(shipment, glanced), size);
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
                    ruin.Mark(rival);
            }
        }

        var leg = graph.Legs[graph.Steps[path[random.Below(path.Length)]].Leg];
        var others = CollectionsMarshal.AsSpan(windowsOnLane[leg.Lane.Index]);
        var at = random.Below(others.Length);
        var gainPerUse = Tuning.GuideGain / Math.Max(1, relaxed.Samples);
        for (
            var seen = 0;
            seen < Math.Min(others.Length, samplesSeen > 0 ? Tuning.UsedLegsScanned : Tuning.MostLegsScanned)
                && ruin.Count < size;
            seen++
        )
        {
            ref var other = ref others[at];
            at = at + 1 == others.Length ? 0 : at + 1;
            var meets = (other.Opens <= leg.Closes) & (leg.Opens <= other.Closes);
            if (meets && random.Chance(unguided + (gainPerUse * relaxed.Uses(other.Leg))))
                ruin.Mark(other.Shipment);
        }
    }

    /// <summary>A leg's facts, side by side with those of its lane's other legs.</summary>
    private readonly record struct Window(long Opens, long Closes, int Leg, int Shipment);
}
