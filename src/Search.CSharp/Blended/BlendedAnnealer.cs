namespace PlsNetDesign.Search;

/// <summary>
/// Anneals one plan on a blended charge, on one thread or several. A cycle lowers the blend and the temperature
/// together. Plans are judged by their real cost.
/// </summary>
internal sealed class BlendedAnnealer
{
    /// <summary>In moves for each shipment. Short cycles come first, since nobody knows how soon the gap will be proved.</summary>
    private const double FirstCycle = 20;
    private const double CycleGrowth = 6;

    /// <summary>A cycle that would take more than this share of what is left takes all of it.</summary>
    private const double LongestShare = 0.04;

    /// <summary>Bundles are only made if they are at most this share of the shipments. They are undone at some progress.</summary>
    private const double MostBundles = 0.8;
    private const double Unbundling = 0.7;

    /// <summary>In typical charges of a vehicle, for a full load.</summary>
    private const double MostDetour = 2;

    private readonly DestinationTables whole;
    private readonly Bundles? bundles;
    private readonly DestinationTables? bundled;
    private readonly SeededRandom[] randoms;
    private readonly Func<double> budgetLeft;
    private readonly double typicalCharge;
    private readonly double typicalCapacity;
    private ReplicaTeam team;
    private double cycleLength;
    private double progress;
    private long movesInCycle;
    private long movesSinceSnapshot;
    private int stage = -1;
    private double lastLeft = double.NaN;
    private double costBeforeCycle = double.PositiveInfinity;

    /// <param name="tables">They are repriced as the blend falls.</param>
    /// <param name="settings">Gives the seed and the most threads.</param>
    /// <param name="budgetLeft">The seconds or the iterations that are left.</param>
    /// <param name="start">A valid plan, or null.</param>
    public BlendedAnnealer(DestinationTables tables, SearchSettings settings, Func<double> budgetLeft, Routing? start)
    {
        whole = tables;
        this.budgetLeft = budgetLeft;
        randoms =
        [
            .. Enumerable.Range(0, settings.Threads).Select(i => new SeededRandom(settings.Seed + ((long)i << 32))),
        ];
        bundles =
            tables.Rules is null && start is null ? BundlesModule.tryMake(tables.Network, MostBundles)?.Value : null;
        bundled = bundles is null ? null : new DestinationTables(bundles.Network, null);
        team = NewTeam(bundled ?? whole, 1, start);
        Best = Unbundled(team.Loaded);
        (typicalCharge, typicalCapacity) = team.TypicalVehicle();
        cycleLength = FirstCycle * team.Tables.Shipments.Length;
    }

    /// <summary>Its cost is infinite until a plan meets the rules.</summary>
    public Routing Best { get; private set; }

    /// <summary>How many cycles in a row have found nothing better.</summary>
    public int FruitlessCycles { get; private set; }

    public Guidance Guidance { get; set; }

    public Routing Current() => Unbundled(team.Snapshot());

    /// <summary>Makes about so many moves. On several threads, the clock only decides who makes them if it may.</summary>
    public void Run(int moves, int threads, bool isRepeatable)
    {
        if (threads != team.Count)
            team = NewTeam(team.Tables, threads, team.Snapshot());
        if (BlendSchedule.StageAt(progress) != stage)
            BeginStage();

        var movesPerShipment = (progress > 0.01 ? movesInCycle / progress : cycleLength) / team.Tables.Shipments.Length;
        var temperature = typicalCharge * BlendSchedule.TemperatureAt(progress, movesPerShipment);
        team.Run(
            new Stage(temperature, (float)(MostDetour * typicalCharge / typicalCapacity), Guidance),
            moves,
            isRepeatable
        );
        team.Reweigh(Guidance, BlendSchedule.IsQuench(progress) || double.IsInfinity(Best.Cost), moves);

        // Taking a snapshot is linear in the plan, so it waits until more work has been done.
        movesSinceSnapshot += moves;
        if (
            team.RealCost < Best.Cost
            && (
                movesSinceSnapshot > whole.Shipments.Length
                || BlendSchedule.IsQuench(progress) && movesSinceSnapshot * 8 > whole.Shipments.Length
            )
        )
            Keep(Current());
        Advance(moves);
    }

    /// <summary>Takes a plan as its best if it is better.</summary>
    public void Keep(Routing routing)
    {
        if (routing.Cost < Best.Cost)
        {
            Best = routing;
            movesSinceSnapshot = 0;
        }
    }

    private void Advance(int moves)
    {
        var left = Math.Max(0, budgetLeft());
        lastLeft = double.IsNaN(lastLeft) ? left : lastLeft;
        var spentShare = left < lastLeft ? (lastLeft - left) / lastLeft : 0;
        var movedShare = moves / Math.Max(moves, cycleLength - movesInCycle);
        lastLeft = left;
        if (spentShare > LongestShare * movedShare && movesInCycle > 0 && progress < LongestShare)
            cycleLength = double.PositiveInfinity;
        progress += (1 - progress) * Math.Max(spentShare, double.IsFinite(cycleLength) ? movedShare : 0);
        movesInCycle += moves;
        if (movesInCycle < cycleLength)
            return;

        Keep(Current());
        FruitlessCycles = Best.Cost < costBeforeCycle * (1 - 1e-9) ? 0 : FruitlessCycles + 1;
        costBeforeCycle = Best.Cost;
        cycleLength *= CycleGrowth;
        progress = movesInCycle = 0;
        if (bundled is not null)
            team = NewTeam(bundled, team.Count, null);
    }

    private void BeginStage()
    {
        stage = BlendSchedule.StageAt(progress);
        if (team.Tables == bundled && progress >= Unbundling)
            team = NewTeam(whole, team.Count, Current());
        team.Reblend(BlendFor(team.Tables));
    }

    private ReplicaTeam NewTeam(DestinationTables tables, int threads, Routing? routing) =>
        new(tables, randoms[..threads], BlendFor(tables), routing);

    /// <summary>Also reprices the tables for it.</summary>
    private Blend BlendFor(DestinationTables tables)
    {
        var share = BlendSchedule.BlendAt(BlendSchedule.StageAt(progress));
        var rates = new double[tables.Lanes.Length];
        var least = new double[rates.Length];
        for (var lane = 0; lane < rates.Length; lane++)
        {
            rates[lane] = tables.FullRates[lane] * tables.Scale(lane, Guidance);
            least[lane] = (share * rates[lane]) + ((1 - share) * (tables.Curves[lane]?.FlattestRate ?? 0));
        }
        tables.Reprice(least);
        return new Blend(share, rates);
    }

    private Routing Unbundled(Routing routing)
    {
        if (team.Tables != bundled)
            return routing;
        int[][] ByShipment(int[][] byBundle) => Array.ConvertAll(bundles!.BundleOf, bundle => byBundle[bundle]);
        return new Routing(ByShipment(routing.Lanes), ByShipment(routing.Groups), routing.Cost)
        {
            Laps = routing.Laps is null ? null : ByShipment(routing.Laps),
        };
    }
}
