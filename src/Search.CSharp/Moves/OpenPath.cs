namespace PlsNetDesign.Search;

/// <summary>Forces a shipment onto a promising path, and takes out those who could join it there.</summary>
internal sealed class OpenPath(PathSampler sampler, Ruin ruin, Neighbours neighbours)
{
    /// <summary>Returns the path's arcs, or none. The move's size grows by the other shipments that are marked already.</summary>
    public ReadOnlySpan<int> Mark(int shipment, ref int size)
    {
        var path = sampler.Draw(shipment);
        if (path.IsEmpty)
            return path;

        size += ruin.Count - 1;
        for (var tries = 0; tries < size && ruin.Count < size; tries++)
            neighbours.MarkAround(path, size);
        return path;
    }
}
