namespace PlsNetDesign.Search;

/// <summary>A stop on a shipment's path, counted from its origin.</summary>
internal readonly record struct Stop(int Shipment, int Position);

/// <summary>
/// A plan by indices, which never changes: each shipment's lanes, and for each of those a number that it shares with
/// the others in its dispatch. An outsourced shipment has no lanes. One from a relaxation may not fit in time.
/// </summary>
internal sealed record Routing(int[][] Lanes, int[][] Groups, double Cost)
{
    /// <summary>When each leg leaves. Null if that is as early as it can, as it is without rules.</summary>
    public long[][]? Departs { get; init; }

    public static Routing Of(PathSpace space, CheckedPlan plan)
    {
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        T[][] ByLeg<T>(Converter<PricedDispatch, T> value) =>
            Array.ConvertAll(space.Shipments, k => Array.ConvertAll(plan.Itinerary(k), value));
        return new Routing(ByLeg(d => d.Lane.Index), ByLeg(d => numbers[d]), plan.Cost)
        {
            Departs = space.Rules is null ? null : ByLeg(d => space.Network.Clock.Up(d.Depart)),
        };
    }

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
            var notBefore = Departs?[stops[0].Shipment][stops[0].Position] ?? 0;
            groups.Add(new Schedule.Group(space.Lanes[LaneAt(stops[0])], aboard, notBefore));
        }
        return Schedule.toPlan(space.Network, [.. groups]);
    }
}
