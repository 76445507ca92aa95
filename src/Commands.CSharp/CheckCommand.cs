using System.Text.Json.Nodes;
using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet check</c>.</summary>
internal sealed record CheckCommand(Script Script, string? Baseline, bool Json, Inputs Inputs) : ICommand
{
    public int Run()
    {
        var instance = Inputs.ReadInstance();
        var stated = Inputs.ReadPlan(Inputs.Paths[1], instance);
        var plan = Solver.Check(instance, stated.Plan, Script.Rules);
        plan = plan.With(stated.Misstatements(plan.Cost));
        Array.ForEach(plan.Network.Graph.Labels.Warnings, Exit.Warn);
        foreach (var warning in DataWarnings.ofMixedVehicles(plan.Network.Graph))
            Exit.Warn(warning);
        foreach (var note in Search.StatusPolicy.OfPacking(plan.IsValid ? plan : null))
            Exit.Note(note);
        var baseline = Inputs.ReadBaseline(Baseline, instance, Script.Rules);
        if (Json)
        {
            var violations = plan.Violations.ToJson(Write);
            Console.Write(
                JsonLayout.Write(
                    new()
                    {
                        ["valid"] = plan.IsValid,
                        ["cost"] = plan.Cost,
                        ["baselineCost"] = baseline?.Cost,
                        ["rules"] = plan.Rules.ToJson(rule => rule.Key).IfAny(),
                        ["violations"] = violations,
                    }
                )
            );
        }
        else
        {
            Console.WriteLine(TextTable.Facts(Summary.Of(plan, baseline)));
            foreach (var violation in plan.Violations)
                Console.WriteLine($"{Name(violation.Kind)}: {violation}");
        }

        return plan.IsValid ? Exit.Done : Exit.Violation;
    }

    private static string Name(ViolationKind kind) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    private static JsonObject Write(Violation violation) =>
        new()
        {
            ["kind"] = Name(violation.Kind),
            ["subject"] = violation.Subject,
            ["amount"] = violation.Amount,
            ["message"] = violation.Message,
        };
}
