using System.Runtime.InteropServices;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Every shipment's ways to travel, as a graph whose arcs are steps. Its nodes are terminals if it may take any path, and
/// the prefixes of its paths if those are listed. A node's steps are consecutive, the cheapest way on coming first.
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
    }

    public Leg[] Legs { get; }

    public Step[] Steps { get; }

    /// <summary>Whether shipments have so many legs that most of them are never used.</summary>
    public bool IsDense { get; }

    /// <summary>No path has more lanes.</summary>
    public int MostHops { get; }

    /// <summary>For each of the shipment's nodes and one more, its first step.</summary>
    public ReadOnlySpan<int> FirstOut(int shipment) =>
        firstOut.AsSpan(firstNode[shipment]..(firstNode[shipment + 1] + 1));

    /// <summary>Where the shipment's stretch starts in an array with room for the longest path of each.</summary>
    public int FirstHop(int shipment) => firstHop[shipment];

    public override ShipmentGraph GraphOf(int shipment) =>
        new()
        {
            Steps = Steps,
            FirstOut = FirstOut(shipment),
            Scale = 1,
        };

    public override double LeastCost(int shipment) => leastCosts[shipment];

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
        var arcs = Prefixes(paths, out var nodes);
        foreach (var (lane, from, to) in arcs)
            steps.Add(NewStep(Legs[legOnLane[lane.Index]], from, to));
        return (nodes, paths.Aggregate(0, (most, path) => Math.Max(most, path.Steps.Length)));
    }

    private Step NewStep(Leg leg, int from, int to) =>
        new()
        {
            Leg = leg.Index,
            Lane = leg.Lane.Index,
            From = from,
            To = to,
            Travel = Travel(leg.Lane, to == Step.Destination, leg.Index),
            Handling = leg.Shipment.Handling(leg.Lane),
            Flattest = Floors[leg.Lane.Index].LeastPrice(leg.Shipment.LeastLoadOn(leg.Lane)),
            Alone = Curves[leg.Lane.Index].Price(leg.Load),
        };
}
