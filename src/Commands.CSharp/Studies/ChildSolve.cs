using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using PlsNetDesign.Commands;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Studies;

/// <summary>Runs a job in a process of its own, so that its time and memory owe nothing to the jobs before.</summary>
internal static class ChildSolve
{
    /// <summary>Null if the study was interrupted, since a run that was cut short must not be recorded.</summary>
    public static Run? Run(Job job, string? plansFolder, CancellationToken cancellation)
    {
        // Started as "dotnet plsnet.dll", this process is the host and not plsnet.
        var program = Environment.ProcessPath!;
        string[] entry =
            FilePath.GetFileNameWithoutExtension(program) == "dotnet" ? [Assembly.GetEntryAssembly()!.Location] : [];
        var start = new ProcessStartInfo(
            program,
            [.. entry, "solve", job.Path, .. job.Options, "--json", "--quiet", "--measure"]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        var clock = Stopwatch.StartNew();
        using var child = Process.Start(start)!;
        using var stopper = cancellation.Register(child.Kill);
        var errors = child.StandardError.ReadToEndAsync(CancellationToken.None);
        var output = JsonIn(child.StandardOutput.ReadToEnd());
        child.WaitForExit();
        var seconds = clock.Elapsed.TotalSeconds;

        // A terminal's Ctrl-C reaches the child too, and may end it a moment before it reaches us.
        if (cancellation.WaitHandle.WaitOne(20))
            return null;
        if (child.ExitCode == Exit.Done && plansFolder is not null)
            OutputFile.Write(FilePath.Combine(plansFolder, job.PlanFileName), output);
        if (child.ExitCode is Exit.Done or Exit.Infeasible or Exit.NoPlan)
            return Read(job, output, seconds);
        var status = child.ExitCode == Exit.BadInput ? "refused" : "crashed";
        return Studies.Run.Of(job, status, seconds, errors.Result.Split('\n')[0]);
    }

    /// <summary>Without any lines that a native solver printed around it.</summary>
    public static string JsonIn(string output)
    {
        var lines = output.ReplaceLineEndings("\n").Split('\n');
        var first = Array.IndexOf(lines, "{");
        var last = Array.LastIndexOf(lines, "}");
        return first >= 0 && last > first ? string.Join('\n', lines[first..(last + 1)]) + "\n" : output;
    }

    private static Run Read(Job job, string output, double seconds)
    {
        static double? Number(JsonElement holder, string key) =>
            holder.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Number
                ? value.GetDouble()
                : null;

        using var document = JsonDocument.Parse(output);
        var plan = document.RootElement;
        var measures = document.RootElement.GetProperty("measures");
        var run = Studies.Run.Of(
            job,
            plan.GetProperty("status").GetString()!,
            seconds - Number(measures, "measuringSeconds")!.Value
        );
        foreach (var column in (string[])["cost", "bound", "gap"])
            run.Set(column, Number(plan, column));
        foreach (var column in ResultsFile.Measures)
            run.Set(column, Number(measures, column));
        return run;
    }
}
