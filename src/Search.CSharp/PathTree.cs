namespace PlsNetDesign.Search;

/// <summary>One lane of one or more paths of a shipment that agree up to there.</summary>
internal struct Step
{
    public int Leg;
    public int Lane;

    /// <summary>The step before, or -1 at the origin.</summary>
    public int Parent;

    /// <summary>The first step that does not continue this one.</summary>
    public int End;

    public int Depth;

    /// <summary>Whether the lane ends at the destination.</summary>
    public bool IsLast;

    public long Travel;

    /// <summary>The latest departure from which some continuation is on time.</summary>
    public long Closes;

    public double Handling;

    /// <summary>The least handling on the steps after this one.</summary>
    public double HandlingToGo;

    /// <summary>Like <see cref="HandlingToGo"/>, with the load also billed at each tariff's flattest rate.</summary>
    public double CostToGo;

    /// <summary>The load at the flattest rate. Joining a dispatch costs no less, unless the tariff steps down.</summary>
    public double Flattest;

    /// <summary>The tariff's charge for the shipment by itself.</summary>
    public double Alone;

    public readonly double CostFromHere => Handling + Flattest + CostToGo;
}

/// <summary>
/// Every shipment's paths as a prefix tree, in one array in depth-first order. A forward scan visits each
/// step after its parent, and jumping to <see cref="Step.End"/> skips all that continues it.
/// </summary>
internal sealed class PathTree
{
    public PathTree(Network network)
    {
        Network = network;
        Shipments = [.. network.Shipments];
        Legs = [.. network.Legs];
        Curves = new Curve[network.Lanes.Count];
        First = new int[Shipments.Length + 1];
        var steps = new List<Step>();
        var legOnLane = new int[Curves.Length];
        foreach (var shipment in Shipments)
        {
            foreach (var leg in network.LegsOf(shipment))
            {
                legOnLane[leg.Lane.Index] = leg.Index;
                Curves[leg.Lane.Index] ??= network.Curve(leg.Lane);
            }

            Grow(steps, shipment, Sorted(network.PathsOf(shipment)), legOnLane);
            First[shipment.Index + 1] = steps.Count;
        }

        Steps = [.. steps];
        for (var s = Steps.Length - 1; s >= 0; s--)
            PassUp(s);
        LeastCosts = new double[Shipments.Length];
        for (var k = 0; k < LeastCosts.Length; k++)
        {
            LeastCosts[k] = double.PositiveInfinity;
            for (var s = First[k]; s < First[k + 1]; s = Steps[s].End)
                LeastCosts[k] = Math.Min(LeastCosts[k], Steps[s].CostFromHere);
        }
    }

    public Network Network { get; }

    public Shipment[] Shipments { get; }

    public Leg[] Legs { get; }

    /// <summary>By lane; null for a lane that no path uses.</summary>
    public Curve[] Curves { get; }

    public Step[] Steps { get; }

    /// <summary>Shipment k owns the steps from First[k] up to First[k + 1].</summary>
    public int[] First { get; }

    /// <summary>By shipment: its cheapest path at the flattest rates.</summary>
    public double[] LeastCosts { get; }

    /// <summary>The most lanes on any path.</summary>
    public int MaxLanes { get; private set; }

    /// <summary>The step that continues a parent (or, for -1, starts the shipment's path) on a lane; else -1.</summary>
    public int Child(int shipment, int parent, int lane)
    {
        var (first, end) = parent < 0 ? (First[shipment], First[shipment + 1]) : (parent + 1, Steps[parent].End);
        for (var s = first; s < end; s = Steps[s].End)
        {
            if (Steps[s].Lane == lane)
                return s;
        }

        return -1;
    }

    /// <summary>Paths that share a prefix become neighbours. Direct lanes go first, as they prune the most.</summary>
    private static Lane[][] Sorted(IReadOnlyList<Path> paths)
    {
        var sorted = new Lane[paths.Count][];
        for (var i = 0; i < sorted.Length; i++)
            sorted[i] = paths[i].Steps;
        Array.Sort(
            sorted,
            static (a, b) =>
            {
                var i = 0;
                while (i < a.Length - 1 && i < b.Length - 1 && a[i] == b[i])
                    i++;
                var direct = (i == b.Length - 1).CompareTo(i == a.Length - 1);
                return direct != 0 ? direct : a[i].Index - b[i].Index;
            }
        );
        return sorted;
    }

    private void Grow(List<Step> steps, Shipment shipment, Lane[][] paths, int[] legOnLane)
    {
        var branch = new List<int>();
        foreach (var path in paths)
        {
            var shared = 0;
            while (shared < branch.Count && steps[branch[shared]].Lane == path[shared].Index)
                shared++;
            branch.RemoveRange(shared, branch.Count - shared);
            MaxLanes = Math.Max(MaxLanes, path.Length);
            for (var depth = shared; depth < path.Length; depth++)
            {
                var lane = path[depth];
                var last = depth == path.Length - 1;
                branch.Add(steps.Count);
                steps.Add(
                    new Step
                    {
                        Leg = legOnLane[lane.Index],
                        Lane = lane.Index,
                        Parent = depth == 0 ? -1 : branch[depth - 1],
                        End = steps.Count + 1,
                        Depth = depth,
                        IsLast = last,
                        Travel = lane.Ticks,
                        Closes = last ? shipment.Deadline - lane.Ticks : -1,
                        Handling = shipment.Handling(lane),
                        HandlingToGo = last ? 0 : double.PositiveInfinity,
                        CostToGo = last ? 0 : double.PositiveInfinity,
                        Flattest = Curves[lane.Index].FlattestRate * shipment.Load,
                        Alone = Curves[lane.Index].Price(shipment.Load),
                    }
                );
            }
        }
    }

    private void PassUp(int s)
    {
        ref var step = ref Steps[s];
        if (step.Parent < 0)
            return;
        ref var parent = ref Steps[step.Parent];
        parent.End = Math.Max(parent.End, step.End);
        parent.Closes = Math.Max(parent.Closes, step.Closes - parent.Travel);
        parent.HandlingToGo = Math.Min(parent.HandlingToGo, step.Handling + step.HandlingToGo);
        parent.CostToGo = Math.Min(parent.CostToGo, step.CostFromHere);
    }
}
