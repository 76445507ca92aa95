using System.Text.Json.Nodes;
using Json.Schema;
using PublicApiGenerator;

namespace PlsNetDesign.Regression;

/// <summary>What a release promises: its API, its options and its files. The folders under Stored never change.</summary>
public class CompatibilityTests : Workspace
{
    private static readonly string V1 = Shipped("tests/Regression/Stored/v1");

    /// <summary>This makes every addition deliberate. That nothing released is lost is for .ci/compatibility to check.</summary>
    [Fact]
    public void The_public_API_is_as_recorded()
    {
        var options = new ApiGeneratorOptions
        {
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = ["Microsoft.FSharp.Core.CompilationMappingAttribute"],
        };
        Type[] homes = [typeof(Instance), typeof(SolveResult), typeof(ReadOptions), typeof(Solver)];
        var actual = string.Join('\n', homes.Select(type => type.Assembly.GeneratePublicApi(options)))
            .ReplaceLineEndings("\n");
        var received = FilePath.Combine(AppContext.BaseDirectory, "api.txt");
        File.WriteAllText(received, actual);
        Assert.True(
            File.ReadAllText(Shipped("tests/Regression/Stored/api.txt")) == actual,
            $"The public API differs from its record. If that is meant, replace the record with {received}."
        );
    }

    [Fact]
    public void The_host_shows_no_FSharp_type() =>
        Assert.DoesNotContain("Microsoft.FSharp", typeof(Solver).Assembly.GeneratePublicApi());

    [Theory, InlineData("1.0", 11), InlineData("0f23c22", 12)]
    public void Every_released_command_keeps_every_option(string release, int commands)
    {
        var pages = File.ReadAllText(Shipped($"tests/Regression/Stored/{release}/help.txt")).Split("Usage: ")[1..];
        Assert.Equal(commands, pages.Length);
        foreach (var page in pages)
        {
            var help = Run(0, page.Split(' ')[1], "--help").Out;
            Assert.Contains(page.Split('\n')[0], help);
            var options = page.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal));
            Assert.All(
                options,
                line => Assert.Contains(line[..line.IndexOf("  ", 2, StringComparison.Ordinal)].TrimEnd('>'), help)
            );
        }
    }

    [Theory]
    [
        InlineData("v1", "everything.json", "plan.json"),
        InlineData("v1", "everything.xlsx", "plan.xlsx"),
        InlineData("v1", "tables", "plan.csv"),
        InlineData("0f23c22", "carrier.json", "plan.json"),
        InlineData("0f23c22", "carrier.xlsx", "plan.xlsx"),
        InlineData("0f23c22", "tables", "plan.csv")
    ]
    public void Stored_instances_and_plans_open_whole(string release, string instanceFile, string planFile)
    {
        var stored = Shipped($"tests/Regression/Stored/{release}");
        var instance = InstanceFile.Read(FilePath.Combine(stored, instanceFile));
        var plan = Solver.Check(instance, PlanFile.Read(FilePath.Combine(stored, planFile), instance));
        Assert.True(plan.IsValid);
        Assert.Equal(
            (double)JsonNode.Parse(File.ReadAllText(FilePath.Combine(stored, "plan.json")))!["cost"]!,
            plan.Cost,
            9
        );
        Assert.Equal(plan.Cost, Optimum(instance), 6);
    }

    [Fact]
    public void The_workbook_of_release_1_keeps_its_optimum() =>
        Assert.Equal(9054.47648, Optimum(InstanceFile.Read(Shipped("tests/Regression/Stored/1.0/week.xlsx"))), 5);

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
        Assert.True(Fits("plan", Formats.PlanJson.Write(Solver.Solve(InstanceFile.Read(Week)), "week")));
        Assert.False(Fits("instance", File.ReadAllText(Everything).Replace("\"due\"", "\"dew\"")));
        Assert.False(Fits("plan", """{"dispatches": [{"lane": "A>B"}]}"""));
    }
}
