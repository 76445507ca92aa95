namespace PlsNetDesign.Search;

/// <summary>The paths that the relaxation took lately. Their frequencies approach the LP's solution.</summary>
internal sealed class RelaxedPaths(PathTree tree)
{
    private const int Capacity = 64;

    /// <summary>A ring of samples, each with a last step for every shipment.</summary>
    private readonly int[] lastSteps = new int[Capacity * tree.Shipments.Length];
    private readonly int[] legUses = new int[tree.Legs.Length];
    private int recorded;

    public int Samples => Math.Min(recorded, Capacity);

    public int LastStep(int sample, int shipment) => lastSteps[(sample * tree.Shipments.Length) + shipment];

    /// <summary>How many of the samples use the leg.</summary>
    public int Uses(int leg) => legUses[leg];

    public void Record(Relaxation relaxation)
    {
        var sample = lastSteps.AsSpan(recorded % Capacity * tree.Shipments.Length, tree.Shipments.Length);
        for (var k = 0; k < sample.Length; k++)
        {
            for (var s = recorded < Capacity ? -1 : sample[k]; s >= 0; s = tree.Steps[s].Parent)
                legUses[tree.Steps[s].Leg]--;
            foreach (var hop in relaxation.PathOf(k))
            {
                legUses[tree.Steps[hop.Step].Leg]++;
                sample[k] = hop.Step;
            }
        }

        recorded++;
    }

    public void CopyTo(RelaxedPaths other)
    {
        lastSteps.CopyTo(other.lastSteps, 0);
        legUses.CopyTo(other.legUses, 0);
        other.recorded = recorded;
    }
}
