namespace PlsNetDesign.Search;

/// <summary>A stop on a shipment's path, counted from its origin.</summary>
internal readonly record struct Stop(int Shipment, int Position);

/// <summary>
/// A plan by indices, which never changes: each shipment's lanes, and for each of those a number that it shares with
/// the others in its dispatch. An outsourced shipment has no lanes. One from a relaxation may not fit in time.
/// </summary>
internal sealed record Routing(int[][] Lanes, int[][] Groups, double Cost)
{
    /// <summary>By leg: the periods from its dispatch's time to the shipment's own. Null if the plan does not repeat.</summary>
    public int[][]? Laps { get; init; }

    /// <summary>When each leg's dispatch leaves. Null if that is as early as it can, as it is without rules.</summary>
    public long[][]? Departs { get; init; }

    /// <summary>The shipments whose lanes here are no path for them, as in a start that lacks new orders.</summary>
    public IReadOnlySet<int> Unplanned { get; init; } = System.Collections.Frozen.FrozenSet<int>.Empty;

    public static Routing Of(PathSpace space, CheckedPlan plan)
    {
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var passages = Array.ConvertAll(space.Shipments, plan.Passages);
        T[][] ByLeg<T>(Converter<Passage, T> value) => Array.ConvertAll(passages, own => Array.ConvertAll(own, value));
        long Depart(Passage own) => space.Network.Clock.Up(own.Depart);

        return new Routing(ByLeg(own => own.Dispatch.Lane.Index), ByLeg(own => numbers[own.Dispatch]), plan.Cost)
        {
            Laps = space.Period.Repeats ? ByLeg(own => space.Period.LapOf(Depart(own))) : null,
            Departs = space.Rules is null ? null : ByLeg(own => space.Period.PhaseOf(Depart(own))),
        };
    }

    public int LapAt(Stop stop) => Laps?[stop.Shipment][stop.Position] ?? 0;

    public int LaneAt(Stop stop) => Lanes[stop.Shipment][stop.Position];

    /// <summary>Who is aboard each dispatch.</summary>
    public Dictionary<int, List<Stop>> Dispatches()
    {
        var dispatches = new Dictionary<int, List<Stop>>();
        for (var k = 0; k < Lanes.Length; k++)
        {
            for (var i = 0; i < Lanes[k].Length; i++)
            {
                if (!dispatches.TryGetValue(Groups[k][i], out var aboard))
                    dispatches[Groups[k][i]] = aboard = [];
                aboard.Add(new Stop(k, i));
            }
        }
        return dispatches;
    }

    public Plan ToPlan(PathSpace space)
    {
        var groups = new List<Schedule.Group>();
        foreach (var stops in Dispatches().Values)
        {
            var aboard = new Shipment[stops.Count];
            for (var i = 0; i < aboard.Length; i++)
                aboard[i] = space.Shipments[stops[i].Shipment];
            var first = LapAt(stops[0]);
            var laps = Laps is null ? null : stops.ConvertAll(stop => LapAt(stop) - first).ToArray();
            var notBefore = Departs?[stops[0].Shipment][stops[0].Position] + space.Period.Span(first) ?? 0;
            groups.Add(new Schedule.Group(space.Lanes[LaneAt(stops[0])], aboard, laps, notBefore));
        }
        return Schedule.toPlan(space.Network, [.. groups]);
    }
}
