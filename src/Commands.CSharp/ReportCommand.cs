using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet report</c>.</summary>
internal sealed record ReportCommand(string? Baseline, string? Out, string? Report, Inputs Inputs) : ICommand
{
    public int Run()
    {
        var path = Out ?? Report ?? FilePath.ChangeExtension(Inputs.Paths[1], ".html");
        OutputFile.Reserve(path, Inputs.All);
        var instance = Inputs.ReadInstance();
        var stated = Inputs.ReadPlan(Inputs.Paths[1], instance);
        var plan = Solver.Check(instance, stated.Plan);
        Inputs.WarnIfInvalid(Inputs.Paths[1], plan);
        // A bound cannot be checked, so it is shown as the file's claim, and only if the file still matches its own cost.
        var isIntact = plan.IsValid && stated.Cost is not null && !stated.Misstatements(plan.Cost).Any();
        var claim = isIntact && stated.Bound is { } bound ? Summary.Quality(plan, bound, isOptimal: false) : null;
        // A file of release 1.0 does not say what its bound covers.
        var scopes = (stated.BoundCovers ?? []).Union(
            PolicyLimits.covered(plan.Network) is { } paths ? [paths.Value] : []
        );
        (string, string?)[] facts =
        [
            .. Summary.Of(plan, Inputs.ReadBaseline(Baseline, instance, [])),
            ("as the plan's file states it", claim),
            .. scopes.Select(scope => ("that claim covers", claim is null ? null : scope)),
        ];
        OutputFile.Write(path, new ReportPage(plan, facts, isIntact ? stated.History ?? [] : []).ToString());
        Console.WriteLine(path);
        return plan.IsValid ? Exit.Done : Exit.Violation;
    }
}
