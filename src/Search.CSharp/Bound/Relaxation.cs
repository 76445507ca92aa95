using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace PlsNetDesign.Search;

/// <summary>
/// The Lagrangian relaxation: each shipment buys slots at their prices, and each cell sells them and pays its
/// charge. Payments cancel in any real plan, so the two sides' minima add up to a bound at any prices.
/// </summary>
internal sealed class Relaxation
{
    private readonly PathTree tree;
    private readonly Worker[] workers;
    private readonly Hop[] hops;
    private readonly int[] lengths;

    /// <summary>By cell: the steps since anything was bought or sold there.</summary>
    private int[] idle;

    public Relaxation(PathTree tree, int threads)
    {
        this.tree = tree;
        Floors = new Floor[tree.Curves.Length];
        foreach (var lane in tree.Network.Lanes)
        {
            if (tree.Curves[lane.Index] is not null)
                Floors[lane.Index] = new Floor(tree.Network, lane);
            MostMembers = Math.Max(MostMembers, tree.Network.LegsOn(lane).Count);
        }

        hops = new Hop[tree.Shipments.Length * tree.MaxLanes];
        lengths = new int[tree.Shipments.Length];
        Reset(Cells.Coarsest(tree), Branch.Root);
        workers = new Worker[threads];
        for (var i = 0; i < workers.Length; i++)
            workers[i] = new Worker(new PathOracle(tree), new CellOracle(MostMembers));
    }

    public Cells Cells { get; private set; }

    public Branch Branch { get; private set; }

    /// <summary>By cell: whether the branch allows only light dispatches there. Such a cell sells at its fixed prices.</summary>
    public bool[] IsLight { get; private set; }

    /// <summary>By cell: whether it sold a heavy consolidation in the last evaluation.</summary>
    public bool[] IsHeavy { get; private set; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Floor[] Floors { get; }

    public int MostMembers { get; }

    [MemberNotNull(nameof(Cells), nameof(Branch), nameof(IsLight), nameof(IsHeavy), nameof(idle))]
    public void Reset(Cells cells, Branch branch)
    {
        (Cells, Branch, IsLight, IsHeavy) = (cells, branch, new bool[cells.Count], new bool[cells.Count]);
        idle = new int[cells.Count];
        foreach (var stretch in branch.Light)
        {
            var (first, end) = cells.Within(stretch);
            IsLight.AsSpan(first..end).Fill(true);
        }
    }

    /// <summary>Cuts cells. Both parts keep the prices, and the node keeps its bound, which holds for the same plans.</summary>
    public Node Refine(float[] prices, List<Cut> cuts, double bound)
    {
        var coarser = Cells;
        Reset(cuts.Count == 0 ? coarser : coarser.Refined(cuts), Branch);
        return new Node(Branch, Cells.Cuts, Cells.Inherit(coarser, prices), bound);
    }

    /// <summary>The shipment's timed path in the last evaluation.</summary>
    public ReadOnlySpan<Hop> PathOf(int shipment) => hops.AsSpan(shipment * tree.MaxLanes, lengths[shipment]);

    public double Bound(float[] prices) => Evaluate(prices, null);

    /// <summary>
    /// Adds a subgradient to <paramref name="excess"/>: 1 for each slot bought, and -1 for each slot sold.
    /// It skips idle cells, so it yields no bound.
    /// </summary>
    public void AddSubgradient(float[] prices, float[] excess)
    {
        Evaluate(prices, excess);
        for (var k = 0; k < lengths.Length; k++)
        {
            foreach (var hop in PathOf(k))
            {
                excess[hop.Slot]++;
                idle[Cells.CellOf(tree.Steps[hop.Step].Leg, hop.Slot)] = 0;
            }
        }
    }

    private double Evaluate(float[] prices, float[]? excess)
    {
        if (workers.Length == 1)
            Share(0, prices, excess);
        else
            ShareOut(prices, excess);

        double bought = 0,
            sold = 0;
        foreach (var worker in workers)
            (bought, sold) = (bought + worker.Bought, sold + worker.Sold);
        foreach (var stretch in Branch.Heavy)
            bought += ForceHeavy(stretch, prices, excess);

        // The margin covers the rounding of both sums.
        return (bought * (1 - 1e-12)) + (sold * (1 + 1e-12));
    }

    /// <summary>Prices only rise where shipments buy, so an idle cell is looked at ever more rarely.</summary>
    private bool IsDue(int cell) => BitOperations.IsPow2(++idle[cell]) || idle[cell] < Tuning.Patience;

    private static void Sell(CellOracle oracle, float[]? excess)
    {
        foreach (var slot in excess is null ? [] : oracle.Chosen)
            excess![slot]--;
    }

    /// <summary>What a stretch loses by having to hold a heavy dispatch: nothing if it has one, else the least loss of a cell.</summary>
    private double ForceHeavy(Stretch stretch, float[] prices, float[]? excess)
    {
        var (first, end) = Cells.Within(stretch);
        if (IsHeavy.AsSpan(first..end).Contains(true))
            return 0;
        var (oracle, least, best) = (workers[0].Consolidations, double.PositiveInfinity, -1);
        for (var cell = first; cell < end; cell++)
        {
            if (
                !IsLight[cell]
                && oracle.SolveHeavy(Cells.MembersOf(cell), prices, Floors[stretch.Lane], least) is var loss
                && loss < least
            )
                (least, best) = (loss, cell);
        }

        if (least is > 0 and < double.PositiveInfinity)
        {
            oracle.SolveHeavy(Cells.MembersOf(best), prices, Floors[stretch.Lane], double.PositiveInfinity);
            Sell(oracle, excess);
            IsHeavy[best] = true;
        }

        return Math.Max(0, least);
    }

    private void ShareOut(float[] prices, float[]? excess) =>
        Parallel.For(0, workers.Length, part => Share(part, prices, excess));

    /// <summary>Each worker has fixed shipments and cells, so sums do not depend on timing.</summary>
    private void Share(int part, float[] prices, float[]? excess)
    {
        var (worker, cells) = (workers[part], Cells);
        double bought = 0,
            sold = 0;
        for (int k = Split(lengths.Length, part), end = Split(lengths.Length, part + 1); k < end; k++)
            bought += worker.Paths.Solve(
                k,
                cells,
                prices,
                hops.AsSpan(k * tree.MaxLanes, tree.MaxLanes),
                out lengths[k]
            );
        for (int cell = Split(cells.Count, part), end = Split(cells.Count, part + 1); cell < end; cell++)
        {
            if (IsLight[cell] || (excess is not null && !IsDue(cell)))
                continue;
            var floor = Floors[cells.Lane[cell]];
            sold += worker.Consolidations.Solve(cells.MembersOf(cell), prices, floor);
            IsHeavy[cell] = worker.Consolidations.Load > floor.LightLoad;
            if (worker.Consolidations.Load > 0)
                idle[cell] = 0;
            Sell(worker.Consolidations, excess);
        }

        (worker.Bought, worker.Sold) = (bought, sold);
    }

    private int Split(int count, int part) => (int)((long)count * part / workers.Length);

    private sealed record Worker(PathOracle Paths, CellOracle Consolidations)
    {
        public double Bought { get; set; }

        public double Sold { get; set; }
    }
}
