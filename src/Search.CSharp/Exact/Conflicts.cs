namespace PlsNetDesign.Search;

/// <summary>Finds why a solution over cells does not fit in time, and the cuts that rule it out.</summary>
internal static class Conflicts
{
    /// <summary>Dispatches that wait for each other in a cycle slip for ever, so propagation stops here.</summary>
    private const int MostDelaysPerStep = 50;

    /// <summary>Splits each dispatch by departure time wherever that costs nothing, since a needless tie can only delay.</summary>
    public static void Loosen(PathTree tree, Routing routing, Dictionary<int, long> times)
    {
        var nextGroup = -1;
        var pending = new Stack<List<int>>(routing.Dispatches(tree).Values);
        while (pending.TryPop(out var steps))
        {
            steps.Sort((a, b) => (times[a], a).CompareTo((times[b], b)));
            var curve = tree.Curves[tree.Steps[steps[0]].Lane];
            long LoadOf(IEnumerable<int> part) => part.Sum(s => ShipmentOf(tree, s).Load);
            var total = LoadOf(steps);
            var parts = Enumerable.Range(1, steps.Count - 1).SelectMany(i => new[] { steps[i..], steps[i..(i + 1)] });
            bool IsFree(List<int> part) =>
                curve.Price(LoadOf(part)) + curve.Price(total - LoadOf(part)) <= curve.Price(total) * (1 + Curves.Tie);
            if (parts.FirstOrDefault(IsFree) is not { } free)
                continue;
            foreach (var s in free)
                routing.Groups[ShipmentOf(tree, s).Index][tree.Steps[s].Depth] = nextGroup;
            nextGroup--;
            pending.Push(free);
            pending.Push([.. steps.Except(free)]);
        }
    }

    /// <summary>
    /// Empty if the routing fits in time. Otherwise the departures along each chain of waits that makes a shipment
    /// late: with cells starting there, the relaxation sees the same chain.
    /// </summary>
    public static List<Cut> Cuts(PathTree tree, Routing routing)
    {
        var dispatches = routing.Dispatches(tree);
        var earliest = new Dictionary<int, Delay>();
        var queue = new Queue<Delay>();
        void PropagateEarliest(int shipment, int depth, long time, Delay? cause)
        {
            var group = routing.Groups[shipment][depth];
            if (!earliest.TryGetValue(group, out var known) || known.Time < time)
                queue.Enqueue(earliest[group] = new Delay(group, time, cause));
        }

        foreach (var shipment in tree.Shipments)
            PropagateEarliest(shipment.Index, 0, shipment.Start, null);

        var cuts = new HashSet<Cut>();
        for (
            var effort = MostDelaysPerStep * dispatches.Values.Sum(steps => steps.Count);
            queue.TryDequeue(out var delay);
            effort--
        )
        {
            if (earliest[delay.Group] != delay)
                continue;
            var steps = dispatches[delay.Group];
            if (effort < 0 || steps.Exists(s => delay.Time > tree.Steps[s].Closes))
            {
                for (var link = delay; link is not null; link = link.Cause)
                    cuts.Add(new Cut(tree.Steps[dispatches[link.Group][0]].Lane, link.Time));
                continue;
            }

            foreach (var s in steps.Where(s => !tree.Steps[s].IsLast))
                PropagateEarliest(
                    ShipmentOf(tree, s).Index,
                    tree.Steps[s].Depth + 1,
                    delay.Time + tree.Steps[s].Travel,
                    delay
                );
        }

        return [.. cuts];
    }

    private static Shipment ShipmentOf(PathTree tree, int step) => tree.Legs[tree.Steps[step].Leg].Shipment;

    private sealed class Delay(int group, long time, Delay? cause)
    {
        public int Group => group;

        public long Time => time;

        public Delay? Cause => cause;
    }
}
