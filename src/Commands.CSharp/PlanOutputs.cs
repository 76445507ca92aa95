namespace PlsNetDesign.Commands;

/// <summary>Writes a solve's outputs so that the failure of one loses neither the plan nor the others.</summary>
internal sealed class PlanOutputs(SolveResult result)
{
    /// <summary>Prints some text, and writes the plan and the report where they have a name. Returns the exit code.</summary>
    public int Deliver(string text, string? planFile, string? reportFile)
    {
        var printing = Attempt(() => Console.Write(text));
        var writing = planFile is null ? Exit.Done : Attempt(() => PlanFile.Write(result, planFile));
        if (writing != Exit.Done)
            Rescue(planFile!);
        var reporting = reportFile is null ? Exit.Done : Attempt(() => PlanFile.WriteReport(result, reportFile));
        return Math.Max(printing, Math.Max(writing, reporting));
    }

    private static int Attempt(Action write) =>
        Exit.Guard(() =>
        {
            write();
            return Exit.Done;
        });

    /// <summary>Writes the plan as JSON beside the file that failed, or else among the temporary files.</summary>
    private void Rescue(string failed)
    {
        var name = $"{FilePath.GetFileNameWithoutExtension(failed)}-rescued-{Guid.NewGuid().ToString()[..8]}.json";
        var beside = Formats.OutputFile.IsDevice(failed) ? "" : FilePath.GetDirectoryName(failed) ?? "";
        foreach (var path in (string[])[FilePath.Combine(beside, name), FilePath.Combine(FilePath.GetTempPath(), name)])
        {
            if (Attempt(() => PlanFile.Write(result, path)) != Exit.Done)
                continue;
            Console.Error.WriteLine($"The plan is saved in {path}. If {failed} holds a plan, that is an earlier one.");
            return;
        }
    }
}
