using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet compare</c>.</summary>
internal sealed record CompareCommand(bool Json, string? Report, Inputs Inputs) : ICommand
{
    public int Run()
    {
        OutputFile.Reserve(Report, Inputs.All);
        var instance = Inputs.ReadInstance();
        var problem = Problem.Of(instance, [], false, CancellationToken.None);
        var plans = Array.ConvertAll(
            Inputs.Paths[1..],
            path => Checker.check(problem, Inputs.ReadPlan(path, instance).Plan)
        );
        foreach (var (path, plan) in Inputs.Paths[1..].Zip(plans).Where(entry => !entry.Second.IsValid))
            Exit.Warn($"{path} is not a valid plan; plsnet check lists why. {plan.Violations[0]}");
        var report = new ComparisonReport(plans[0], plans[1]);
        Console.Write(Json ? report.ToJson() : report.ToText());
        if (Report is not null)
            OutputFile.Write(Report, ComparisonPage.Of(plans[0], plans[1]));
        return Array.TrueForAll(plans, plan => plan.IsValid) ? Exit.Done : Exit.Violation;
    }
}
