using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// Sifting: the arcs that each shipment has taken lately. Most price steps search only those, and every few the
/// whole graph is searched, which admits new ones. A bound is always taken over the whole graph.
/// </summary>
internal sealed class WorkingSet(PathGraph graph)
{
    /// <summary>Each shipment's whole graph is searched every so many price steps. An arc that it takes stays in its working set for so many.</summary>
    private const int SiftEvery = 4;
    private const int SiftMemory = 60;

    private readonly List<int>[] arcs = Array.ConvertAll(graph.Shipments, _ => new List<int>());
    private readonly long[] lastTaken = new long[graph.Arcs.Length];
    private long now;

    public void Advance() => now++;

    /// <summary>In order. Empty when it is the shipment's turn to search its whole graph.</summary>
    public ReadOnlySpan<int> Of(int shipment) =>
        (now + shipment) % SiftEvery == 0 ? [] : CollectionsMarshal.AsSpan(arcs[shipment]);

    /// <summary>Notes the path that a shipment took. Those of different shipments may be noted at the same time.</summary>
    public void Admit(int shipment, ReadOnlySpan<Hop> path)
    {
        var own = arcs[shipment];
        var kept = 0;
        foreach (var hop in path)
        {
            lastTaken[hop.Arc] = now;
            if (own.BinarySearch(hop.Arc) is var at and < 0)
                own.Insert(~at, hop.Arc);
        }
        for (var i = 0; i < own.Count; i++)
        {
            if (lastTaken[own[i]] >= now - SiftMemory)
                own[kept++] = own[i];
        }
        CollectionsMarshal.SetCount(own, kept);
    }
}
