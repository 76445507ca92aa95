using System.Collections;
using System.Reflection;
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

    public static (Rule[] Rules, Formulation[] Formulations) Load(string path)
    {
        var code = TextFile.Read(path);

        var values = Evaluate(path, code)
            .SelectMany(value =>
                value is IEnumerable<Rule> or IEnumerable<Formulation> ? ((IEnumerable)value).Cast<object?>() : [value]
            )
            .Distinct()
            .ToList();
        return values.Exists(value => value is Rule or Formulation)
            ? ([.. values.OfType<Rule>().Select(rule => rule.Blaming(path))], [.. values.OfType<Formulation>()])
            : throw new InputException(
                $"{path}: The script defines no rule. Bind one at its top level: let myRule = rule \"name\" (fun plan -> [ ... ])"
            );
    }

    public static InputException Failed(string path, Exception error) =>
        new($"{path}: The script failed: {error.GetBaseException().Message}");

    private static List<object?> Evaluate(string path, string code)
    {
        var name = ScriptCache.NameOf(FilePath.GetFullPath(path));
        var (assembly, errors) = (ScriptCache.Read(name), new List<string>());

        // The compiler reads the file itself, and knows fewer encodings.
        if (
            assembly is null
            && File.ReadAllText(path) == code
            && ((assembly, errors) = ScriptCompiler.Compile(path, name)).assembly is { } fresh
        )
            ScriptCache.Write(name, fresh);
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
