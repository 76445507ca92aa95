using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet solve</c>.</summary>
internal sealed record SolveCommand(
    MethodOptions Method,
    LimitOptions Limits,
    StartOptions Start,
    string? Baseline,
    string? Out,
    string? ReportFile,
    bool Json,
    bool Quiet,
    bool Measure,
    bool Tours,
    bool KeepTimes,
    Inputs Inputs
) : ICommand, IProgress<SolveResult>
{
    /// <summary>How often a long solve saves its best plan, in case the process is killed.</summary>
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(2);

    private const int PausesPerSave = 20;

    /// <summary>The share of the time limit that is set aside for tours.</summary>
    private const double TourShare = 0.15;

    private readonly ProgressLine line = new(Quiet ? TextWriter.Null : Console.Error, !Console.IsErrorRedirected);

    private TimeSpan nextSave = SaveEvery / 2;
    private CheckedPlan? saved;

    public void Report(SolveResult value)
    {
        line.Show(value with { Elapsed = Uptime.Clock.Elapsed });
        if (Out is null || OutputFile.IsDevice(Out) || value.Plan == saved || value.Elapsed < nextSave)
            return;
        saved = value.Plan;
        var before = Uptime.Clock.Elapsed;
        try
        {
            PlanFile.Write(value, Out);
        }
        catch (InputException)
        {
            // The solve goes on: the disk may have space by the end, and the last write reports it if not.
        }

        // Saving takes a core from the solve, so a large plan is saved less often.
        var pause = PausesPerSave * (Uptime.Clock.Elapsed - before);
        nextSave = value.Elapsed + (pause > SaveEvery ? pause : SaveEvery);
    }

    public int Run()
    {
        foreach (var file in PlanFormats.Files(Out))
            OutputFile.Reserve(file, Inputs.All);
        OutputFile.Reserve(ReportFile, [.. Inputs.All, Out]);
        var before = Uptime.Clock.Elapsed;
        var options = Limits.For(Method);
        var compiling = Uptime.Clock.Elapsed - before;
        if (Method.Misfits(options.Method))
            Exit.Warn(
                $"--no-prune is for cons, and --period and --strengthen are for ten. The method is {options.Method}."
            );
        if (Method.Unused is { } unused)
            Exit.Warn(unused);
        var instance = Inputs.ReadInstance();
        (instance, options) = Start.Apply(instance, options, Inputs);
        var baseline = Inputs.ReadBaseline(Baseline, instance, options.Rules);
        if (Tours)
            TourPlanner.RequireFleet(instance);
        else if (KeepTimes)
            Exit.Warn("--keep-times is for tours, which were not asked for. Add --tours.");
        var forTours = options.TimeLimit * (Tours ? TourShare : 0);
        var spent = Uptime.Clock.Elapsed + TimeToWrite(instance, options) + forTours;

        using var interrupts = new Interrupts();
        var result = Solver.Solve(instance, options.After(spent), this, interrupts.Token);
        if (Tours && result.Plan is not null)
            result = WithTours(
                result,
                new TourOptions
                {
                    KeepTimes = KeepTimes,
                    Seed = options.Seed,
                    TimeLimit = forTours,
                },
                interrupts.Token
            );
        result = result with { Elapsed = Uptime.Clock.Elapsed, Baseline = baseline };
        line.Clear();
        if (
            compiling > options.TimeLimit / 2
            && Method.Script.Path is { } script
            && result.Status is SolveStatus.NoPlan or SolveStatus.Feasible
        )
        {
            var note =
                $"Compiling {script} took {Figures.Seconds(compiling.TotalSeconds)} s, which counts towards --time-limit.";
            result = result with { Notes = [.. result.Notes, note] };
        }
        foreach (var message in result.Plan is null ? [.. result.Reasons, .. result.Notes] : Warnings(result))
            Console.Error.WriteLine(message);
        var measures = Measure ? Measures.Take(instance, options, result, interrupts.Token) : null;
        var figures = measures?.Select(m => (m.Key, (string?)Figures.Format(m.Value, "#,0.###"))) ?? [];
        var text =
            Json ? PlanJson.Write(result, instance.Name, measures)
            : result.Plan is null ? ""
            : TextTable.Facts([.. Summary.Of(result, result.Plan), .. figures]) + Environment.NewLine;
        if (result.Plan is not null)
            return new PlanOutputs(result).Deliver(text, Out, ReportFile);
        Console.Write(text);
        return result.Status == SolveStatus.Infeasible ? Exit.Infeasible : Exit.NoPlan;
    }

    /// <summary>If no tours can be made, the plan is still delivered.</summary>
    private static SolveResult WithTours(SolveResult result, TourOptions options, CancellationToken cancellation)
    {
        try
        {
            return TourPlanner.Schedule(result, options, cancellation);
        }
        catch (InputException refusal)
        {
            return result with
            {
                Notes = [.. result.Notes, refusal.Message],
                Warnings = [.. result.Warnings, refusal.Message],
            };
        }
    }

    /// <summary>Workbooks and reports are slow enough to write that the limit must allow for them.</summary>
    private TimeSpan TimeToWrite(Instance instance, SolveOptions options)
    {
        var secondsPerShipment =
            (Out?.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) == true ? 1.3e-3 : 0)
            + (ReportFile is null ? 0 : 5e-5);
        return TimeSpan.FromSeconds(
            Math.Min(options.TimeLimit.TotalSeconds / 2, secondsPerShipment * instance.Spec.Shipments.Length)
        );
    }

    private List<string> Warnings(SolveResult result) =>
        [
            .. result.Notes.Select(note => $"{(result.Warnings.Contains(note) ? "Warning" : "Note")}: {note}"),
            .. result.BoundCovers.Where(_ => Json).Select(scope => $"Note: The bound covers {scope}."),
            .. result.Restricted?.Reasons.Select(reason =>
                $"Warning: only a restriction was solved, so no bound is proved. {reason}"
            ) ?? [],
        ];
}
