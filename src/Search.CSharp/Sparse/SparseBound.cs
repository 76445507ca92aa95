using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// A bound from the linear relaxation over cells, which the method of multipliers solves. Each column has a rate, and
/// only the few commodities that use it have a surcharge there, so memory does not grow with shipments times lanes.
/// </summary>
internal sealed class SparseBound : IRisingBound
{
    private const int PassesPerBound = 5;

    /// <summary>Cells are cut after so many passes, or after the fewest if the flows cost within some share of the bound.</summary>
    private const int MostPassesPerRefinement = 20;
    private const int FewestPassesPerRefinement = 10;
    private const double SolvedShare = 0.008;

    /// <summary>Each refinement upsets the multipliers, so late cells are kept for at least this share of all passes.</summary>
    private const double SettlingShare = 0.22;

    /// <summary>Before so many passes, a bound that stands still has not converged.</summary>
    private const int FewestPasses = 40;

    /// <summary>The weight of the newest multipliers in their moving average.</summary>
    private const double Averaging = 0.15;

    /// <summary>
    /// High penalties move the multipliers quickly, and low ones let them settle. So penalties start high where passes are
    /// cheap: by this number over the commodities, up to some most. Each pass then takes them a little back to 1.
    /// </summary>
    private const double StiffCommodities = 30_000;
    private const double MostStiffness = 25;
    private const double StiffnessDecay = 0.96;

    private readonly DestinationTables tables;
    private readonly LaneMeasures measures;
    private readonly Commodity[] commodities;
    private readonly FleetDuals? fleet;
    private readonly RowDuals? rows;
    private readonly List<double> boundAfterPass = [];
    private ColumnDuals duals;
    private FlowShifter shifter;
    private int passesSinceRefinement;
    private bool isSolved;

    /// <summary>Takes tables for itself, since it reprices them. Every shipment must have a path or be outsourceable.</summary>
    public SparseBound(DestinationTables tables)
    {
        this.tables = tables;
        measures = new LaneMeasures(tables);
        commodities = Commodity.Of(tables);
        fleet = tables.Fleet is null ? null : new FleetDuals(tables.Fleet);
        rows = tables.Rules is null ? null : new RowDuals(tables, tables.Rules);
        var lines = Array.ConvertAll(tables.Lanes, lane => CostLine.Of(lane.Spec.Tariff));
        var stiffness = Math.Clamp(StiffCommodities / commodities.Length, 1, MostStiffness);
        duals = new ColumnDuals(
            measures,
            new Columns(lines, CellCuts.First(tables), tables.Period),
            rows?.Current,
            stiffness
        );
        shifter = new FlowShifter(tables, measures, duals);
    }

    public double Bound { get; private set; } = double.NegativeInfinity;

    public Guidance Guidance { get; private set; }

    public double LastGain =>
        Passes < FewestPasses ? double.PositiveInfinity
        : Bound > 0 ? 1 - (boundAfterPass[Passes * 3 / 5] / Bound)
        : 0;

    public IEnumerable<Rule> LeftOut => tables.Rules is null ? [] : RowPrices.LeftOut(tables, tables.Rules);

    private int Passes => boundAfterPass.Count;

    /// <summary>Makes one pass: it shifts every commodity's flow, and then updates the vehicles and the multipliers.</summary>
    public void Raise(CancellationToken cancellation)
    {
        if (
            (isSolved || passesSinceRefinement >= MostPassesPerRefinement)
            && passesSinceRefinement >= SettlingShare * Passes
        )
            Refine();
        tables.Reprice(duals.Prices.LeastRates());
        foreach (var commodity in commodities)
        {
            if (cancellation.IsCancellationRequested)
                return;
            shifter.Improve(commodity);
        }

        if (Passes == 0)
            Prove(cancellation);
        duals.Soften(StiffnessDecay, commodities);
        duals.Step(commodities, fleet, Averaging);
        fleet?.Step(Averaging);
        rows?.Step(commodities, duals.Columns, duals.Vehicles, Averaging);
        passesSinceRefinement++;
        if ((Passes + 1) % PassesPerBound == 0)
            Prove(cancellation);
        boundAfterPass.Add(Bound);
    }

    /// <summary>Takes the bound at the averaged multipliers, once they are made feasible.</summary>
    private void Prove(CancellationToken cancellation)
    {
        var potentials = fleet?.Feasible();
        var averageRows = rows?.Average();
        double CostOf(Column column) =>
            column.Fixed
            + (tables.Fleet?.PlaceOf(column.Lane) is >= 0 and var place ? tables.Fleet.Gain(place, potentials!) : 0)
            + (averageRows?.OfVehicle(column) ?? 0);
        var (prices, factors) = duals.Feasible(commodities, CostOf, averageRows);
        tables.Reprice(prices.LeastRates());
        var paid = 0.0;
        foreach (var commodity in commodities)
        {
            if (cancellation.IsCancellationRequested)
                return;
            paid += shifter.Cheapest(commodity, prices, factors);
        }

        // The margins cover the rounding of the sums.
        var allowance = (averageRows?.Allowance ?? 0) - (tables.Fleet?.DepartedGain(potentials!) ?? 0);
        var value = (paid * (1 - 1e-10)) - allowance - (1e-10 * Math.Abs(allowance));
        Bound = Math.Max(Bound, value);
        Guidance = new Guidance(potentials, averageRows?.Multipliers);
        isSolved = passesSinceRefinement >= FewestPassesPerRefinement && CostOfFlows() < value * (1 + SolvedShare);
    }

    private double CostOfFlows() =>
        commodities.Sum(commodity => commodity.Paths.Sum(path => path.Flow * path.Cost))
        + duals.Columns.All.Select((column, c) => column.Fixed * duals.Vehicles[c]).Sum();

    private void Refine()
    {
        passesSinceRefinement = 0;
        isSolved = false;
        var cuts = CellCuts.Next(tables, duals.Columns, commodities);
        if (cuts.Count == 0)
            return;

        var coarser = duals;
        duals = new ColumnDuals(measures, coarser.Columns.Refined(cuts), rows?.Current, coarser.Stiffness);
        shifter = new FlowShifter(tables, measures, duals);
        foreach (var commodity in commodities)
            shifter.Inherit(commodity, coarser.Columns);
        duals.Inherit(coarser, commodities, fleet);
        fleet?.Rebalance();
    }
}
