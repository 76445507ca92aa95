namespace PlsNetDesign.Search;

/// <summary>The paths that the relaxation took lately. Their frequencies approach the LP's solution.</summary>
internal sealed class RelaxedPaths(PathGraph graph)
{
    private const int Capacity = 64;

    /// <summary>A ring of samples. Each starts with where every shipment's arcs begin in it, and never changes.</summary>
    private readonly int[][] samples = new int[Capacity][];
    private readonly int[] legUses = new int[graph.Legs.Length];

    public int Recorded { get; private set; }

    /// <summary>As of the last bound.</summary>
    public Guidance Guidance { get; set; }

    public int Samples => Math.Min(Recorded, Capacity);

    public ReadOnlySpan<int> Path(int sample, int shipment) =>
        samples[sample].AsSpan(samples[sample][shipment]..samples[sample][shipment + 1]);

    /// <summary>How many of the samples use the leg.</summary>
    public int Uses(int leg) => legUses[leg];

    public void Record(Relaxation relaxation)
    {
        var shipments = graph.Shipments.Length;
        var length = 0;
        for (var k = 0; k < shipments; k++)
            length += relaxation.PathOf(k).Length;
        var sample = new int[shipments + 1 + length];
        var at = shipments + 1;
        for (var k = 0; k < shipments; k++)
        {
            sample[k] = at;
            foreach (var hop in relaxation.PathOf(k))
                legUses[graph.Arcs[sample[at++] = hop.Arc].Leg]++;
        }
        sample[shipments] = at;
        foreach (var s in Recorded < Capacity ? [] : samples[Recorded % Capacity].AsSpan(shipments + 1))
            legUses[graph.Arcs[s].Leg]--;
        samples[Recorded++ % Capacity] = sample;
    }

    public void CopyTo(RelaxedPaths other)
    {
        if (other.Recorded == Recorded)
            return;
        samples.CopyTo(other.samples, 0);
        legUses.CopyTo(other.legUses, 0);
        other.Recorded = Recorded;
        other.Guidance = Guidance;
    }
}
