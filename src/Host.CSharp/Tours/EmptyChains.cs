namespace PlsNetDesign.Tours;

/// <summary>Empty runs that a vehicle makes one after another.</summary>
/// <param name="Links">None if it stays where it is.</param>
/// <param name="To">Where it ends, among the fleets' terminals.</param>
/// <param name="Duration">With the turn time after each run.</param>
/// <param name="Excess">What it adds to the cost of the cheapest empties.</param>
internal sealed record EmptyChain(FleetLane[] Links, int To, decimal Duration, double Excess);

/// <summary>
/// The ways to reposition a vehicle without raising the plan's cost. By duality, any balanced empties cost the cheapest
/// empties' cost plus their lanes' reduced costs. So if the plan has the cheapest, only lanes without any will do.
/// </summary>
internal sealed class EmptyChains
{
    private readonly Graph graph;
    private readonly ILookup<int, FleetLane> leaving;
    private readonly double[] potentials;
    private readonly List<EmptyChain>?[] known;

    /// <summary>Reduced costs below this are rounding.</summary>
    private readonly double tolerance;

    public EmptyChains(CheckedPlan plan, List<FleetRun> loaded)
    {
        graph = plan.Network.Graph;
        leaving = graph.Fleet.Lanes.ToLookup(link => link.From);
        known = new List<EmptyChain>?[graph.Fleet.Terminals];

        var flow = new EmptyFlow(graph.Fleet);
        var vehicles = loaded.ToLookup(run => run.Link, run => run.Vehicles);
        foreach (var (place, link) in graph.Fleet.Lanes.Index())
            flow.Load(place, vehicles[link].Sum());
        flow.Balance();
        potentials = flow.Potentials;
        tolerance = 1e-11 * graph.Fleet.Lanes.Select(link => link.EmptyCost).DefaultIfEmpty().Max();

        var stated = plan.Empties.Sum(run => run.Value * run.Key.Spec.Conditions.EmptyCost!.Value);
        Budget = stated > flow.Cost * (1 + 1e-10) ? stated - flow.Cost + tolerance : 0;
    }

    /// <summary>By how much the plan's own empties are dearer than the cheapest.</summary>
    public double Budget { get; }

    /// <summary>The chains from a terminal that no other beats in both time and cost.</summary>
    public List<EmptyChain> From(int terminal) => known[terminal] ??= Search(terminal);

    /// <summary>Dijkstra's algorithm by time, in which a later chain to a terminal only counts if it is cheaper.</summary>
    private List<EmptyChain> Search(int source)
    {
        var found = new List<EmptyChain>();
        var least = new Dictionary<int, double>();
        var queue = new PriorityQueue<EmptyChain, (decimal, double, int)>(
            [(new EmptyChain([], source, 0, 0), default)]
        );
        while (queue.TryDequeue(out var chain, out _))
        {
            if (chain.Excess >= least.GetValueOrDefault(chain.To, double.PositiveInfinity))
                continue;
            least[chain.To] = chain.Excess;
            found.Add(chain);
            foreach (var link in leaving[chain.To])
            {
                var reduced = link.EmptyCost + potentials[link.To] - potentials[link.From];
                var excess = chain.Excess + (reduced > tolerance ? reduced : 0);
                var duration = TourChecks.freeAfter(graph.Lanes[link.Lane], chain.Duration);
                if (excess <= Budget)
                    queue.Enqueue(
                        new EmptyChain([.. chain.Links, link], link.To, duration, excess),
                        (duration, excess, chain.Links.Length)
                    );
            }
        }
        return found;
    }
}
