namespace PlsNetDesign.Search;

/// <summary>
/// Ruin and recreate: takes a few related shipments out of a draft and puts them back. A move may close a dispatch, open
/// a path, or do both, which swaps one for the other. Neighbours fill it up to its size.
/// </summary>
internal sealed class Moves
{
    /// <summary>How often a move makes each choice.</summary>
    private const double OpenShare = 0.4;
    private const double CloseShare = 0.2;
    private const double HeaviestFirstShare = 0.3;
    private const double DiscountedShare = 0.6;

    /// <summary>On a dense graph, this share of the moves opens dispatches only on the relaxation's legs.</summary>
    private const double GuidedOpeningShare = 0.9;
    private const int MostRemoved = 15;

    private readonly PathGraph graph;
    private readonly Draft draft;
    private readonly Inserter inserter;
    private readonly RelaxedPaths relaxed;
    private readonly SeededRandom random;
    private readonly Ruin ruin;
    private readonly CloseDispatch close;
    private readonly OpenPath open;
    private readonly Neighbours neighbours;

    public Moves(PathGraph graph, Draft draft, Inserter inserter, RelaxedPaths relaxed, SeededRandom random)
    {
        this.graph = graph;
        this.draft = draft;
        this.inserter = inserter;
        this.relaxed = relaxed;
        this.random = random;
        ruin = new Ruin(graph, draft, inserter, random);
        neighbours = new Neighbours(graph, draft, ruin, relaxed, random);
        close = new CloseDispatch(draft, ruin, inserter, random);
        open = new OpenPath(new PathSampler(graph, relaxed, random), ruin, neighbours);
    }

    /// <summary>Makes one move. True if the draft is whole again and costs less than a limit; else the caller must undo.</summary>
    public bool Try(double limit)
    {
        neighbours.Refresh();
        var seed = random.Below(graph.Shipments.Length);
        var size = 2 + random.Below(MostRemoved - 1);
        ruin.Mark(seed);
        draft.Guide(relaxed.Guidance, random);
        if (random.Chance(CloseShare))
            close.Mark(seed);
        var path = random.Chance(OpenShare) ? open.Mark(seed, ref size) : [];
        neighbours.MarkUpTo(size);
        if (
            graph.Settings.KeepsToUsedLegs
            && relaxed.Samples >= Neighbours.SamplesToTrust
            && random.Chance(GuidedOpeningShare)
        )
            inserter.Bias.OpensOnly = relaxed;

        var isWhole = Recreate(path, limit);
        ruin.Clear();
        return isWhole && draft.CostsLessThan(limit);
    }

    private bool Recreate(ReadOnlySpan<int> seedsPath, double limit)
    {
        var order = ruin.Shipments;
        draft.Remove(order);
        if (!seedsPath.IsEmpty)
        {
            if (!inserter.Along(order[0], seedsPath))
                return false;
            order = order[1..];
        }

        ruin.Arrange(order, random.Chance(HeaviestFirstShare));
        var strength = random.Chance(DiscountedShare) ? random.Uniform() : 0;
        return ruin.Reinsert(order, limit, strength > 0 ? new OpeningDiscount(relaxed, strength) : default);
    }
}
