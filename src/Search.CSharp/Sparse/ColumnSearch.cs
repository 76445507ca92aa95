namespace PlsNetDesign.Search;

/// <summary>Finds a commodity's cheapest timed path when each column has a price. Time stays exact along the path.</summary>
internal sealed class ColumnSearch(DestinationTables tables, LaneMeasures measures)
{
    private readonly PathSearch search = new(tables);
    private readonly Hop[] hops = new Hop[tables.MostNodes];
    private int length;

    /// <summary>The path that the last search found. Each hop's slot is a column.</summary>
    public ReadOnlySpan<Hop> Path => hops.AsSpan(0, length);

    /// <summary>
    /// Returns the price of the cheapest path or of outsourcing, or the budget if that is less. The tables must be
    /// priced at the least rates of the columns, and the surcharges are by column.
    /// </summary>
    public double Solve(Commodity commodity, ColumnPrices prices, double[] surcharges, double budget)
    {
        var k = commodity.Shipment;
        var graph = tables.GraphOf(k.Index) with { Scale = commodity.Amounts[0] };
        var columns = prices.Columns;
        var period = tables.Period;
        var fitsAll = tables.Network.Graph.FitsAll(k);
        search.Begin(k, graph, budget);
        while (search.Settle(out var label))
        {
            for (int s = graph.FirstOut[label.Node], end = graph.FirstOut[label.Node + 1]; s < end; s++)
            {
                ref readonly var arc = ref graph.Arcs[s];
                var allowance = search.Allowance(label, arc);
                var least = arc.Flattest * graph.Scale;
                if (allowance <= least)
                    break;
                var latest = search.Latest(arc);
                if (label.Ready > latest || !(fitsAll || k.Fits(tables.Lanes[arc.Lane])))
                    continue;

                arc = ref search.WithLeg(arc);
                var ready = tables.Times.Leave(arc, label.Ready);
                var rated = measures.Rated(commodity, arc.Lane);
                var first = period.StartOf(ready);
                var last = columns.FirstOfLane[arc.Lane + 1];

                // A later cell is only worth waiting for if it is cheaper, and nobody waits a whole period.
                for (var lap = first; lap <= latest && lap <= first + period.Length; lap += period.Length)
                {
                    for (
                        var c = columns.At(arc.Lane, ready - lap);
                        c < last && columns.All[c].From <= latest - lap;
                        c++
                    )
                    {
                        ref readonly var column = ref columns.All[c];
                        var price = prices.OfCapacity(commodity, c) + (column.Rate * rated) + surcharges[c];
                        if (price < allowance && prices.Rows is { } rows)
                            price += rows.OfFreight(commodity, arc.Leg, column);
                        if (price >= allowance)
                            continue;

                        // A cell that lies wholly in closed hours has no departure.
                        var depart = tables.Times.Leave(arc, Math.Max(lap + column.From, ready));
                        if (depart > latest || depart >= lap + column.Until)
                            continue;
                        allowance = price;
                        search.Offer(arc, new Hop(s, c, depart), price);
                    }
                }
            }
        }

        length = search.CopyPath(hops);
        return search.Best;
    }

    /// <summary>What the path that the last search found costs beside the columns' prices.</summary>
    public FlowPath Found(Commodity commodity, Columns columns)
    {
        var k = commodity.Shipment;
        var arcs = tables.GraphOf(k.Index).Arcs;
        var path = new FlowPath { Columns = new int[length], Cost = length == 0 ? k.OutsourceCost : 0 };
        for (var i = 0; i < length; i++)
        {
            ref var arc = ref arcs[hops[i].Arc];
            path.Columns[i] = hops[i].Slot;
            path.Cost += arc.Handling * commodity.Amounts[0];
            path.Cost += columns.All[hops[i].Slot].Rate * measures.Rated(commodity, arc.Lane);
            path.Cost += arc.IsLast ? k.LateCharge(tables.Times.After(arc, hops[i].Depart)) : 0;
        }
        return path;
    }
}
