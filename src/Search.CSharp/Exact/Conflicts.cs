namespace PlsNetDesign.Search;

/// <summary>Finds why a solution over cells does not fit in time, and the cuts that rule it out.</summary>
internal static class Conflicts
{
    /// <summary>Dispatches that wait for each other in a cycle slip for ever, so propagation stops here.</summary>
    private const int MostDelaysPerArc = 50;

    /// <summary>Splits each dispatch by departure time wherever that costs nothing, since a needless tie can only delay. Lanes whose dispatches a rule counts are left alone.</summary>
    public static void Loosen(PathGraph graph, Routing routing, long[][] times)
    {
        long PhaseAt(Stop stop) => graph.Period.PhaseOf(times[stop.Shipment][stop.Position]);
        var nextGroup = -1;
        var pending = new Stack<List<Stop>>(routing.Dispatches().Values);
        while (pending.TryPop(out var aboard))
        {
            aboard.Sort((a, b) => (PhaseAt(a), a.Shipment).CompareTo((PhaseAt(b), b.Shipment)));
            var lane = graph.Lanes[routing.LaneAt(aboard[0])];
            if (graph.Rules?.Counts(lane.Index) == true)
                continue;
            var curve = graph.Curves[lane.Index];
            long LoadOf(IEnumerable<Stop> part) => Loads.billed(lane, part.Select(s => graph.Shipments[s.Shipment]));
            var total = LoadOf(aboard);
            var parts = Enumerable
                .Range(1, aboard.Count - 1)
                .SelectMany(i => new[] { aboard[i..], aboard[i..(i + 1)] });
            bool IsFree(List<Stop> part)
            {
                var own = LoadOf(part);
                var rest = lane.Room is null ? total - LoadOf(part) : LoadOf(aboard.Except(part));
                return curve.Price(own) + curve.Price(rest) <= curve.Price(total) * (1 + Curves.Tie)
                    && (!lane.IsOwnFleet || lane.Vehicles(own) + lane.Vehicles(rest) == lane.Vehicles(total));
            }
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
    /// miss its deadline, or pay more for lateness than at the given times: with cells starting there, the relaxation sees the same chain.
    /// </summary>
    public static List<Cut> Cuts(PathGraph graph, Routing routing, int[][] arcs, long[][] times)
    {
        var dispatches = routing.Dispatches();
        Arc ArcAt(Stop stop) => graph.Arcs[arcs[stop.Shipment][stop.Position]];
        long ShiftAt(Stop stop) => graph.Period.Span(routing.LapAt(stop));
        // A dispatch must stay in the windows of the rules that its cell lies in.
        (long From, long Until) PeriodAt(Stop stop) =>
            graph.Rules?.Boundaries[ArcAt(stop).Lane] is [_, ..]
                ? graph.Rules.PeriodAt(ArcAt(stop).Lane, times[stop.Shipment][stop.Position])
                : (0, Ticks.Endless);
        var earliest = new Dictionary<int, Delay>();
        var queue = new Queue<Delay>();
        void PropagateEarliest(int shipment, int position, long time, Delay? cause)
        {
            var group = routing.Groups[shipment][position];
            var stop = new Stop(shipment, position);
            time = graph.Times.Leave(ArcAt(stop), Math.Max(time, PeriodAt(stop).From)) - ShiftAt(stop);
            if (!earliest.TryGetValue(group, out var known) || known.Time < time)
                queue.Enqueue(earliest[group] = new Delay(group, time, cause));
        }

        bool IsTooLate(Stop stop, long time)
        {
            var arc = ArcAt(stop);
            var shipment = graph.Shipments[stop.Shipment];
            double Charge(long depart) => shipment.LateCharge(graph.Times.After(arc, depart));
            return time > arc.Closes
                || time >= PeriodAt(stop).Until
                || (arc.IsLast && Charge(time) > Charge(times[stop.Shipment][stop.Position]));
        }

        foreach (var shipment in graph.Shipments.Where(k => arcs[k.Index] is not []))
            PropagateEarliest(shipment.Index, 0, shipment.Start, null);

        var cuts = new HashSet<Cut>();
        for (
            var effort = MostDelaysPerArc * dispatches.Values.Sum(aboard => aboard.Count);
            queue.TryDequeue(out var delay);
            effort--
        )
        {
            if (earliest[delay.Group] != delay)
                continue;
            var aboard = dispatches[delay.Group];
            if (effort < 0 || aboard.Exists(s => IsTooLate(s, delay.Time + ShiftAt(s))))
            {
                for (var link = delay; link is not null; link = link.Cause)
                    cuts.Add(new Cut(ArcAt(dispatches[link.Group][0]).Lane, link.Time));
                continue;
            }

            foreach (var s in aboard.Where(s => !ArcAt(s).IsLast))
                PropagateEarliest(
                    s.Shipment,
                    s.Position + 1,
                    graph.Times.After(ArcAt(s), delay.Time + ShiftAt(s)),
                    delay
                );
        }

        return
        [
            .. cuts.Where(cut => cut.Time < Ticks.Endless / 2)
                .Select(cut => cut with { Time = graph.Period.PhaseOf(cut.Time) }),
        ];
    }

    private sealed class Delay(int group, long time, Delay? cause)
    {
        public int Group => group;

        public long Time => time;

        public Delay? Cause => cause;
    }
}
