using System.Globalization;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Studies;

/// <summary>Lists the jobs of a study, and takes one machine's share of them.</summary>
internal static class Study
{
    /// <summary>The instances in a folder, in a fixed order: files, and folders of tables.</summary>
    public static IEnumerable<string> InstancesIn(string folder) =>
        Directory
            .EnumerateFileSystemEntries(folder)
            .Where(entry =>
                Directory.Exists(entry)
                    ? InstanceFormats.IsInstanceFolder(entry)
                    : FilePath.GetExtension(entry).ToUpperInvariant() is ".JSON" or ".TXT" or ".XLSX"
            )
            .Where(entry => !entry.EndsWith(".plan.json", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    /// <summary>
    /// The jobs of every nth instance from the ith, for "i/n" counted from 1. That spreads slow configurations over
    /// the shards, and has each instance's configurations compared on one machine.
    /// </summary>
    public static IEnumerable<Job> Shard(IEnumerable<Job> jobs, string? shard)
    {
        if (shard is null)
            return jobs;
        return
            shard.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out var index)
            && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
            && index >= 1
            && index <= count
            ? jobs.GroupBy(job => job.Instance)
                .Where((_, position) => position % count == index - 1)
                .SelectMany(own => own)
            : throw new InputException($"--shard is \"{shard}\". Give i/n with i from 1 to n, such as 2/8.");
    }
}
