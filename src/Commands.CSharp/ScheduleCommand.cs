using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet schedule</c>.</summary>
internal sealed record ScheduleCommand(
    Script Script,
    bool KeepTimes,
    string? Now,
    double? Seconds,
    int? Seed,
    string? Out,
    string? Report,
    bool Json,
    Inputs Inputs
) : ICommand
{
    public int Run()
    {
        foreach (var file in PlanFormats.Files(Out))
            OutputFile.Reserve(file, Inputs.All);
        OutputFile.Reserve(Report, [.. Inputs.All, Out]);
        var instance = Inputs.ReadInstance();
        var plan = Inputs.ReadPlan(Inputs.Paths[1], instance).Plan;

        var options = new TourOptions
        {
            KeepTimes = KeepTimes,
            Now = Inputs.ReadNow(Now, instance),
            Rules = Script.Rules,
        };
        var limit = LimitOptions.TimeOf(Seconds) ?? options.TimeLimit;
        options = options with
        {
            Seed = Seed ?? options.Seed,
            TimeLimit = TimeSpan.FromTicks(Math.Max(1, (limit - Uptime.Clock.Elapsed).Ticks)),
        };
        using var interrupts = new Interrupts();
        var result = TourPlanner.Schedule(instance, plan, options, interrupts.Token) with
        {
            Elapsed = Uptime.Clock.Elapsed,
        };
        foreach (var note in result.Notes.Concat(Search.StatusPolicy.OfPacking(result.Plan)))
            Exit.Note(note);
        foreach (var warning in DataWarnings.ofMixedVehicles(result.Plan!.Network.Graph))
            Exit.Warn(warning);

        var facts = Summary.Of(result, result.Plan).Where(fact => fact.Label is not ("method" or "status" or "bound"));
        var text = Json ? PlanJson.Write(result, instance.Name) : TextTable.Facts(facts) + Environment.NewLine;
        return new PlanOutputs(result).Deliver(text, Out, Report);
    }
}
