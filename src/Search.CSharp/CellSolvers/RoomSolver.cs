namespace PlsNetDesign.Search;

/// <summary>
/// A cell's minimum where the greatest of several measures is billed. A weighted mean of them never exceeds the greatest. It
/// prunes an exact search, and where that would take too long, it is billed in place of the greatest.
/// </summary>
internal sealed class RoomSolver : ICellSolver
{
    /// <summary>How many weighted means a cell is tried with in its place, and how far apart they lie.</summary>
    private const int Reweighings = 3;
    private const double ReweighingStep = 3;

    private readonly PathGraph graph;
    private readonly Knapsack byMean;
    private readonly RoomKnapsack exact;

    /// <summary>The offers with their mean loads, each with its place among all in place of its slot.</summary>
    private readonly Offer[] means;
    private readonly int[] tried;

    /// <summary>By offer and measure: the size that it counts as. The size comes first.</summary>
    private readonly double[] amounts;
    private readonly double[] weights;
    private readonly double[] totals;
    private int measures;

    public RoomSolver(int mostOffers, PathGraph graph)
    {
        var most = graph.Network.Graph.Measures.Length + 1;
        this.graph = graph;
        amounts = new double[mostOffers * most];
        weights = new double[most];
        totals = new double[most];
        byMean = new Knapsack(mostOffers);
        exact = new RoomKnapsack(mostOffers, most, amounts);
        means = new Offer[mostOffers];
        tried = new int[mostOffers];
    }

    public CellChoice Solve(in CellProblem cell, Span<int> chosen)
    {
        var offers = cell.Offers;
        var floor = cell.Floor;
        var cutoff = cell.Cutoff;
        var best = double.NegativeInfinity;
        var count = 0;
        var load = 0L;
        Measure(offers, floor);
        for (var round = 0; round < Reweighings && best < cutoff; round++)
        {
            var (kept, slack) = Average(offers, floor, cell.IsHeavy);
            if (round == 0 && exact.TrySolve(means.AsSpan(0, kept), measures, floor, cutoff, cell.Nodes) is { } optimum)
            {
                best = optimum;
                (count, load) = exact.CopyChosen(chosen);
                break;
            }

            var value =
                byMean.Minimum(means.AsSpan(0, kept), floor, cell.IsHeavy, cutoff, Knapsack.OracleNodes) - slack;
            var (taken, mean) = byMean.CopyChosen(tried);
            if (value > best)
            {
                best = value;
                count = taken;
                load = mean;
                tried.AsSpan(0, taken).CopyTo(chosen);
            }

            Reweigh(tried.AsSpan(0, taken), mean);
        }

        foreach (ref var place in chosen[..count])
            place = offers[place].Slot;
        return new CellChoice(best, count, load);
    }

    /// <summary>Looks up the amounts, and starts with weights that lean to the measure in most demand.</summary>
    private void Measure(ReadOnlySpan<Offer> offers, Floor floor)
    {
        var room = floor.Room!;
        measures = room.Named.Length + 1;
        Array.Fill(weights, 1);
        for (var i = 0; i < offers.Length; i++)
        {
            var shipment = graph.Legs[offers[i].Leg].Shipment;
            var own = amounts.AsSpan(i * measures, measures);
            var most = own[0] = shipment.Load;
            for (var m = 1; m < measures; m++)
                most = double.MaxNative(
                    most,
                    own[m] = shipment.Amounts[room.Named[m - 1]] * room.Factor(room.Named[m - 1])
                );

            var likely = double.MinNative(1, offers[i].Price / ((floor.LeastRate * most) + double.Epsilon));
            for (var m = 0; m < measures; m++)
                weights[m] += own[m] * likely * likely;
        }

        foreach (ref var weight in weights.AsSpan(0, measures))
            weight *= weight * weight * weight;
    }

    /// <summary>
    /// Fills <see cref="means"/> with the offers that could be in a selection that gains. A mean is rounded down; one that
    /// comes to nothing counts as a tick, and its price is returned as slack.
    /// </summary>
    private (int Kept, double Slack) Average(ReadOnlySpan<Offer> offers, Floor floor, bool keepsAll)
    {
        var sum = 0.0;
        var gain = 0.0;
        var slack = 0.0;
        var kept = 0;
        foreach (var weight in weights.AsSpan(0, measures))
            sum += weight;
        for (var i = 0; i < offers.Length; i++)
        {
            var mean = 0.0;
            for (var m = 0; m < measures; m++)
                mean += weights[m] * amounts[(i * measures) + m];
            mean *= (1 - 1e-12) / sum;
            means[i] = new Offer
            {
                Slot = i,
                Load = Math.Max(1, (long)mean),
                Price = offers[i].Price,
            };
            gain += double.MaxNative(0, offers[i].Price - (floor.LeastRate * (long)mean));
            slack += mean < 1 ? offers[i].Price : 0;
        }

        foreach (var offer in means.AsSpan(0, offers.Length))
        {
            means[kept] = offer;
            kept += keepsAll || (floor.LeastRate * (offer.Load - 1)) - offer.Price < gain ? 1 : 0;
        }

        return (kept, slack);
    }

    /// <summary>Gives more weight to the measures by which a selection exceeds its mean.</summary>
    private void Reweigh(ReadOnlySpan<int> selection, long mean)
    {
        Array.Clear(totals);
        foreach (var place in selection)
        {
            for (var m = 0; m < measures; m++)
                totals[m] += amounts[(place * measures) + m];
        }

        for (var m = 0; m < measures; m++)
            weights[m] *= Math.Exp(ReweighingStep * Math.Min(1, (totals[m] / Math.Max(1, mean)) - 1));
    }
}
