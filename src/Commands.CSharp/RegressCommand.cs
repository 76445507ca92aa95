using PlsNetDesign.Formats;
using PlsNetDesign.Studies;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet regress</c>.</summary>
internal sealed record RegressCommand(
    string? Reference,
    bool Update,
    string? Junit,
    bool Json,
    MethodOptions Method,
    LimitOptions Limits,
    StudyOptions Options,
    Inputs Inputs
) : ICommand
{
    private string Folder => Inputs.Paths[0];

    private string ReferencePath => Reference ?? FilePath.Combine(Folder, "reference.csv");

    public int Run()
    {
        var references = OpenReferences();
        var all = Jobs(references);
        var jobs = Study.Shard(all, Options.Shard).ToList();
        string?[] inputs = [.. Inputs.All, .. all.Select(job => job.Path)];
        OutputFile.Reserve(Update ? ReferencePath : null, inputs);
        OutputFile.Reserve(Options.Out, [.. inputs, ReferencePath]);
        OutputFile.Reserve(Junit, [.. inputs, ReferencePath, Options.Out]);

        var done = Options.Merge.Length > 0 ? ResultsFile.Read(Options.Merge) : SolveAll(jobs, references);
        var runs = jobs.ConvertAll(job => done.GetValueOrDefault(job.Key) ?? RegressionRun.Missing(job));
        Console.Write(Json ? RegressionSummary.Json(runs) : RegressionSummary.Text(runs));
        if (Junit is not null)
            OutputFile.Write(Junit, JUnit.Write(Folder, runs));
        if (Update)
        {
            runs.FindAll(RegressionRun.IsConsistent).ForEach(references.Tighten);
            references.Write(ReferencePath);
        }
        return runs.Exists(run => run.HasFailed) ? Exit.Violation : Exit.Done;
    }

    private References OpenReferences()
    {
        var problem =
            !Directory.Exists(Folder) ? $"{Folder}: There is no such folder. Name the folder that holds the instances."
            : !File.Exists(ReferencePath) && !Update
                ? $"{ReferencePath}: There is no such file. Name it with --reference, or create it with --update."
            : Update && Options.Shard is not null
                ? "Shards would overwrite each other's references. Give --update to the command that merges them."
            : null;
        return problem is null
            ? new References(File.Exists(ReferencePath) ? ReferencePath : null)
            : throw new InputException(problem);
    }

    private List<Job> Jobs(References references)
    {
        var names = Study.InstancesIn(Folder).Select(path => FilePath.GetFileName(path));
        var unlisted = names.Except(references.Instances).ToList();
        if (!Update && unlisted.Count > 0)
            Console.Error.WriteLine(
                $"Note: not in the reference file, and so not solved: {string.Join(", ", unlisted)}. Add them with --update."
            );
        var listed = references.Instances.Concat(Update ? unlisted : []).ToList();
        return listed.Count > 0
            ? listed.ConvertAll(name => new Job(name, FilePath.Combine(Folder, name), "", "regress", []))
            : throw new InputException(
                $"{ReferencePath}: No instance is listed. Add instances to {Folder}, and list them with --update."
            );
    }

    private Dictionary<(string, string, string), Run> SolveAll(List<Job> jobs, References references)
    {
        var options = Limits.For(Method);
        var runs = new Dictionary<(string, string, string), Run>();
        if (Options.Out is not null)
            ResultsFile.Open(Options.Out, resume: false);
        using var interrupts = new Interrupts();
        foreach (var (index, job) in jobs.Index())
        {
            var run = RegressionRun.Of(job, references[job.Instance], Inputs.ReadInstance, options, interrupts.Token);
            if (interrupts.Token.IsCancellationRequested)
                break;
            runs[job.Key] = run;
            if (Options.Out is not null)
                ResultsFile.Append(Options.Out, run);
            if (!Options.Quiet)
                Console.Error.WriteLine($"{index + 1}/{jobs.Count} {job.Instance}: {run["status"]}");
        }
        return runs;
    }
}
