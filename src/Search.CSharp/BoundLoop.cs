namespace PlsNetDesign.Search;

/// <summary>
/// Raises the bound, a short epoch at a time: by ascent while that pays, then by the cell model and by branching,
/// in turns that double. Whatever it does also guides the annealing.
/// </summary>
internal sealed class BoundLoop
{
    /// <summary>Ascent goes on while a round gains this share of what is missing, or of one shipment's cost.</summary>
    private const double PayingGain = 0.1;

    /// <summary>The price steps in the first turn of branching.</summary>
    private const int BranchSteps = 40_000;

    /// <summary>A turn of branching has at most so many steps for each shipment, since a small instance is better off with the MIP solver.</summary>
    private const int BranchStepsPerShipment = 1000;

    /// <summary>A larger instance is not branched on. A split settles one stretch of one lane, which is too little to show there.</summary>
    private const int MostShipmentsToBranch = 450;

    /// <summary>The cell model's limits in its first turn. They double with each turn.</summary>
    private const int FirstColumns = 3000;
    private const double FirstSeconds = 1;

    /// <summary>Subgradient steps do not reach a gap below this, so the cell model gets larger limits at once.</summary>
    private const double TightGap = 0.0005;
    private const int TightColumns = 40_000;
    private const double TightSeconds = 50;

    /// <summary>The MIP solver's nodes in its first turn, under a budget of iterations.</summary>
    private const int FirstNodes = 100;

    /// <summary>The price steps that a turn of the MIP solver counts as.</summary>
    private const int IterationsPerTurn = 500;

    /// <summary>After so many solves of the cell model that leave the gap open, it counts as stuck.</summary>
    private const int MostMisses = 12;

    /// <summary>An epoch has as many price steps as price about so many slots.</summary>
    private const int SlotsPerEpoch = 100_000;

    private readonly PathGraph graph;
    private readonly SearchSettings settings;
    private readonly CancellationToken cancellation;
    private readonly Relaxation relaxation;
    private readonly Ascent ascent;
    private readonly Lazy<DiscretizationDiscovery> discovery;
    private readonly IEnumerator<int> work;
    private Brancher? brancher;
    private double target;
    private double cost;

    public BoundLoop(
        PathGraph graph,
        SearchSettings settings,
        IMipSolver solver,
        int threads,
        CancellationToken cancellation
    )
    {
        this.graph = graph;
        this.settings = settings;
        this.cancellation = cancellation;
        relaxation = new Relaxation(graph, threads);
        ascent = new Ascent(graph, relaxation);
        discovery = new Lazy<DiscretizationDiscovery>(() =>
            new DiscretizationDiscovery(graph, relaxation, solver, settings.Seed)
        );
        RelaxedPaths = new RelaxedPaths(graph);
        Bound = ascent.Bound;
        work = Work().GetEnumerator();
    }

    public RelaxedPaths RelaxedPaths { get; }

    public double Bound { get; private set; }

    /// <summary>Price steps taken so far. A turn of the MIP solver counts as the steps that it stands in for.</summary>
    public long Iterations { get; private set; }

    /// <summary>Whether a step may use as many threads as the relaxation has parts.</summary>
    public bool IsParallel
    {
        set => relaxation.IsParallel = value;
    }

    public bool IsBranching => brancher is not null;

    public int Slots => relaxation.Cells.Slots;

    public int StepsPerEpoch => Math.Clamp(SlotsPerEpoch / Math.Max(1, Slots), 1, 64);

    /// <summary>Plans that the MIP solver found, for the caller to collect.</summary>
    public List<Routing> Found { get; } = [];

    /// <summary>Whether the cell model keeps missing, as it does when dispatches can wait for each other in a cycle.</summary>
    public bool IsStuck => discovery.IsValueCreated && discovery.Value.Misses >= MostMisses;

    /// <summary>Why the MIP solver cannot be used, once that is known.</summary>
    public string? SolverFailure { get; private set; }

    private bool AscentPays =>
        ascent.Rounds < Ascent.FewestRounds
        || ascent.LastGain > PayingGain * Math.Min(target - ascent.Bound, cost / graph.Shipments.Length);

    /// <summary>Works for a few milliseconds, or one turn of the MIP solver, towards the bound that would prove a plan.</summary>
    public void Advance(double bestCost, double boundWanted)
    {
        cost = bestCost;
        target = boundWanted;
        var until = Math.Min(Iterations + StepsPerEpoch, settings.Iterations ?? long.MaxValue);
        while (Iterations < until && Bound < target && !cancellation.IsCancellationRequested && work.MoveNext())
        {
            Iterations += work.Current;
            Bound = Math.Max(Bound, Math.Max(ascent.Bound, brancher?.Bound ?? 0));
        }
    }

    /// <summary>A node solver for another thread, once branching has begun.</summary>
    public NodeSolver? NewNodeSolver() =>
        brancher is null ? null : new NodeSolver(graph, new Relaxation(graph, 1), brancher);

    /// <summary>Yields the iterations that each piece of work counts for. It never ends.</summary>
    private IEnumerable<int> Work()
    {
        for (var doubling = 1; ; doubling = Math.Min(2 * doubling, 1 << 12))
        {
            for (var pays = true; pays; )
            {
                var endedRound = ascent.Step(RelaxedPaths);
                yield return 1;
                pays = !endedRound || AscentPays;
            }

            var misses = discovery.IsValueCreated ? discovery.Value.Misses : 0;
            yield return Close(doubling);

            // A cell model that solves but misses only needs its new cuts, not a long wait.
            if (
                graph.Shipments.Length > MostShipmentsToBranch
                || double.IsInfinity(cost)
                || (
                    discovery.IsValueCreated && discovery.Value.Misses >= misses + DiscretizationDiscovery.SolvesPerTurn
                )
            )
                continue;
            brancher ??= new Brancher(relaxation.Floors, ascent.Root);
            var nodeSolver = new NodeSolver(graph, relaxation, brancher);
            var steps = Math.Min((long)BranchSteps * doubling, (long)BranchStepsPerShipment * graph.Shipments.Length);
            for (; nodeSolver.HasLeaf || (steps > 0 && !brancher.IsFull); steps--)
            {
                if (!nodeSolver.HasLeaf)
                    nodeSolver.Borrow(target);
                nodeSolver.Step(target, RelaxedPaths);
                nodeSolver.HandBack(target);
                yield return 1;
            }
        }
    }

    private int Close(int doubling)
    {
        var isTight = target > cost * (1 - TightGap);
        var columns = (isTight ? TightColumns : FirstColumns) * doubling;
        if (!graph.SuitsCellModel || double.IsInfinity(cost) || SolverFailure is not null || Slots > 10L * columns)
            return 1;

        // Under a budget of iterations only nodes may limit the solver, or the clock would decide the outcome.
        var effort = settings.Iterations is null
            ? new Effort(
                columns,
                Math.Min((isTight ? TightSeconds : FirstSeconds) * doubling, settings.SecondsLeft()),
                int.MaxValue
            )
            : new Effort(columns, settings.SecondsLeft(), FirstNodes * doubling);
        try
        {
            ascent.Root = discovery.Value.Run(
                ascent.Root,
                Math.Min(cost, target * (1 + 1e-9)),
                effort,
                Found.Add,
                cancellation
            );
        }
        catch (InputException refusal)
        {
            SolverFailure = refusal.Message;
        }

        return IterationsPerTurn;
    }
}
