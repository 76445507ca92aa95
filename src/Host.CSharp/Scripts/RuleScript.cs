using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Scripts;

/// <summary>Runs an F# script, which is code, for the rules and formulations that it binds at its top level.</summary>
internal static class RuleScript
{
    /// <summary>What a script can use without naming it.</summary>
    public static Assembly[] Libraries { get; } =
    [.. new[] { typeof(Rule), typeof(SolveResult), typeof(ReadOptions), typeof(Solver) }.Select(type => type.Assembly)];

    /// <summary>The files of all assemblies that this process can load by name.</summary>
    public static string[] Available =>
        $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}".Split(FilePath.PathSeparator);

    /// <summary>A rule that the script makes but does not bind at its top level draws a warning.</summary>
    public static (Rule[] Rules, Formulation[] Formulations) Load(string path, Action<string> warn)
    {
        var made = new ConcurrentQueue<Rule>();
        List<object?> bound;
        Rule.Witness.Value = made.Enqueue;
        try
        {
            bound = Evaluate(path, TextFile.Read(path));
        }
        finally
        {
            Rule.Witness.Value = null!;
        }

        var values = bound
            .SelectMany(value =>
                value is IEnumerable<Rule> or IEnumerable<Formulation> ? ((IEnumerable)value).Cast<object?>() : [value]
            )
            .Distinct()
            .ToList();
        var applied = values.OfType<Rule>().ToList();

        foreach (var name in made.Except(applied).Select(rule => rule.Name).Distinct())
            warn(
                $"{path}: The rule \"{name}\" is not applied, since no public value at the script's top level holds it. To apply it, bind it there, as in: let mine = Company.theRule"
            );
        return values.Exists(value => value is Rule or Formulation)
            ? ([.. applied.Select(rule => rule.Blaming(path))], [.. values.OfType<Formulation>()])
            : throw new InputException(
                $"{path}: The script defines no rule. Bind one at its top level: let myRule = rule \"name\" (fun plan -> [ ... ])"
            );
    }

    public static InputException Failed(string path, Exception error) =>
        new($"{path}: The script failed: {error.GetBaseException().Message}");

    private static List<object?> Evaluate(string path, string code)
    {
        var name = ScriptCache.NameOf(FilePath.GetFullPath(path));
        var assembly = ScriptCache.Read(name);
        List<string> errors = [];

        // The compiler reads the file itself, and knows fewer encodings.
        if (assembly is null && File.ReadAllText(path) == code)
            (assembly, errors) = ScriptCompiler.Compile(path, name);
        return (assembly is null ? null : Run(path, Assembly.Load(assembly)))
            ?? ScriptCompiler.Interpret(path, code, errors);
    }

    /// <summary>The script's top-level values. Null if it cannot be run so.</summary>
    private static List<object?>? Run(string path, Assembly script)
    {
        if (
            script
                .GetReferencedAssemblies()
                .ExceptBy(Available.Select(FilePath.GetFileNameWithoutExtension), needed => needed.Name)
                .Any()
        )
            return null;

        try
        {
            // The code of a loaded file would otherwise only run once one of its values is used.
            foreach (
                var file in script
                    .GetTypes()
                    .Where(type => type.FullName!.StartsWith("<StartupCode", StringComparison.Ordinal))
            )
                RuntimeHelpers.RunClassConstructor(file.TypeHandle);
            var module = script.GetType(
                FilePath.GetFileNameWithoutExtension(path),
                throwOnError: false,
                ignoreCase: true
            );
            return module
                ?.GetProperties(BindingFlags.Public | BindingFlags.Static)
                .OrderBy(value => value.Name, StringComparer.Ordinal)
                .Select(value => value.GetValue(null))
                .ToList();
        }
        catch (Exception error) when (error is TargetInvocationException or TypeInitializationException)
        {
            throw Failed(path, error);
        }
    }
}
