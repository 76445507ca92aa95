namespace PlsNetDesign.Search;

/// <summary>A step of a timed path: when it leaves, and in which slot.</summary>
internal readonly record struct Hop(int Step, int Slot, long Depart);

/// <summary>Finds a shipment's cheapest timed path when each slot has a price. Time stays exact along the path.</summary>
internal sealed class PathOracle(PathTree tree)
{
    /// <summary>The labels of the branch being scanned. Those of one step rise in time and fall in cost.</summary>
    private Label[] labels = new Label[256];

    /// <summary>The labels that a step of depth d extends run from levels[d] up to levels[d + 1].</summary>
    private readonly int[] levels = new int[tree.MaxLanes + 2];

    /// <summary>Writes the path to the first <paramref name="length"/> hops, and returns its price plus its handling.</summary>
    public double Solve(int shipment, Cells cells, float[] prices, Span<Hop> path, out int length)
    {
        var steps = tree.Steps;
        var best = double.PositiveInfinity;
        labels[0] = new Label { Ready = tree.Shipments[shipment].Start };
        levels[1] = 1;
        length = 0;
        for (int s = tree.First[shipment], end = tree.First[shipment + 1]; s < end; )
        {
            ref var step = ref steps[s];
            var first = levels[step.Depth + 1];
            var top = Extend(s, cells, prices, best - step.HandlingToGo);
            levels[step.Depth + 2] = top;
            if (top > first && step.IsLast)
            {
                best = labels[top - 1].Cost;
                length = step.Depth + 1;
                for (int depth = step.Depth, at = top - 1; depth >= 0; depth--, at = labels[at].Parent)
                    path[depth] = new Hop(
                        labels[at].Step,
                        labels[at].Slot,
                        labels[at].Ready - steps[labels[at].Step].Travel
                    );
            }

            s = top > first ? s + 1 : step.End;
        }

        return best;
    }

    /// <summary>Appends the step's labels that cost less than a limit, and returns where they end.</summary>
    private int Extend(int s, Cells cells, float[] prices, double limit)
    {
        ref var step = ref tree.Steps[s];
        int from = levels[step.Depth],
            top = levels[step.Depth + 1],
            last = top - 1;
        var pool = labels;
        var leastCost = pool[last].Cost + step.Handling;
        if (leastCost >= limit)
            return top;

        int slot = cells.FirstSlot[step.Leg],
            lastSlot = cells.FirstSlot[step.Leg + 1] - 1;
        var starts = cells.Start.AsSpan(cells.FirstCell[step.Leg], lastSlot - slot + 1);
        if (top + starts.Length + last - from >= pool.Length)
        {
            Array.Resize(ref labels, 2 * (top + starts.Length + last));
            pool = labels;
        }

        for (var i = 0; i < starts.Length && starts[i] <= step.Closes; i++, slot++)
        {
            double price = prices[slot];
            if (leastCost + price >= limit)
                continue;
            var start = starts[i];
            var until = i + 1 < starts.Length ? Math.Min(starts[i + 1] - 1, step.Closes) : step.Closes;
            while (from < last && pool[from + 1].Ready <= start)
                from++;
            for (var parent = from; parent <= last && pool[parent].Ready <= until; parent++)
            {
                var cost = pool[parent].Cost + step.Handling + price;
                if (cost >= limit)
                    continue;
                limit = cost;
                var ready = Math.Max(start, pool[parent].Ready) + step.Travel;
                pool[top++] = new Label
                {
                    Ready = ready,
                    Cost = cost,
                    Parent = parent,
                    Step = s,
                    Slot = slot,
                };
            }
        }

        return top;
    }

    private struct Label
    {
        public long Ready;
        public double Cost;
        public int Parent;
        public int Step;
        public int Slot;
    }
}
