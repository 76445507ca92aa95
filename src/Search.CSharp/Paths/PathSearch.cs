using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>A shipment at a node, from some time on and at some cost, with the hop that took it there.</summary>
internal struct Label
{
    public long Ready;
    public double Cost;
    public int Node;
    public int Parent;
    public int Depth;
    public Hop Hop;
}

/// <summary>
/// The search for a shipment's cheapest timed path, which the bound and the annealer share: each offers its own ways to
/// leave on an arc. Labels are settled by their cost plus the cost to go, so one only counts if it reaches its node earlier
/// than those before it. A label that revisits a node never does, so paths come out simple.
/// </summary>
internal sealed class PathSearch(PathSpace space)
{
    /// <summary>By node: when the last label settled there is ready.</summary>
    private readonly long[] settled = new long[space.MostNodes];

    /// <summary>By node: the cheapest label offered, which saves queueing many that it beats.</summary>
    private readonly (long Ready, double Cost)[] cheapest = new (long, double)[space.MostNodes];
    private readonly ArcTimes times = space.Times;
    private Label[] labels = new Label[256];
    private (double Key, int Label)[] heap = new (double, int)[256];
    private int count;
    private int queued;
    private int current;
    private Label arrived;
    private Arc copy;
    private Shipment traveller = null!;

    /// <summary>As in <see cref="ShipmentGraph"/>.</summary>
    private double scale;
    private long deadline;

    /// <summary>The last delivery that costs nothing.</summary>
    private long onTime;

    /// <summary>The cost of the best path so far, lateness included; or else the budget or the outsourcing cost.</summary>
    public double Best { get; private set; }

    public void Begin(Shipment shipment, in ShipmentGraph graph, double budget, bool mayOutsource = true)
    {
        var nodes = graph.FirstOut.Length - 1;
        settled.AsSpan(0, nodes).Fill(long.MaxValue);
        cheapest.AsSpan(0, nodes).Fill((long.MaxValue, double.PositiveInfinity));
        traveller = shipment;
        scale = graph.Scale;
        deadline = graph.Deadline;
        onTime = shipment.LateRate > 0 ? shipment.OnTime : shipment.Deadline;
        Best = mayOutsource ? double.MinNative(budget, shipment.OutsourceCost) : budget;
        arrived.Depth = 0;
        labels[0] = new Label { Ready = shipment.Start, Node = graph.Origin };
        heap[0] = (double.NegativeInfinity, 0);
        count = queued = 1;
    }

    /// <summary>A shared arc with the shipment's leg and connection time, where a rule asks about them. The next call overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Arc WithLeg(in Arc shared)
    {
        if (space.Rules?.LegOf(traveller.Index, shared.Lane) is not (>= 0 and var leg))
            return ref shared;
        copy = shared;
        copy.Leg = leg;
        copy.Travel = space.Travel(space.Lanes[shared.Lane], shared.IsLast, leg);
        return ref copy;
    }

    /// <summary>Settles the next label, from which the caller then offers departures. False once no better path is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Settle(out Label label)
    {
        while (queued > 0 && heap[0].Key < Best)
        {
            label = labels[current = Dequeue()];
            if (label.Ready < settled[label.Node])
            {
                settled[label.Node] = label.Ready;
                return true;
            }
        }
        label = default;
        return false;
    }

    public Label ParentOf(in Label label) => labels[label.Parent];

    /// <summary>The latest departure on an arc that could still lead to a better path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Latest(in Arc arc) => Math.Min(deadline + arc.Closes, settled[arc.To] - 1 - arc.Travel);

    /// <summary>What a departure on an arc from the settled label must be charged less than.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Allowance(in Label label, in Arc arc) => Best - label.Cost - ((arc.Handling + arc.CostToGo) * scale);

    /// <summary>Offers a departure from the settled label. It must be in time, and within its allowance.</summary>
    public void Offer(in Arc arc, Hop hop, double charge)
    {
        ref var parent = ref labels[current];
        Debug.Assert(
            hop.Depart >= parent.Ready && arc.From == parent.Node,
            "A label goes on from where and when it is ready."
        );
        var ready = times.After(arc, hop.Depart);
        var cost = parent.Cost + (arc.Handling * scale) + charge;
        if (ready > onTime && arc.IsLast)
        {
            // A shared arc's latest departure ignores opening hours.
            if (ready > traveller.Deadline)
                return;
            cost += traveller.LateCharge(ready);
        }

        ref var rival = ref cheapest[arc.To];
        if (cost >= rival.Cost && ready >= rival.Ready)
            return;
        if (cost < rival.Cost)
            rival = (ready, cost);
        var label = new Label
        {
            Ready = ready,
            Cost = cost,
            Node = arc.To,
            Parent = current,
            Depth = parent.Depth + 1,
            Hop = hop,
        };
        if (!arc.IsLast)
            Enqueue(label, cost + (arc.CostToGo * scale));
        else if (cost < Best)
        {
            Best = cost;
            arrived = label;
        }
    }

    /// <summary>Writes the best path, and returns its number of hops: 0 if none is within the budget and cheaper than outsourcing.</summary>
    public int CopyPath(Span<Hop> path)
    {
        for (var label = arrived; label.Depth > 0; label = labels[label.Parent])
            path[label.Depth - 1] = label.Hop;
        return arrived.Depth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(in Label label, double key)
    {
        if (count == labels.Length)
        {
            Array.Resize(ref labels, 2 * count);
            Array.Resize(ref heap, 2 * count);
        }
        var at = queued++;
        for (; at > 0 && heap[(at - 1) / 2].Key > key; at = (at - 1) / 2)
            heap[at] = heap[(at - 1) / 2];
        heap[at] = (key, count);
        labels[count] = label;
        count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Dequeue()
    {
        var first = heap[0].Label;
        var last = heap[--queued];
        var at = 0;
        for (var child = 1; child < queued; child = (2 * at) + 1)
        {
            child += child + 1 < queued && heap[child + 1].Key < heap[child].Key ? 1 : 0;
            if (heap[child].Key >= last.Key)
                break;
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = last;
        return first;
    }
}
