namespace PlsNetDesign.Search;

/// <summary>The values of every kind of dual. A new kind is listed here, and nowhere else in the knapsack bound.</summary>
/// <param name="Prices">By slot.</param>
/// <param name="Potentials">By terminal of the own fleet.</param>
/// <param name="Multipliers">By row of the rules.</param>
/// <param name="Surcharges">By vehicle limit of the branch.</param>
internal readonly record struct Duals(float[] Prices, double[] Potentials, float[] Multipliers, double[] Surcharges)
{
    public Guidance Guidance => new(Potentials, Multipliers);

    public static Duals First(PathGraph graph, float[] prices) =>
        new(
            prices,
            new double[graph.Fleet?.Fleet.Terminals ?? 0],
            graph.Rules is null ? [] : Search.Multipliers.First(graph.Rules),
            []
        );

    /// <summary>Whether there is no dual but the prices.</summary>
    public static bool AreJustPrices(PathGraph graph, Branch branch) =>
        graph.Fleet is null && graph.Rules is null && branch.Limits is [];

    /// <summary>The kinds that move on from these values. The prices come last, since the multipliers read them as they were.</summary>
    public IDualKind[] Kinds(PathGraph graph, Relaxation relaxation, Prices prices)
    {
        IDualKind?[] kinds =
        [
            graph.Rules is null ? null : new Multipliers(graph, graph.Rules, relaxation, prices, Multipliers),
            graph.Fleet is null ? null : new Potentials(graph.Fleet, relaxation, Potentials),
            relaxation.Branch.Limits is [] ? null : new Surcharges(relaxation, Surcharges),
            prices,
        ];
        return [.. kinds.OfType<IDualKind>()];
    }

    /// <summary>Adds to the prices what the other kinds make of each cell's and slot's money.</summary>
    public void AddTo(Payments payments, PathGraph graph, Branch branch)
    {
        if (graph.Fleet is not null)
            Search.Potentials.AddTo(payments, graph.Fleet, Potentials);
        Search.Surcharges.AddTo(payments, graph, branch.Limits, Surcharges);
        if (graph.Rules is not null)
            Search.Multipliers.AddTo(payments, graph.Rules, Multipliers);
    }
}
