using System.Runtime.InteropServices;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Every shipment's ways to travel, as a graph whose arcs are its legs. Its nodes are terminals if it may take any path, and
/// the prefixes of its paths if those are listed. A node's arcs are consecutive, the cheapest way on coming first.
/// </summary>
internal sealed class PathGraph : PathSpace
{
    private readonly int[] firstNode;
    private readonly int[] firstOut;
    private readonly int[] firstHop;
    private readonly double[] leastCosts;

    public PathGraph(Network network, LinearRules? rules = null, CancellationToken cancellation = default)
        : base(network, rules, lane => network.LegsOn(lane).Count > 0)
    {
        Legs = [.. network.Legs];
        firstNode = new int[Shipments.Length + 1];
        firstHop = new int[Shipments.Length + 1];
        leastCosts = new double[Shipments.Length];

        var arcs = new List<Arc>(Legs.Length);
        var own = new List<Arc>();
        var outs = new List<int>();
        var scratch = new int[Math.Max(Curves.Length, network.Terminals.Count)];
        foreach (var k in Shipments)
        {
            cancellation.ThrowIfCancellationRequested();
            own.Clear();
            var paths = network.OwnPaths(k);
            var (nodes, hops) = paths is null ? AddLegs(own, k, scratch) : AddPrefixes(own, k, paths, scratch);
            leastCosts[k.Index] = Math.Min(k.OutsourceCost, LookAhead(CollectionsMarshal.AsSpan(own), k, nodes));
            own.RemoveAll(arc => double.IsInfinity(arc.CostToGo));
            foreach (var arc in InOrder(own))
            {
                while (outs.Count <= firstNode[k.Index] + arc.From)
                    outs.Add(arcs.Count);
                arcs.Add(arc);
            }
            firstNode[k.Index + 1] = firstNode[k.Index] + nodes;
            firstHop[k.Index + 1] = firstHop[k.Index] + hops;
            while (outs.Count <= firstNode[k.Index + 1])
                outs.Add(arcs.Count);
            MostNodes = Math.Max(MostNodes, nodes);
            MostHops = Math.Max(MostHops, hops);
        }
        Arcs = [.. arcs];
        firstOut = [.. outs];
        Settings = GraphSettings.For(network, Arcs.Length);
    }

    public Leg[] Legs { get; }

    public Arc[] Arcs { get; }

    public GraphSettings Settings { get; }

    /// <summary>No path has more lanes.</summary>
    public int MostHops { get; }

    /// <summary>For each of the shipment's nodes and one more, its first arc.</summary>
    public ReadOnlySpan<int> FirstOut(int shipment) =>
        firstOut.AsSpan(firstNode[shipment]..(firstNode[shipment + 1] + 1));

    /// <summary>Where the shipment's stretch starts in an array that can hold the longest path of each.</summary>
    public int FirstHop(int shipment) => firstHop[shipment];

    public override ShipmentGraph GraphOf(int shipment) =>
        new()
        {
            Arcs = Arcs,
            FirstOut = FirstOut(shipment),
            Scale = 1,
        };

    public override double LeastCost(int shipment) => leastCosts[shipment];

    private static IEnumerable<Arc> InOrder(List<Arc> arcs)
    {
        var order = Enumerable.Range(0, arcs.Count).ToArray();
        Array.Sort(order, Compare);
        foreach (var i in order)
            yield return arcs[i];

        // Among equals a direct lane goes first, as it prunes the most.
        int Compare(int i, int j)
        {
            ref Arc a = ref CollectionsMarshal.AsSpan(arcs)[i],
                b = ref CollectionsMarshal.AsSpan(arcs)[j];
            return a.From != b.From ? a.From - b.From
                : a.CostFromHere != b.CostFromHere ? a.CostFromHere.CompareTo(b.CostFromHere)
                : a.IsLast != b.IsLast ? b.IsLast.CompareTo(a.IsLast)
                : i - j;
        }
    }

    /// <summary>Fills in each arc's latest departure and cost to go, backwards until nothing changes.
    /// Returns the origin's cost to go.</summary>
    private double LookAhead(Span<Arc> arcs, Shipment shipment, int nodes)
    {
        var latest = new long[nodes];
        var least = new double[nodes];
        Array.Fill(latest, -1);
        Array.Fill(least, double.PositiveInfinity);
        latest[Arc.Destination] = shipment.Deadline;
        least[Arc.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            for (var s = arcs.Length - 1; s >= 0; s--)
            {
                ref var arc = ref arcs[s];
                arc.Closes = shipment.Limits.IsPinned ? shipment.Start : Times.Before(arc, latest[arc.To]);
                arc.CostToGo = least[arc.To];
                changed |= arc.Closes > latest[arc.From] || arc.CostFromHere < least[arc.From];
                latest[arc.From] = Math.Max(latest[arc.From], arc.Closes);
                least[arc.From] = Math.Min(least[arc.From], arc.CostFromHere);
            }
        }

        return least[Arc.Origin];
    }

    /// <summary>Returns the number of nodes, and the most lanes that a path could have.</summary>
    private (int Nodes, int Hops) AddLegs(List<Arc> arcs, Shipment shipment, int[] nodeOf)
    {
        Array.Fill(nodeOf, -1, 0, Network.Terminals.Count);
        nodeOf[shipment.From.Index] = Arc.Origin;
        nodeOf[shipment.To.Index] = Arc.Destination;
        var nodes = 2;
        var quickest = long.MaxValue;
        int Node(Terminal terminal) =>
            nodeOf[terminal.Index] < 0 ? nodeOf[terminal.Index] = nodes++ : nodeOf[terminal.Index];
        foreach (var leg in Network.LegsOf(shipment))
        {
            arcs.Add(NewArc(leg, Node(leg.Lane.From), Node(leg.Lane.To)));
            quickest = Math.Min(quickest, leg.Lane.Ticks);
        }
        return (
            nodes,
            (int)Math.Clamp(quickest == 0 ? nodes : (shipment.Deadline - shipment.Start) / quickest, 0, nodes - 1)
        );
    }

    private (int Nodes, int Hops) AddPrefixes(List<Arc> arcs, Shipment shipment, Path[] paths, int[] legOnLane)
    {
        foreach (var leg in Network.LegsOf(shipment))
            legOnLane[leg.Lane.Index] = leg.Index;
        var tree = Prefixes(paths, out var nodes);
        foreach (var (lane, from, to) in tree)
            arcs.Add(NewArc(Legs[legOnLane[lane.Index]], from, to));
        return (nodes, paths.Aggregate(0, (most, path) => Math.Max(most, path.LaneArray.Length)));
    }

    private Arc NewArc(Leg leg, int from, int to) =>
        new()
        {
            Leg = leg.Index,
            Lane = leg.Lane.Index,
            From = from,
            To = to,
            Travel = Travel(leg.Lane, to == Arc.Destination, leg.Index),
            Handling = leg.Shipment.Handling(leg.Lane),
            Flattest = Floors[leg.Lane.Index].LeastPrice(leg.Shipment.LeastLoadOn(leg.Lane)),
            Alone = Curves[leg.Lane.Index].Price(leg.Load),
        };
}
