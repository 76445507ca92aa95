using System.Text.RegularExpressions;
using PlsNetDesign.Formats;
using PlsNetDesign.Studies;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet bench</c>.</summary>
internal static partial class BenchCommand
{
    /// <summary>Lists, runs and summarises a study. <paramref name="parse"/> reads the options of a configuration.</summary>
    public static int Run(Settings settings, Func<string[], Settings> parse)
    {
        var jobs = Jobs(settings, parse);
        var own = Study.Shard(jobs, settings.Shard).ToList();
        var path = settings.Out ?? "results.csv";
        var profile =
            settings.Profile
            ?? (settings.Shard is null && settings.Merge.Count == 0 ? FilePath.ChangeExtension(path, ".svg") : null);
        OutputFile.Reserve(profile, [path, .. settings.FilesRead, .. jobs.Select(job => job.Path)]);
        if (settings.Merge.Count == 0)
        {
            OutputFile.Reserve(path, [.. settings.FilesRead, .. jobs.Select(job => job.Path)]);
            Solve(own, path, settings);
        }

        var runs = ResultsFile.Read(settings.Merge.Count == 0 ? [path] : settings.Merge);
        var results = own.Where(job => runs.ContainsKey(job.Key)).Select(job => (job, runs[job.Key])).ToList();
        if (results.Count > 0)
        {
            var summary = new StudySummary(results);
            Console.WriteLine(summary.Table());
            if (profile is not null)
                OutputFile.Write(profile, summary.Profile());
        }

        var missing = own.FindAll(job => !runs.ContainsKey(job.Key));
        missing.ForEach(job => Console.WriteLine($"missing: {job}"));
        return missing.Count == 0 ? Exit.Done : Exit.Violation;
    }

    /// <summary>The seed at the end of a name such as ltl-k100-m3-1.</summary>
    [GeneratedRegex(@"[-_]\d+$")]
    private static partial Regex Replicate();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    private static void Solve(List<Job> jobs, string path, Settings settings)
    {
        if (settings.Plans is not null)
            OutputFile.CreateFolder(settings.Plans);
        ResultsFile.Open(path, resume: true);
        var done = ResultsFile.Read([path]);
        using var interrupts = new Interrupts();
        foreach (var (index, job) in jobs.Index().Where(entry => !done.ContainsKey(entry.Item.Key)))
        {
            if (ChildSolve.Run(job, settings.Plans, interrupts.Token) is not { } run)
                return;
            ResultsFile.Append(path, run);
            if (!settings.Quiet)
                Console.Error.WriteLine(
                    $"{index + 1}/{jobs.Count} {job}: {run["status"]}, gap {Figures.Percent(run.Number("gap"))}, {run["seconds"]} s {run["message"]}".TrimEnd()
                );
        }
    }

    private static List<Job> Jobs(Settings settings, Func<string[], Settings> parse)
    {
        var configurations = settings
            .Runs.DefaultIfEmpty("search=")
            .Select(run => Configuration(run, settings, parse))
            .ToList();
        if (configurations.CountBy(c => c.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw new InputException($"Two configurations are named \"{twice}\". Rename one.");

        var paths = settings
            .Inputs.SelectMany(input =>
                Directory.Exists(input) && !InstanceFile.IsInstanceFolder(input) ? Study.InstancesIn(input) : [input]
            )
            .Distinct()
            .ToList();
        if (paths.Find(path => !FilePath.Exists(path)) is { } absent)
            throw new InputException($"{absent}: There is no such file or folder. Check its name.");
        if (paths.Count == 0)
            throw new InputException($"{settings.Inputs[0]}: The folder holds no instance. Name one that does.");

        var references = new Dictionary<string, References>();
        string ClassOf(string path, string name)
        {
            var file = FilePath.Combine(FilePath.GetDirectoryName(path) ?? "", "reference.csv");
            if (!references.ContainsKey(file))
                references[file] = new References(File.Exists(file) ? file : null);
            return references[file].ClassOf(name) is [_, ..] stated
                ? stated
                : Replicate().Replace(FilePath.GetFileNameWithoutExtension(name), "");
        }

        static string FileName(string path) => FilePath.GetFileName(FilePath.TrimEndingDirectorySeparator(path));
        var namesClash = paths.DistinctBy(FileName).Count() < paths.Count;
        return
        [
            .. paths.SelectMany(path =>
                configurations.Select(c => new Job(
                    namesClash ? path : FileName(path),
                    path,
                    ClassOf(path, FileName(path)),
                    c.Name,
                    c.Options
                ))
            ),
        ];
    }

    /// <summary>A configuration's own options, and those of the whole study that it does not set itself.</summary>
    private static (string Name, string[] Options) Configuration(
        string run,
        Settings settings,
        Func<string[], Settings> parse
    )
    {
        if (run.Split('=', 2) is not [[_, ..] name, var options])
            throw new InputException(
                $"--run is \"{run}\". Give a name and solve's options, such as --run \"cons=--method cons\"."
            );
        string[] own = [.. Word().Matches(options).Select(word => word.Value.Trim('"'))];
        var shared = settings
            .Limits()
            .Where(limit => !own.Any(word => word.Split('=')[0] == limit.Option))
            .SelectMany(limit => new[] { limit.Option, limit.Value });
        string[] all = [.. own, .. shared];
        parse(all).ToOptions();
        return (name, all);
    }
}
