namespace PlsNetDesign.Search;

/// <summary>A stop on a shipment's path, counted from its origin.</summary>
internal readonly record struct Stop(int Shipment, int Position);

/// <summary>
/// A plan in the graph's terms, which never changes: each shipment's steps, and for each of those a number
/// that it shares with the others in its dispatch. An outsourced shipment has no steps.
/// One from a relaxation may not fit in time.
/// </summary>
internal sealed record Routing(int[][] Steps, int[][] Groups, double Cost)
{
    /// <summary>When each step leaves. Null if that is as early as it can, as it is without rules.</summary>
    public long[][]? Departs { get; init; }

    /// <summary>The plan's routing. A shipment on a path that the graph lacks has no steps.</summary>
    public static Routing Of(PathGraph graph, CheckedPlan plan)
    {
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] StepsOf(Shipment k)
        {
            var steps = new List<int>();
            foreach (var dispatch in plan.Itinerary(k))
            {
                steps.Add(
                    graph.Find(
                        k.Index,
                        steps is [.., var last] ? graph.Steps[last].To : Step.Origin,
                        dispatch.Lane.Index
                    )
                );
                if (steps[^1] < 0)
                    return [];
            }
            return [.. steps];
        }
        int[] GroupsOf(Shipment k) => Array.ConvertAll(plan.Itinerary(k), dispatch => numbers[dispatch]);
        return new Routing(
            Array.ConvertAll(graph.Shipments, StepsOf),
            Array.ConvertAll(graph.Shipments, GroupsOf),
            plan.Cost
        )
        {
            Departs = graph.Rules is null
                ? null
                : Array.ConvertAll(
                    graph.Shipments,
                    k => Array.ConvertAll(plan.Itinerary(k), d => graph.Network.Clock.Up(d.Depart))
                ),
        };
    }

    public int StepAt(Stop stop) => Steps[stop.Shipment][stop.Position];

    /// <summary>Who is aboard each dispatch.</summary>
    public Dictionary<int, List<Stop>> Dispatches()
    {
        var dispatches = new Dictionary<int, List<Stop>>();
        for (var k = 0; k < Steps.Length; k++)
        {
            for (var i = 0; i < Steps[k].Length; i++)
            {
                if (!dispatches.TryGetValue(Groups[k][i], out var aboard))
                    dispatches[Groups[k][i]] = aboard = [];
                aboard.Add(new Stop(k, i));
            }
        }
        return dispatches;
    }

    public Plan ToPlan(PathGraph graph)
    {
        var groups = new List<Schedule.Group>();
        foreach (var stops in Dispatches().Values)
        {
            var aboard = new Shipment[stops.Count];
            for (var i = 0; i < aboard.Length; i++)
                aboard[i] = graph.Shipments[stops[i].Shipment];
            groups.Add(
                new Schedule.Group(
                    graph.Network.Lanes[graph.Steps[StepAt(stops[0])].Lane],
                    aboard,
                    Departs?[stops[0].Shipment][stops[0].Position] ?? 0
                )
            );
        }
        return Schedule.toPlan(graph.Network, [.. groups]);
    }
}
