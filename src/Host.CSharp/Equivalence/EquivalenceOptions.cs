using PlsNetDesign.Modelling;

namespace PlsNetDesign;

/// <summary>Which random instances an equivalence check tries.</summary>
public sealed record EquivalenceOptions
{
    /// <summary>How many instances. The default is 200.</summary>
    public int Count { get; init; } = 200;

    /// <summary>The first instance's seed; each later one has the next.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Also draw times off the whole numbers, and tariffs that are not subadditive.</summary>
    public bool Wide { get; init; }

    /// <summary>The operating conditions to draw. Null means all, unless a rule or a family of the user's is tested, which may know of none.</summary>
    public OperatingConditions? Conditions { get; init; }

    /// <summary>Rules for both sides. Terminals are named A, B, C and so on, and shipments S1, S2, S3 and so on.
    /// Some have the tags "food" and "hazardous", and all the measures "volume" and "pallets".</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>Instances to try in place of random ones, each once. They must be small enough to solve exactly.</summary>
    public IReadOnlyList<Instance> Instances { get; init; } = [];

    /// <summary>The solver for both sides.</summary>
    public Backend Backend { get; init; }
}
