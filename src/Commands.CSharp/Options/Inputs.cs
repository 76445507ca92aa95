using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>A command's own files, the other files that its options name, and how to read tables.</summary>
internal sealed record Inputs(string[] Paths, string[] Others, ReadOptions Options)
{
    /// <summary>Every file that the command reads, which no output may replace.</summary>
    public IEnumerable<string> All =>
        [
            .. Paths,
            .. Paths.Where(Directory.Exists).SelectMany(folder => TableFolder.Inputs(folder, Options)),
            .. Others,
        ];

    public Instance ReadInstance(string? path = null) => InstanceFile.Read(path ?? Paths[0], Options);

    public StatedPlan ReadPlan(string path, Instance instance) => PlanFormats.Read(path, instance, Options);
}
