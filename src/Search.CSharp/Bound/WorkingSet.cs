using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// Sifting: the steps that each shipment has taken lately. Most price steps search only those, and every few the
/// whole graph is searched, which admits new ones. A bound is always taken over the whole graph.
/// </summary>
internal sealed class WorkingSet(PathGraph graph)
{
    private readonly List<int>[] steps = Array.ConvertAll(graph.Shipments, _ => new List<int>());
    private readonly long[] lastTaken = new long[graph.Steps.Length];
    private long now;

    public void Advance() => now++;

    /// <summary>In order. Empty when it is the shipment's turn to search its whole graph.</summary>
    public ReadOnlySpan<int> Of(int shipment) =>
        (now + shipment) % Tuning.SiftEvery == 0 ? [] : CollectionsMarshal.AsSpan(steps[shipment]);

    /// <summary>Notes the path that a shipment took. Those of different shipments may be noted at the same time.</summary>
    public void Admit(int shipment, ReadOnlySpan<Hop> path)
    {
        var (own, kept) = (steps[shipment], 0);
        foreach (var hop in path)
        {
            lastTaken[hop.Step] = now;
            if (own.BinarySearch(hop.Step) is var at and < 0)
                own.Insert(~at, hop.Step);
        }
        for (var i = 0; i < own.Count; i++)
        {
            if (lastTaken[own[i]] >= now - Tuning.SiftMemory)
                own[kept++] = own[i];
        }
        CollectionsMarshal.SetCount(own, kept);
    }
}
