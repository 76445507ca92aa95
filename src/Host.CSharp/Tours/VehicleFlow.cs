using Google.OrTools.Graph;
using PlsNetDesign.Backends;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Tours;

/// <summary>
/// The empty runs that let the fewest vehicles make some loaded runs at fixed times: a minimum-cost flow from arrivals to
/// departures. An arc costs a vehicle each time that it passes the end of the period. A plan that does not repeat is
/// closed to a circle in the same way, since as many vehicles end at each terminal as start there.
/// </summary>
internal sealed class VehicleFlow
{
    private readonly Graph graph;
    private readonly double budget;
    private readonly List<long> supplies = [];
    private readonly List<FlowArc> arcs = [];

    /// <summary>Each run comes with the time at which its vehicles are free again.</summary>
    public VehicleFlow(Graph graph, EmptyChains chains, IReadOnlyList<(FleetRun Run, decimal Free)> loaded)
    {
        this.graph = graph;
        budget = chains.Budget;
        var departures = loaded
            .GroupBy(own => own.Run.Link.From, own => own.Run)
            .ToDictionary(runs => runs.Key, AddDepartures);
        foreach (var arriving in loaded.GroupBy(own => (own.Run.Link.To, own.Free), own => own.Run))
        {
            var node = supplies.Count;
            supplies.Add(arriving.Sum(run => run.Vehicles));
            foreach (var chain in chains.From(arriving.Key.To).Where(chain => departures.ContainsKey(chain.To)))
            {
                var (first, times) = departures[chain.To];
                var ready = arriving.Key.Free + chain.Duration;
                var phase = Repeats.stated(graph.Instance.Spec, ready);
                var found = Array.BinarySearch(times, phase);
                var next = found >= 0 ? found : ~found;
                var laps = (long)((ready - phase) / graph.Instance.Spec.RepeatEvery ?? 0) + (next / times.Length);
                arcs.Add(
                    new FlowArc(
                        node,
                        first + (next % times.Length),
                        laps,
                        arriving.First().Lane.Fleet,
                        chain,
                        arriving.Key.Free
                    )
                );
            }
        }
    }

    /// <summary>By fleet: numbers that add up to the vehicles which no empties within the budget beat.</summary>
    public ILookup<string?, long> Least() =>
        Unlimited.ToLookup(own => own.Arc.Fleet, own => own.Arc.Vehicles * own.Flow);

    /// <summary>The empties within the budget that need the fewest vehicles.</summary>
    public List<FleetRun> Empties(double seconds)
    {
        var flows =
            Unlimited.Sum(own => own.Flow * own.Arc.Excess) <= budget
                ? Unlimited
                : WithinBudget(seconds) ?? Cheapest(arcs.FindAll(arc => arc.Excess == 0));
        return [.. flows.SelectMany(own => EmptiesOn(own.Arc, (int)own.Flow))];
    }

    /// <summary>Each of its chains is within the budget, but all together may not be.</summary>
    private List<(FlowArc Arc, long Flow)> Unlimited => field ??= Cheapest(arcs);

    /// <summary>Returns the first node of a terminal's departures, and their times.</summary>
    private (int First, decimal[] Times) AddDepartures(IEnumerable<FleetRun> runs)
    {
        var first = supplies.Count;
        var byTime = runs.GroupBy(run => run.Depart).OrderBy(alike => alike.Key).ToList();
        foreach (var (i, alike) in byTime.Index())
        {
            supplies.Add(-alike.Sum(run => run.Vehicles));
            arcs.Add(
                new FlowArc(
                    first + i,
                    first + ((i + 1) % byTime.Count),
                    (i + 1) / byTime.Count,
                    alike.First().Lane.Fleet,
                    null,
                    0
                )
            );
        }
        return (first, [.. byTime.Select(alike => alike.Key)]);
    }

    /// <summary>Among flows with the fewest vehicles, it takes one with the fewest empty runs.</summary>
    private List<(FlowArc Arc, long Flow)> Cheapest(List<FlowArc> allowed)
    {
        var vehicles = supplies.Where(supply => supply > 0).Sum();
        var weight = 1 + (vehicles * allowed.Select(arc => arc.Runs).DefaultIfEmpty().Max());
        using var flow = new MinCostFlow();
        foreach (var arc in allowed)
            flow.AddArcWithCapacityAndUnitCost(arc.From, arc.To, vehicles, (weight * arc.Vehicles) + arc.Runs);
        foreach (var (node, supply) in supplies.Index())
            flow.SetNodeSupply(node, supply);
        if (flow.Solve() is var status and not MinCostFlowBase.Status.OPTIMAL)
            throw new InvalidOperationException($"The vehicles of a balanced plan have no flow: {status}.");
        return [.. allowed.Select((arc, i) => (Arc: arc, Flow: flow.Flow(i))).Where(own => own.Flow > 0)];
    }

    /// <summary>A limit on the cost is no flow constraint, so it takes the MIP solver. Null if that finds nothing in time.</summary>
    private List<(FlowArc Arc, long Flow)>? WithinBudget(double seconds)
    {
        var builder = new MipBuilder();
        var vehicles = supplies.Where(supply => supply > 0).Sum();
        foreach (var arc in arcs)
            builder.AddCost(builder.AddColumn(0, vehicles, Domain.Integer), arc.Vehicles);
        var ends = arcs.Index()
            .SelectMany(arc =>
                new[] { (Node: arc.Item.From, arc.Index, Sign: 1), (Node: arc.Item.To, arc.Index, Sign: -1) }
            );
        foreach (var node in ends.GroupBy(end => end.Node))
        {
            foreach (var end in node)
                builder.Add(end.Index, end.Sign);
            builder.EndRow(supplies[node.Key], supplies[node.Key]);
        }
        foreach (var (i, arc) in arcs.Index())
            builder.Add(i, arc.Excess);
        builder.EndRow(double.NegativeInfinity, budget);

        var options = new MipOptions { Seconds = seconds, Magnitude = vehicles };
        var values = new MipSolver(Backend.Highs).Solve(builder.Build(0), options, CancellationToken.None).Values;
        return values is null
            ? null
            : [.. arcs.Select((arc, i) => (Arc: arc, Flow: (long)Math.Round(values[i]))).Where(own => own.Flow > 0)];
    }

    private IEnumerable<FleetRun> EmptiesOn(FlowArc arc, int vehicles)
    {
        var time = arc.Start;
        foreach (var link in arc.Chain?.Links ?? [])
        {
            var run = new FleetRun(
                FleetRun.Empty,
                graph.Lanes[link.Lane],
                link,
                Repeats.stated(graph.Instance.Spec, time),
                vehicles
            );
            time = run.Free;
            yield return run;
        }
    }

    /// <summary>A wait from one departure to the next, or else a chain that starts on an arrival.</summary>
    private readonly record struct FlowArc(
        int From,
        int To,
        long Vehicles,
        string? Fleet,
        EmptyChain? Chain,
        decimal Start
    )
    {
        public int Runs => Chain?.Links.Length ?? 0;

        public double Excess => Chain?.Excess ?? 0;
    }
}
