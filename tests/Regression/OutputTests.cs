using System.Diagnostics;
using System.Text.Json.Nodes;
using Json.Schema;

namespace PlsNetDesign.Regression;

/// <summary>What is written holds the whole plan, reads back, and costs nothing else that was there.</summary>
public class OutputTests : Tables
{
    [Fact]
    public void A_dispatch_with_more_ids_than_a_cell_holds_reads_back()
    {
        var rows = Enumerable.Range(0, 1000).Select(i => $"|{new Guid(i, 0, 0, new byte[8])},DAL,HOU,5,{Dates}");
        WriteTables(
            "lanes: from,to,time,capacity,truckload_cost|DAL,HOU,5,9000,400",
            "shipments: id,from,to,size,release,due" + string.Concat(rows)
        );
        Run(0, "solve", "set", "--out", "plan.xlsx", "--gap", "0");
        Assert.Equal(
            400,
            (double)Run(0, "check", "set", "plan.xlsx", "--sheet", "dispatches=dispatches", "--json").Json["cost"]!
        );
    }

    [Fact]
    public void An_output_that_fails_loses_neither_the_plan_nor_the_report()
    {
        WriteTables($"shipments: id,from,to,size,release,due,remark|A,DAL,HOU,1200,{Dates},{new string('x', 40_000)}");
        var error = Run(2, "solve", "set", "--out", "plan.xlsx", "--report", "plan.html").Error;
        var rescued = Assert.Single(Directory.GetFiles(Folder, "plan-rescued-*.json"));
        Assert.Contains(FilePath.GetFileName(rescued), error);
        Assert.True(File.Exists(At("plan.html")));
        Run(0, "check", "set", rescued);
    }

    [UnixFact]
    public void Standard_output_as_a_file_keeps_what_it_holds() => Assert.All([">>", ">"], KeepsWhatItHolds);

    private void KeepsWhatItHolds(string redirection)
    {
        var solve = $"dotnet '{AppContext.BaseDirectory}plsnet.dll' solve '{WriteTables()}' --out /dev/stdout";
        using var shell = Process.Start(
            "sh",
            ["-c", $"(echo before; {solve}; echo after) {redirection} '{At("log")}'"]
        );
        shell.WaitForExit();
        Assert.Matches("(?s)^before\ninstance .*\"format\".*}\nafter\n$", File.ReadAllText(At("log")));
    }

    [Fact]
    public void A_heading_cannot_run_as_a_formula()
    {
        Run(
            0,
            "solve",
            WriteTables($"shipments: id,from,to,size,release,due,=2+2|A,DAL,HOU,1200,{Dates},x"),
            "--out",
            "plan.csv"
        );
        Assert.EndsWith(",'=2+2", File.ReadLines(At("plan-shipments.csv")).First());
    }

    [Theory]
    [InlineData("R_x0041_x0042_")]
    [InlineData("a\rb")]
    [InlineData("a\r\nb\nc")]
    [InlineData("_x005F_\uFDD00041")]
    public void Odd_ids_survive_a_workbook(string id)
    {
        var instance = new InstanceBuilder("odd")
            .AddLane("A", "B", 1, Tariffs.PerVehicle(9, 1))
            .AddShipment(id, "A", "B", 1, 0, 1)
            .Build();
        InstanceFile.Write(instance, At("odd.xlsx"));
        PlanFile.Write(Solver.Solve(instance), At("plan.xlsx"));
        Assert.Equal(id, Open(At("odd.xlsx")).Spec.Shipments[0].Id);
        Assert.Equal([id], PlanFile.Read(At("plan.xlsx"), instance).Dispatches[0].Shipments);
    }

    [Fact]
    public void Skipped_shipments_are_named_in_every_output()
    {
        WriteTables($"shipments: id,from,to,size,release,due|A,DAL,HOU,1200,{Dates}|Stuck,HOU,DAL,1,{Dates}");
        Assert.Contains(
            "Stuck",
            Run(0, "solve", "set", "--skip-impossible", "--out", "plan.xlsx", "--report", "plan.html").Out
        );
        var sheet = Formats.Workbook.Read("", File.ReadAllBytes(At("plan.xlsx"))).Single(own => own.Name == "skipped");
        Assert.Equal("Stuck", sheet.Rows[1].Cells[0]);
        Assert.Matches("(?s)id=\"skipped\".*Stuck", File.ReadAllText(At("plan.html")));
    }

    [Fact]
    public void A_result_without_a_plan_has_a_format_of_its_own() =>
        Assert.True(Conforms("no-plan-1", Run(3, "solve", Case("cannot-arrive-in-time"), "--json").Json));

    [Fact]
    public void The_schema_takes_the_nulls_and_numeric_ids_that_the_reader_takes()
    {
        const string Text = """
            {"format": "plsnet-instance/1", "name": null, "rules": null, "pathPolicy": null,
             "terminals": [{"id": 1, "lat": null, "hours": null}, {"id": 2}],
             "lanes": [{"id": null, "from": 1, "to": 2, "time": 1, "tariff": {"kind": "perVehicle", "capacity": 9, "truckloadCost": 5, "emptyCost": null}}],
             "shipments": [{"id": 17, "from": 1, "to": 2, "size": 1, "release": 0, "due": 1, "paths": [[1, 2]], "maxLate": null}]}
            """;
        Assert.Equal(5, Optimum(Open(Write("loose.json", Text))));
        Assert.True(Conforms("instance-1", JsonNode.Parse(Text)!));
        Assert.False(Conforms("instance-1", JsonNode.Parse(Text.Replace("\"size\": 1", "\"size\": null"))!));
    }

    [Fact]
    public void A_study_reads_a_result_past_a_solver_s_stray_prints() =>
        Assert.Equal("{\n \"a\": 1\n}\n", Studies.ChildSolve.JsonIn("stray {\r\n{\r\n \"a\": 1\r\n}\r\nmore"));

    private static bool Conforms(string schema, JsonNode document) =>
        JsonSchema.FromFile(Shipped($"schemas/{schema}.schema.json")).Evaluate(document).IsValid;
}
