namespace PlsNetDesign.Search;

/// <summary>A set of plans: those with no heavy dispatch in some stretches, and at least one in each of some others.</summary>
internal sealed record Branch(Stretch[] Light, Stretch[] Heavy)
{
    public static Branch Root { get; } = new([], []);

    public Branch WithLight(Stretch stretch) => this with { Light = [.. Light, stretch] };

    /// <summary>The losses of heavy stretches only add up if they are disjoint. Forgetting one just widens the set.</summary>
    public Branch WithHeavy(Stretch stretch) =>
        this with
        {
            Heavy = [.. Array.FindAll(Heavy, other => !other.Overlaps(stretch)), stretch],
        };
}
