namespace PlsNetDesign.Search;

/// <summary>
/// A plan costs at least the Lagrangian bound, plus what each of its paths costs above the shipment's cheapest, plus
/// what each of its cells costs above the cell's best. So a plan within some slack of the bound makes no choice
/// that alone costs more than that slack.
/// </summary>
internal sealed class ReducedCosts
{
    private readonly PathGraph graph;
    private readonly Departures departures;
    private readonly double[] scales;
    private readonly double[] tolls;
    private readonly double[] cheapest;

    /// <summary>By slot: its price, plus what its cell loses by having to sell it.</summary>
    private readonly double[] slotCosts;

    /// <summary>Keeps every choice of every plan that costs at most <paramref name="reach"/>.</summary>
    public ReducedCosts(
        PathGraph graph,
        Relaxation relaxation,
        Duals duals,
        double reach,
        CancellationToken cancellation
    )
    {
        relaxation.Payments.Update(duals);
        var prices = relaxation.Payments.Paid;
        this.graph = graph;
        Cells = relaxation.Cells;
        Floors = relaxation.Floors;
        Prices = relaxation.Payments.Received;
        tolls = relaxation.Payments.ArePlain ? new double[Cells.Count] : relaxation.Payments.Tolls;
        scales = relaxation.Payments.Scales;
        departures = new Departures(graph, Cells);
        slotCosts = Array.ConvertAll(prices, price => (double)price);
        cheapest = new double[graph.Shipments.Length];
        CellValues = new double[Cells.Count];
        Detours = new double[Cells.Slots];
        Array.Fill(Detours, double.PositiveInfinity);

        var paths = new PathOracle(graph);
        var oracle = new CellOracle(relaxation.MostMembers, graph);
        var hops = new Hop[graph.MostHops];
        for (var k = 0; k < cheapest.Length; k++)
            cheapest[k] = paths.Solve(k, Cells, prices, hops, out _);
        for (var cell = 0; cell < Cells.Count; cell++)
            CellValues[cell] = Math.Min(
                0,
                tolls[cell] + (scales[cell] * oracle.Solve(Cells.MembersOf(cell), Prices, Floors[Cells.Lane[cell]]))
            );

        var bought = cheapest.Sum();
        var sold = CellValues.Sum();

        // The margin covers rounding, so that nothing within reach is lost.
        var allowance = relaxation.Payments.Allowance;
        Slack = Math.Max(0, reach - bought - sold + allowance) + (1e-10 * (bought - sold + Math.Abs(allowance)));
        for (var k = 0; k < cheapest.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var departure in Of(k))
                Detours[departure.Slot] = Math.Min(
                    Detours[departure.Slot],
                    departure.Before + departure.After - cheapest[k]
                );
        }

        if (!AreTooMany)
            AddCellLosses(oracle, cancellation);
    }

    public Cells Cells { get; }

    public Floor[] Floors { get; }

    /// <summary>By slot: what its cell receives, not scaled by the fleet's potentials.</summary>
    public float[] Prices { get; }

    /// <summary>Whether so many departures are within reach that some were left out. Nothing can then be proved from them.</summary>
    public bool AreTooMany => departures.AreTooMany;

    public double Slack { get; }

    /// <summary>By cell: a lower bound on its charge less its prices.</summary>
    public double[] CellValues { get; }

    /// <summary>By slot: how much more than its cheapest path its shipment must pay to use it.</summary>
    public double[] Detours { get; }

    /// <summary>The shipment's departures that are kept.</summary>
    public ReadOnlySpan<Departure> Of(int shipment) =>
        departures.Within(shipment, slotCosts, cheapest[shipment] + Slack);

    public bool KeepsOutsourcing(int shipment) => graph.Shipments[shipment].OutsourceCost <= cheapest[shipment] + Slack;

    /// <summary>Finds what each cell loses by having to take each member. Raising the member's price by its charge alone forces it in, and the rise is then taken off again.</summary>
    private void AddCellLosses(CellOracle oracle, CancellationToken cancellation)
    {
        var raised = (float[])Prices.Clone();
        for (var cell = 0; cell < Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            var floor = Floors[Cells.Lane[cell]];
            foreach (var (slot, leg, _) in Cells.MembersOf(cell))
            {
                if (Detours[slot] > Slack)
                    continue;
                raised[slot] += (float)floor.Curve.Price(graph.Legs[leg].Load);
                var forced = oracle.Solve(Cells.MembersOf(cell), raised, floor) + ((double)raised[slot] - Prices[slot]);
                slotCosts[slot] += Math.Max(0, tolls[cell] + (scales[cell] * forced) - CellValues[cell]);
                raised[slot] = Prices[slot];
            }
        }
    }
}
