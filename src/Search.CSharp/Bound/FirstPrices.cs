namespace PlsNetDesign.Search;

/// <summary>The prices that the ascent starts from, at which no cell profits.</summary>
internal static class FirstPrices
{
    public static float[] For(PathGraph graph, Relaxation relaxation) =>
        graph.IsDense ? ByProgress(graph, relaxation) : ByCell(relaxation);

    /// <summary>Each member pays its share of the best rate that its cell could reach.</summary>
    private static float[] ByCell(Relaxation relaxation)
    {
        var cells = relaxation.Cells;
        var prices = new float[cells.Slots];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var floor = relaxation.Floors[cells.Lane[cell]];
            var load = 0L;
            foreach (var member in cells.MembersOf(cell))
                load += member.Load;
            var rate = load > 0 && load < floor.Curve.Top ? floor.Curve.Price(load) / load : floor.LeastRate;
            foreach (var member in cells.MembersOf(cell))
                prices[member.Slot] = Math.Max((float)(rate * member.Load), floor.LeastPrice(member.Load));
        }

        return prices;
    }

    /// <summary>
    /// Each leg pays for the progress that it makes, at the rates of full vehicles: the mean of what it adds to the
    /// cheapest way from the origin and takes off the cheapest way on. No path is then cheaper than the cheapest at those
    /// rates, and detours stay at their flattest, where cells need not look at them.
    /// </summary>
    private static float[] ByProgress(PathGraph graph, Relaxation relaxation)
    {
        var cells = relaxation.Cells;
        var prices = new float[cells.Slots];
        var (before, after) = (new double[graph.MostNodes], new double[graph.MostNodes]);
        foreach (var k in graph.Shipments)
        {
            var steps = graph.Steps.AsSpan(graph.FirstOut(k.Index)[0]..graph.FirstOut(k.Index)[^1]);
            Array.Fill(before, double.PositiveInfinity);
            Array.Fill(after, double.PositiveInfinity);
            (before[Step.Origin], after[Step.Destination]) = (0, 0);
            for (var changed = true; changed; )
            {
                changed = false;
                foreach (ref var step in steps)
                {
                    var cost = step.Handling + (graph.Floors[step.Lane].LeastRate * k.Load);
                    changed |= before[step.From] + cost < before[step.To] || after[step.To] + cost < after[step.From];
                    before[step.To] = Math.Min(before[step.To], before[step.From] + cost);
                    after[step.From] = Math.Min(after[step.From], after[step.To] + cost);
                }
            }
            foreach (ref var step in steps)
            {
                var progress =
                    ((before[step.To] - before[step.From] + after[step.From] - after[step.To]) / 2) - step.Handling;
                var price = (float)
                    Math.Clamp(
                        double.IsFinite(progress) ? progress : 0,
                        step.Flattest,
                        Math.Max(step.Flattest, step.Alone)
                    );
                prices.AsSpan(cells.FirstSlot[step.Leg]..cells.FirstSlot[step.Leg + 1]).Fill(price);
            }
        }
        return prices;
    }
}
