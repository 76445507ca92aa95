using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Runs a bound and annealing side by side, in epochs. They only exchange news between epochs, so with a fixed amount
/// of work in each, the outcome does not depend on timing.
/// </summary>
internal abstract class FastMethod(SolveState state, CancellationToken cancellation)
{
    /// <summary>From so many shipments on, a dense graph gets better plans from the blended annealer.</summary>
    private const int ManyShipments = 800;

    /// <summary>The sparse bound lets a shipment be split among vehicles, so it is weak if more than this share is bulky.</summary>
    private const double MostBulk = 0.5;

    /// <summary>Why the MIP solver could not be used, if it was needed and could not.</summary>
    public virtual string? SolverFailure => null;

    /// <summary>Whether another method should finish the proof, if one can.</summary>
    public virtual bool IsStuck => false;

    /// <summary>Whether annealing has stopped finding better plans.</summary>
    public abstract bool IsStale { get; }

    /// <summary>The followed rules that the bound does not hold to.</summary>
    public abstract IEnumerable<Rule> LeftOutOfBound { get; }

    /// <summary>Whether the gap is proved, the iterations are spent, or the solve is cancelled.</summary>
    public bool IsDone =>
        Incumbent.Bound >= Incumbent.Target
        || Iterations >= Settings.Iterations
        || Cancellation.IsCancellationRequested;

    /// <summary>The work done so far, in the unit of <see cref="SearchSettings.Iterations"/>.</summary>
    protected abstract long Iterations { get; }

    protected SearchSettings Settings { get; } = state.Settings;

    protected Incumbent Incumbent { get; } = state.Incumbent;

    protected CancellationToken Cancellation { get; } = cancellation;

    /// <summary>Offers a first plan. The network must have a shipment, and a path for each.</summary>
    public static FastMethod Start(SolveState state, LinearRules? rules, CancellationToken cancellation)
    {
        var network = state.Problem.Network;
        if (network.IsLarge)
            return new TableMethod(state, rules, usesKnapsacks: false, cancellation);

        var isDense = GraphSettings.For(network, network.Legs.Count) == GraphSettings.Dense;
        return isDense && network.Shipments.Count >= ManyShipments
            ? new TableMethod(state, rules, usesKnapsacks: BulkShare(network) > MostBulk, cancellation)
            : new GraphMethod(state, rules, cancellation);
    }

    public abstract void RunEpoch();

    /// <summary>The plan that is being annealed, which may break rules.</summary>
    public abstract Plan Current();

    /// <summary>The share of all freight that is in shipments of over half a typical vehicle.</summary>
    private static double BulkShare(Network network)
    {
        var capacities = network
            .Lanes.Where(lane => network.LegsOn(lane).Count > 0)
            .Select(lane => network.Curve(lane).Top)
            .Order()
            .ToList();
        var half = capacities[capacities.Count / 2] / 2;
        return network.Shipments.Sum(k => k.Load > half ? (double)k.Load : 0)
            / network.Shipments.Sum(k => (double)k.Load);
    }
}
