namespace PlsNetDesign.Search;

/// <summary>At most or at least so many vehicles in a stretch of a lane that is billed per vehicle.</summary>
internal readonly record struct VehicleLimit(Stretch Stretch, int Vehicles, bool IsUpper);

/// <summary>
/// A set of plans: those with no heavy dispatch in some stretches and at least one in each of some others, and with
/// their vehicles within some limits.
/// </summary>
internal sealed record Branch(Stretch[] Light, Stretch[] Heavy, VehicleLimit[] Limits)
{
    public static Branch Root { get; } = new([], [], []);

    public Branch WithLight(Stretch stretch) => this with { Light = [.. Light, stretch] };

    /// <summary>Whether <see cref="WithHeavy"/> would forget a stretch that this one does not imply.</summary>
    public bool Crosses(Stretch stretch) =>
        Array.Exists(
            Heavy,
            other => other.Overlaps(stretch) && (stretch.From < other.From || other.Until < stretch.Until)
        );

    /// <summary>The losses of heavy stretches only add up if they are disjoint. Forgetting one just widens the set.</summary>
    public Branch WithHeavy(Stretch stretch) =>
        this with
        {
            Heavy = [.. Array.FindAll(Heavy, other => !other.Overlaps(stretch)), stretch],
        };
}
