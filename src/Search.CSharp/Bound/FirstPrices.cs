namespace PlsNetDesign.Search;

/// <summary>The prices that the ascent starts from, at which no cell profits.</summary>
internal static class FirstPrices
{
    /// <summary>Each member pays its share of the best rate that its cell could reach.</summary>
    public static float[] ByCell(PathGraph graph, Relaxation relaxation)
    {
        var cells = relaxation.Cells;
        var prices = new float[cells.Slots];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var floor = graph.Floors[cells.Lane[cell]];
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
    public static float[] ByProgress(PathGraph graph, Relaxation relaxation)
    {
        var cells = relaxation.Cells;
        var prices = new float[cells.Slots];
        var before = new double[graph.MostNodes];
        var after = new double[graph.MostNodes];
        foreach (var k in graph.Shipments)
        {
            var arcs = graph.Arcs.AsSpan(graph.FirstOut(k.Index)[0]..graph.FirstOut(k.Index)[^1]);
            Array.Fill(before, double.PositiveInfinity);
            Array.Fill(after, double.PositiveInfinity);
            before[Arc.Origin] = 0;
            after[Arc.Destination] = 0;
            for (var changed = true; changed; )
            {
                changed = false;
                foreach (ref var arc in arcs)
                {
                    var cost = arc.Handling + (graph.Floors[arc.Lane].LeastRate * k.Load);
                    changed |= before[arc.From] + cost < before[arc.To] || after[arc.To] + cost < after[arc.From];
                    before[arc.To] = Math.Min(before[arc.To], before[arc.From] + cost);
                    after[arc.From] = Math.Min(after[arc.From], after[arc.To] + cost);
                }
            }
            foreach (ref var arc in arcs)
            {
                var progress =
                    ((before[arc.To] - before[arc.From] + after[arc.From] - after[arc.To]) / 2) - arc.Handling;
                var price = (float)
                    Math.Clamp(
                        double.IsFinite(progress) ? progress : 0,
                        arc.Flattest,
                        Math.Max(arc.Flattest, arc.Alone)
                    );
                prices.AsSpan(cells.FirstSlot[arc.Leg]..cells.FirstSlot[arc.Leg + 1]).Fill(price);
            }
        }
        return prices;
    }
}
