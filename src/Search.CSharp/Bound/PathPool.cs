using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>
/// The timed paths that each shipment has lately taken. A price step mostly picks among those, and searches the graph the
/// more rarely the longer that has found nothing new. Different shipments may be served at the same time.
/// </summary>
internal sealed class PathPool(PathGraph graph)
{
    /// <summary>How many timed paths are kept for each shipment, and the most price steps between two searches for another.</summary>
    private const int PooledPaths = 24;
    private const int LongestWait = 32;

    private readonly Pooled[] paths = new Pooled[graph.Shipments.Length * PooledPaths];
    private readonly Hop[] hops = new Hop[graph.FirstHop(graph.Shipments.Length) * PooledPaths];
    private readonly Searches[] searches = new Searches[graph.Shipments.Length];

    /// <summary>Forgets every path, as it must when slots are renumbered.</summary>
    public void Clear() => Array.Clear(searches);

    /// <summary>Writes a path that is probably the cheapest, and returns its number of hops.</summary>
    public int Choose(int shipment, PathOracle oracle, Cells cells, float[] prices, Span<Hop> path)
    {
        ref var own = ref searches[shipment];
        var best = -1;
        var least = float.PositiveInfinity;
        for (int i = shipment * PooledPaths, end = i + own.Kept; i < end; i++)
        {
            var cost = paths[i].Besides + PriceOf(paths[i], prices);
            if (cost < least)
            {
                best = i;
                least = cost;
            }
        }

        if (++own.Now >= own.Next || best < 0)
        {
            var cost = oracle.Solve(shipment, cells, prices, path, out var length);
            var isNew = best < 0 || cost < least * (1 - 1e-6);
            own.Wait = isNew ? Math.Max(1, own.Wait / 2) : Math.Min(2 * own.Wait, LongestWait);
            own.Next = own.Now + own.Wait;
            if (isNew)
                best = Admit(shipment, path[..length], cost, prices);
        }

        paths[best].LastTaken = own.Now;
        hops.AsSpan(paths[best].FirstHop, paths[best].Length).CopyTo(path);
        return paths[best].Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PriceOf(in Pooled path, float[] prices)
    {
        var price = 0f;
        foreach (ref readonly var hop in hops.AsSpan(path.FirstHop, path.Length))
            price += prices[hop.Slot];
        return price;
    }

    /// <summary>Returns the path's place. A full pool gives up the path that was taken longest ago.</summary>
    private int Admit(int shipment, ReadOnlySpan<Hop> path, double cost, float[] prices)
    {
        var first = shipment * PooledPaths;
        var kept = searches[shipment].Kept;
        var place = kept < PooledPaths ? searches[shipment].Kept++ : 0;
        for (var i = 1; kept == PooledPaths && i < kept; i++)
            place = paths[first + i].LastTaken < paths[first + place].LastTaken ? i : place;

        var mostHops = graph.FirstHop(shipment + 1) - graph.FirstHop(shipment);
        ref var pooled = ref paths[first + place];
        pooled.FirstHop = (graph.FirstHop(shipment) * PooledPaths) + (place * mostHops);
        pooled.Length = path.Length;
        path.CopyTo(hops.AsSpan(pooled.FirstHop));
        pooled.Besides = (float)(cost - PriceOf(pooled, prices));
        return first + place;
    }

    private struct Pooled
    {
        public int FirstHop;
        public int Length;
        public int LastTaken;

        /// <summary>What the path costs besides its prices.</summary>
        public float Besides;
    }

    /// <summary>How many paths a shipment has, and in steps, when its graph is searched.</summary>
    private struct Searches
    {
        public int Kept;
        public int Now;
        public int Wait;
        public int Next;
    }
}
