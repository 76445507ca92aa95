using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A time at which a shipment could leave on an arc, with the cost of its cheapest timed path through it.</summary>
internal struct Departure
{
    public int Arc;
    public int Slot;
    public long Time;

    /// <summary>The least cost from the origin up to and including this departure.</summary>
    public double Before;

    /// <summary>The least cost from its arrival to the destination.</summary>
    public double After;
}

/// <summary>
/// Lists a shipment's departures that lie on a timed path within some cost. As in the relaxation,
/// a shipment leaves at the first chance after it arrives, or after a cell starts.
/// </summary>
internal sealed class Departures(PathGraph graph, Cells cells)
{
    /// <summary>How many departures are looked at before the model counts as too large.</summary>
    private const int MostDepartures = 20_000_000;

    private readonly List<Departure> found = [];

    /// <summary>By node: the departures from it, and the arrivals at it in order of time.</summary>
    private readonly List<Departure>[] leaving =
    [
        .. Enumerable.Range(0, graph.MostNodes).Select(_ => new List<Departure>()),
    ];
    private readonly List<Arrival>[] arriving =
    [
        .. Enumerable.Range(0, graph.MostNodes).Select(_ => new List<Arrival>()),
    ];
    private readonly bool[] isStale = new bool[graph.MostNodes];

    /// <summary>By node: the least cost to the destination, whatever the times.</summary>
    private readonly double[] toGo = new double[graph.MostNodes];
    private long effort = MostDepartures;

    public bool AreTooMany => effort < 0;

    /// <summary>In order of node, arc and time. The next call overwrites them.</summary>
    public ReadOnlySpan<Departure> Within(int shipment, double[] slotCosts, double limit)
    {
        var outs = graph.FirstOut(shipment);
        var nodes = outs.Length - 1;
        Estimate(outs, slotCosts);
        for (var node = 0; node < nodes; node++)
        {
            leaving[node].Clear();
            arriving[node].Clear();
            isStale[node] = false;
        }
        Arrive(Arc.Origin, graph.Shipments[shipment].Start, 0);
        // Each pass takes every path an arc further, so walks that loop for ever need not be followed.
        for (var pass = graph.FirstHop(shipment); pass < graph.FirstHop(shipment + 1); pass++)
        {
            for (var node = 0; node < nodes && !AreTooMany; node++)
            {
                if (!isStale[node])
                    continue;
                isStale[node] = false;
                leaving[node].Clear();
                for (var s = outs[node]; s < outs[node + 1]; s++)
                    Forward(graph.Shipments[shipment], s, slotCosts, limit);
            }
        }
        while (!AreTooMany && Backward(nodes, slotCosts)) { }
        found.Clear();
        foreach (var departures in leaving.AsSpan(0, nodes))
            found.AddRange(departures);
        found.RemoveAll(departure => departure.Before + departure.After > limit);
        return CollectionsMarshal.AsSpan(found);
    }

    private void Estimate(ReadOnlySpan<int> outs, double[] slotCosts)
    {
        Array.Fill(toGo, double.PositiveInfinity, 0, outs.Length - 1);
        toGo[Arc.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            for (var s = outs[^1] - 1; s >= outs[0]; s--)
            {
                ref var arc = ref graph.Arcs[s];
                for (var slot = cells.FirstSlot[arc.Leg]; slot < cells.FirstSlot[arc.Leg + 1]; slot++)
                {
                    var through = arc.Handling + slotCosts[slot] + toGo[arc.To];
                    if (through < toGo[arc.From])
                    {
                        toGo[arc.From] = through;
                        changed = true;
                    }
                }
            }
        }
    }

    /// <summary>The place of the first arrival at or after a time.</summary>
    private static int Seek(List<Arrival> arrivals, long time)
    {
        var low = 0;
        var high = arrivals.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = arrivals[middle].Time < time ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private void Arrive(int node, long time, double cost)
    {
        var arrivals = arriving[node];
        var at = Seek(arriving[node], time);
        if (at == arrivals.Count || arrivals[at].Time != time)
            arrivals.Insert(at, new Arrival(time, double.PositiveInfinity, double.PositiveInfinity));
        if (cost < arrivals[at].Before)
        {
            arrivals[at] = arrivals[at] with { Before = cost };
            isStale[node] = true;
        }
    }

    private void Forward(Shipment shipment, int s, double[] slotCosts, double limit)
    {
        ref var arc = ref graph.Arcs[s];
        var arrivals = arriving[arc.From];
        var next = 0;
        var least = double.PositiveInfinity;
        var last = Math.Min(arc.Closes, arrivals[^1].Time + graph.Period.Length - 1);
        for (var time = arrivals[0].Time; time <= last && !AreTooMany; effort--)
        {
            var before =
                next < arrivals.Count && arrivals[next].Time == time
                    ? arrivals[next++].Before
                    : double.PositiveInfinity;
            least = Math.Min(least, before);
            var (slot, cellStart, nextCell) = cells.SlotAt(arc.Leg, time);

            // Only the start of a cell is worth waiting for.
            var cost = (cellStart == time ? least : before) + arc.Handling + slotCosts[slot];
            var depart = graph.Times.Leave(arc, time);
            if (cost + toGo[arc.To] <= limit && depart < nextCell)
                Leave(
                    shipment,
                    new Departure
                    {
                        Arc = s,
                        Slot = slot,
                        Time = depart,
                        Before = cost,
                    }
                );

            time = Math.Min(next < arrivals.Count ? arrivals[next].Time : long.MaxValue, nextCell);
        }
    }

    private void Leave(Shipment shipment, Departure departure)
    {
        ref var arc = ref graph.Arcs[departure.Arc];
        var departures = leaving[arc.From];
        var ready = graph.Times.After(arc, departure.Time);
        departure.After = arc.IsLast ? shipment.LateCharge(ready) : double.PositiveInfinity;

        // Several arrivals in closed hours wait for the same departure.
        if (departures is not [.., var last] || last.Arc != departure.Arc || last.Time != departure.Time)
            departures.Add(departure);
        else if (departure.Before < last.Before)
            departures[^1] = departure;
        if (!arc.IsLast)
            Arrive(arc.To, ready, departure.Before);
    }

    /// <summary>One pass that takes the costs after each arrival back to the departures before it. True if any fell.</summary>
    private bool Backward(int nodes, double[] slotCosts)
    {
        var changed = false;
        for (var node = nodes - 1; node >= 0; node--)
        {
            var arrivals = CollectionsMarshal.AsSpan(arriving[node]);
            foreach (ref var departure in CollectionsMarshal.AsSpan(leaving[node]))
            {
                ref var arc = ref graph.Arcs[departure.Arc];
                if (!arc.IsLast)
                    departure.After = arriving[arc.To][
                        Seek(arriving[arc.To], graph.Times.After(arc, departure.Time))
                    ].After;
                var after = arc.Handling + slotCosts[departure.Slot] + departure.After;
                for (var at = Seek(arriving[node], departure.Time + 1) - 1; at >= 0 && after < arrivals[at].After; at--)
                {
                    arrivals[at] = arrivals[at] with { After = after };
                    changed = true;
                }
            }
        }
        return changed;
    }

    /// <summary>A time at a node, with the least cost to arrive just then, and the least cost to go on.</summary>
    private readonly record struct Arrival(long Time, double Before, double After);
}
