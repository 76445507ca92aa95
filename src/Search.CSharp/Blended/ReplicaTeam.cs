namespace PlsNetDesign.Search;

/// <summary>Equal copies of one plan, each with a thread. In each round they all propose moves, and then all make them.</summary>
internal sealed class ReplicaTeam
{
    /// <summary>Moves of one round do not see each other, so a round has one for so many shipments.</summary>
    private const int ShipmentsPerMove = 20;
    private const int LongestRound = 400;

    private readonly Replica[] replicas;

    /// <summary>By replica, for even and odd rounds: a quick thread may propose while another still makes the last round's moves.</summary>
    private readonly Proposals[][] proposals;
    private long movesSinceReweighing;

    public ReplicaTeam(DestinationTables tables, SeededRandom[] randoms, Blend blend, Routing? routing)
    {
        Tables = tables;
        replicas = Array.ConvertAll(randoms, random => new Replica(tables, random, blend));
        proposals = [Array.ConvertAll(randoms, _ => new Proposals()), Array.ConvertAll(randoms, _ => new Proposals())];

        // Copies only number their dispatches alike if each loads a whole routing that fits.
        routing ??= Count > 1 ? new Replica(tables, randoms[0], blend).Load(null) : null;
        var loaded = new Routing[Count];
        Parallel.For(0, Count, i => loaded[i] = replicas[i].Load(routing));
        Loaded = loaded[0];
    }

    public DestinationTables Tables { get; }

    public int Count => replicas.Length;

    /// <summary>The plan that the team began with.</summary>
    public Routing Loaded { get; }

    /// <summary>Infinite while a rule is broken.</summary>
    public double RealCost => replicas[0].Draft.IsValid ? replicas[0].Draft.RealCost : double.PositiveInfinity;

    public Routing Snapshot()
    {
        foreach (var replica in replicas.AsSpan(1))
            replica.Draft.Recount();
        return replicas[0].Draft.Snapshot();
    }

    /// <summary>The mean charge and capacity of the plan's vehicles. A dispatch whose tariff has none counts as one.</summary>
    public (double Charge, double Capacity) TypicalVehicle()
    {
        var draft = replicas[0].Draft;
        var charges = 0.0;
        var atFullRates = 0.0;
        var count = 0;
        for (var d = 0; d < draft.DispatchPool.Count; d++)
        {
            ref readonly var dispatch = ref draft.Dispatches[d];
            if (dispatch.Load == 0 || dispatch.Charge == 0)
                continue;
            var curve = Tables.Curves[dispatch.Lane];
            charges += curve.Price(Math.Min(dispatch.Billed, curve.Top));
            atFullRates += Tables.FullRates[dispatch.Lane];
            count++;
        }
        return (charges / Math.Max(1, count), atFullRates > 0 ? charges / atFullRates : double.PositiveInfinity);
    }

    public void Reblend(Blend blend)
    {
        foreach (var replica in replicas)
        {
            replica.Draft.Blend = blend;
            replica.Draft.Recount();
        }
    }

    /// <summary>Adapts the weights of broken rows, once for every quarter sweep of the shipments or so.</summary>
    public void Reweigh(Guidance guidance, bool isUrgent, int moves)
    {
        movesSinceReweighing += moves;
        var interval = Math.Min(1000, (Tables.Shipments.Length / 4) + 1);
        for (; movesSinceReweighing >= interval; movesSinceReweighing -= interval)
        {
            foreach (var replica in replicas)
                replica.Draft.Reweigh(guidance, isUrgent);
        }
    }

    public void Run(Stage stage, int moves, bool isRepeatable)
    {
        if (Count == 1)
        {
            for (var i = 0; i < moves; i++)
                replicas[0].Try(stage, null);
            return;
        }

        var length = Math.Clamp(Tables.Shipments.Length / ShipmentsPerMove, Count, LongestRound);
        var taken = new int[Math.Max(1, moves / length)];
        using var barrier = new Barrier(Count);
        void Work(int i)
        {
            try
            {
                for (var round = 0; round < taken.Length; round++)
                {
                    var all = proposals[round % 2];
                    all[i].Clear();
                    for (
                        var own = i;
                        (isRepeatable ? own : Interlocked.Increment(ref taken[round]) - 1) < length;
                        own += Count
                    )
                        replicas[i].Try(stage, all[i]);
                    barrier.SignalAndWait();
                    foreach (var passed in all)
                        replicas[i].Make(passed);
                }
            }
            finally
            {
                // The others must not wait for a thread that has failed.
                barrier.RemoveParticipant();
            }
        }

        var helpers = Enumerable
            .Range(1, Count - 1)
            .Select(i => Task.Factory.StartNew(() => Work(i), TaskCreationOptions.LongRunning))
            .ToArray();
        Work(0);
        Task.WaitAll(helpers);
    }
}
