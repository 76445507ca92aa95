namespace PlsNetDesign.Search;

/// <summary>
/// The vehicles of each column, and the rows "load ≤ vehicles" with their multipliers, the rates. Loads are in
/// vehicles, and there is a row for each measure.
/// </summary>
internal sealed class ColumnDuals
{
    /// <summary>The weight of a load row's quadratic penalty, as a share of the column's fixed charge.</summary>
    private const double PenaltyShare = 0.1;
    private const int FleetSweeps = 3;

    private readonly LaneMeasures measures;
    private readonly double[] loads;
    private readonly double[] rates;
    private readonly double[] averageRates;

    /// <summary>By column: the weight of its load rows' quadratic penalty. It is 0 until there are vehicles to compare loads with.</summary>
    private readonly double[] penalties;

    /// <summary>By column: where its links start in <see cref="terms"/>.</summary>
    private readonly int[] firstTerm;

    /// <summary>For each link: its price without vehicles, and by how much each vehicle lowers that.</summary>
    private (float Price, float Penalty)[] terms = [];

    /// <summary>The rates start at the fixed charges, as if every vehicle were full.</summary>
    public ColumnDuals(LaneMeasures measures, Columns columns, RowPrices? rows, double stiffness)
    {
        this.measures = measures;
        Stiffness = stiffness;
        Columns = columns;
        Prices = new ColumnPrices(measures, columns, rows);
        Vehicles = new double[columns.Count];
        penalties = new double[columns.Count];
        firstTerm = new int[columns.Count + 2];
        loads = new double[Prices.PerVehicle.Length];
        rates = new double[loads.Length];
        for (var c = 0; c < columns.Count; c++)
            rates[c * measures.Count] = columns.All[c].Fixed;
        averageRates = [.. rates];
        rates.CopyTo(Prices.PerVehicle, 0);
    }

    public Columns Columns { get; }

    /// <summary>The rates with their penalties, at the present loads.</summary>
    public ColumnPrices Prices { get; }

    public double[] Vehicles { get; }

    /// <summary>A factor on all penalties, those of the links included.</summary>
    public double Stiffness { get; private set; }

    /// <summary>Takes the stiffness down by a factor, but not below 1.</summary>
    public void Soften(double factor, Commodity[] commodities)
    {
        var stiffness = Math.Max(1, Stiffness * factor);
        foreach (var commodity in commodities)
        {
            foreach (ref var link in commodity.Links)
                link.Penalty *= (float)(stiffness / Stiffness);
        }
        Stiffness = stiffness;
    }

    /// <summary>Adds some of a commodity's flow to a column.</summary>
    public void Load(Commodity commodity, int column, double flow)
    {
        ref readonly var own = ref Columns.All[column];
        for (int m = 0, row = column * measures.Count; m < measures.Count; m++, row++)
        {
            loads[row] += flow * measures.AsSize(commodity, own.Lane, m) * own.SharePerTick;
            Prices.PerVehicle[row] = Math.Max(0, RowPrice(row, column));
        }
    }

    /// <summary>Adds the terms that a commodity's load rows in a column have in the price of moving its flow there.</summary>
    public void AddTerms(Commodity commodity, int column, int sign, ref PriceGap gap)
    {
        ref readonly var own = ref Columns.All[column];
        for (int m = 0, row = column * measures.Count; m < measures.Count; m++, row++)
        {
            var share = measures.AsSize(commodity, own.Lane, m) * own.SharePerTick;
            gap.Add(sign, share * RowPrice(row, column), penalties[column] * share * share);
        }
    }

    /// <summary>
    /// Gives each column the vehicles at which its rates and surcharges add up to what a vehicle costs, and makes those
    /// prices the new multipliers.
    /// </summary>
    public void Step(Commodity[] commodities, FleetDuals? fleet, double averaging)
    {
        GatherLinks(commodities);

        // An own fleet ties the columns together. Unless they agree before the multipliers move, the method can diverge.
        for (var sweep = 0; sweep < FleetSweeps && fleet is not null; sweep++)
        {
            for (var c = 0; c < Columns.Count; c++)
                SetVehicles(c, fleet);
            fleet.Rebalance();
        }

        for (var c = 0; c < Columns.Count; c++)
        {
            var unpaid = SetVehicles(c, fleet);
            for (int m = 0, row = c * measures.Count; m < measures.Count; m++, row++)
            {
                rates[row] = Math.Max(0, RowPrice(row, c)) + (m == 0 ? unpaid : 0);
                averageRates[row] += (rates[row] - averageRates[row]) * averaging;
                Prices.PerVehicle[row] = Math.Max(0, RowPrice(row, c));
            }
        }

        foreach (var commodity in commodities)
        {
            var kept = 0;
            var links = commodity.Links;
            foreach (ref var link in links)
            {
                link.Surcharge = (float)Math.Max(0, LinkPrice(link));
                link.AverageSurcharge += (float)((link.Surcharge - link.AverageSurcharge) * averaging);
                if (link.Paths > 0 || link.Surcharge > 0 || link.AverageSurcharge > 1e-4 * link.Penalty)
                    links[kept++] = link;
            }
            commodity.KeepLinks(kept);
        }
    }

    /// <summary>A link's surcharge with its penalty, before it is cut off at 0.</summary>
    public double LinkPrice(in Link link) =>
        link.Surcharge + (link.Penalty * ((link.Need * link.Flow) - Vehicles[link.Column]));

    /// <summary>
    /// The averaged rates, and by column a factor on the averaged surcharges, such that in each column they add up to no
    /// more than a vehicle costs. That is what makes the commodities' cheapest paths a bound.
    /// </summary>
    public (ColumnPrices Prices, double[] Factors) Feasible(
        Commodity[] commodities,
        Func<Column, double> costOf,
        RowPrices? rows
    )
    {
        var prices = new ColumnPrices(measures, Columns, rows);
        var factors = new double[Columns.Count];
        foreach (var commodity in commodities)
        {
            foreach (ref var link in commodity.Links)
                factors[link.Column] += link.AverageSurcharge;
        }

        for (var c = 0; c < Columns.Count; c++)
        {
            var own = averageRates.AsSpan(c * measures.Count, measures.Count);
            var cost = Math.Max(0, costOf(Columns.All[c]) * (1 - 1e-9));
            var total = factors[c];
            foreach (var rate in own)
                total += rate;
            factors[c] = total > cost ? cost / total : 1;
            for (var m = 0; m < own.Length; m++)
                prices.PerVehicle[(c * own.Length) + m] =
                    (own[m] * factors[c]) + (m == 0 ? Math.Max(0, cost - total) : 0);
        }
        return (prices, factors);
    }

    /// <summary>Takes the rates of coarser cells, and gives each column the vehicles that its load and links need.</summary>
    public void Inherit(ColumnDuals coarser, Commodity[] commodities, FleetDuals? fleet)
    {
        for (var c = 0; c < coarser.Columns.Count; c++)
            fleet?.Add(coarser.Columns.All[c].Lane, -coarser.Vehicles[c]);
        foreach (var commodity in commodities)
        {
            foreach (var link in commodity.Links)
            {
                Load(commodity, link.Column, link.Flow);
                Vehicles[link.Column] = Math.Max(Vehicles[link.Column], link.Need * link.Flow);
            }
        }

        for (var c = 0; c < Columns.Count; c++)
        {
            var old = coarser.Columns.Like(Columns, c, Columns.All[c].From);
            for (var m = 0; m < measures.Count; m++)
            {
                rates[(c * measures.Count) + m] = coarser.rates[(old * measures.Count) + m];
                averageRates[(c * measures.Count) + m] = coarser.averageRates[(old * measures.Count) + m];
                Vehicles[c] = Math.Max(Vehicles[c], loads[(c * measures.Count) + m]);
            }
            Vehicles[c] = Columns.All[c].Fixed == 0 ? 0 : Math.Min(Vehicles[c], coarser.Vehicles[old]);
            fleet?.Add(Columns.All[c].Lane, Vehicles[c]);
            penalties[c] = PenaltyOf(c);
            for (var row = c * measures.Count; row < (c + 1) * measures.Count; row++)
                Prices.PerVehicle[row] = Math.Max(0, RowPrice(row, c));
        }
    }

    /// <summary>Returns what the column's prices leave unpaid of a vehicle.</summary>
    private double SetVehicles(int c, FleetDuals? fleet)
    {
        ref readonly var column = ref Columns.All[c];
        if (column.Fixed == 0)
            return 0;

        var (gain, slope) = fleet?.PriceOf(column.Lane) ?? default;
        var before = Vehicles[c];
        var cost = column.Fixed + gain - (slope * before) + (Prices.Rows?.OfVehicle(column) ?? 0);
        penalties[c] = PenaltyOf(c);
        var unpaid = Balance(c, cost, slope);
        fleet?.Add(column.Lane, Vehicles[c] - before);
        return unpaid;
    }

    /// <summary>The busier a column, the less a vehicle more or less says about its price.</summary>
    private double PenaltyOf(int column) =>
        Stiffness * PenaltyShare * Columns.All[column].Fixed / Math.Max(1, loads[column * measures.Count]);

    private double RowPrice(int row, int column) => rates[row] + (penalties[column] * (loads[row] - Vehicles[column]));

    /// <summary>Sorts the links by column, by counting.</summary>
    private void GatherLinks(Commodity[] commodities)
    {
        Array.Clear(firstTerm);
        foreach (var commodity in commodities)
        {
            foreach (ref var link in commodity.Links)
                firstTerm[link.Column + 2]++;
        }
        for (var c = 2; c < firstTerm.Length; c++)
            firstTerm[c] += firstTerm[c - 1];
        if (terms.Length < firstTerm[^1])
            terms = new (float, float)[firstTerm[^1] * 5 / 4];
        foreach (var commodity in commodities)
        {
            foreach (ref var link in commodity.Links)
                terms[firstTerm[link.Column + 1]++] = (
                    link.Surcharge + (link.Penalty * link.Need * link.Flow),
                    link.Penalty
                );
        }
    }

    /// <summary>
    /// Sets the vehicles at which the prices add up to cost + slope × vehicles. Their sum is convex and falls, so Newton's
    /// method from 0 never overshoots. Returns what is left of the cost if they fall short without any vehicle.
    /// </summary>
    private double Balance(int column, double cost, double slope)
    {
        var links = terms.AsSpan(firstTerm[column]..firstTerm[column + 1]);
        var penalty = penalties[column];
        for (var vehicles = 0.0; ; )
        {
            Vehicles[column] = vehicles;
            var excess = -cost - (slope * vehicles);
            var fall = slope;
            for (var row = column * measures.Count; row < (column + 1) * measures.Count; row++)
            {
                var price = RowPrice(row, column);
                excess += Math.Max(0, price);
                fall += price > 0 ? penalty : 0;
            }
            foreach (var link in links)
            {
                var price = link.Price - (link.Penalty * vehicles);
                excess += price > 0 ? price : 0;
                fall += price > 0 ? link.Penalty : 0;
            }

            if (!(excess > 1e-6 * penalty && fall > 0 && vehicles + (excess / fall) > vehicles))
                return Math.Max(0, -excess);
            vehicles += excess / fall;
        }
    }
}
