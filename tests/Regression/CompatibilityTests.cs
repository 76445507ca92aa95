using System.Text.Json.Nodes;
using Json.Schema;
using PublicApiGenerator;

namespace PlsNetDesign.Regression;

/// <summary>What a release promises: its API, its options and its files. Files under Stored/v1 never change.</summary>
public class CompatibilityTests : Workspace
{
    private static readonly string V1 = Shipped("tests/Regression/Stored/v1");

    [Fact]
    public void The_public_API_is_as_recorded()
    {
        var options = new ApiGeneratorOptions
        {
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = ["Microsoft.FSharp.Core.CompilationMappingAttribute"],
        };
        AssertRecorded(
            "api.txt",
            string.Join(
                '\n',
                new[] { typeof(Instance), typeof(Search.PathTree), typeof(Solver) }.Select(type =>
                    type.Assembly.GeneratePublicApi(options)
                )
            )
        );
    }

    [Fact]
    public void The_host_shows_no_FSharp_type() =>
        Assert.DoesNotContain("Microsoft.FSharp", typeof(Solver).Assembly.GeneratePublicApi());

    [Fact]
    public void The_commands_and_their_options_are_as_recorded()
    {
        var overview = Run(0, "--help").Out;
        var commands = overview
            .Split('\n')
            .Where(line => line.StartsWith("  plsnet ", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[3]);
        AssertRecorded(
            "help.txt",
            string.Join(
                '\n',
                [Run(0, "--version").Out[..8], overview, .. commands.Select(command => Run(0, command, "--help").Out)]
            )
        );
    }

    [Theory]
    [
        InlineData("everything.json", "plan.json"),
        InlineData("everything.xlsx", "plan.xlsx"),
        InlineData("tables", "plan.csv")
    ]
    public void Version_1_instances_and_plans_open_whole(string instanceFile, string planFile)
    {
        var instance = InstanceFile.Read(FilePath.Combine(V1, instanceFile));
        var plan = Solver.Check(instance, PlanFile.Read(FilePath.Combine(V1, planFile), instance));
        Assert.True(plan.IsValid);
        Assert.Equal(
            (double)JsonNode.Parse(File.ReadAllText(FilePath.Combine(V1, "plan.json")))!["cost"]!,
            plan.Cost,
            9
        );
        Assert.Equal(plan.Cost, Optimum(instance), 6);
    }

    [Fact]
    public void Version_1_references_and_results_open_whole()
    {
        Assert.Contains("1 of 1", Run(0, "regress", V1).Out);
        Assert.Matches(
            "cons +everything +1/1",
            Run(
                0,
                "bench",
                Everything,
                "--run",
                "cons=--method cons",
                "--merge",
                FilePath.Combine(V1, "results.csv")
            ).Out
        );
    }

    [Fact]
    public void The_schemas_accept_the_shipped_files_and_refuse_a_typo()
    {
        static bool Fits(string kind, string text) =>
            JsonSchema.FromFile(Shipped($"schemas/{kind}-1.schema.json")).Evaluate(JsonNode.Parse(text)).IsValid;
        Assert.All(
            Directory.GetFiles(Shipped("instances"), "*.json", SearchOption.AllDirectories).Append(Everything),
            file => Assert.True(Fits("instance", File.ReadAllText(file)))
        );
        Assert.True(Fits("instance", AsJson(InstanceFile.Read(Week))));
        Assert.True(Fits("plan", Formats.PlanJson.Write(Solver.Solve(InstanceFile.Read(Everything)), "everything")));
        Assert.False(Fits("instance", File.ReadAllText(Everything).Replace("\"due\"", "\"dew\"")));
        Assert.False(Fits("plan", """{"dispatches": [{"lane": "A>B"}]}"""));
    }

    /// <summary>An addition is recorded by running the tests with PLSNET_RECORD=1. A removal or a change is a break.</summary>
    private static void AssertRecorded(string name, string actual)
    {
        var path = Shipped($"tests/Regression/Stored/{name}");
        if (Environment.GetEnvironmentVariable("PLSNET_RECORD") is not null)
            File.WriteAllText(path, actual.ReplaceLineEndings("\n"));
        Assert.Equal(File.ReadAllText(path), actual, ignoreLineEndingDifferences: true);
    }
}
