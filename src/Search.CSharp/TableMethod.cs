using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// The fast method for many shipments that may take any path: the blended annealer on tables by destination, beside a
/// bound. Once the bound has converged, its thread anneals too.
/// </summary>
internal sealed class TableMethod : FastMethod
{
    /// <summary>The bound has converged once its recent gain is less than this share of the gap, or of the widest gap that counts.</summary>
    private const double PayingGain = 0.015;

    private const double WidestGap = 0.1;

    /// <summary>An epoch is one pass of the bound, or the moves that take about as long. It counts as one iteration.</summary>
    private const int ShipmentsPerMove = 2;
    private const int MovesPerSlice = 2000;
    private const int StaleCycles = 4;

    private readonly DestinationTables tables;
    private readonly BlendedAnnealer annealer;
    private readonly IRisingBound bound;
    private long epochs;

    public TableMethod(SolveState state, LinearRules? rules, bool usesKnapsacks, CancellationToken cancellation)
        : base(state, cancellation)
    {
        tables = new DestinationTables(state.Problem.Network, rules, cancellation);
        var own = usesKnapsacks ? null : new DestinationTables(tables);
        IRisingBound StartBound()
        {
            IRisingBound started = own is null
                ? new KnapsackBound(new PathGraph(tables.Network, rules, cancellation))
                : new SparseBound(own);
            started.Raise(cancellation);
            Incumbent.Prove(started.Bound);
            return started;
        }

        var starting = Settings.Threads > 1 ? Task.Run(StartBound, CancellationToken.None) : null;
        var start = Incumbent.Best() is { } plan ? Routing.Of(tables, plan) : null;
        annealer = new BlendedAnnealer(
            tables,
            Settings,
            () => Settings.Iterations - epochs ?? Settings.SecondsLeft() - 0.05,
            start
        );
        Announce();
        bound = starting?.GetAwaiter().GetResult() ?? StartBound();
    }

    public override bool IsStale => annealer.FruitlessCycles >= StaleCycles;

    public override IEnumerable<Rule> LeftOutOfBound => bound.LeftOut;

    protected override long Iterations => epochs;

    private bool BoundPays => bound.LastGain > PayingGain * Math.Min(WidestGap, (Incumbent.Cost / bound.Bound) - 1);

    public override Plan Current() => annealer.Current().ToPlan(tables);

    public override void RunEpoch()
    {
        var moves = Math.Max(100, tables.Shipments.Length / ShipmentsPerMove);
        if (!BoundPays)
            Anneal(Settings.Threads, Math.Max(moves, Settings.Iterations is null ? MovesPerSlice : 0), null);
        else if (Settings.Threads == 1)
        {
            bound.Raise(Cancellation);
            Anneal(1, moves, null);
        }
        else
        {
            var pass = Task.Run(() => bound.Raise(Cancellation), CancellationToken.None);
            Anneal(
                Settings.Threads - 1,
                Settings.Iterations is null ? 0 : moves,
                Settings.Iterations is null ? pass : null
            );
            pass.GetAwaiter().GetResult();
        }

        epochs++;
        annealer.Guidance = bound.Guidance;
        Incumbent.Prove(bound.Bound);
        if (IsDone)
        {
            annealer.Keep(annealer.Current());
            Announce();
        }
    }

    /// <summary>Makes some moves, and more for as long as a task runs.</summary>
    private void Anneal(int threads, int moves, Task? beside)
    {
        while ((moves > 0 || beside?.IsCompleted == false) && !Cancellation.IsCancellationRequested)
        {
            var slice = Math.Min(moves > 0 ? moves : int.MaxValue, threads > 1 ? MovesPerSlice : MovesPerSlice / 10);
            annealer.Run(slice, threads, isRepeatable: Settings.Iterations is not null);
            moves -= slice;
            Announce();
        }
    }

    private void Announce()
    {
        var best = annealer.Best;
        if (best.Cost < Incumbent.Cost)
            Incumbent.Offer(best.Cost, () => best.ToPlan(tables));
    }
}
