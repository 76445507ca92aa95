namespace PlsNetDesign.Commands;

/// <summary>The operating conditions as options and output spell them.</summary>
internal static class ConditionNames
{
    public static IEnumerable<string> Of(OperatingConditions conditions) =>
        Enum.GetValues<OperatingConditions>()
            .Where(kind => int.IsPow2((int)kind) && conditions.HasFlag(kind))
            .Select(Name);

    /// <summary>Reads a list with commas. Null stays null.</summary>
    public static OperatingConditions? Parse(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries).Select(Named).Aggregate((a, b) => a | b);

    private static string Name(OperatingConditions kind) => kind.ToString().ToLowerInvariant();

    private static OperatingConditions Named(string name) =>
        name.All(char.IsLetter) && Enum.TryParse<OperatingConditions>(name, ignoreCase: true, out var kind)
            ? kind
            : throw new InputException(
                $"--conditions has \"{name}\". Give all, none, or some of {string.Join(',', Of(OperatingConditions.All | SmallCarriers.kinds))}."
            );
}
