using Microsoft.FSharp.Core;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// One graph of the terminals for each destination, which all shipments bound there share, so that memory does not grow
/// with shipments times lanes. Only a shipment with listed paths or its own unit costs has a table to itself.
/// </summary>
internal sealed class DestinationTables : PathSpace
{
    private readonly DestinationTable[] tables;

    /// <summary>By table and terminal: its node. Null for a shipment's own table.</summary>
    private readonly List<int[]?> nodesOf = [];

    /// <summary>By shipment: its table, and its origin's node there.</summary>
    private readonly (int Table, int Origin)[] places;

    public DestinationTables(Network network, LinearRules? rules, CancellationToken cancellation = default)
        : base(network, rules, lane => lane.IsUsable)
    {
        places = new (int, int)[Shipments.Length];
        var made = new List<DestinationTable>();
        var entries = 0L;
        foreach (var sharing in Shipments.GroupBy(k => HasOwnTable(k) ? ~k.Index : k.To.Index))
        {
            cancellation.ThrowIfCancellationRequested();
            var first = sharing.First();
            var nodeOf = new int[network.Terminals.Count];
            var arcs = network.OwnPaths(first) is { } paths
                ? Prefixes(paths, out var nodes)
                : UsableLanes(sharing, nodeOf, out nodes);
            entries += arcs.Count;
            if (entries > Limits.TableEntries)
                throw new InputException(
                    $"Over all paths, the destinations and the shipments with unit costs could use over {Figures.Count(Limits.TableEntries)} lanes in all. Split the instance, or give it a path policy."
                );

            foreach (var k in sharing)
                places[k.Index] = (made.Count, nodeOf[k.From.Index]);
            nodesOf.Add(HasOwnTable(first) ? null : nodeOf);
            made.Add(new DestinationTable([.. arcs.Select(arc => NewArc(first, arc.Lane, arc.From, arc.To))], nodes));
            MostNodes = Math.Max(MostNodes, nodes);
        }

        tables = [.. made];
        FullRates = Array.ConvertAll(Floors, floor => floor?.LeastRate ?? 0);
        Reprice(FullRates);
        Array.ForEach(tables, table => table.NoteDetours(Lanes.Length));
    }

    /// <summary>A copy that can be repriced by itself.</summary>
    public DestinationTables(DestinationTables other)
        : base(other)
    {
        tables = Array.ConvertAll(other.tables, table => table.Copy());
        places = other.places;
        nodesOf = other.nodesOf;
        FullRates = other.FullRates;
        MostNodes = other.MostNodes;
    }

    /// <summary>By lane: the charge for a tick of load in full vehicles.</summary>
    public double[] FullRates { get; }

    public bool HasOwnTable(Shipment k) => k.Spec.UnitCosts.Count > 0 || Network.OwnPaths(k) is not null;

    public override ShipmentGraph GraphOf(int shipment)
    {
        var (table, origin) = places[shipment];
        var k = Shipments[shipment];
        return new ShipmentGraph
        {
            Arcs = tables[table].Arcs,
            FirstOut = tables[table].FirstOut,
            Origin = origin,
            Scale = k.Size * Ticks.PerUnit,
            Deadline = k.Limits.IsPinned ? k.Start + tables[table].Arcs[0].Travel : k.Deadline,
            IsShared = true,
        };
    }

    public override double LeastCost(int shipment)
    {
        var (table, origin) = places[shipment];
        var k = Shipments[shipment];
        return Math.Min(k.OutsourceCost, tables[table].CostFrom(origin) * k.Size * Ticks.PerUnit);
    }

    /// <summary>A terminal's node in a shipment's table. In a table of its own, it is a node without arcs.</summary>
    public int NodeOf(int shipment, Terminal terminal) =>
        nodesOf[places[shipment].Table]?[terminal.Index] ?? Arc.Destination;

    /// <summary>How long the shipment could wait on its fastest path, opening hours aside.</summary>
    public long Slack(int shipment)
    {
        var graph = GraphOf(shipment);
        var latest = -Ticks.Endless;
        for (var s = graph.FirstOut[graph.Origin]; s < graph.FirstOut[graph.Origin + 1]; s++)
            latest = Math.Max(latest, graph.Arcs[s].Closes);
        return graph.Deadline + latest - Shipments[shipment].Start;
    }

    /// <summary>What a lane adds to the cheapest way on at full rates, for each tick of the shipment; or infinity.</summary>
    public float Detour(int shipment, int lane) => tables[places[shipment].Table].Detour(lane);

    /// <summary>Takes the least that a tick of load is charged on each lane, which the costs to go then follow.</summary>
    public void Reprice(double[] rates)
    {
        foreach (var table in tables)
            table.Reprice(rates);
    }

    /// <summary>The lanes that some of the shipments could use in time. Terminals are numbered from the destination outwards.</summary>
    private List<(Lane Lane, int From, int To)> UsableLanes(IEnumerable<Shipment> sharing, int[] nodeOf, out int nodes)
    {
        var destination = sharing.First().To;
        var longest = sharing.Max(k => k.Deadline - k.Start);
        var toGo = Network.Graph.Distances(destination, FuncConvert.FromFunc((Lane lane) => lane.Ticks));
        var arcs = new List<(Lane, int, int)>();
        var near = Network
            .Terminals.Where(t => t != destination && toGo[t.Index] <= longest)
            .OrderBy(t => toGo[t.Index])
            .ToList();

        // Node 0 has no arcs. It stands for every terminal that is too far.
        nodeOf[destination.Index] = Arc.Destination;
        nodes = Arc.Destination + 1;
        foreach (var terminal in near)
            nodeOf[terminal.Index] = nodes++;
        foreach (var lane in near.SelectMany(Network.LanesOut))
        {
            if (lane.IsUsable && lane.Ticks + toGo[lane.To.Index] <= longest)
                arcs.Add((lane, nodeOf[lane.From.Index], nodeOf[lane.To.Index]));
        }
        return arcs;
    }

    private Arc NewArc(Shipment k, Lane lane, int from, int to) =>
        new()
        {
            Leg = -1,
            Lane = lane.Index,
            From = from,
            To = to,
            Travel = Travel(lane, to == Arc.Destination, leg: -1),
            Handling = k.Handling(lane) / (k.Size * Ticks.PerUnit),
        };
}
