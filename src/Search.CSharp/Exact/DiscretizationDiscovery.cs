using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Dynamic discretization discovery: solves the cell model, and cuts cells where its solution does not fit in time,
/// until a solution fits or none is left below the target.
/// </summary>
internal sealed class DiscretizationDiscovery
{
    public const int SolvesPerTurn = 6;

    private readonly PathGraph graph;
    private readonly Relaxation relaxation;
    private readonly IMipSolver solver;
    private readonly Loader loader;
    private readonly int seed;

    public DiscretizationDiscovery(PathGraph graph, Relaxation relaxation, IMipSolver solver, int seed)
    {
        this.graph = graph;
        this.relaxation = relaxation;
        this.solver = solver;
        this.seed = seed;
        var draft = new Draft(graph);
        loader = new Loader(graph, draft, new Inserter(graph, draft, new SeededRandom(seed)));
    }

    /// <summary>A cell with more consolidations than this is billed by its tariff's pieces instead.</summary>
    public int MostConsolidations { get; set; } = 100;

    /// <summary>How many solves ran to their end and still left the gap open.</summary>
    public int Misses { get; private set; }

    /// <summary>Looks for plans that cost less than <paramref name="reach"/>. Returns the root with finer cells and the bound proved.</summary>
    public Node Run(Node root, double reach, Effort effort, Action<Routing> found, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var solves = 0; solves < SolvesPerTurn && clock.Elapsed.TotalSeconds < effort.Seconds; solves++)
        {
            relaxation.Reset(new Cells(graph, root.Cuts), Branch.Root);
            var costs = new ReducedCosts(graph, relaxation, root.Duals, reach, cancellation);
            if (CellModel.Build(graph, costs, effort.Columns, MostConsolidations, cancellation) is not { } model)
                break;

            var cuts = new List<Cut>();
            var result = solver.Solve(
                model.Mip,
                new MipOptions
                {
                    Cutoff = reach,
                    Magnitude = reach,
                    Seed = seed,
                    Nodes = effort.Nodes,
                    Seconds = effort.Seconds - clock.Elapsed.TotalSeconds,
                    OnSolution = values => found(Repair(model, values, out _)),
                },
                cancellation
            );
            var fitted = double.PositiveInfinity;
            if (result.Values is not null && result.Objective < reach)
            {
                var routing = Repair(model, result.Values, out cuts);
                found(routing);
                fitted = routing.Cost;
            }

            // The model lacks the plans that cost more than the reach, so it proves nothing above that.
            root = relaxation.Refine(root.Duals, cuts, Math.Max(root.Bound, Math.Min(reach, result.Bound)));
            reach = Math.Min(reach, fitted);
            if (!result.Finished || result.Bound >= reach * (1 - 1e-9))
                break;
            Misses++;
        }

        return root;
    }

    private Routing Repair(CellModel model, double[] values, out List<Cut> cuts)
    {
        var (routing, arcs, times) = model.Read(values);
        Conflicts.Loosen(graph, routing, times);
        cuts = Conflicts.Cuts(graph, routing, arcs, times);
        return loader.Load(routing);
    }
}

/// <summary>What a turn of the MIP solver may take.</summary>
internal readonly record struct Effort(int Columns, double Seconds, int Nodes);
