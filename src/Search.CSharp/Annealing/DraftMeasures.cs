namespace PlsNetDesign.Search;

/// <summary>The total of each measure on each of a draft's dispatches.</summary>
internal sealed class DraftMeasures(PathSpace space, IndexPool dispatches)
{
    private readonly int measures = space.Network.Graph.Measures.Length;
    private readonly Room?[] rooms = Array.ConvertAll(space.Lanes, lane => lane.Room);
    private readonly Journal<long> totals = dispatches.NewJournal<long>(space.Network.Graph.Measures.Length);

    /// <summary>Puts a shipment's amounts on a dispatch, or with a sign of -1 takes them off.</summary>
    public void Add(int dispatch, Shipment shipment, int sign)
    {
        for (var m = 0; m < measures; m++)
            totals.Edit((dispatch * measures) + m) += sign * shipment.Amounts[m];
    }

    /// <summary>The billed load of a dispatch of some size, with the amounts of a shipment that would join it.</summary>
    public long Billed(int dispatch, int lane, long size, long[]? joining = null)
    {
        if (rooms[lane] is not { } room)
            return size;

        foreach (var m in room.Named)
        {
            // Dividing is slow, and most measures are clearly not the greatest.
            var total = totals[(dispatch * measures) + m] + (joining?[m] ?? 0);
            if (total * room.Factor(m) > size * (1 - 1e-12))
                size = Math.Max(size, room.AsSize(m, total));
        }

        return size;
    }
}
