using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// What shipments pay and cells receive at some duals. That is just the prices, unless other duals scale a cell's money
/// or add to it. A payment is rounded down, and never falls below the flattest rate, which the path search relies on.
/// </summary>
internal sealed class Payments(PathGraph graph, Cells cells, Branch branch)
{
    private float[] prices = [];

    public Cells Cells => cells;

    /// <summary>Whether payments are the prices.</summary>
    public bool ArePlain { get; } = Duals.AreJustPrices(graph, branch);

    /// <summary>By slot.</summary>
    public float[] Paid { get; private set; } = [];

    /// <summary>By slot, before scaling. Where a dual would pay a shipment for a slot, its cell gets that instead.</summary>
    public float[] Received { get; private set; } = [];

    /// <summary>By cell: the factor on its charges and on what it receives.</summary>
    public double[] Scales { get; } = Array.ConvertAll(cells.Lane, _ => 1.0);

    /// <summary>By cell: what it pays unless it is empty.</summary>
    public double[] Tolls { get; private set; } = [];

    /// <summary>By slot: what its shipment pays beside the price.</summary>
    public double[] Extra { get; private set; } = [];

    /// <summary>By lane: whether any of its slots has something extra.</summary>
    public bool[] HasExtra { get; } = new bool[cells.Cuts.Length];

    /// <summary>What the right-hand sides of the relaxed rows are worth. The bound is lower by this.</summary>
    public double Allowance { get; set; }

    public void Update(Duals duals)
    {
        if (ArePlain)
        {
            Paid = Received = duals.Prices;
            return;
        }

        if (Tolls is [])
        {
            Paid = new float[cells.Slots];
            Received = new float[cells.Slots];
            Extra = new double[cells.Slots];
            Tolls = new double[cells.Count];
        }
        prices = duals.Prices;
        Array.Copy(duals.Prices, Paid, cells.Slots);
        Array.Copy(duals.Prices, Received, cells.Slots);
        Array.Fill(Scales, 1);
        Array.Clear(Tolls);
        Array.Clear(HasExtra);
        Allowance = 0;
        duals.AddTo(this, graph, branch);
        for (var cell = 0; cell < Scales.Length; cell++)
        {
            Debug.Assert(Scales[cell] > 0, "A cell's minimum only scales with a positive factor.");
            if (Scales[cell] != 1 || HasExtra[cells.Lane[cell]])
                Settle(cell);
        }
    }

    /// <summary>The value of a light cell, whose prices just cover its charges: it sells each slot for which it receives more.</summary>
    public double Rebates(int cell, List<int> sold)
    {
        var value = 0.0;
        foreach (var member in cells.MembersOf(cell))
        {
            if (Received[member.Slot] <= prices[member.Slot])
                continue;
            value -= Scales[cell] * ((double)Received[member.Slot] - prices[member.Slot]);
            sold.Add(member.Slot);
        }
        return value;
    }

    private void Settle(int cell)
    {
        foreach (var (slot, _, load) in cells.MembersOf(cell))
        {
            var least = graph.Floors[cells.Lane[cell]].LeastPrice(load);
            var due = (Scales[cell] * Received[slot]) + Extra[slot];
            if (Extra[slot] < 0 && due < least)
                Received[slot] = float.BitIncrement((float)((least - Extra[slot]) / Scales[cell]));
            Paid[slot] = float.MaxNative(least, (float)(due * (1 - 2e-7)));
            Extra[slot] = 0;
        }
    }
}
