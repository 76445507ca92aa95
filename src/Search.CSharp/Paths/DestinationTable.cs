namespace PlsNetDesign.Search;

/// <summary>
/// The arcs towards one destination. Their costs are for a tick of size, and their latest departures count back from
/// the deadline and ignore opening hours. A node's arcs are consecutive, the cheapest way on coming first.
/// </summary>
internal sealed class DestinationTable
{
    /// <summary>By node: the least cost from there at the present rates.</summary>
    private readonly double[] costs;

    /// <summary>By lane. Empty for a small table, such as that of a few listed paths.</summary>
    private float[] detours = [];

    public DestinationTable(Arc[] arcs, int nodes)
    {
        Arcs = [.. arcs.OrderBy(arc => arc.From)];
        costs = new double[nodes];
        FirstOut = new int[nodes + 1];
        foreach (var arc in Arcs)
            FirstOut[arc.From + 1]++;
        for (var node = 0; node < nodes; node++)
            FirstOut[node + 1] += FirstOut[node];

        var latest = new long[nodes];
        Array.Fill(latest, -Ticks.Endless);
        latest[Arc.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            foreach (ref var arc in Arcs.AsSpan())
            {
                arc.Closes = Math.Max(-Ticks.Endless, latest[arc.To] - arc.Travel);
                changed |= arc.Closes > latest[arc.From];
                latest[arc.From] = Math.Max(latest[arc.From], arc.Closes);
            }
        }
    }

    private DestinationTable(DestinationTable other)
    {
        Arcs = [.. other.Arcs];
        FirstOut = other.FirstOut;
        costs = [.. other.costs];
        detours = other.detours;
    }

    public Arc[] Arcs { get; }

    /// <summary>For each node and one more: its first arc.</summary>
    public int[] FirstOut { get; }

    public double CostFrom(int node) => costs[node];

    public float Detour(int lane) => detours.Length == 0 ? 0 : detours[lane];

    public DestinationTable Copy() => new(this);

    /// <summary>Bellman and Ford's algorithm, which needs few sweeps since nodes are numbered from the destination outwards.</summary>
    public void Reprice(double[] rates)
    {
        Array.Fill(costs, double.PositiveInfinity);
        costs[Arc.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            foreach (ref var arc in Arcs.AsSpan())
            {
                arc.Flattest = rates[arc.Lane];
                arc.CostToGo = costs[arc.To];
                if (arc.CostFromHere < costs[arc.From])
                {
                    costs[arc.From] = arc.CostFromHere;
                    changed = true;
                }
            }
        }

        // The order changes little, which suits an insertion sort.
        for (var s = 1; s < Arcs.Length; s++)
        {
            for (var i = s; i > FirstOut[Arcs[s].From] && Arcs[i].CostFromHere < Arcs[i - 1].CostFromHere; i--)
                (Arcs[i], Arcs[i - 1]) = (Arcs[i - 1], Arcs[i]);
        }
    }

    /// <summary>Notes what each arc adds to the cheapest way on at the present rates. The fastest way on counts as no detour.</summary>
    public void NoteDetours(int lanes)
    {
        detours = new float[Arcs.Length * 16 < lanes ? 0 : lanes];
        Array.Fill(detours, float.PositiveInfinity);
        for (var node = 0; node < costs.Length; node++)
        {
            var own = Arcs.AsSpan(FirstOut[node]..FirstOut[node + 1]);
            var latest = long.MinValue;
            foreach (var arc in own)
                latest = Math.Max(latest, arc.Closes);
            foreach (ref var arc in own)
            {
                var detour = (float)(arc.CostFromHere - costs[node]);
                arc.Detour = arc.Closes == latest ? 0 : detour;
                if (detours.Length > 0)
                    detours[arc.Lane] = detour;
            }
        }
    }
}
