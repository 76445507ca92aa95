using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet compare</c>.</summary>
internal sealed record CompareCommand(bool Json, string? Report, Inputs Inputs) : ICommand
{
    public int Run()
    {
        OutputFile.Reserve(Report, Inputs.All);
        var first = Problem.Of(Inputs.ReadInstance(), [], false, CancellationToken.None);
        var isOneInstance = Inputs.Paths.Length == 3;
        var second = isOneInstance
            ? first
            : Problem.Of(Inputs.ReadInstance(Inputs.Paths[2]), [], false, CancellationToken.None);
        var before = Checked(first, Inputs.Paths[1]);
        var after = Checked(second, Inputs.Paths[^1]);
        var units = first.Network.Instance.Spec.Units;
        var other = second.Network.Instance.Spec.Units;
        if ((units.Cost, units.Distance) != (other.Cost, other.Distance))
            Exit.Warn(
                "The two instances state different units of cost or distance. Their figures are compared without conversion."
            );
        string Name(CheckedPlan plan, string path) =>
            isOneInstance ? FilePath.GetFileName(path) : $"{plan.Network.Instance.Name} ({FilePath.GetFileName(path)})";
        var report = new ComparisonReport(before, after);
        Console.Write(Json ? report.ToJson() : report.ToText());
        if (Report is not null)
            OutputFile.Write(
                Report,
                ComparisonPage.Of(before, after, Name(before, Inputs.Paths[1]), Name(after, Inputs.Paths[^1]))
            );
        return before.IsValid && after.IsValid ? Exit.Done : Exit.Violation;
    }

    private CheckedPlan Checked(Problem problem, string path)
    {
        var plan = Checker.check(problem, Inputs.ReadPlan(path, problem.Network.Instance).Plan);
        Inputs.WarnIfInvalid(path, plan);
        return plan;
    }
}
