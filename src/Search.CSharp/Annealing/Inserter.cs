namespace PlsNetDesign.Search;

/// <summary>Puts a shipment on its cheapest way through a draft, joining a dispatch or opening one on each lane.</summary>
internal sealed class Inserter(PathTree tree, Draft draft, SeededRandom random)
{
    /// <summary>More labels than this for one step are rare, and dropping one only costs quality.</summary>
    private const int Width = 8;

    /// <summary>For each depth, the (ready, cost) labels that no other there beats in both.</summary>
    private readonly Label[] labels = new Label[(tree.MaxLanes + 1) * Width];
    private readonly int[] counts = new int[tree.MaxLanes + 1];
    private readonly int[] branch = new int[tree.MaxLanes];
    private readonly int[] bestSteps = new int[tree.MaxLanes];
    private readonly int[] bestDispatches = new int[tree.MaxLanes];
    private int bestLength;
    private double best;
    private int untilBlink = Tuning.JoinsPerBlink;

    /// <summary>A lane on which no dispatch may be opened, or -1.</summary>
    public int ClosedLane { get; set; } = -1;

    /// <summary>Inserts the shipment if it can for less than a budget. On false the caller must undo.</summary>
    public bool Cheapest(int shipment, double budget, OpeningDiscount discount = default)
    {
        Begin(shipment, budget);
        for (int s = tree.First[shipment], end = tree.First[shipment + 1]; s < end; )
            s = Extend(shipment, s, join: true, discount) ? s + 1 : tree.Steps[s].End;
        return Finish(shipment);
    }

    /// <summary>Inserts the shipment on the path that ends in a step. Alone, and with no lane closed, it cannot fail.</summary>
    public bool Along(int shipment, int lastStep, bool join)
    {
        Begin(shipment, double.PositiveInfinity);
        for (var s = lastStep; s >= 0; s = tree.Steps[s].Parent)
            branch[tree.Steps[s].Depth] = s;
        for (var depth = 0; depth <= tree.Steps[lastStep].Depth; depth++)
            Extend(shipment, branch[depth], join, default);
        return Finish(shipment);
    }

    private void Begin(int shipment, double budget)
    {
        (best, bestLength, counts[0]) = (budget, 0, 1);
        labels[0] = new Label { Ready = tree.Shipments[shipment].Start };
    }

    private bool Finish(int shipment) =>
        bestLength > 0 && draft.Insert(shipment, bestSteps.AsSpan(0, bestLength), bestDispatches);

    /// <summary>Labels a step, and tells whether any label is worth continuing.</summary>
    private bool Extend(int shipment, int s, bool join, OpeningDiscount discount)
    {
        ref var step = ref tree.Steps[s];
        branch[step.Depth] = s;
        counts[step.Depth + 1] = 0;
        var parents = labels.AsSpan(step.Depth * Width, counts[step.Depth]);
        double leastCost = double.PositiveInfinity;
        var soonest = long.MaxValue;
        foreach (ref var parent in parents)
            (leastCost, soonest) = (double.MinNative(leastCost, parent.Cost), Math.Min(soonest, parent.Ready));
        var room = best - leastCost - step.Handling - step.CostToGo;
        if (room <= step.Flattest || soonest > step.Closes)
            return false;

        var (curve, load) = (tree.Curves[step.Lane], tree.Shipments[shipment].Load);
        for (var t = join ? draft.FirstOnLane(step.Lane) : -1; t >= 0; t = draft.Dispatches[t].NextOnLane)
        {
            ref readonly var dispatch = ref draft.Dispatches[t];
            if (dispatch.Earliest > step.Closes || dispatch.Latest < soonest)
                continue;
            var extra = curve.Price(dispatch.Load + load) - dispatch.Charge;
            if (extra < room && !Blinks())
                Board(ref step, t, dispatch.Earliest, Math.Min(dispatch.Latest, step.Closes), extra);
        }

        var opening = step.Alone - ((step.Alone - step.Flattest) * discount.ShareOf(step.Leg));
        if (opening < room && step.Lane != ClosedLane)
            Board(ref step, Draft.NewDispatch, 0, step.Closes, opening);
        return counts[step.Depth + 1] > 0;
    }

    /// <summary>Now and then a dispatch is overlooked, so that the same removal does not always end the same way.</summary>
    private bool Blinks()
    {
        if (--untilBlink >= 0)
            return false;
        untilBlink = random.Below(2 * Tuning.JoinsPerBlink);
        return true;
    }

    private void Board(ref Step step, int dispatch, long earliest, long latest, double charge)
    {
        for (int parent = step.Depth * Width, end = parent + counts[step.Depth]; parent < end; parent++)
        {
            var cost = labels[parent].Cost + step.Handling + charge;
            if (labels[parent].Ready > latest || cost + step.CostToGo >= best)
                continue;
            var label = new Label
            {
                Ready = Math.Max(earliest, labels[parent].Ready) + step.Travel,
                Cost = cost,
                Parent = parent,
                Dispatch = dispatch,
            };
            if (step.IsLast)
                Keep(label, step.Depth);
            else
                Add(label, step.Depth + 1);
        }
    }

    private void Add(in Label label, int level)
    {
        var kept = labels.AsSpan(level * Width, Width);
        var count = counts[level];
        for (var i = count - 1; i >= 0; i--)
        {
            if (kept[i].Ready <= label.Ready && kept[i].Cost <= label.Cost)
                return;
            if (label.Ready <= kept[i].Ready && label.Cost <= kept[i].Cost)
                kept[i] = kept[--count];
        }

        // A dispatch of the shipment's own comes last and is never late, so it must find room.
        kept[Math.Min(count, Width - 1)] = label;
        counts[level] = Math.Min(count + 1, Width);
    }

    private void Keep(Label label, int depth)
    {
        (best, bestLength) = (label.Cost, depth + 1);
        for (; depth >= 0; depth--, label = labels[label.Parent])
            (bestSteps[depth], bestDispatches[depth]) = (branch[depth], label.Dispatch);
    }

    private struct Label
    {
        public long Ready;
        public double Cost;
        public int Parent;
        public int Dispatch;
    }
}
