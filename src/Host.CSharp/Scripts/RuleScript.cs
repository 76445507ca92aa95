using System.Collections;
using FSharp.Compiler.Diagnostics;
using Microsoft.FSharp.Core;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using static FSharp.Compiler.Interactive.Shell;

namespace PlsNetDesign.Scripts;

/// <summary>Runs an F# script, which is code, for the rules and formulations that it binds at its top level.</summary>
internal static class RuleScript
{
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

    private static List<object?> Evaluate(string path, string code)
    {
        string[] references =
        [
            .. new[] { typeof(Rule), typeof(SolveResult), typeof(ReadOptions), typeof(Solver) }.Select(type =>
                $"-r:{type.Assembly.Location}"
            ),
        ];
        using var session = FsiEvaluationSession.Create(
            FsiEvaluationSession.GetDefaultConfiguration(),
            [
                "fsi",
                "--noninteractive",
                "--nologo",
                "--gui-",
                "--readline-",
                "--quiet",
                "--define:PLSNET",
                .. references,
            ],
            TextReader.Null,
            TextWriter.Null,
            TextWriter.Null,
            null,
            null
        );
        var (outcome, diagnostics) = session.EvalInteractionNonThrowing(code, FilePath.GetFullPath(path), null);
        var errors = diagnostics
            .Where(diagnostic => diagnostic.Severity.IsError)
            .Select(error => Describe(path, error))
            .Distinct()
            .ToList();
        if (errors.Count > 0)
            throw new InputException(errors);
        if (outcome is FSharpChoice<FSharpOption<FsiValue>, Exception>.Choice2Of2 failure)
            throw new InputException($"{path}: The script failed: {failure.Item.GetBaseException().Message}");
        return [.. session.GetBoundValues().Select(bound => bound.Value.ReflectionValue)];
    }

    private static string Describe(string path, FSharpDiagnostic error)
    {
        var file =
            File.Exists(error.FileName) && FilePath.GetFullPath(error.FileName) != FilePath.GetFullPath(path)
                ? error.FileName
                : path;
        return $"{file}, line {error.StartLine}, column {error.StartColumn + 1}: {string.Join(' ', error.Message.Split([' ', '\r', '\n', '\u001d'], StringSplitOptions.RemoveEmptyEntries))}";
    }
}
