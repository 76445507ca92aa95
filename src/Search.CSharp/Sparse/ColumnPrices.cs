using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>
/// What a commodity pays in each column, apart from its surcharges: a price for the share of a vehicle that it takes by
/// each measure, the cost line's rate, and what the rules' multipliers add.
/// </summary>
internal sealed class ColumnPrices(LaneMeasures measures, Columns columns, RowPrices? rows)
{
    public Columns Columns => columns;

    public RowPrices? Rows => rows;

    /// <summary>By column and measure: the price of a whole vehicle.</summary>
    public double[] PerVehicle { get; } = new double[columns.Count * measures.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfCapacity(Commodity commodity, int column)
    {
        ref readonly var own = ref columns.All[column];
        if (measures.Count == 1)
            return PerVehicle[column] * commodity.Amounts[0] * own.SharePerTick;

        var price = 0.0;
        for (var m = 0; m < measures.Count; m++)
            price += PerVehicle[(column * measures.Count) + m] * measures.AsSize(commodity, own.Lane, m);
        return price * own.SharePerTick;
    }

    /// <summary>By lane: the least that a tick of size pays in any column.</summary>
    public double[] LeastRates()
    {
        var rates = new double[columns.Cuts.Length];
        Array.Fill(rates, double.MaxValue);
        foreach (var (c, column) in columns.All.Index())
        {
            var rate =
                (measures.IsRatedBySize(column.Lane) ? column.Rate : 0)
                + (PerVehicle[c * measures.Count] * column.SharePerTick);
            rates[column.Lane] = Math.Min(rates[column.Lane], rate * (1 - 1e-12));
        }
        return rates;
    }
}
