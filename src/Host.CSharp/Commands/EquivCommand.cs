using PlsNetDesign.Formats;
using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet equiv</c>.</summary>
internal static class EquivCommand
{
    public static int Run(Settings settings)
    {
        OutputFile.Reserve(settings.Out, settings.FilesRead);

        // Left to choose its own period, TEN would find a grid that fits even the wide instances.
        settings.Period ??= settings.Wide ? 1 : null;
        var first = settings.Formulation(settings.Method ?? "ten", settings.NoPrune, settings.Strengthen);
        var second = settings.Formulation(
            settings.Against ?? (first?.Name == "cons" && !settings.NoPrune ? "ten" : "cons"),
            noPrune: false,
            strengthen: false
        );
        var defaults = new EquivalenceOptions();
        var options = new EquivalenceOptions
        {
            Count = settings.Count ?? defaults.Count,
            Seed = settings.Seed ?? defaults.Seed,
            Wide = settings.Wide,
            Rules = settings.ScriptRules,
            Backend = settings.Backend,
        };

        var report = Equivalence.Check(first, second, options);
        var found = report.Counterexample;
        var path = found is null ? null : settings.Out ?? $"counterexample-{found.Seed}.json";
        Console.WriteLine(
            settings.Json
                ? Document(
                        ("holds", Boolean(report.Holds)),
                        (
                            "counts",
                            Object(report.Tally.Select(entry => (entry.Label, (string?)Number((decimal)entry.Count))))
                        ),
                        ("seed", NumberIfAny(found?.Seed)),
                        ("difference", TextIfAny(found?.ToString())),
                        ("file", TextIfAny(path))
                    )
                    .TrimEnd()
                : $"{first?.Name ?? "search"} against {second?.Name ?? "search"}\n{report}"
        );
        if (found is null)
            return Exit.Done;

        InstanceFile.Write(found.Instance, path!);
        if (!settings.Json)
            Console.WriteLine($"The instance is in {path}. To replay it, use --seed {found.Seed} --count 1.");
        return Exit.Violation;
    }
}
