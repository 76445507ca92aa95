using System.Diagnostics;
using PlsNetDesign.Formats;
using PlsNetDesign.Reports;
using PlsNetDesign.Studies;
using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet regress</c>.</summary>
internal sealed class RegressCommand
{
    private const string MissesGap = "misses the gap";

    private readonly Settings settings;
    private readonly string folder;
    private readonly string referencePath;
    private readonly References references;

    private RegressCommand(Settings settings)
    {
        (this.settings, folder) = (settings, settings.Inputs[0]);
        if (!Directory.Exists(folder))
            throw new InputException($"{folder}: There is no such folder. Name the folder that holds the instances.");
        referencePath = settings.Reference ?? FilePath.Combine(folder, "reference.csv");
        if (!File.Exists(referencePath) && !settings.Update)
            throw new InputException(
                $"{referencePath}: There is no such file. Name it with --reference, or create it with --update."
            );
        if (settings.Update && settings.Shard is not null)
            throw new InputException(
                "Shards would overwrite each other's references. Give --update to the command that merges them."
            );
        references = new References(File.Exists(referencePath) ? referencePath : null);
    }

    public static int Run(Settings settings) => new RegressCommand(settings).Run();

    private int Run()
    {
        var unlisted = Study
            .InstancesIn(folder)
            .Select(path => FilePath.GetFileName(path))
            .Except(references.Instances)
            .ToList();
        if (!settings.Update && unlisted.Count > 0)
            Console.Error.WriteLine(
                $"Note: not in the reference file, and so not solved: {string.Join(", ", unlisted)}. Add them with --update."
            );
        var all = references
            .Instances.Concat(settings.Update ? unlisted : [])
            .Select(name => new Job(name, FilePath.Combine(folder, name), "", "regress", []))
            .ToList();
        if (all.Count == 0)
            throw new InputException(
                $"{referencePath}: No instance is listed. Add instances to {folder}, and list them with --update."
            );

        var jobs = Study.Shard(all, settings.Shard).ToList();
        string?[] inputs = [.. settings.FilesRead, .. all.Select(job => job.Path)];
        OutputFile.Reserve(settings.Update ? referencePath : null, inputs);
        OutputFile.Reserve(settings.Out, [.. inputs, referencePath]);
        OutputFile.Reserve(settings.Junit, [.. inputs, referencePath, settings.Out]);
        var done = settings.Merge.Count > 0 ? ResultsFile.Read(settings.Merge) : SolveAll(jobs);
        var runs = jobs.ConvertAll(job => done.GetValueOrDefault(job.Key) ?? Failed(job, "missing", "was not run", 0));

        Print(runs);
        if (settings.Junit is not null)
            OutputFile.Write(settings.Junit, JUnit.Write(folder, runs));
        if (settings.Update)
        {
            runs.FindAll(run => run["message"] is "" or MissesGap).ForEach(references.Tighten);
            references.Write(referencePath);
        }

        return runs.TrueForAll(run => run["message"].Length == 0) ? Exit.Done : Exit.Violation;
    }

    private static Run Failed(Job job, string status, string message, double seconds)
    {
        var run = Studies.Run.Of(job, status, seconds);
        run["message"] = message;
        return run;
    }

    private Dictionary<(string, string, string), Run> SolveAll(List<Job> jobs)
    {
        var options = settings.ToOptions();
        var runs = new Dictionary<(string, string, string), Run>();
        if (settings.Out is not null)
            ResultsFile.Open(settings.Out, resume: false);
        using var interrupts = new Interrupts();
        foreach (var (index, job) in jobs.Index())
        {
            var run = Solve(job, options, interrupts.Token);
            if (interrupts.Token.IsCancellationRequested)
                break;
            runs[job.Key] = run;
            if (settings.Out is not null)
                ResultsFile.Append(settings.Out, run);
            if (!settings.Quiet)
                Console.Error.WriteLine($"{index + 1}/{jobs.Count} {job.Instance}: {run["status"]}");
        }

        return runs;
    }

    private Run Solve(Job job, SolveOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            var instance = settings.ReadInstance(job.Path);
            var result = Solver.Solve(instance, options.After(clock.Elapsed), null, cancellation);
            var run = Studies.Run.Of(job, result.StatusName, clock.Elapsed.TotalSeconds);
            run.Set("cost", result.Cost);
            run.Set("bound", result.Bound);
            run.Set("gap", result.Gap);
            run["message"] = result.Rejected is { } invalid
                ? $"has an invalid plan: {invalid.Violations[0]}"
                : references[job.Instance].Contradiction(result) ?? (run.IsSolved ? "" : MissesGap);
            return run;
        }
        catch (InputException error)
        {
            return Failed(job, "refused", error.Problems[0], clock.Elapsed.TotalSeconds);
        }
    }

    private void Print(List<Run> runs)
    {
        var failures = runs.FindAll(run => run["message"].Length > 0);
        if (settings.Json)
        {
            Console.Write(
                Document(
                    ("passed", Number((decimal)(runs.Count - failures.Count))),
                    ("failed", Number((decimal)failures.Count)),
                    (
                        "instances",
                        Lines(
                            runs.Select(run =>
                                Object(
                                    [
                                        ("instance", Text(run["instance"])),
                                        ("status", Text(run["status"])),
                                        .. ((string[])["cost", "bound", "gap", "seconds"]).Select(column =>
                                            (column, (string?)Number(run.Number(column)))
                                        ),
                                        ("failure", TextIfAny(run["message"])),
                                    ]
                                )
                            )
                        )
                    )
                )
            );
            return;
        }

        string[] Row(Run run) =>
            [
                run["instance"],
                run["message"].Length == 0 ? "pass" : "FAIL",
                run["status"],
                Figures.Money(run.Number("cost")),
                Figures.Money(run.Number("bound")),
                Figures.Percent(run.Number("gap")),
                Figures.Seconds(run.Number("seconds")),
            ];
        Console.WriteLine(
            TextTable.Align(
                [
                    ["instance", "result", "status", "cost", "bound", "gap", "seconds"],
                    .. runs.Select(Row),
                ],
                3
            )
        );
        failures.ForEach(run => Console.WriteLine($"{run["instance"]}: {run["message"]}"));
        Console.WriteLine($"{runs.Count - failures.Count} of {runs.Count} instances pass.");
    }
}
