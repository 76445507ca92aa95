using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// What shipments pay and cells receive at some duals. That is just the prices, unless potentials scale a lane's money or
/// multipliers add to it. A payment is rounded down, and never falls below the flattest rate, which the path search relies on.
/// </summary>
internal sealed class Payments(PathGraph graph)
{
    private readonly float[] least =
        graph.Fleet is null && graph.Rules is null
            ? []
            : Array.ConvertAll(
                graph.Legs,
                leg => graph.Floors[leg.Lane.Index].LeastPrice(leg.Shipment.LeastLoadOn(leg.Lane))
            );
    private readonly bool[] hasExtra = new bool[graph.Rules is null ? 0 : graph.Legs.Length];

    /// <summary>By slot: what the multipliers add.</summary>
    private double[] extra = [];

    /// <summary>Whether payments are always the prices.</summary>
    public bool ArePlain { get; } = graph.Fleet is null && graph.Rules is null;

    /// <summary>By slot.</summary>
    public float[] Paid { get; private set; } = [];

    /// <summary>By slot, before scaling. Where a multiplier would pay a shipment for a slot, its cell gets that instead.</summary>
    public float[] Received { get; private set; } = [];

    /// <summary>By lane: the factor on its charges and on what its cells receive.</summary>
    public double[] Scales { get; } = Array.ConvertAll(graph.Curves, _ => 1.0);

    /// <summary>By cell: what it pays the multipliers unless it is empty.</summary>
    public double[] Tolls { get; private set; } = [];

    /// <summary>What the rows' limits are worth.</summary>
    public double Allowance { get; private set; }

    public void Update(Cells cells, Duals duals)
    {
        if (ArePlain)
        {
            Paid = Received = duals.Prices;
            return;
        }

        if (extra.Length != cells.Slots || Tolls.Length != cells.Count)
            (Paid, Received, extra, Tolls) = (
                new float[cells.Slots],
                new float[cells.Slots],
                new double[cells.Slots],
                new double[cells.Count]
            );
        Array.Copy(duals.Prices, Paid, cells.Slots);
        Array.Copy(duals.Prices, Received, cells.Slots);
        for (var lane = 0; lane < Scales.Length && graph.Fleet is not null; lane++)
            Scales[lane] = graph.Fleet.Scale(lane, duals.Potentials);
        if (graph.Rules is not null)
            Spread(graph.Rules, cells, duals.Multipliers);

        for (var leg = 0; leg < least.Length; leg++)
        {
            var scale = graph.Fleet is null ? 1 : Scales[cells.Lane[cells.FirstCell[leg]]];
            if (scale == 1 && (hasExtra is [] || !hasExtra[leg]))
                continue;

            for (var slot = cells.FirstSlot[leg]; slot < cells.FirstSlot[leg + 1]; slot++)
            {
                var due = (scale * Received[slot]) + extra[slot];
                if (extra[slot] < 0 && due < least[leg])
                    Received[slot] = float.BitIncrement((float)((least[leg] - extra[slot]) / scale));
                (Paid[slot], extra[slot]) = (float.MaxNative(least[leg], (float)(due * (1 - 2e-7))), 0);
            }
        }
    }

    private void Spread(RuleRows rules, Cells cells, float[] multipliers)
    {
        Array.Clear(hasExtra);
        Array.Clear(Tolls);
        Allowance = 0;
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
                    hasExtra[term.Item] = true;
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
