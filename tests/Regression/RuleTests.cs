namespace PlsNetDesign.Regression;

public class RuleTests : Workspace
{
    [Theory]
    [InlineData("plan.Dispatches leg.Shipment .<= 1.0", "Shipment.*Lane")]
    [InlineData("plan.Departs leg + plan.Load leg.Lane .<= leg.Shipment.Due", "load")]
    public void A_swapped_index_and_a_load_added_to_a_time_do_not_compile(string row, string complaint)
    {
        Write(
            "bad.fsx",
            $"""
            open PlsNetDesign.Modelling
            let rows (plan: Decisions) (leg: PlsNetDesign.Leg) = [
                leg => (plan.Departs leg + leg.Lane.Time .<= leg.Shipment.Due)
                leg => ({row})
            ]
            """
        );
        Assert.Matches(
            $@"^bad.fsx, line 4, column \d+: .*{complaint}",
            Run(2, "solve", Ltl, "--rules", "bad.fsx").Error
        );
    }

    [Fact]
    public void The_tutorial_shows_the_script_that_is_tested()
    {
        var script = Shipped("examples/one-transfer.fsx");
        Assert.Contains(File.ReadAllText(script), File.ReadAllText(Shipped("docs/constraints.md")));
        Assert.InRange(File.ReadAllLines(script).Length, 1, 14);
        Run(0, "solve", Case("consolidations-wait-for-each-other"), "--out", "free.json");
        Assert.Contains(
            "oneTransfer(S1) is broken by 1",
            Run(1, "check", Case("consolidations-wait-for-each-other"), "free.json", "--rules", script).Out
        );
    }

    [Fact]
    public void Equiv_catches_a_script_s_wrong_cut_and_saves_the_instance()
    {
        Assert.Contains(
            "To replay it",
            Run(1, "equiv", "--rules", Shipped("examples/cuts.fsx"), "--method", "wrong", "--out", "found.json").Out
        );
        Assert.InRange(InstanceFile.Read(At("found.json")).Spec.Shipments.Length, 1, 4);
    }

    [Fact]
    public void Equiv_says_how_often_a_rule_had_rows_and_mattered()
    {
        Write(
            "two.fsx",
            """
            open PlsNetDesign.Modelling
            let idle = rule "idle" (fun _ -> [])
            let apart = rule "apart" (fun plan -> [ for a, b in pairs plan.Network.Legs -> (a, b) => (plan.Together(a, b) .<= 0.0) ])
            """
        );
        var said = Run(0, "equiv", "--rules", "two.fsx", "--count", "16", "--method", "cons", "--no-prune").Out;
        Assert.Contains("Warning: The rule idle had no row on any instance", said);
        Assert.Matches(@"apart had rows on 16 instances, and changed the optimum on [1-9]", said);
    }

    [Fact]
    public void A_script_s_family_on_times_holds_in_the_plan()
    {
        var plan = Run(
            0,
            "solve",
            Input("curfew.json"),
            "--rules",
            Input("curfew.fsx"),
            "--method",
            "mine",
            "--json"
        ).Json;
        var departures = plan["dispatches"]!.AsArray().Where(d => (string)d!["lane"]! == "A>H").ToList();
        Assert.NotEmpty(departures);
        Assert.DoesNotContain(departures, d => (double)d!["depart"]! is > 20 and < 26);
    }

    [Fact]
    public void Compiling_is_blamed_when_it_takes_the_time() =>
        Assert.Matches(
            "Compiling .*one-transfer.fsx took",
            Run(4, "solve", Ltl, "--rules", Shipped("examples/one-transfer.fsx"), "--time-limit", "0.001").Error
        );

    [Fact]
    public void Infeasibility_is_explained_by_the_rows_and_shipments_at_fault()
    {
        var tariff = Tariffs.PerVehicle(10, 1);
        var instance = new InstanceBuilder("clash")
            .AddLane("A", "B", 1, tariff)
            .AddLane("B", "C", 1, tariff)
            .AddShipment("S1", "A", "B", 1, 0, 9)
            .AddShipment("S2", "A", "B", 1, 0, 9)
            .AddShipment("S3", "A", "C", 1, 0, 9)
            .LimitLane("B>C", 5)
            .LimitDispatches("A>B", 1)
            .KeepApart("S1", "S3")
            .Build();
        var result = Solver.Solve(instance);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(
            ["  rules: maxDispatches(A>B), keepApart(S1, S3, A>B)", "  shipments: S1, S3"],
            result.Reasons.Skip(1).Take(2)
        );
    }

    [Theory]
    [InlineData("""{"kind": "terminalCapacity", "terminal": "IND", "limit": 0}""", SolveStatus.Feasible)]
    [InlineData("""{"kind": "laneCapacity", "lane": "IND>CHI", "limit": 0}""", SolveStatus.Infeasible)]
    public void A_large_instance_keeps_its_rules(string rule, SolveStatus status)
    {
        var instance = InstanceFile.Read(
            Write("ruled.json", File.ReadAllText(Ltl).Replace("\"terminals\"", $"\"rules\": [{rule}], \"terminals\""))
        );
        var result = Solver.Solve(
            instance,
            new SolveOptions
            {
                Gap = 0,
                Iterations = 300,
                TimeLimit = TimeSpan.FromHours(1),
            }
        );
        Assert.Equal(status, result.Status);
        Assert.DoesNotContain(
            result.Plan?.Dispatches ?? [],
            d => d.Lane.From.Id == "IND" && d.Shipments.Any(k => k.From.Id != "IND")
        );
    }
}
