using FSharp.Compiler.CodeAnalysis;
using FSharp.Compiler.Diagnostics;
using Microsoft.FSharp.Control;
using Microsoft.FSharp.Core;
using static FSharp.Compiler.Interactive.Shell;

namespace PlsNetDesign.Scripts;

/// <summary>The F# compiler, which is large, and is only loaded for a script that is not in the cache.</summary>
internal static class ScriptCompiler
{
    /// <summary>The script as an assembly, which is cached too; or else all its errors.</summary>
    public static (byte[]? Assembly, List<string> Errors) Compile(string path, string name)
    {
        var folder = Directory.CreateTempSubdirectory("plsnet-").FullName;
        try
        {
            var output = FilePath.Combine(folder, name + ".dll");
            var framework = RuleScript.Available.Where(file =>
                FilePath.GetDirectoryName(file) == FilePath.GetDirectoryName(typeof(object).Assembly.Location)
            );
            var references = RuleScript
                .Libraries.Append(typeof(Unit).Assembly)
                .Select(library => library.Location)
                .Union(framework);
            string[] arguments =
            [
                "fsc",
                "--target:library",
                "--noframework",
                "--simpleresolution",
                "--targetprofile:netcore",
                "--nowin32manifest",
                "--nocopyfsharpcore",
                "--debug-",
                "--define:PLSNET",
                "--define:INTERACTIVE",
                $"--out:{output}",
                .. references.Select(file => $"-r:{file}"),
                FilePath.GetFullPath(path),
            ];
            var checker = FSharpChecker.Create(
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null
            );

            // The cache's name already stands for plsnet's own files and those of .NET.
            var own = references.ToHashSet();
            var runtime = FilePath.GetDirectoryName(typeof(object).Assembly.Location)!;
            var ((diagnostics, failure), sources) = CompilerReads.During(
                () => FSharpAsync.RunSynchronously(checker.Compile(arguments, null), null, null),
                file =>
                    !own.Contains(file)
                    && FilePath.GetDirectoryName(file) != folder
                    && FilePath.GetDirectoryName(file) != runtime
            );
            var assembly = failure is null && File.Exists(output) ? File.ReadAllBytes(output) : null;
            if (assembly is not null && sources.ContainsKey(FilePath.GetFullPath(path)))
                ScriptCache.Write(name, assembly, sources);
            return (assembly, Errors(path, diagnostics));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>
    /// Runs a script that needs F# Interactive, such as one that refers to a package, and returns what it binds. That stops at
    /// its first errors, so if it fails too, the compiler's are shown.
    /// </summary>
    public static List<object?> Interpret(string path, string code, List<string> compilersErrors)
    {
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
                .. RuleScript.Libraries.Select(library => $"-r:{library.Location}"),
            ],
            TextReader.Null,
            TextWriter.Null,
            TextWriter.Null,
            null,
            null
        );
        var (outcome, diagnostics) = session.EvalInteractionNonThrowing(code, FilePath.GetFullPath(path), null);
        if (Errors(path, diagnostics) is [var first, ..] errors)
            throw new InputException(compilersErrors.Contains(first) ? compilersErrors : errors);

        return outcome is FSharpChoice<FSharpOption<FsiValue>, Exception>.Choice2Of2 failure
            ? throw RuleScript.Failed(path, failure.Item)
            : [.. session.GetBoundValues().Select(bound => bound.Value.ReflectionValue)];
    }

    private static List<string> Errors(string path, FSharpDiagnostic[] diagnostics) =>
        [
            .. diagnostics
                .Where(diagnostic => diagnostic.Severity.IsError)
                .Select(error => Describe(path, error))
                .Distinct(),
        ];

    private static string Describe(string path, FSharpDiagnostic error)
    {
        var file =
            File.Exists(error.FileName) && FilePath.GetFullPath(error.FileName) != FilePath.GetFullPath(path)
                ? error.FileName
                : path;
        return $"{file}, line {error.StartLine}, column {error.StartColumn + 1}: {string.Join(' ', error.Message.Split([' ', '\r', '\n', '\u001d'], StringSplitOptions.RemoveEmptyEntries))}";
    }
}
