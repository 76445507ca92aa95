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

    [Fact]
    public void All_of_a_script_s_errors_are_shown_at_once()
    {
        Write("bad.fsx", "open PlsNetDesign.Modelling\nlet a: int = \"one\"\nlet b = missing\nlet c: string = 3\n");
        Assert.Matches("(?s)line 2.*line 3.*line 4", Run(2, "solve", Ltl, "--rules", "bad.fsx").Error);
    }

    [Fact]
    public void A_script_is_compiled_again_only_when_it_or_what_it_loads_changes()
    {
        double Fee() =>
            (double)Run(0, "solve", Case("three-segments"), "--rules", "my-fee.fsx", "--json").Json["costs"]!["fee"]!;
        DateTime Compiled() => File.GetLastWriteTimeUtc(Assert.Single(Directory.GetFiles(At("cache/plsnet/scripts"))));
        Write("amount.fsx", "let fee = 5.0");
        Write(
            "my-fee.fsx",
            "#load \"amount.fsx\"\nopen PlsNetDesign\nopen PlsNetDesign.Modelling\nlet p = penalty \"fee\" (fun _ -> [ 0, constant (Amount.fee * 1.0<money>) ])"
        );
        var first = (Fee(), Compiled());
        Assert.Equal((5, first.Item2), (Fee(), Compiled()));
        Write("amount.fsx", "let fee = 7.0");
        Assert.Equal(7, Fee());
        Assert.NotEqual(first.Item2, Compiled());
    }

    [Fact]
    public void Equiv_takes_its_instances_from_a_folder() =>
        Assert.Matches(
            "compared +9",
            Run(
                0,
                "equiv",
                "--rules",
                Shipped("examples/cookbook/curfew.fsx"),
                "--instances",
                Shipped("examples/cookbook/instances")
            ).Out
        );

    [Theory]
    [InlineData("throughput")]
    [InlineData("tree")]
    [InlineData("shifts")]
    [InlineData("tags")]
    public void The_fast_method_follows_a_costly_rule_over_all_paths(string rule)
    {
        Run(
            0,
            "generate",
            "--family",
            "hard",
            "--shipments",
            "60",
            "--terminals",
            "12",
            "--costly-rule",
            rule,
            "--out",
            "ruled.xlsx"
        );
        var plan = Run(
            0,
            "solve",
            "ruled.xlsx",
            "--paths",
            "all",
            "--iterations",
            "1500",
            "--threads",
            "1",
            "--json"
        ).Json;
        Assert.InRange((double)plan["gap"]!, 0, 0.05);
        Assert.Null(plan["notes"]?.AsArray().FirstOrDefault(note => $"{note}".Contains("leaves out")));
    }
}
