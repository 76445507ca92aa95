using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Takes out shipments that travel with the marked ones, or that could.</summary>
internal sealed class Neighbours(PathGraph graph, Draft draft, Ruin ruin, RelaxedPaths relaxed, SeededRandom random)
{
    /// <summary>With fewer samples of the relaxation, a leg that none of them uses may still be good.</summary>
    public const int SamplesToTrust = 30;

    /// <summary>How often companions are taken, and not those who could meet a path.</summary>
    private const double AboardShare = 0.7;

    /// <summary>How often the shipments that fill a row which keeps a path out are taken too.</summary>
    private const double RivalShare = 0.6;

    /// <summary>A shipment's chance to be taken rises by this times the share of the samples that send it along the lane.</summary>
    private const double GuideGain = 2;

    /// <summary>How many of a lane's legs are looked at: of all, and of those that the relaxation uses.</summary>
    private const int MostLegsScanned = 64;
    private const int UsedLegsScanned = 12;

    private readonly PathSampler sampler = new(graph, relaxed, random);
    private readonly List<LegFacts>[] onLane =
    [
        .. graph.Lanes.Select(lane => graph.Network.LegsOn(lane).Select(FactsOf).ToList()),
    ];
    private int samplesSeen;

    /// <summary>On a dense graph, few of a lane's legs are worth a look: those that the relaxation has lately used.</summary>
    public void Refresh()
    {
        if (!graph.Settings.KeepsToUsedLegs || relaxed.Recorded < samplesSeen + SamplesToTrust)
            return;
        Array.ForEach(onLane, legs => legs.Clear());
        for (var leg = 0; leg < graph.Legs.Length; leg++)
        {
            if (relaxed.Uses(leg) > 0)
                onLane[graph.Legs[leg].Lane.Index].Add(FactsOf(graph.Legs[leg]));
        }
        samplesSeen = relaxed.Recorded;
    }

    public void MarkUpTo(int size)
    {
        for (var tries = 0; tries < size && ruin.Count < size; tries++)
        {
            var shipment = ruin.Shipments[random.Below(ruin.Count)];
            if (random.Chance(AboardShare) && draft.IsAboard(shipment))
                ruin.MarkAboard(draft.Legs[draft.RandomLegOf(shipment, random)].Dispatch, size);
            else
                MarkAround(sampler.Draw(shipment), size);
        }
    }

    /// <summary>Marks shipments that could meet a leg of a path, above all those that the relaxation sends along its lane.</summary>
    public void MarkAround(ReadOnlySpan<int> path, int size)
    {
        if (path.IsEmpty)
            return;

        if (draft.Rules is { } rules && random.Chance(RivalShare))
        {
            foreach (var s in path)
            {
                foreach (var rival in rules.Rivals(graph.Arcs[s].Leg, random))
                    ruin.Mark(rival);
            }
        }

        var leg = graph.Legs[graph.Arcs[path[random.Below(path.Length)]].Leg];
        var others = CollectionsMarshal.AsSpan(onLane[leg.Lane.Index]);
        var at = random.Below(others.Length);
        var unguided = graph.Settings.UnguidedChance;
        var gainPerUse = GuideGain / Math.Max(1, relaxed.Samples);
        var scanned = Math.Min(others.Length, samplesSeen > 0 ? UsedLegsScanned : MostLegsScanned);
        for (var seen = 0; seen < scanned && ruin.Count < size; seen++)
        {
            ref var other = ref others[at];
            at = at + 1 == others.Length ? 0 : at + 1;
            var meets = graph.Period.Meet(other.Opens, other.Closes, leg.Opens, leg.Closes);
            if (meets && random.Chance(unguided + (gainPerUse * relaxed.Uses(other.Leg))))
                ruin.Mark(other.Shipment);
        }
    }

    private static LegFacts FactsOf(Leg leg) => new(leg.Opens, leg.Closes, leg.Index, leg.Shipment.Index);

    /// <summary>A copy, so that the legs of one lane lie side by side in memory.</summary>
    private readonly record struct LegFacts(long Opens, long Closes, int Leg, int Shipment);
}
