namespace PlsNetDesign.Search;

/// <summary>
/// Raises the bound, a short epoch at a time: by ascent while that pays, then by the cell model and by branching,
/// in turns that double. Whatever it does also guides the annealing.
/// </summary>
internal sealed class BoundLoop
{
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
        (this.graph, this.settings, this.cancellation) = (graph, settings, cancellation);
        relaxation = new Relaxation(graph, threads);
        ascent = new Ascent(graph, relaxation);
        discovery = new Lazy<DiscretizationDiscovery>(() =>
            new DiscretizationDiscovery(graph, relaxation, solver, settings.Seed)
        );
        (RelaxedPaths, Bound, work) = (new RelaxedPaths(graph), ascent.Bound, Work().GetEnumerator());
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

    public int StepsPerEpoch => Math.Clamp(Tuning.SlotsPerEpoch / Math.Max(1, Slots), 1, 64);

    /// <summary>Plans that the MIP solver found, for the caller to collect.</summary>
    public List<Routing> Found { get; } = [];

    /// <summary>Whether the cell model keeps missing, as it does when dispatches can wait for each other in a cycle.</summary>
    public bool IsStuck => discovery.IsValueCreated && discovery.Value.Misses >= Tuning.MostMisses;

    /// <summary>Why the MIP solver cannot be used, once that is known.</summary>
    public string? SolverFailure { get; private set; }

    private bool AscentPays =>
        ascent.Rounds < Tuning.FewestRounds
        || ascent.LastGain > Tuning.PayingGain * Math.Min(target - ascent.Bound, cost / graph.Shipments.Length);

    /// <summary>Works for a few milliseconds, or one turn of the MIP solver, towards the bound that would prove a plan.</summary>
    public void Advance(double bestCost, double boundWanted)
    {
        (cost, target) = (bestCost, boundWanted);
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
                graph.Shipments.Length > Tuning.MostShipmentsToBranch
                || graph.Rules?.HasFixedLightPrices == false
                || double.IsInfinity(cost)
                || (discovery.IsValueCreated && discovery.Value.Misses >= misses + Tuning.SolvesPerTurn)
            )
                continue;
            brancher ??= new Brancher(relaxation.Floors, ascent.Root);
            var nodeSolver = new NodeSolver(graph, relaxation, brancher);
            var steps = Math.Min(
                (long)Tuning.BranchSteps * doubling,
                (long)Tuning.BranchStepsPerShipment * graph.Shipments.Length
            );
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
        var isTight = target > cost * (1 - Tuning.TightGap);
        var columns = (isTight ? Tuning.TightColumns : Tuning.FirstColumns) * doubling;
        // The cell model knows no rules.
        if (graph.Rules is not null || SolverFailure is not null || Slots > 10L * columns)
            return 1;

        // Under a budget of iterations only nodes may limit the solver, or the clock would decide the outcome.
        var effort = settings.Iterations is null
            ? new Effort(
                columns,
                Math.Min((isTight ? Tuning.TightSeconds : Tuning.FirstSeconds) * doubling, settings.SecondsLeft()),
                int.MaxValue
            )
            : new Effort(columns, settings.SecondsLeft(), Tuning.FirstNodes * doubling);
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

        return Tuning.IterationsPerTurn;
    }
}
