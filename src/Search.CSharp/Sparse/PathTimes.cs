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
            departs[i] = lane.Times.Leave(Math.Max(ready, columns.All[path[i]].From));
            ready = Math.Max(departs[i] + travel, k.After(lane, departs[i]));
        }
    }

    public static void Latest(PathSpace space, Shipment k, int[] path, Columns columns, Span<long> departs)
    {
        var due = k.Deadline;
        for (var i = path.Length - 1; i >= 0; i--)
        {
            var lane = space.Lanes[columns.All[path[i]].Lane];
            departs[i] = due = Math.Min(columns.All[path[i]].Until - 1, k.Before(lane, due));
        }
    }
}
