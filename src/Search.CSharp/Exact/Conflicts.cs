namespace PlsNetDesign.Search;

/// <summary>Finds why a solution over cells does not fit in time, and the cuts that rule it out.</summary>
internal static class Conflicts
{
    /// <summary>Dispatches that wait for each other in a cycle slip for ever, so propagation stops here.</summary>
    private const int MostDelaysPerStep = 50;

    /// <summary>Splits each dispatch by departure time wherever that costs nothing, since a needless tie can only delay.</summary>
    public static void Loosen(PathGraph graph, Routing routing, long[][] times)
    {
        var nextGroup = -1;
        var pending = new Stack<List<Stop>>(routing.Dispatches().Values);
        while (pending.TryPop(out var aboard))
        {
            aboard.Sort(
                (a, b) =>
                    (times[a.Shipment][a.Position], a.Shipment).CompareTo((times[b.Shipment][b.Position], b.Shipment))
            );
            var curve = graph.Curves[graph.Steps[routing.StepAt(aboard[0])].Lane];
            long LoadOf(IEnumerable<Stop> part) => part.Sum(s => graph.Shipments[s.Shipment].Load);
            var total = LoadOf(aboard);
            var parts = Enumerable
                .Range(1, aboard.Count - 1)
                .SelectMany(i => new[] { aboard[i..], aboard[i..(i + 1)] });
            bool IsFree(List<Stop> part) =>
                curve.Price(LoadOf(part)) + curve.Price(total - LoadOf(part)) <= curve.Price(total) * (1 + Curves.Tie);
            if (parts.FirstOrDefault(IsFree) is not { } free)
                continue;
            foreach (var s in free)
                routing.Groups[s.Shipment][s.Position] = nextGroup;
            nextGroup--;
            pending.Push(free);
            pending.Push([.. aboard.Except(free)]);
        }
    }

    /// <summary>
    /// Empty if the routing fits in time. Otherwise the departures along each chain of waits that makes a shipment
    /// late: with cells starting there, the relaxation sees the same chain.
    /// </summary>
    public static List<Cut> Cuts(PathGraph graph, Routing routing)
    {
        var dispatches = routing.Dispatches();
        Step StepAt(Stop stop) => graph.Steps[routing.StepAt(stop)];
        var earliest = new Dictionary<int, Delay>();
        var queue = new Queue<Delay>();
        void PropagateEarliest(int shipment, int position, long time, Delay? cause)
        {
            var group = routing.Groups[shipment][position];
            if (!earliest.TryGetValue(group, out var known) || known.Time < time)
                queue.Enqueue(earliest[group] = new Delay(group, time, cause));
        }

        foreach (var shipment in graph.Shipments)
            PropagateEarliest(shipment.Index, 0, shipment.Start, null);

        var cuts = new HashSet<Cut>();
        for (
            var effort = MostDelaysPerStep * dispatches.Values.Sum(aboard => aboard.Count);
            queue.TryDequeue(out var delay);
            effort--
        )
        {
            if (earliest[delay.Group] != delay)
                continue;
            var aboard = dispatches[delay.Group];
            if (effort < 0 || aboard.Exists(s => delay.Time > StepAt(s).Closes))
            {
                for (var link = delay; link is not null; link = link.Cause)
                    cuts.Add(new Cut(StepAt(dispatches[link.Group][0]).Lane, link.Time));
                continue;
            }

            foreach (var s in aboard.Where(s => !StepAt(s).IsLast))
                PropagateEarliest(s.Shipment, s.Position + 1, delay.Time + StepAt(s).Travel, delay);
        }

        return [.. cuts];
    }

    private sealed class Delay(int group, long time, Delay? cause)
    {
        public int Group => group;

        public long Time => time;

        public Delay? Cause => cause;
    }
}
