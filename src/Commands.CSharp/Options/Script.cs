using PlsNetDesign.Modelling;
using PlsNetDesign.Scripts;

namespace PlsNetDesign.Commands;

/// <summary>The script of rules and formulations, if one was named. The compiler is large, and is only loaded for one.</summary>
internal sealed class Script(string? path)
{
    private readonly Lazy<(Rule[] Rules, Formulation[] Formulations)> loaded = new(() =>
        path is null ? ([], []) : Load(path)
    );

    public string? Path => path;

    public Rule[] Rules => loaded.Value.Rules;

    public Formulation[] Formulations => loaded.Value.Formulations;

    /// <summary>Standard output is for results, so what the script prints goes with the progress.</summary>
    private static (Rule[], Formulation[]) Load(string path)
    {
        var output = Console.Out;
        Console.SetOut(Console.Error);
        try
        {
            return RuleScript.Load(path, Exit.Warn);
        }
        finally
        {
            Console.SetOut(output);
        }
    }
}
