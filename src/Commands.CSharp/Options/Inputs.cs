using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>A command's own files, the other files that its options name, and how to read tables.</summary>
internal sealed record Inputs(string[] Paths, string[] Others, ReadOptions Options)
{
    /// <summary>Whether every path is allowed, whatever an instance's own policy.</summary>
    public bool AllPaths { get; init; }

    /// <summary>Whether to leave out the shipments that no path can deliver.</summary>
    public bool SkipImpossible { get; init; }

    /// <summary>Every file that the command reads, which no output may replace.</summary>
    public IEnumerable<string> All =>
        [
            .. Paths,
            .. Paths.Where(Directory.Exists).SelectMany(folder => TableFolder.Inputs(folder, Options)),
            .. Others,
        ];

    public Instance ReadInstance(string? path = null)
    {
        var instance = InstanceFile.Read(path ?? Paths[0], Options);
        instance = AllPaths ? instance.WithAllPaths() : instance;
        instance = SkipImpossible ? Solver.WithoutImpossible(instance) : instance;
        foreach (var (_, reason) in instance.Skipped)
            Options.OnWarning?.Invoke($"Skipped: {reason}");
        return instance;
    }

    public StatedPlan ReadPlan(string path, Instance instance) => PlanFormats.Read(path, instance, Options);
}
