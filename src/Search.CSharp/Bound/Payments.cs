using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// What shipments pay and cells receive at some duals. That is just the prices, unless potentials or surcharges scale a cell's
/// money or multipliers add to it. A payment is rounded down, and never falls below the flattest rate, which the path search relies on.
/// </summary>
internal sealed class Payments(PathGraph graph, Cells cells, VehicleLimit[] limits)
{
    /// <summary>By lane: whether the multipliers add to any of its slots.</summary>
    private readonly bool[] hasExtra = new bool[cells.Cuts.Length];

    /// <summary>By slot: what the multipliers add.</summary>
    private double[] extra = [];

    /// <summary>Whether payments are the prices.</summary>
    public bool ArePlain { get; } = graph.Fleet is null && graph.Rules is null && limits is [];

    /// <summary>By slot.</summary>
    public float[] Paid { get; private set; } = [];

    /// <summary>By slot, before scaling. Where a multiplier would pay a shipment for a slot, its cell gets that instead.</summary>
    public float[] Received { get; private set; } = [];

    /// <summary>By cell: the factor on its charges and on what it receives.</summary>
    public double[] Scales { get; } = Array.ConvertAll(cells.Lane, _ => 1.0);

    /// <summary>By cell: what it pays the multipliers unless it is empty.</summary>
    public double[] Tolls { get; private set; } = [];

    /// <summary>What the limits of the rows and of the branch are worth.</summary>
    public double Allowance { get; private set; }

    public void Update(Duals duals)
    {
        if (ArePlain)
        {
            Paid = Received = duals.Prices;
            return;
        }

        if (Tolls is [])
            (Paid, Received, extra, Tolls) = (
                new float[cells.Slots],
                new float[cells.Slots],
                new double[cells.Slots],
                new double[cells.Count]
            );
        Array.Copy(duals.Prices, Paid, cells.Slots);
        Array.Copy(duals.Prices, Received, cells.Slots);
        Allowance = 0;
        Scale(duals);
        if (graph.Rules is not null)
            Spread(graph.Rules, duals.Multipliers);

        for (var cell = 0; cell < Scales.Length; cell++)
        {
            if (Scales[cell] == 1 && !hasExtra[cells.Lane[cell]])
                continue;
            foreach (var (slot, _, load) in cells.MembersOf(cell))
            {
                var least = graph.Floors[cells.Lane[cell]].LeastPrice(load);
                var due = (Scales[cell] * Received[slot]) + extra[slot];
                if (extra[slot] < 0 && due < least)
                    Received[slot] = float.BitIncrement((float)((least - extra[slot]) / Scales[cell]));
                (Paid[slot], extra[slot]) = (float.MaxNative(least, (float)(due * (1 - 2e-7))), 0);
            }
        }
    }

    private void Scale(Duals duals)
    {
        for (var lane = 0; lane < cells.Cuts.Length; lane++)
            Scales
                .AsSpan(cells.FirstOfLane[lane]..cells.FirstOfLane[lane + 1])
                .Fill(graph.Fleet?.Scale(lane, duals.Potentials) ?? 1);
        foreach (var (limit, surcharge) in limits.Zip(duals.Surcharges))
        {
            var (first, end) = cells.Within(limit.Stretch);
            foreach (ref var scale in Scales.AsSpan(first..end))
                scale += surcharge;
            Allowance += surcharge * limit.Vehicles * graph.Floors[limit.Stretch.Lane].VehicleCharge;
        }
    }

    private void Spread(RuleRows rules, float[] multipliers)
    {
        Array.Clear(hasExtra);
        Array.Clear(Tolls);
        var bits = MemoryMarshal.Cast<float, int>(multipliers);
        for (var row = 0; bits[row..].IndexOfAnyExcept(0) is >= 0 and var skipped; row++)
        {
            row += skipped;
            Allowance += multipliers[row] * rules.Rows[row].Limit;
            foreach (var term in rules.Rows[row].Terms)
            {
                var (window, amount) = (rules.Windows[term.Window], multipliers[row] * term.Coefficient);
                if (term.Item < rules.Items.Legs)
                {
                    hasExtra[cells.Lane[cells.FirstCell[term.Item]]] = true;
                    for (var slot = cells.FirstSlot[term.Item]; slot < cells.FirstSlot[term.Item + 1]; slot++)
                        extra[slot] +=
                            term.Window == 0 || window.Holds(cells.Start[cells.CellOf(term.Item, slot)]) ? amount : 0;
                }
                else if (rules.IsInEveryDispatch(term.Item))
                {
                    var lane = rules.Items.LaneOf(term.Item);
                    for (var cell = cells.FirstOfLane[lane]; cell < cells.FirstOfLane[lane + 1]; cell++)
                        Tolls[cell] += window.Holds(cells.Start[cell]) ? amount : 0;
                }
            }
        }
    }
}
