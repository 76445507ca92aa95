namespace PlsNetDesign.Search;

/// <summary>Simulated annealing in cycles that grow longer, since nobody knows how soon the gap will be proved.</summary>
internal sealed class Annealer
{
    /// <summary>In moves for each shipment.</summary>
    private const int FirstCycle = 40;

    /// <summary>In moves for each shipment. A cycle settles early which lanes get vehicles, so several cycles do better than one slower one.</summary>
    private const double LongestCycle = 1500;

    /// <summary>After so many cycles without a better plan, one has become unlikely.</summary>
    private const int StaleCycles = 10;

    private readonly int shipments;
    private readonly Draft draft;
    private readonly Loader loader;
    private readonly Moves moves;
    private readonly SeededRandom random;

    private readonly Cooling cooling;
    private readonly RelaxedPaths relaxed;
    private double cycleLength;
    private double costBeforeCycle = double.PositiveInfinity;
    private long move;
    private long movesSinceSnapshot;

    public Annealer(PathGraph graph, RelaxedPaths relaxed, long seed, Routing? start)
    {
        shipments = graph.Shipments.Length;
        random = new SeededRandom(seed);
        draft = new Draft(graph);
        this.relaxed = relaxed;
        var inserter = new Inserter(graph, draft, random);
        loader = new Loader(graph, draft, inserter);
        moves = new Moves(graph, draft, inserter, relaxed, random);
        cycleLength = (double)FirstCycle * shipments;
        Best = loader.Load(start);
        cooling = graph.Settings.Cooling(graph, Best);
    }

    /// <summary>Its cost is infinite until a plan meets the rules.</summary>
    public Routing Best { get; private set; }

    public long Moves { get; private set; }

    /// <summary>How many cycles in a row have found nothing better.</summary>
    public int FruitlessCycles { get; private set; }

    /// <summary>Whether a better plan has become unlikely.</summary>
    public bool IsStale => FruitlessCycles >= StaleCycles;

    /// <summary>The moves that are probably left before the solve ends, so that the last cycle can cool in time.</summary>
    public double MovesLeft { get; set; } = double.PositiveInfinity;

    /// <summary>Makes some moves at one temperature.</summary>
    public void Run(int count)
    {
        var progress = move / Math.Min(cycleLength, move + Math.Max(1, MovesLeft - count));
        var temperature = cooling.At(progress);
        for (var i = 0; i < count; i++)
        {
            // Taking a snapshot is linear in the plan, so it waits until as much work has been done.
            movesSinceSnapshot++;
            if (movesSinceSnapshot * 4 > shipments && draft.Cost < Best.Cost * (1 - 1e-10) && draft.IsValid)
                Keep(draft.Snapshot());
            if ((Moves + i) % ((shipments / 4) + 1) == 0)
                draft.Reweigh(relaxed.Guidance, isUrgent: progress >= 1 - Cooling.QuenchShare);
            draft.Settle(moves.Try(draft.Cost - (temperature * Math.Log(1 - random.Uniform()))));
        }

        Moves += count;
        move += count;
        MovesLeft -= count;
        if (move < cycleLength)
            return;
        Keep(draft.Snapshot());
        FruitlessCycles = Best.Cost < costBeforeCycle * (1 - 1e-9) ? 0 : FruitlessCycles + 1;
        move = 0;
        costBeforeCycle = Best.Cost;

        // If the cycle after the next would be cut short, the next takes all that is left.
        cycleLength = Math.Min(cycleLength * cooling.Growth, LongestCycle * shipments);
        if (MovesLeft < 2 * cycleLength)
            cycleLength = Math.Max(cycleLength, MovesLeft);
        if (double.IsFinite(Best.Cost))
            loader.Load(Best);
    }

    public Routing Current() => draft.Snapshot();

    /// <summary>Takes a plan as its best if it is better. The next cycle starts from the best.</summary>
    public void Keep(Routing routing)
    {
        if (routing.Cost < Best.Cost)
        {
            Best = routing;
            movesSinceSnapshot = 0;
        }
    }
}
