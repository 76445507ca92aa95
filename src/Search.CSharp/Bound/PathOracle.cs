using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>Finds a shipment's cheapest timed path when each slot has a price. Time stays exact along the path.</summary>
internal sealed class PathOracle(PathGraph graph)
{
    private readonly PathSearch search = new(graph);
    private readonly ArcTimes times = graph.Times;
    private readonly Period period = graph.Period;

    /// <summary>By node, and one more: where its arcs start among those that are searched.</summary>
    private readonly int[] firstAmong = new int[graph.MostNodes + 1];

    /// <summary>
    /// Writes the path to the first <paramref name="length"/> hops, and returns its price, handling and lateness,
    /// or if it is cheaper, the outsourcing cost with no hops. No price may be
    /// below its arc's flattest. Unless <paramref name="among"/> is empty, only those arcs are searched; they are in order.
    /// </summary>
    public double Solve(
        int shipment,
        Cells cells,
        float[] prices,
        Span<Hop> path,
        out int length,
        ReadOnlySpan<int> among = default
    )
    {
        var outs = among.IsEmpty ? graph.FirstOut(shipment) : Index(graph.FirstOut(shipment), among);
        search.Begin(graph.Shipments[shipment], graph.GraphOf(shipment), double.PositiveInfinity);
        while (search.Settle(out var label))
        {
            for (int at = outs[label.Node], end = outs[label.Node + 1]; at < end; at++)
            {
                var s = among.IsEmpty ? at : among[at];
                ref var arc = ref graph.Arcs[s];
                var allowance = search.Allowance(label, arc);
                var latest = search.Latest(arc);
                if (allowance <= arc.Flattest)
                    break;
                if (label.Ready > latest)
                    continue;
                var ready = times.Leave(arc, label.Ready);
                var lap = period.StartOf(ready);
                allowance = OfferSlots(s, cells, prices, lap, ready, latest, allowance);

                // Nobody waits a whole period, so two laps show every slot.
                if (lap + period.Length <= latest)
                    OfferSlots(s, cells, prices, lap + period.Length, ready, latest, allowance);
            }
        }

        length = search.CopyPath(path);
        return search.Best;
    }

    /// <summary>Offers an arc's departures in the lap that starts at a time. Returns what a later one must cost less than.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfferSlots(int s, Cells cells, float[] prices, long lap, long ready, long latest, double allowance)
    {
        ref var arc = ref graph.Arcs[s];
        var slot = cells.FirstSlot[arc.Leg];
        var starts = cells.Start.AsSpan(cells.FirstCell[arc.Leg], cells.FirstSlot[arc.Leg + 1] - slot);
        var i = 0;
        while (i + 1 < starts.Length && starts[i + 1] <= ready - lap)
            i++;

        // A later slot is only worth waiting for if it is cheaper.
        for (; i < starts.Length && starts[i] <= latest - lap; i++)
        {
            Debug.Assert(prices[slot + i] >= arc.Flattest * (1 - 1e-6), "The cost to go assumes the flattest rates.");
            if (prices[slot + i] >= allowance)
                continue;
            var depart = Math.Max(lap + starts[i], ready);
            if (times.Calendars is not null)
            {
                // A cell that lies wholly in closed hours has no departure.
                depart = times.Leave(arc, depart);
                if (depart > latest || depart - lap >= (i + 1 < starts.Length ? starts[i + 1] : period.Length))
                    continue;
            }
            allowance = prices[slot + i];
            search.Offer(arc, new Hop(s, slot + i, depart), allowance);
        }
        return allowance;
    }

    private ReadOnlySpan<int> Index(ReadOnlySpan<int> outs, ReadOnlySpan<int> among)
    {
        for (int node = 0, at = 0; node < outs.Length; node++)
        {
            while (at < among.Length && among[at] < outs[node])
                at++;
            firstAmong[node] = at;
        }
        return firstAmong;
    }
}
