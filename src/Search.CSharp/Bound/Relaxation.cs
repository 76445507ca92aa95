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
        (working, patience) = graph.IsDense ? (new WorkingSet(graph), Tuning.DensePatience) : (null, Tuning.Patience);

        // On a dense graph, too many paths are nearly cheapest for a pool to hold them.
        pool = graph.IsDense ? null : new PathPool(graph);
        Reset(Cells.Coarsest(graph), Branch.Root);
        workers = new Worker[parts];
        for (var i = 0; i < workers.Length; i++)
            workers[i] = new Worker(
                new PathOracle(graph),
                new CellOracle(MostMembers, graph),
                graph.Rules is null ? null : new ClassOracle(graph.Rules.Dispatches, MostMembers)
            );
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

    [MemberNotNull(nameof(Cells), nameof(Branch), nameof(IsLight), nameof(IsHeavy), nameof(idle), nameof(Payments))]
    public void Reset(Cells cells, Branch branch)
    {
        (Cells, Branch, IsLight, IsHeavy) = (cells, branch, new bool[cells.Count], new bool[cells.Count]);
        idle = new int[cells.Count];
        pool?.Clear();
        (values, Turnover, Payments) = (
            new double[cells.Count],
            new double[cells.Count],
            new Payments(graph, cells, branch.Limits)
        );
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
    /// goes to all slots of the same leg, which are nearly as good. It skips idle cells and steps, so it yields no bound.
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
                var leg = graph.Steps[hop.Step].Leg;
                var cell = Cells.CellOf(leg, hop.Slot);
                Add(excess, hop.Slot, 1, spread);
                (idle[cell], Turnover[cell]) = (0, Turnover[cell] + Payments.Received[hop.Slot]);
                if (spread > 0)
                    idle.AsSpan(Cells.FirstCell[leg], Cells.FirstSlot[leg + 1] - Cells.FirstSlot[leg]).Clear();
            }
        }
    }

    /// <summary>Tells the multipliers what the last subgradient at some prices used. A slot counts for whichever side they paid.</summary>
    public void CountItems(float[] prices, Multipliers multipliers)
    {
        var rules = graph.Rules!;
        for (var k = 0; k < lengths.Length; k++)
        {
            foreach (var hop in PathOf(k))
            {
                if (Payments.Received[hop.Slot] == prices[hop.Slot])
                    multipliers.Count(graph.Steps[hop.Step].Leg, hop.Depart);
            }
        }

        foreach (var slot in rules.HasRelief ? workers.SelectMany(worker => worker.SlotsSold) : [])
        {
            if (Payments.Received[slot] != prices[slot] && Cells.LegOf(slot) is var leg)
                multipliers.Count(leg, Cells.Start[Cells.CellOf(leg, slot)]);
        }

        for (var cell = 0; cell < values.Length && !rules.HasFixedLightPrices; cell++)
        {
            if (values[cell] == 0)
                continue;

            var (lane, time) = (Cells.Lane[cell], Cells.Start[cell]);
            multipliers.Count(rules.Items.Dispatches(lane), time);
            if (rules.IsInEveryDispatch(rules.Items.Vehicles(lane)))
                multipliers.Count(rules.Items.Vehicles(lane), time);
        }
    }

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
        var (prices, paid) = (Payments.Received, Payments.Paid);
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
        var (bought, sold) = (0.0, 0.0);
        foreach (var worker in workers)
            (bought, sold) = (bought + worker.Bought, sold + worker.Sold);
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
        var (oracle, least, best) = (workers[0].Consolidations, double.PositiveInfinity, -1);
        for (var cell = first; cell < end; cell++)
        {
            var cutoff = least / Payments.Scales[cell];
            var loss = IsLight[cell]
                ? cutoff
                : oracle.SolveHeavy(Cells.MembersOf(cell), prices, Floors[stretch.Lane], cutoff);
            if (loss < cutoff)
                (least, best) = (loss * Payments.Scales[cell], cell);
        }

        // A cell must sell even if that loses nothing, or its prices would never fall.
        if (best >= 0)
        {
            oracle.SolveHeavy(Cells.MembersOf(best), prices, Floors[stretch.Lane], double.PositiveInfinity);
            workers[0].SlotsSold.AddRange(oracle.Chosen);
            (IsHeavy[best], idle[best], values[best]) = (true, 0, least / Payments.Scales[best]);
        }

        return Math.Max(0, least);
    }

    private void ShareOut(float[] prices, float[] paid, bool isExact) =>
        Parallel.For(0, workers.Length, part => Share(part, prices, paid, isExact));

    /// <summary>Each worker has fixed shipments and cells, so sums do not depend on timing.</summary>
    private void Share(int part, float[] prices, float[] paid, bool isExact)
    {
        var (worker, cells, bought, sold) = (workers[part], Cells, 0.0, 0.0);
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
            if (IsLight[cell] || (!isExact && !IsDue(cell)))
                continue;
            var floor = Floors[cells.Lane[cell]];
            var value = worker.Consolidations.Solve(cells.MembersOf(cell), prices, floor);
            var load = worker.Consolidations.Load;
            var chosen = worker.Consolidations.Chosen;
            values[cell] = value;
            if (!Payments.ArePlain)
                value = Adjust(worker, cell, value, ref chosen, ref load);
            sold += value;
            IsHeavy[cell] = load > floor.LightLoad;
            if (chosen.IsEmpty)
                continue;

            idle[cell] = 0;
            worker.SlotsSold.AddRange(chosen);
        }
        (worker.Bought, worker.Sold) = (bought, sold);
    }

    /// <summary>A cell's value under the rules and its scale.</summary>
    private double Adjust(Worker worker, int cell, double value, ref ReadOnlySpan<int> chosen, ref long load)
    {
        var lane = Cells.Lane[cell];
        if (
            value < 0
            && graph.Rules?.Dispatches.Classes[lane] > 1
            && worker.Classes!.Solve(Cells.MembersOf(cell), Payments.Received, Floors[lane].Lines, lane) is var apart
            && apart > value
        )
        {
            (value, load) = (apart, worker.Classes.Load);
            chosen = worker.Classes.Chosen;
        }

        var scaled = (Payments.Scales[cell] * value) + Payments.Tolls[cell];
        if (scaled > 0)
        {
            (value, scaled, load) = (0, 0, 0);
            chosen = [];
        }

        values[cell] = value;
        return scaled;
    }

    private int Split(int count, int part) => (int)((long)count * part / workers.Length);

    private sealed record Worker(PathOracle Paths, CellOracle Consolidations, ClassOracle? Classes)
    {
        public double Bought { get; set; }

        public double Sold { get; set; }

        public List<int> SlotsSold { get; } = [];
    }
}
