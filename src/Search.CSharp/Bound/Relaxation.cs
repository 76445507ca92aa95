using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace PlsNetDesign.Search;

/// <summary>
/// The Lagrangian relaxation: each shipment buys slots at their prices, and each cell sells them and pays its
/// charge. Payments cancel in any real plan, so the two sides' minima add up to a bound at any prices.
/// </summary>
internal sealed class Relaxation
{
    private readonly PathGraph graph;
    private readonly Worker[] workers;
    private readonly Hop[] hops;
    private readonly int[] lengths;
    private readonly WorkingSet? working;
    private readonly PathPool? pool;
    private readonly int patience;

    /// <summary>By cell: the steps since anything was bought or sold there.</summary>
    private int[] idle;

    /// <summary>By cell: its charge less what it received, before scaling.</summary>
    private double[] values = [];

    /// <summary>The shipments and cells are shared out among some parts, which may run on threads of their own.</summary>
    public Relaxation(PathGraph graph, int parts)
    {
        this.graph = graph;
        foreach (var lane in graph.Network.Lanes)
            MostMembers = Math.Max(MostMembers, graph.Network.LegsOn(lane).Count);
        hops = new Hop[graph.FirstHop(graph.Shipments.Length)];
        lengths = new int[graph.Shipments.Length];
        working = graph.Settings.Sifts ? new WorkingSet(graph) : null;
        pool = graph.Settings.Sifts ? null : new PathPool(graph);
        patience = graph.Settings.Patience;
        Reset(Cells.Coarsest(graph), Branch.Root);
        workers = new Worker[parts];
        for (var i = 0; i < workers.Length; i++)
            workers[i] = new Worker(new PathOracle(graph), new CellOracle(MostMembers, graph));
    }

    /// <summary>Whether the parts run at the same time. The results are the same either way.</summary>
    public bool IsParallel { get; set; } = true;

    public Cells Cells { get; private set; }

    public Branch Branch { get; private set; }

    /// <summary>By cell: whether the branch allows only light dispatches there. Such a cell sells at its fixed prices.</summary>
    public bool[] IsLight { get; private set; }

    /// <summary>By cell: whether it sold a heavy consolidation in the last evaluation.</summary>
    public bool[] IsHeavy { get; private set; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Floor[] Floors => graph.Floors;

    public int MostMembers { get; }

    /// <summary>In the last evaluation.</summary>
    public Payments Payments { get; private set; }

    /// <summary>
    /// By cell: what was paid there in the last subgradient, less its profit, before scaling. On average that is its charge.
    /// </summary>
    public double[] Turnover { get; private set; } = [];

    /// <summary>In the last evaluation.</summary>
    public IEnumerable<int> SlotsSold => workers.SelectMany(worker => worker.SlotsSold);

    [MemberNotNull(nameof(Cells), nameof(Branch), nameof(IsLight), nameof(IsHeavy), nameof(idle), nameof(Payments))]
    public void Reset(Cells cells, Branch branch)
    {
        Cells = cells;
        Branch = branch;
        IsLight = new bool[cells.Count];
        IsHeavy = new bool[cells.Count];
        idle = new int[cells.Count];
        pool?.Clear();
        values = new double[cells.Count];
        Turnover = new double[cells.Count];
        Payments = new Payments(graph, cells, branch);
        foreach (var stretch in branch.Light)
        {
            var (first, end) = cells.Within(stretch);
            IsLight.AsSpan(first..end).Fill(true);
        }
    }

    /// <summary>Cuts cells. Both parts keep the prices, and the node keeps its bound, which holds for the same plans.</summary>
    public Node Refine(Duals duals, List<Cut> cuts, double bound)
    {
        var coarser = Cells;
        Reset(cuts.Count == 0 ? coarser : coarser.Refined(cuts), Branch);
        return new Node(Branch, Cells.Cuts, duals with { Prices = Cells.Inherit(coarser, duals.Prices) }, bound);
    }

    /// <summary>The shipment's timed path in the last evaluation.</summary>
    public ReadOnlySpan<Hop> PathOf(int shipment) => hops.AsSpan(graph.FirstHop(shipment), lengths[shipment]);

    public double Bound(Duals duals) => Evaluate(duals, isExact: true);

    /// <summary>The turnover of the cells from one until just before another.</summary>
    public double TurnoverOf(int first, int end)
    {
        var total = 0.0;
        for (var cell = first; cell < end; cell++)
            total += Turnover[cell];
        return total;
    }

    /// <summary>Whether, in the last evaluation, the cell that a cut lies in gained more than a share of a full load's charge.</summary>
    public bool Profits(Cut cut, double share) =>
        -values[Cells.Within(new Stretch(cut.Lane, cut.Time, cut.Time + 1)).First]
        > share * Floors[cut.Lane].LeastRate * Floors[cut.Lane].Curve.Top;

    /// <summary>
    /// Adds a subgradient to <paramref name="excess"/>: 1 for each slot bought, and -1 for each slot sold. A share of that
    /// goes to all slots of the same leg, which are nearly as good. It skips idle cells and arcs, so it yields no bound.
    /// </summary>
    public void AddSubgradient(Duals duals, float[] excess, float spread = 0)
    {
        working?.Advance();
        Evaluate(duals, isExact: false);
        values.CopyTo(Turnover, 0);
        foreach (var worker in workers)
        {
            foreach (var slot in worker.SlotsSold)
                Add(excess, slot, -1, spread);
        }
        for (var k = 0; k < lengths.Length; k++)
        {
            foreach (var hop in PathOf(k))
            {
                var leg = graph.Arcs[hop.Arc].Leg;
                var cell = Cells.CellOf(leg, hop.Slot);
                Add(excess, hop.Slot, 1, spread);
                idle[cell] = 0;
                Turnover[cell] += Payments.Received[hop.Slot];
                if (spread > 0)
                    idle.AsSpan(Cells.FirstCell[leg], Cells.FirstSlot[leg + 1] - Cells.FirstSlot[leg]).Clear();
            }
        }
    }

    /// <summary>Whether a cell sold anything in the last evaluation.</summary>
    public bool Sells(int cell) => values[cell] != 0;

    private void Add(float[] excess, int slot, float amount, float spread)
    {
        excess[slot] += amount;
        if (spread == 0)
            return;
        var leg = Cells.LegOf(slot);
        foreach (ref var other in excess.AsSpan(Cells.FirstSlot[leg]..Cells.FirstSlot[leg + 1]))
            other += amount * spread;
    }

    private double Evaluate(Duals duals, bool isExact)
    {
        Payments.Update(duals);
        var prices = Payments.Received;
        var paid = Payments.Paid;
        Array.Clear(values);
        if (workers.Length > 1 && IsParallel)
        {
            ShareOut(prices, paid, isExact);
        }
        else
        {
            for (var part = 0; part < workers.Length; part++)
                Share(part, prices, paid, isExact);
        }
        var bought = 0.0;
        var sold = 0.0;
        foreach (var worker in workers)
        {
            bought += worker.Bought;
            sold += worker.Sold;
        }
        foreach (var stretch in Branch.Heavy)
            bought += ForceHeavy(stretch, prices);
        // The margin covers the rounding of both sums.
        return (bought * (1 - 1e-12))
            + (sold * (1 + 1e-12))
            - Payments.Allowance
            - (1e-12 * Math.Abs(Payments.Allowance));
    }

    /// <summary>Prices only rise where shipments buy, so an idle cell is looked at ever more rarely.</summary>
    private bool IsDue(int cell) => BitOperations.IsPow2(++idle[cell]) || idle[cell] < patience;

    /// <summary>What a stretch loses by having to hold a heavy dispatch: nothing if it has one, else the least loss of a cell.</summary>
    private double ForceHeavy(Stretch stretch, float[] prices)
    {
        var (first, end) = Cells.Within(stretch);
        if (IsHeavy.AsSpan(first..end).Contains(true))
            return 0;
        var oracle = workers[0].Consolidations;
        var least = double.PositiveInfinity;
        var best = -1;
        for (var cell = first; cell < end; cell++)
        {
            var toll = Payments.ArePlain ? 0 : Payments.Tolls[cell];
            var cutoff = (least - toll) / Payments.Scales[cell];
            var loss = IsLight[cell]
                ? cutoff
                : oracle.SolveHeavy(Cells.MembersOf(cell), prices, Floors[stretch.Lane], cutoff);
            if (loss < cutoff)
            {
                least = (loss * Payments.Scales[cell]) + toll;
                best = cell;
            }
        }

        // The best cell must sell even if that loses nothing. Otherwise the subgradient would never lower its prices.
        if (best >= 0)
        {
            values[best] = oracle.SolveHeavy(
                Cells.MembersOf(best),
                prices,
                Floors[stretch.Lane],
                double.PositiveInfinity
            );
            workers[0].SlotsSold.AddRange(oracle.Chosen);
            IsHeavy[best] = true;
            idle[best] = 0;
        }

        return Math.Max(0, least);
    }

    private void ShareOut(float[] prices, float[] paid, bool isExact) =>
        Parallel.For(0, workers.Length, part => Share(part, prices, paid, isExact));

    /// <summary>Each worker has fixed shipments and cells, so sums do not depend on timing.</summary>
    private void Share(int part, float[] prices, float[] paid, bool isExact)
    {
        var worker = workers[part];
        var cells = Cells;
        var bought = 0.0;
        var sold = 0.0;
        var sifted = isExact ? null : working;
        for (int k = Split(lengths.Length, part), end = Split(lengths.Length, part + 1); k < end; k++)
        {
            var path = hops.AsSpan(graph.FirstHop(k));
            if (pool is not null && !isExact)
            {
                lengths[k] = pool.Choose(k, worker.Paths, cells, paid, path);
                continue;
            }

            var among = sifted is null ? [] : sifted.Of(k);
            bought += worker.Paths.Solve(k, cells, paid, path, out lengths[k], among);
            sifted?.Admit(k, PathOf(k));
        }
        worker.SlotsSold.Clear();
        worker.Consolidations.IsRough = !isExact;
        for (int cell = Split(cells.Count, part), end = Split(cells.Count, part + 1); cell < end; cell++)
        {
            if (IsLight[cell] && graph.Rules?.HasRelief == true)
                sold += Payments.Rebates(cell, worker.SlotsSold);
            if (IsLight[cell] || (!isExact && !IsDue(cell)))
                continue;
            var floor = Floors[cells.Lane[cell]];
            var value = worker.Consolidations.Solve(cells.MembersOf(cell), prices, floor);
            var load = worker.Consolidations.Load;
            var chosen = worker.Consolidations.Chosen;
            values[cell] = value;
            if (!Payments.ArePlain)
                value = Adjust(cell, value, ref chosen, ref load);
            sold += value;
            IsHeavy[cell] = load > floor.LightLoad;
            if (chosen.IsEmpty)
                continue;

            idle[cell] = 0;
            worker.SlotsSold.AddRange(chosen);
        }
        worker.Bought = bought;
        worker.Sold = sold;
    }

    /// <summary>A cell's value once it is scaled and has paid its toll. If that is a loss, it sells nothing.</summary>
    private double Adjust(int cell, double value, ref ReadOnlySpan<int> chosen, ref long load)
    {
        var scaled = (Payments.Scales[cell] * value) + Payments.Tolls[cell];
        if (scaled > 0)
        {
            value = 0;
            scaled = 0;
            load = 0;
            chosen = [];
        }

        values[cell] = value;
        return scaled;
    }

    private int Split(int count, int part) => (int)((long)count * part / workers.Length);

    private sealed record Worker(PathOracle Paths, CellOracle Consolidations)
    {
        public double Bought { get; set; }

        public double Sold { get; set; }

        public List<int> SlotsSold { get; } = [];
    }
}
