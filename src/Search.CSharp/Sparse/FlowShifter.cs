using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// Moves each commodity's flow from its dear paths to its cheapest until their prices meet, as in traffic assignment.
/// Loads change at once, so the next commodity sees them.
/// </summary>
internal sealed class FlowShifter(DestinationTables tables, LaneMeasures measures, ColumnDuals duals)
{
    private const double LeastSaving = 1e-5;
    private const int MostShifts = 5;
    private const int MostIdleSearches = 10;

    /// <summary>The weight of a link's penalty is this share of the fixed charge, times the root of the commodity's share of a vehicle.</summary>
    private const double PenaltyShare = 0.2;

    /// <summary>Where a cost line has no capacity, a commodity counts as this share of a vehicle.</summary>
    private const double UsualShare = 0.1;

    private readonly ColumnSearch search = new(tables, measures);
    private readonly (int, double, double)[] terms = new (int, double, double)[
        2 * tables.MostNodes * (measures.Count + 1)
    ];

    /// <summary>By column: the place of the present commodity's link, plus 1; or 0.</summary>
    private readonly int[] places = new int[duals.Columns.Count];

    /// <summary>By column: the present commodity's surcharge during a search, and otherwise 0.</summary>
    private readonly double[] surcharges = new double[duals.Columns.Count];

    /// <summary>By path of the present commodity: its cost, and what the rules' multipliers add.</summary>
    private double[] costs = new double[16];

    public void Improve(Commodity commodity)
    {
        Enter(commodity);
        Search(commodity);
        for (var shift = 0; shift < MostShifts && Shift(commodity); shift++) { }
        Leave(commodity);
    }

    /// <summary>The commodity's cheapest path or outsourcing at some feasible duals.</summary>
    public double Cheapest(Commodity commodity, ColumnPrices prices, double[] factors)
    {
        foreach (ref var link in commodity.Links)
            surcharges[link.Column] = link.Need * (double)link.AverageSurcharge * factors[link.Column];
        var least = double.PositiveInfinity;
        foreach (ref var path in CollectionsMarshal.AsSpan(commodity.Paths))
        {
            var price = path.Cost + (prices.Rows?.OfPath(commodity, path.Columns, duals.Columns) ?? 0);
            foreach (var column in path.Columns)
                price += prices.OfCapacity(commodity, column) + surcharges[column];
            least = Math.Min(least, price);
        }

        least = search.Solve(commodity, prices, surcharges, least);
        foreach (ref var link in commodity.Links)
            surcharges[link.Column] = 0;
        return least;
    }

    /// <summary>Moves a commodity from coarser cells to these. Each leg goes to the part in which it first can leave.</summary>
    public void Inherit(Commodity commodity, Columns coarser)
    {
        var columns = duals.Columns;
        Link[] old = [.. commodity.Links];
        commodity.KeepLinks(0);
        foreach (var link in old)
        {
            var cell = coarser.All[link.Column];
            var parts = columns.Lines[cell.Lane].Length;
            for (
                var c = columns.Like(coarser, link.Column, cell.From);
                c < columns.FirstOfLane[cell.Lane + 1] && columns.All[c].From < cell.Until;
                c += parts
            )
                commodity.Add(link with { Column = c, Flow = 0, Paths = 0 });
        }

        Enter(commodity, pricesPaths: false);
        Span<long> departs = stackalloc long[tables.MostNodes];
        foreach (ref var path in CollectionsMarshal.AsSpan(commodity.Paths))
        {
            PathTimes.Earliest(tables, commodity.Shipment, path.Columns, coarser, departs);
            for (var i = 0; i < path.Columns.Length; i++)
            {
                path.Columns[i] = columns.Like(coarser, path.Columns[i], departs[i]);
                ref var link = ref LinkOf(commodity, path.Columns[i]);
                link.Paths++;
                link.Flow += (float)path.Flow;
            }
        }
        Leave(commodity);
    }

    private void Enter(Commodity commodity, bool pricesPaths = true)
    {
        var links = commodity.Links;
        for (var i = 0; i < links.Length; i++)
            places[links[i].Column] = i + 1;
        if (costs.Length <= commodity.Paths.Count)
            costs = new double[2 * commodity.Paths.Count];
        for (var p = 0; p < commodity.Paths.Count && pricesPaths; p++)
            costs[p] = CostOf(commodity, commodity.Paths[p]);
    }

    private void Leave(Commodity commodity)
    {
        foreach (ref var link in commodity.Links)
            places[link.Column] = 0;
    }

    private double CostOf(Commodity commodity, in FlowPath path) =>
        path.Cost + (duals.Prices.Rows?.OfPath(commodity, path.Columns, duals.Columns) ?? 0);

    private ref Link LinkOf(Commodity commodity, int column) => ref commodity.Links[places[column] - 1];

    private void Search(Commodity commodity)
    {
        DropIdlePaths(commodity);
        foreach (ref var link in commodity.Links)
            surcharges[link.Column] = link.Need * Math.Max(0, duals.LinkPrice(link));
        var budget = Extremes(commodity).Least * (1 - LeastSaving);
        var isCheaper = search.Solve(commodity, duals.Prices, surcharges, budget) < budget;
        foreach (ref var link in commodity.Links)
            surcharges[link.Column] = 0;
        if (!isCheaper)
            return;

        var path = search.Found(commodity, duals.Columns);
        foreach (var column in path.Columns)
        {
            if (places[column] == 0)
            {
                commodity.Add(NewLink(commodity, column));
                places[column] = commodity.Links.Length;
            }
            LinkOf(commodity, column).Paths++;
        }
        costs[commodity.Paths.Count] = CostOf(commodity, path);
        commodity.Paths.Add(path);
        if (commodity.Paths.Count == 1)
            AddFlow(commodity, 0, 1);
    }

    private void DropIdlePaths(Commodity commodity)
    {
        var paths = CollectionsMarshal.AsSpan(commodity.Paths);
        var kept = 0;
        for (var p = 0; p < paths.Length; p++)
        {
            paths[p].Idle = paths[p].Flow > 0 ? 0 : paths[p].Idle + 1;
            if (paths[p].Idle <= MostIdleSearches)
            {
                costs[kept] = costs[p];
                paths[kept++] = paths[p];
                continue;
            }
            foreach (var column in paths[p].Columns)
                LinkOf(commodity, column).Paths--;
        }
        CollectionsMarshal.SetCount(commodity.Paths, kept);
    }

    private Link NewLink(Commodity commodity, int index)
    {
        ref readonly var column = ref duals.Columns.All[index];
        var lane = tables.Lanes[column.Lane];
        var share = column.SharePerTick > 0 ? measures.Rated(commodity, column.Lane) * column.SharePerTick : UsualShare;
        var need =
            lane.Spec.Tariff.IsPerVehicle && !commodity.IsMerged
                ? Math.Min(
                    short.MaxValue,
                    Ticks.stepsUp(tables.Curves[column.Lane].Top, commodity.Shipment.LoadOn(lane))
                )
                : 1;
        return new Link
        {
            Column = index,
            Need = (short)need,
            Penalty = (float)(duals.Stiffness * PenaltyShare * column.Fixed * Math.Sqrt(Math.Clamp(share, 1e-4, 1))),
        };
    }

    /// <summary>The cheapest path, and the dearest that has flow.</summary>
    private (int Cheapest, double Least, int Dearest, double Most) Extremes(Commodity commodity)
    {
        var found = (Cheapest: -1, Least: double.PositiveInfinity, Dearest: -1, Most: double.NegativeInfinity);
        var paths = CollectionsMarshal.AsSpan(commodity.Paths);
        var links = commodity.Links;
        for (var p = 0; p < paths.Length; p++)
        {
            var price = costs[p];
            foreach (var column in paths[p].Columns)
            {
                ref var link = ref links[places[column] - 1];
                price +=
                    duals.Prices.OfCapacity(commodity, column)
                    + (link.Need * double.MaxNative(0, duals.LinkPrice(link)));
            }
            if (price < found.Least)
            {
                found.Cheapest = p;
                found.Least = price;
            }
            if (price > found.Most && paths[p].Flow > 0)
            {
                found.Dearest = p;
                found.Most = price;
            }
        }
        return found;
    }

    private bool Shift(Commodity commodity)
    {
        var (cheapest, least, dearest, most) = Extremes(commodity);
        if (!(most - least > 1e-4 * least))
            return false;

        var from = commodity.Paths[dearest];
        var to = commodity.Paths[cheapest];
        var gap = new PriceGap(terms, costs[dearest] - costs[cheapest]);
        AddTerms(commodity, from.Columns, to.Columns, 1, ref gap);
        AddTerms(commodity, to.Columns, from.Columns, -1, ref gap);
        var flow = gap.Closing(from.Flow);
        AddFlow(commodity, dearest, -flow);
        AddFlow(commodity, cheapest, flow);
        return flow > 0;
    }

    private void AddTerms(Commodity commodity, int[] own, int[] other, int sign, ref PriceGap gap)
    {
        foreach (var column in own)
        {
            if (other.AsSpan().Contains(column))
                continue;
            ref var link = ref LinkOf(commodity, column);
            gap.Add(sign, link.Need * duals.LinkPrice(link), link.Penalty * link.Need * link.Need);
            duals.AddTerms(commodity, column, sign, ref gap);
        }
    }

    private void AddFlow(Commodity commodity, int index, double flow)
    {
        ref var path = ref CollectionsMarshal.AsSpan(commodity.Paths)[index];
        path.Flow += flow;
        Debug.Assert(path.Flow is > -1e-9 and < 1 + 1e-6, "A commodity's flows are shares of it.");
        foreach (var column in path.Columns)
        {
            LinkOf(commodity, column).Flow += (float)flow;
            duals.Load(commodity, column, flow);
        }
    }
}
