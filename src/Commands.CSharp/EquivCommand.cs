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
        var options = Options(own.Script, out var files);
        var pairs = Pairs(own).ToList();
        var results = new List<JsonObject>();
        var differences = 0;
        foreach (var (first, second) in pairs)
        {
            var report = Equivalence.Check(first.Formulation, second.Formulation, options);
            var found = report.Counterexample;
            var prefix = pairs.Count > 1 ? $"{results.Count + 1}-" : "";
            var path = found is null
                ? null
                : (differences++ == 0 ? Out : null) ?? $"counterexample-{prefix}{found.Seed}.json";
            results.Add(ToJson(report, path));
            results[^1]["methods"] = new JsonArray(first.Name, second.Name);
            if (!Json)
                Console.WriteLine($"{(results.Count > 1 ? "\n" : "")}{first} against {second}\n{report}");
            if (found is null)
                continue;

            InstanceFile.Write(found.Instance, path!);
            var origin = Folder is null
                ? $"To replay it, use --seed {found.Seed} --count 1."
                : $"It was shrunk from {files[found.Seed]}.";
            if (!Json)
                Console.WriteLine($"The instance is in {path}. {origin}");
        }

        if (Json)
        {
            var summary = (results.Find(result => !(bool)result["holds"]!) ?? results[0]).DeepClone().AsObject();
            summary["comparisons"] = results.Count > 1 ? new JsonArray([.. results]) : null;
            Console.Write(JsonLayout.Write(summary));
        }
        return differences == 0 ? Exit.Done : Exit.Violation;
    }

    /// <summary>Without --method, each of a script's formulations is tested, and TEN too if the script has rules.</summary>
    private IEnumerable<(Method First, Method Second)> Pairs(MethodOptions own)
    {
        var ten = Method.Of(Ten.Plain);
        var cons = FormulationMethod.Cons;
        var other = new MethodOptions(Against, false, own.Period, false, own.Script);
        var scripted = own.Name is null ? own.OwnMethods().ToList() : [];
        if (scripted is [] && own.Unused is { } unused)
            Exit.Warn(unused);
        if (scripted is [] || own.Script.Rules is not [])
        {
            var first = own.Choose(ten);
            yield return (first, other.Choose(first.Name == cons.Name && !own.NoPrune ? ten : cons));
        }
        foreach (var method in scripted)
            yield return (method, other.Choose(cons));
    }

    private EquivalenceOptions Options(Script script, out string[] files)
    {
        files =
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
            Rules = script.Rules,
            Backend = Backend,
        };
        return options with { Count = Count ?? options.Count, Seed = Seed ?? options.Seed };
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
