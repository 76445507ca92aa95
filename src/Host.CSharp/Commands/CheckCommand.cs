using PlsNetDesign.Reports;
using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet check</c>.</summary>
internal static class CheckCommand
{
    public static int Run(Settings settings)
    {
        var instance = settings.ReadInstance(settings.Inputs[0]);
        var stated = PlanFile.ReadStated(settings.Inputs[1], instance, settings.ReadOptions);
        var plan = Solver.Check(instance, stated.Plan, settings.ScriptRules);
        plan = plan.With(stated.Misstatements(plan.Cost));
        if (settings.Json)
        {
            Console.Write(
                Document(
                    ("valid", Boolean(plan.IsValid)),
                    ("cost", Number(plan.Cost)),
                    ("violations", Lines(plan.Violations.Select(Write)))
                )
            );
        }
        else
        {
            Console.WriteLine(TextTable.Facts(Summary.Of(plan)));
            foreach (var violation in plan.Violations)
                Console.WriteLine($"{Name(violation.Kind)}: {violation}");
        }

        return plan.IsValid ? Exit.Done : Exit.Violation;
    }

    private static string Name(ViolationKind kind) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    private static string Write(Violation violation) =>
        Object(
            ("kind", Text(Name(violation.Kind))),
            ("subject", Text(violation.Subject)),
            ("amount", Number(violation.Amount)),
            ("message", Text(violation.Message))
        );
}
