using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The paths that the shipments may take, with what the search needs to know of their lanes.</summary>
internal abstract class PathSpace
{
    /// <summary>Only the lanes that pass the test get a curve and a floor.</summary>
    protected PathSpace(Network network, LinearRules? rules, Func<Lane, bool> isUsed)
    {
        Network = network;
        Shipments = network.Graph.Shipments;
        Lanes = network.Graph.Lanes;
        Period = network.Period;
        Times = new ArcTimes(network);
        Fleet = FleetLanes.Of(network);
        Curves = new Curve[Lanes.Length];
        Charges = new LaneCharge[Lanes.Length];
        Floors = new Floor[Lanes.Length];
        var limits = LaneLimit.Of(network, rules);
        foreach (var lane in Lanes.Where(isUsed))
        {
            Curves[lane.Index] = network.Curve(lane);
            Charges[lane.Index] = new LaneCharge(Curves[lane.Index], lane);
            Floors[lane.Index] = new Floor(network, lane, limits[lane.Index]);
        }
        Rules = rules is { Followed: not [] } ? new RuleRows(this, rules) : null;
    }

    /// <summary>Shares all that with another space over the same network.</summary>
    protected PathSpace(PathSpace other)
    {
        Network = other.Network;
        Shipments = other.Shipments;
        Lanes = other.Lanes;
        Period = other.Period;
        Times = other.Times;
        Fleet = other.Fleet;
        Curves = other.Curves;
        Charges = other.Charges;
        Floors = other.Floors;
        Rules = other.Rules;
    }

    public Network Network { get; }

    public Shipment[] Shipments { get; }

    public Lane[] Lanes { get; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Curve[] Curves { get; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Floor[] Floors { get; }

    /// <summary>By lane, for those with a curve.</summary>
    public LaneCharge[] Charges { get; }

    public Period Period { get; }

    public ArcTimes Times { get; }

    /// <summary>Null if no rule is followed.</summary>
    public RuleRows? Rules { get; }

    /// <summary>Null if there is no own fleet.</summary>
    public FleetLanes? Fleet { get; }

    /// <summary>Whether the cell model states all that a plan must meet and pay. If not, it is left out.</summary>
    public bool SuitsCellModel => Rules?.AreAllPriced != false;

    /// <summary>Whether a branch may discount vehicles. Potentials can make a vehicle free already.</summary>
    public bool SuitsVehicleLimits => Fleet is null;

    /// <summary>No shipment's graph has more nodes, and so no path has more lanes.</summary>
    public int MostNodes { get; protected init; }

    public abstract ShipmentGraph GraphOf(int shipment);

    /// <summary>The shipment's cheapest path at the flattest rates, or its outsourcing.</summary>
    public abstract double LeastCost(int shipment);

    /// <summary>The factor on a lane's charges that allows for what a vehicle there causes elsewhere, by the bound's duals.</summary>
    public double Scale(int lane, Guidance guidance) =>
        Fleet is not null && guidance.Potentials is { } potentials ? Fleet.Scale(lane, potentials) : 1;

    /// <summary>The least time from a departure until the shipment may leave again, or is delivered.</summary>
    public long Travel(Lane lane, bool isLast, int leg) =>
        isLast ? lane.Ticks : Math.Max(lane.Ticks + lane.Times.Transfer, Rules?.Connection(leg) ?? 0);

    /// <summary>The arcs of the tree of some paths' prefixes, whose leaves are all the destination.</summary>
    protected static List<(Lane Lane, int From, int To)> Prefixes(Path[] paths, out int nodes)
    {
        var arcs = new List<(Lane, int, int)>();
        var after = new Dictionary<long, int>();
        nodes = Arc.Destination + 1;
        foreach (var path in paths)
        {
            var node = Arc.Origin;
            foreach (var lane in path.LaneArray)
            {
                var key = ((long)node * Limits.Lanes) + lane.Index;
                if (!after.TryGetValue(key, out var next))
                {
                    next = lane.To == path.Shipment.To ? Arc.Destination : nodes++;
                    after[key] = next;
                    arcs.Add((lane, node, next));
                }
                node = next;
            }
        }
        return arcs;
    }
}

/// <summary>One shipment's view of some arcs, which it may share with other shipments.</summary>
internal readonly ref struct ShipmentGraph
{
    public required Arc[] Arcs { get; init; }

    /// <summary>For each node and one more: its first arc.</summary>
    public required ReadOnlySpan<int> FirstOut { get; init; }

    public int Origin { get; init; }

    /// <summary>The factor on the arcs' costs: 1 for arcs of its own, and its size in ticks for shared ones.</summary>
    public required double Scale { get; init; }

    /// <summary>The time that the arcs' latest departures count from: 0 for arcs of its own, and else its deadline.</summary>
    public long Deadline { get; init; }

    /// <summary>Shared arcs have no leg, and no charge alone.</summary>
    public bool IsShared { get; init; }
}
