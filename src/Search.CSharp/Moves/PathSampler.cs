namespace PlsNetDesign.Search;

/// <summary>Draws a path for a shipment: one that the relaxation took, or a random walk that favours the cheaper ways on.</summary>
internal sealed class PathSampler(PathGraph graph, RelaxedPaths relaxed, SeededRandom random)
{
    private const double GuidedShare = 0.9;

    /// <summary>After its first arc, a walk takes one of so many cheapest.</summary>
    private const int WaysOnTried = 3;

    private readonly int[] walk = new int[graph.MostHops];

    /// <summary>Empty if a walk finds no way on. The next call may overwrite it.</summary>
    public ReadOnlySpan<int> Draw(int shipment)
    {
        if (relaxed.Samples > 0 && random.Chance(GuidedShare))
            return relaxed.Path(random.Below(relaxed.Samples), shipment);
        var outs = graph.FirstOut(shipment);
        var length = 0;
        var ready = graph.Shipments[shipment].Start;
        for (var node = Arc.Origin; node != Arc.Destination; node = graph.Arcs[walk[length - 1]].To)
        {
            var count = outs[node + 1] - outs[node];
            var chosen = outs[node] + random.Below(length == 0 ? count : Math.Min(count, WaysOnTried));
            if (count == 0 || ready > graph.Arcs[chosen].Closes || length == walk.Length)
                return [];
            walk[length++] = chosen;
            ready = graph.Times.After(graph.Arcs[chosen], graph.Times.Leave(graph.Arcs[chosen], ready));
        }
        return walk.AsSpan(0, length);
    }
}
