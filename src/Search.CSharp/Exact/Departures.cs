using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A time at which a shipment could leave on a step, with the cost of its cheapest timed path through it.</summary>
internal struct Departure
{
    public int Step;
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
    private long effort = Tuning.MostDepartures;

    public bool AreTooMany => effort < 0;

    /// <summary>In order of node, step and time. The next call overwrites them.</summary>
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
        Arrive(Step.Origin, graph.Shipments[shipment].Start, 0);
        // Each pass takes every path a step further, so walks that loop for ever need not be followed.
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
        toGo[Step.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            for (var s = outs[^1] - 1; s >= outs[0]; s--)
            {
                ref var step = ref graph.Steps[s];
                for (var slot = cells.FirstSlot[step.Leg]; slot < cells.FirstSlot[step.Leg + 1]; slot++)
                {
                    var through = step.Handling + slotCosts[slot] + toGo[step.To];
                    if (through < toGo[step.From])
                        (toGo[step.From], changed) = (through, true);
                }
            }
        }
    }

    /// <summary>The place of the first arrival at or after a time.</summary>
    private static int Seek(List<Arrival> arrivals, long time)
    {
        var (low, high) = (0, arrivals.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = arrivals[middle].Time < time ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private void Arrive(int node, long time, double cost)
    {
        var (arrivals, at) = (arriving[node], Seek(arriving[node], time));
        if (at == arrivals.Count || arrivals[at].Time != time)
            arrivals.Insert(at, new Arrival(time, double.PositiveInfinity, double.PositiveInfinity));
        if (cost < arrivals[at].Before)
            (arrivals[at], isStale[node]) = (arrivals[at] with { Before = cost }, true);
    }

    private void Forward(Shipment shipment, int s, double[] slotCosts, double limit)
    {
        ref var step = ref graph.Steps[s];
        var arrivals = arriving[step.From];
        int slot = cells.FirstSlot[step.Leg],
            lastSlot = cells.FirstSlot[step.Leg + 1] - 1,
            next = 0;
        var least = double.PositiveInfinity;
        for (var time = arrivals[0].Time; time <= step.Closes; effort--)
        {
            var before =
                next < arrivals.Count && arrivals[next].Time == time
                    ? arrivals[next++].Before
                    : double.PositiveInfinity;
            least = Math.Min(least, before);
            while (slot < lastSlot && cells.Start[cells.CellOf(step.Leg, slot + 1)] <= time)
                slot++;
            // Only the start of a cell is worth waiting for.
            var cost =
                (cells.Start[cells.CellOf(step.Leg, slot)] == time ? least : before) + step.Handling + slotCosts[slot];
            var depart = graph.Times.Leave(step, time);
            var nextCell = slot < lastSlot ? cells.Start[cells.CellOf(step.Leg, slot + 1)] : long.MaxValue;
            if (cost + toGo[step.To] <= limit && depart < nextCell)
                Leave(
                    shipment,
                    new Departure
                    {
                        Step = s,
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
        ref var step = ref graph.Steps[departure.Step];
        var (departures, ready) = (leaving[step.From], graph.Times.After(step, departure.Time));
        departure.After = step.IsLast ? shipment.LateCharge(ready) : double.PositiveInfinity;

        // Several arrivals in closed hours wait for the same departure.
        if (departures is not [.., var last] || last.Step != departure.Step || last.Time != departure.Time)
            departures.Add(departure);
        else if (departure.Before < last.Before)
            departures[^1] = departure;
        if (!step.IsLast)
            Arrive(step.To, ready, departure.Before);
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
                ref var step = ref graph.Steps[departure.Step];
                if (!step.IsLast)
                    departure.After = arriving[step.To][
                        Seek(arriving[step.To], graph.Times.After(step, departure.Time))
                    ].After;
                var after = step.Handling + slotCosts[departure.Slot] + departure.After;
                for (var at = Seek(arriving[node], departure.Time + 1) - 1; at >= 0 && after < arrivals[at].After; at--)
                    (arrivals[at], changed) = (arrivals[at] with { After = after }, true);
            }
        }
        return changed;
    }

    /// <summary>A time at a node, with the least cost to arrive just then, and the least cost to go on.</summary>
    private readonly record struct Arrival(long Time, double Before, double After);
}
