using System.Text.Json.Nodes;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet equiv</c>.</summary>
internal sealed record EquivCommand(
    MethodOptions First,
    string? Against,
    int? Count,
    int? Seed,
    bool Wide,
    OperatingConditions? Conditions,
    string? Folder,
    Backend Backend,
    string? Out,
    bool Json,
    Inputs Inputs
) : ICommand
{
    public int Run()
    {
        OutputFile.Reserve(Out, Inputs.All);
        // Left to choose its own period, TEN would find a grid that fits even the wide instances.
        var own = First with
        {
            Period = First.Period ?? (Wide ? 1 : null),
        };
        var (ten, cons) = (Method.Of(Ten.Plain), FormulationMethod.Cons);
        var first = own.Choose(ten);
        var second = new MethodOptions(Against, false, own.Period, false, own.Script).Choose(
            first.Name == cons.Name && !own.NoPrune ? ten : cons
        );
        string[] files =
            Folder is null ? []
            : Directory.Exists(Folder) ? [.. Studies.Study.InstancesIn(Folder)]
            : [];
        if (Folder is not null && files is [])
            throw new InputException($"{Folder}: There is no instance here. Name a folder of small ones.");

        var options = new EquivalenceOptions
        {
            Wide = Wide,
            Instances = Array.ConvertAll(files, file => Inputs.ReadInstance(file)),
            Conditions = Conditions,
            Rules = own.Script.Rules,
            Backend = Backend,
        };
        options = options with { Count = Count ?? options.Count, Seed = Seed ?? options.Seed };
        var report = Equivalence.Check(first.Formulation, second.Formulation, options);
        var found = report.Counterexample;
        var path = found is null ? null : Out ?? $"counterexample-{found.Seed}.json";
        Console.Write(Json ? JsonLayout.Write(ToJson(report, path)) : $"{first} against {second}\n{report}\n");
        if (found is null)
            return Exit.Done;
        InstanceFile.Write(found.Instance, path!);
        if (!Json)
            Console.WriteLine(
                $"The instance is in {path}. "
                    + (
                        Folder is null
                            ? $"To replay it, use --seed {found.Seed} --count 1."
                            : $"It was shrunk from {files[found.Seed]}."
                    )
            );
        return Exit.Violation;
    }

    private static JsonObject ToJson(EquivalenceReport report, string? path) =>
        new()
        {
            ["holds"] = report.Holds,
            ["counts"] = report.Coverage.Counts.ToJson(entry => entry.Label, entry => entry.Count),
            ["rules"] = report.Coverage.Rules.ToJson(ToJson).IfAny(),
            ["seed"] = report.Counterexample?.Seed,
            ["difference"] = report.Counterexample?.ToString(),
            ["file"] = path,
        };

    private static JsonObject ToJson(RuleCoverage own) =>
        new()
        {
            ["rule"] = own.Rule.Name,
            ["hadRows"] = own.HadRows,
            ["changedOptimum"] = own.ChangedOptimum,
            ["warning"] = own.Warning,
        };
}
