using System.Text.RegularExpressions;
using PlsNetDesign.Formats;
using PlsNetDesign.Studies;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet bench</c>. <c>Complete</c> checks a configuration's options, and adds the study's limits.</summary>
internal sealed partial record BenchCommand(
    string[] Runs,
    string? Profile,
    string? Plans,
    Func<string[], string[]> Complete,
    StudyOptions Options,
    Inputs Inputs
) : ICommand
{
    public int Run()
    {
        var jobs = Jobs();
        var own = Study.Shard(jobs, Options.Shard).ToList();
        var path = Options.Out ?? "results.csv";
        var profile =
            Profile
            ?? (Options.Shard is null && Options.Merge.Length == 0 ? FilePath.ChangeExtension(path, ".svg") : null);
        OutputFile.Reserve(profile, [path, .. Inputs.All, .. jobs.Select(job => job.Path)]);
        if (Options.Merge.Length == 0)
        {
            OutputFile.Reserve(path, [.. Inputs.All, .. jobs.Select(job => job.Path)]);
            Solve(own, path);
        }

        var runs = ResultsFile.Read(Options.Merge.Length == 0 ? [path] : Options.Merge);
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

    private void Solve(List<Job> jobs, string path)
    {
        if (Plans is not null)
            OutputFile.CreateFolder(Plans);
        ResultsFile.Open(path, resume: true);
        var done = ResultsFile.Read([path]);
        using var interrupts = new Interrupts();
        foreach (var (index, job) in jobs.Index().Where(entry => !done.ContainsKey(entry.Item.Key)))
        {
            if (ChildSolve.Run(job, Plans, interrupts.Token) is not { } run)
                return;
            ResultsFile.Append(path, run);
            if (!Options.Quiet)
                Console.Error.WriteLine(
                    $"{index + 1}/{jobs.Count} {job}: {run["status"]}, gap {Figures.Percent(run.Number("gap"))}, {run["seconds"]} s {run["message"]}".TrimEnd()
                );
        }
    }

    private List<Job> Jobs()
    {
        var configurations = Runs.DefaultIfEmpty("search=").Select(Configuration).ToList();
        if (configurations.CountBy(c => c.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw new InputException($"Two configurations are named \"{twice}\". Rename one.");

        var paths = Inputs
            .Paths.SelectMany(input =>
                Directory.Exists(input) && !InstanceFormats.IsInstanceFolder(input) ? Study.InstancesIn(input) : [input]
            )
            .Distinct()
            .ToList();
        if (paths.Find(path => !FilePath.Exists(path)) is { } absent)
            throw new InputException($"{absent}: There is no such file or folder. Check its name.");
        if (paths.Count == 0)
            throw new InputException($"{Inputs.Paths[0]}: The folder holds no instance. Name one that does.");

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
        Job JobOf(string path, (string Name, string[] Options) c) =>
            new(namesClash ? path : FileName(path), path, ClassOf(path, FileName(path)), c.Name, c.Options);
        return [.. paths.SelectMany(_ => configurations, JobOf)];
    }

    private (string Name, string[] Options) Configuration(string run)
    {
        if (run.Split('=', 2) is not [[_, ..] name, var options])
            throw new InputException(
                $"--run is \"{run}\". Give a name and solve's options, such as --run \"cons=--method cons\"."
            );
        return (name, Complete([.. Word().Matches(options).Select(word => word.Value.Trim('"'))]));
    }
}
