namespace PlsNetDesign.Search;

/// <summary>
/// The choices that depend on how many legs a shipment has. Over all paths it can have hundreds, of which nearly all
/// are never used. Such a graph is dense.
/// </summary>
internal sealed record GraphSettings
{
    /// <summary>A dense graph has over so many legs for each shipment.</summary>
    public const int DenseLegs = 40;

    public static GraphSettings Sparse { get; } = new();

    public static GraphSettings Dense { get; } =
        new()
        {
            Pace = new(Step: 0.55, StepShrink: 0.88, RoundGrowth: 1.25, CutShare: 0.04, Spread: 0.7),
            FirstPrices = Search.FirstPrices.ByProgress,
            Cooling = Search.Cooling.ForDearLanes,
            Patience = 4,
            Sifts = true,
            KeepsToUsedLegs = true,
            UnguidedChance = 0.005,
            SlotsPerMove = 450,
            LendsThread = true,
        };

    public Pace Pace { get; private init; } =
        new(Step: 1, StepShrink: 0.65, RoundGrowth: 1.5, CutShare: 0.05, Spread: 0);

    public Func<PathGraph, Relaxation, float[]> FirstPrices { get; private init; } = Search.FirstPrices.ByCell;

    public Func<PathGraph, Routing, Cooling> Cooling { get; private init; } = Search.Cooling.ForTypicalLanes;

    /// <summary>A cell in which nothing was bought or sold for this many steps is mostly skipped.</summary>
    public int Patience { get; private init; } = 8;

    /// <summary>Whether a price step searches a working set of arcs. Otherwise it picks from a pool of paths.</summary>
    public bool Sifts { get; private init; }

    /// <summary>Whether most moves only look at the legs that the relaxation has lately used.</summary>
    public bool KeepsToUsedLegs { get; private init; }

    /// <summary>The chance that a move removes a shipment which could meet a leg, if the relaxation never sends it there.</summary>
    public double UnguidedChance { get; private init; } = 0.04;

    /// <summary>A move takes about as long as pricing this many slots.</summary>
    public int SlotsPerMove { get; private init; } = 150;

    /// <summary>Whether the bound, as the slower side, may borrow the annealer's thread.</summary>
    public bool LendsThread { get; private init; }

    public static GraphSettings For(Network network, int legs) =>
        network.Instance.Spec.PathPolicy.IsAllPaths && legs > DenseLegs * (long)network.Shipments.Count
            ? Dense
            : Sparse;
}
