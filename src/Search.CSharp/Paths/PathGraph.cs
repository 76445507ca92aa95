using System.Runtime.InteropServices;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Every shipment's ways to travel, as a graph whose arcs are steps. Its nodes are terminals if it may take any path, and
/// the prefixes of its paths if those are listed. A node's steps are consecutive, the cheapest way on coming first.
/// </summary>
internal sealed class PathGraph
{
    private readonly int[] firstNode;
    private readonly int[] firstOut;
    private readonly int[] firstHop;
    private readonly double[] leastCosts;

    /// <summary>By leg: the least time from its departure to the next, where a rule sets one. Empty without rules.</summary>
    private readonly long[] connections;

    public PathGraph(Network network, LinearRules? rules = null, CancellationToken cancellation = default)
    {
        (Network, Shipments, Legs) = (network, [.. network.Shipments], [.. network.Legs]);
        (Times, Fleet) = (new StepTimes(network), FleetLanes.Of(network));
        (Curves, Floors) = (new Curve[network.Lanes.Count], new Floor[network.Lanes.Count]);
        foreach (var lane in network.Lanes.Where(lane => network.LegsOn(lane).Count > 0))
            (Curves[lane.Index], Floors[lane.Index]) = (network.Curve(lane), new Floor(network, lane));
        (firstNode, firstHop) = (new int[Shipments.Length + 1], new int[Shipments.Length + 1]);
        leastCosts = new double[Shipments.Length];
        connections = new long[rules is null ? 0 : Legs.Length];
        foreach (var rule in rules?.Followed ?? [])
        {
            foreach (var (leg, wait) in rule.Connections)
                connections[leg] = Math.Max(wait, connections[leg]);
        }

        var (steps, own, outs) = (new List<Step>(Legs.Length), new List<Step>(), new List<int>());
        var scratch = new int[Math.Max(Curves.Length, network.Terminals.Count)];
        foreach (var k in Shipments)
        {
            cancellation.ThrowIfCancellationRequested();
            own.Clear();
            var paths = network.OwnPaths(k);
            var (nodes, hops) = paths is null ? AddLegs(own, k, scratch) : AddPrefixes(own, k, paths, scratch);
            leastCosts[k.Index] = Math.Min(k.OutsourceCost, LookAhead(CollectionsMarshal.AsSpan(own), k, nodes));
            own.RemoveAll(step => double.IsInfinity(step.CostToGo));
            foreach (var step in InOrder(own))
            {
                while (outs.Count <= firstNode[k.Index] + step.From)
                    outs.Add(steps.Count);
                steps.Add(step);
            }
            (firstNode[k.Index + 1], firstHop[k.Index + 1]) = (firstNode[k.Index] + nodes, firstHop[k.Index] + hops);
            while (outs.Count <= firstNode[k.Index + 1])
                outs.Add(steps.Count);
            (MostNodes, MostHops) = (Math.Max(MostNodes, nodes), Math.Max(MostHops, hops));
        }
        (Steps, firstOut) = ([.. steps], [.. outs]);
        IsDense =
            network.Instance.Spec.PathPolicy.IsAllPaths && Steps.Length > Tuning.DenseLegs * (long)Shipments.Length;
        Rules = rules is { Followed: not [] } ? new RuleRows(this, rules) : null;
    }

    public Network Network { get; }

    public Shipment[] Shipments { get; }

    public Leg[] Legs { get; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Curve[] Curves { get; }

    /// <summary>Likewise.</summary>
    public Floor[] Floors { get; }

    public Step[] Steps { get; }

    public StepTimes Times { get; }

    /// <summary>Null if no rule is followed.</summary>
    public RuleRows? Rules { get; }

    /// <summary>Null if there is no own fleet.</summary>
    public FleetLanes? Fleet { get; }

    /// <summary>Whether shipments have so many legs that most of them are never used.</summary>
    public bool IsDense { get; }

    public int MostNodes { get; }

    /// <summary>No path has more lanes.</summary>
    public int MostHops { get; }

    /// <summary>For each of the shipment's nodes and one more, its first step.</summary>
    public ReadOnlySpan<int> FirstOut(int shipment) =>
        firstOut.AsSpan(firstNode[shipment]..(firstNode[shipment + 1] + 1));

    /// <summary>Where the shipment's stretch starts in an array with room for the longest path of each.</summary>
    public int FirstHop(int shipment) => firstHop[shipment];

    /// <summary>The shipment's cheapest path at the flattest rates, or its outsourcing.</summary>
    public double LeastCost(int shipment) => leastCosts[shipment];

    /// <summary>The shipment's step from a node on a lane, or -1.</summary>
    public int Find(int shipment, int node, int lane)
    {
        var outs = FirstOut(shipment);
        return Array.FindIndex(Steps, outs[node], outs[node + 1] - outs[node], step => step.Lane == lane);
    }

    private static IEnumerable<Step> InOrder(List<Step> steps)
    {
        var order = Enumerable.Range(0, steps.Count).ToArray();
        Array.Sort(order, Compare);
        foreach (var i in order)
            yield return steps[i];

        // Among equals a direct lane goes first, as it prunes the most.
        int Compare(int i, int j)
        {
            ref Step a = ref CollectionsMarshal.AsSpan(steps)[i],
                b = ref CollectionsMarshal.AsSpan(steps)[j];
            return a.From != b.From ? a.From - b.From
                : a.CostFromHere != b.CostFromHere ? a.CostFromHere.CompareTo(b.CostFromHere)
                : a.IsLast != b.IsLast ? b.IsLast.CompareTo(a.IsLast)
                : i - j;
        }
    }

    /// <summary>Fills in each step's latest departure and cost to go, backwards until nothing changes.
    /// Returns the origin's cost to go.</summary>
    private double LookAhead(Span<Step> steps, Shipment shipment, int nodes)
    {
        var (latest, least) = (new long[nodes], new double[nodes]);
        Array.Fill(latest, -1);
        Array.Fill(least, double.PositiveInfinity);
        (latest[Step.Destination], least[Step.Destination]) = (shipment.Deadline, 0);
        for (var changed = true; changed; )
        {
            changed = false;
            for (var s = steps.Length - 1; s >= 0; s--)
            {
                ref var step = ref steps[s];
                (step.Closes, step.CostToGo) = (Times.Before(step, latest[step.To]), least[step.To]);
                changed |= step.Closes > latest[step.From] || step.CostFromHere < least[step.From];
                latest[step.From] = Math.Max(latest[step.From], step.Closes);
                least[step.From] = Math.Min(least[step.From], step.CostFromHere);
            }
        }

        return least[Step.Origin];
    }

    /// <summary>Returns the number of nodes, and the most lanes that a path could have.</summary>
    private (int Nodes, int Hops) AddLegs(List<Step> steps, Shipment shipment, int[] nodeOf)
    {
        Array.Fill(nodeOf, -1, 0, Network.Terminals.Count);
        (nodeOf[shipment.From.Index], nodeOf[shipment.To.Index]) = (Step.Origin, Step.Destination);
        var (nodes, quickest) = (2, long.MaxValue);
        int Node(Terminal terminal) =>
            nodeOf[terminal.Index] < 0 ? nodeOf[terminal.Index] = nodes++ : nodeOf[terminal.Index];
        foreach (var leg in Network.LegsOf(shipment))
        {
            steps.Add(NewStep(leg, Node(leg.Lane.From), Node(leg.Lane.To)));
            quickest = Math.Min(quickest, leg.Lane.Ticks);
        }
        return (
            nodes,
            (int)Math.Clamp(quickest == 0 ? nodes : (shipment.Deadline - shipment.Start) / quickest, 0, nodes - 1)
        );
    }

    private (int Nodes, int Hops) AddPrefixes(List<Step> steps, Shipment shipment, Path[] paths, int[] legOnLane)
    {
        foreach (var leg in Network.LegsOf(shipment))
            legOnLane[leg.Lane.Index] = leg.Index;
        var (nodes, hops, after) = (2, 0, new Dictionary<long, int>());
        foreach (var path in paths)
        {
            var node = Step.Origin;
            foreach (var lane in path.Steps)
            {
                var key = ((long)node * Curves.Length) + lane.Index;
                if (!after.TryGetValue(key, out var next))
                    steps.Add(
                        NewStep(
                            Legs[legOnLane[lane.Index]],
                            node,
                            after[key] = next = lane.To == shipment.To ? Step.Destination : nodes++
                        )
                    );
                node = next;
            }
            hops = Math.Max(hops, path.Steps.Length);
        }
        return (nodes, hops);
    }

    private Step NewStep(Leg leg, int from, int to) =>
        new()
        {
            Leg = leg.Index,
            Lane = leg.Lane.Index,
            From = from,
            To = to,
            Travel =
                to == Step.Destination
                    ? leg.Lane.Ticks
                    : Math.Max(
                        leg.Lane.Ticks + leg.Lane.Times.Transfer,
                        connections is [] ? 0 : connections[leg.Index]
                    ),
            Handling = leg.Shipment.Handling(leg.Lane),
            Flattest = Floors[leg.Lane.Index].LeastPrice(leg.Shipment.LeastLoadOn(leg.Lane)),
            Alone = Curves[leg.Lane.Index].Price(leg.Load),
        };
}
