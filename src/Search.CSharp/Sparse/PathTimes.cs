namespace PlsNetDesign.Search;

/// <summary>When a shipment can leave in each column of a path.</summary>
internal static class PathTimes
{
    public static void Earliest(PathSpace space, Shipment k, int[] path, Columns columns, Span<long> departs)
    {
        var ready = k.Start;
        for (var i = 0; i < path.Length; i++)
        {
            var lane = space.Lanes[columns.All[path[i]].Lane];
            var travel = space.Travel(lane, i == path.Length - 1, space.Rules?.LegOf(k.Index, lane.Index) ?? -1);
            var column = columns.All[path[i]];
            var lap = space.Period.Span(space.Period.LapsUntil(column.Until - 1, lane.Times.Leave(ready)));
            departs[i] = lane.Times.Leave(Math.Max(ready, lap + column.From));
            ready = Math.Max(departs[i] + travel, k.After(lane, departs[i]));
        }
    }

    /// <summary>Each leg stays in the lap of its earliest departure.</summary>
    public static void Latest(
        PathSpace space,
        Shipment k,
        int[] path,
        Columns columns,
        ReadOnlySpan<long> earliest,
        Span<long> departs
    )
    {
        var due = k.Deadline;
        for (var i = path.Length - 1; i >= 0; i--)
        {
            var lane = space.Lanes[columns.All[path[i]].Lane];
            due = Math.Min(space.Period.StartOf(earliest[i]) + columns.All[path[i]].Until - 1, k.Before(lane, due));
            departs[i] = due;
        }
    }
}
