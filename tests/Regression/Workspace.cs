using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace PlsNetDesign.Regression;

public sealed record Outcome(int Code, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out)!;
}

/// <summary>A scratch folder for one test, and the real executable run inside it.</summary>
public abstract class Workspace : IDisposable
{
    protected static readonly string Root = FindRoot(AppContext.BaseDirectory);
    protected static readonly string Everything = Shipped("tests/Regression/Stored/v1/everything.json");
    protected static readonly string Ltl = Shipped("instances/ltl-k100-m3-1.json");
    protected static readonly string Week = Shipped("examples/week");

    protected string Folder { get; } = Directory.CreateTempSubdirectory("plsnet-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Shipped(string path) => FilePath.Combine(Root, path);

    protected static string Input(string name) => Shipped($"tests/Regression/Inputs/{name}");

    protected static string Case(string name) => Shipped($"instances/cases/{name}.json");

    protected static double Optimum(Instance instance) =>
        Solver.Solve(instance, new SolveOptions { Gap = 0 }).Cost!.Value;

    protected static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;

    protected static string AsJson(Instance instance) => Formats.InstanceJsonWriter.Write(instance.Spec);

    protected static Outcome Finish(Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(
                process.ExitCode,
                output.ReplaceLineEndings("\n"),
                error.Result.ReplaceLineEndings("\n")
            );
        }
    }

    protected string At(string name) => FilePath.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(FilePath.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>Under a German locale and a cap on memory, neither of which may show.</summary>
    protected Process Start(params string[] words) =>
        Process.Start(
            new ProcessStartInfo(
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [FilePath.Combine(AppContext.BaseDirectory, "plsnet.dll"), .. words]
            )
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
                Environment =
                {
                    ["XDG_CACHE_HOME"] = At("cache"),
                    ["LC_ALL"] = "de_DE.UTF-8",
                    ["DOTNET_GCHeapHardLimit"] = "40000000",
                },
            }
        )!;

    protected Outcome Run(int code, params string[] words)
    {
        var outcome = Finish(Start(words));
        Assert.True(outcome.Code == code, $"Exit {outcome.Code}, not {code}.\n{outcome.Out}\n{outcome.Error}");
        Assert.DoesNotContain("   at ", outcome.Error);
        return outcome;
    }

    private static string FindRoot(string folder) =>
        File.Exists(FilePath.Combine(folder, "PlsNetDesign.sln"))
            ? folder
            : FindRoot(FilePath.GetDirectoryName(folder)!);
}
