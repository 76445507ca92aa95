namespace PlsNetDesign.Search;

/// <summary>
/// A plan in the tree's terms, which never changes: each shipment's last step, and for each step taken a number
/// that it shares with the others in its dispatch. One from a relaxation may not fit in time.
/// </summary>
internal sealed record Routing(int[] LastStep, int[][] Groups, double Cost)
{
    /// <summary>The plan's routing. A shipment on a path that the tree lacks has -1 as its last step.</summary>
    public static Routing Of(PathTree tree, CheckedPlan plan)
    {
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var lastStep = new int[tree.Shipments.Length];
        var groups = new int[lastStep.Length][];
        for (var k = 0; k < lastStep.Length; k++)
        {
            var itinerary = plan.Itinerary(tree.Shipments[k]);
            groups[k] = [.. itinerary.Select(dispatch => numbers[dispatch])];
            lastStep[k] = tree.Child(k, -1, itinerary[0].Lane.Index);
            for (var i = 1; i < itinerary.Length && lastStep[k] >= 0; i++)
                lastStep[k] = tree.Child(k, lastStep[k], itinerary[i].Lane.Index);
        }

        return new Routing(lastStep, groups, plan.Cost);
    }

    /// <summary>The steps of each dispatch.</summary>
    public Dictionary<int, List<int>> Dispatches(PathTree tree)
    {
        var dispatches = new Dictionary<int, List<int>>();
        for (var k = 0; k < LastStep.Length; k++)
        {
            for (var s = LastStep[k]; s >= 0; s = tree.Steps[s].Parent)
            {
                var group = Groups[k][tree.Steps[s].Depth];
                if (!dispatches.TryGetValue(group, out var steps))
                    dispatches[group] = steps = [];
                steps.Add(s);
            }
        }

        return dispatches;
    }

    public Plan ToPlan(PathTree tree)
    {
        var groups = new List<Schedule.Group>();
        foreach (var steps in Dispatches(tree).Values)
        {
            var aboard = new Shipment[steps.Count];
            for (var i = 0; i < aboard.Length; i++)
                aboard[i] = tree.Legs[tree.Steps[steps[i]].Leg].Shipment;
            groups.Add(new Schedule.Group(tree.Network.Lanes[tree.Steps[steps[0]].Lane], aboard, 0));
        }

        return Schedule.toPlan(tree.Network, [.. groups]);
    }
}
