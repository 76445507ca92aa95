using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet solve</c>.</summary>
internal sealed class SolveCommand(Settings settings) : IProgress<SolveResult>
{
    /// <summary>How often a long solve saves its best plan, in case the process is killed.</summary>
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(2);

    private readonly ProgressLine line = new(
        settings.Quiet ? TextWriter.Null : Console.Error,
        !Console.IsErrorRedirected
    );
    private TimeSpan nextSave = SaveEvery / 2;
    private CheckedPlan? saved;

    public static int Run(Settings settings) => new SolveCommand(settings).Run();

    public void Report(SolveResult value)
    {
        line.Show(value with { Elapsed = settings.Clock.Elapsed });
        if (
            settings.Out is null
            || OutputFile.IsDevice(settings.Out)
            || value.Plan == saved
            || value.Elapsed < nextSave
        )
            return;
        (saved, nextSave) = (value.Plan, value.Elapsed + SaveEvery);
        try
        {
            PlanFile.Write(value, settings.Out);
        }
        catch (InputException)
        {
            // The solve goes on: the disk may have room by the end, and the last write reports it if not.
        }
    }

    private int Run()
    {
        OutputFile.Reserve(settings.Out, settings.FilesRead);
        OutputFile.Reserve(PlanFile.ItinerariesBeside(settings.Out), settings.FilesRead);
        OutputFile.Reserve(settings.Report, [.. settings.FilesRead, settings.Out]);
        var options = settings.ToOptions();
        if (
            (settings.NoPrune && options.Method != "cons")
            || ((settings.Strengthen || settings.Period is not null) && options.Method != "ten")
        )
            Settings.Warn(
                $"--no-prune is for cons, and --period and --strengthen are for ten. The method is {options.Method}."
            );
        var instance = settings.ReadInstance(settings.Inputs[0]);
        var start = settings.Start is null ? null : PlanFile.Read(settings.Start, instance, settings.ReadOptions);
        var spent = settings.Clock.Elapsed + TimeToWrite(instance, options);

        using var interrupts = new Interrupts();
        var result = Solver.Solve(instance, options.After(spent) with { Start = start }, this, interrupts.Token);
        result = result with { Elapsed = settings.Clock.Elapsed };
        line.Clear();
        foreach (var message in result.Plan is null ? [.. result.Reasons, .. result.Notes] : Warnings(result))
            Console.Error.WriteLine(message);
        var measures = settings.Measure ? Measures.Take(instance, options, result, interrupts.Token) : null;
        if (settings.Json)
            Console.Write(PlanJson.Write(result, instance.Name, measures));
        if (result.Plan is null)
            return result.Status == SolveStatus.Infeasible ? Exit.Infeasible : Exit.NoPlan;

        if (!settings.Json)
            Console.WriteLine(
                TextTable.Facts(
                    [
                        .. Summary.Of(result, result.Plan),
                        .. measures?.Select(m => (m.Key, (string?)Figures.Format(m.Value, "#,0.###"))) ?? [],
                    ]
                )
            );
        if (settings.Out is not null)
            PlanFile.Write(result, settings.Out);
        if (settings.Report is not null)
            PlanFile.WriteReport(result, settings.Report);
        return Exit.Done;
    }

    /// <summary>Workbooks and reports are slow enough to write that the limit must allow for them.</summary>
    private TimeSpan TimeToWrite(Instance instance, SolveOptions options)
    {
        var secondsPerShipment =
            (settings.Out?.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) == true ? 4e-4 : 0)
            + (settings.Report is null ? 0 : 5e-5);
        return TimeSpan.FromSeconds(
            Math.Min(options.TimeLimit.TotalSeconds / 2, secondsPerShipment * instance.Spec.Shipments.Length)
        );
    }

    private static List<string> Warnings(SolveResult result) =>
        [
            .. result.Notes.Select(note => $"Note: {note}"),
            .. result.Restricted?.Reasons.Select(reason =>
                $"Warning: only a restriction was solved, so no bound is proved. {reason}"
            ) ?? [],
        ];
}
