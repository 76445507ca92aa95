using PlsNetDesign.Modelling;

namespace PlsNetDesign.Regression;

public class SolveTests : Workspace
{
    [Theory]
    [InlineData("search", "highs")]
    [InlineData("cons", "highs")]
    [InlineData("cons", "scip")]
    [InlineData("cons", "cpsat")]
    [InlineData("cons", "cbc")]
    public void The_cases_reach_their_optima(string method, string solver) =>
        Assert.Contains(
            "20 of 20",
            Run(0, "regress", Shipped("instances/cases"), "--gap", "0", "--method", method, "--solver", solver).Out
        );

    [
        Theory,
        InlineData("far-due-time", 652.92),
        InlineData("far-due-time-cons", 652.92),
        InlineData("huge-charge", 605.40)
    ]
    public void One_far_value_leaves_the_optimum_proved(string name, double optimum) =>
        Assert.All(
            [null, Cons.Pruned],
            formulation =>
            {
                var result = Solver.Solve(
                    InstanceFile.Read(Input($"{name}.json")),
                    new SolveOptions { Gap = 0, Formulation = formulation }
                );
                Assert.Equal((SolveStatus.Optimal, optimum), (result.Status, Math.Round(result.Cost!.Value, 2)));
            }
        );

    [Fact]
    public void The_regression_set_is_proved_within_its_brackets() =>
        Assert.Contains("3 of 3", Run(0, "regress", Shipped("instances"), "--time-limit", "600").Out);

    [Fact]
    public void Solve_prints_only_its_summary_and_check_accepts_its_plan()
    {
        var lines = Run(0, "solve", Case("times-far-from-zero"), "--method", "cons", "--out", "plan.json")
            .Out.TrimEnd()
            .Split('\n');
        Assert.Equal(
            ["instance", "method", "status", "cost", "bound", "gap", "dispatches", "vehicle", "saving", "time"],
            lines.Select(line => line.Split(' ')[0])
        );
        Assert.Contains("15.00 (42.86%)", lines[8]);
        Assert.Equal(20, (double)Run(0, "check", Case("times-far-from-zero"), "plan.json", "--json").Json["cost"]!);
    }

    [Fact]
    public void An_impossible_shipment_is_exit_3_with_its_reason() =>
        Assert.Contains(
            "S2 is due at 4, but the fastest path from A to B arrives at 5",
            Run(3, "solve", Case("cannot-arrive-in-time")).Error
        );

    [Fact]
    public void A_restricted_TEN_keeps_its_figures_apart()
    {
        var plan = Run(0, "solve", Case("splitting-is-cheaper"), "--method", "ten", "--json").Json;
        Assert.Equal(
            ("feasible", 20, 20),
            ((string)plan["status"]!, (double)plan["cost"]!, (double)plan["restricted"]!["bound"]!)
        );
        Assert.Null(plan["bound"]);
        Assert.Contains(
            "proves nothing",
            Run(4, "solve", Case("decimals-fit-exactly"), "--method", "ten", "--period", "0.2").Error
        );
    }

    [Theory]
    [InlineData("Did you mean \"solve\"?", "slove")]
    [InlineData("INSTANCE is missing", "solve")]
    [InlineData("Did you mean \"--gap\"?", "solve", "x", "--gapp", "1")]
    [InlineData("--gap", "solve", "x", "--gap", "tiny")]
    [InlineData("Give a fraction", "solve", "x", "--gap=5")]
    [InlineData("Give one of search, cons, ten", "solve", "x", "--method", "magic")]
    [InlineData("no such file", "solve", "x")]
    public void Bad_usage_is_exit_2_with_a_remedy(string remedy, params string[] words) =>
        Assert.Contains(remedy, Run(2, words).Error);

    [Fact]
    public void Flags_win_over_a_settings_file_which_cannot_name_a_script()
    {
        Write("settings.json", """{"method": "ten", "timeLimit": 30, "json": true, "count": 5}""");
        Assert.Equal(
            "ten",
            (string)Run(0, "solve", Case("three-segments"), "--config", "settings.json").Json["method"]!
        );
        Assert.Equal(
            "cons",
            (string)
                Run(0, "solve", Case("three-segments"), "--config", "settings.json", "--method", "cons").Json["method"]!
        );
        Assert.Contains(
            "only taken from the command line",
            Run(2, "solve", Ltl, "--config", Write("code.json", """{"rules": "a.fsx"}""")).Error
        );
    }

    [Theory]
    [InlineData(1, 400), InlineData(4, 400), InlineData(3, 12_000)] // The last goes on into branching on all threads.
    public void The_same_seed_threads_and_iterations_give_the_same_plan(int threads, int iterations)
    {
        var instance = LtlGenerator.generate(false, 120, 0, 25, 3, 5);
        string Solve()
        {
            var result = Solver.Solve(
                instance,
                new SolveOptions
                {
                    Gap = 0.001,
                    Iterations = iterations,
                    Threads = threads,
                    TimeLimit = TimeSpan.FromHours(1),
                }
            );
            return result.Bound
                + string.Concat(
                    result.Plan!.Dispatches.Select(d => $"{d.Lane}{d.Depart}{string.Join(',', d.Shipments)}")
                );
        }

        Assert.Equal(Solve(), Solve());
    }

    [Fact]
    public void A_start_is_never_worsened_and_one_that_is_not_valid_is_mended()
    {
        var instance = InstanceFile.Read(Ltl);
        var good = Solver.Solve(instance, new SolveOptions { Gap = 0, Iterations = 400 }).Plan!;
        Assert.True(Solver.Solve(instance, new SolveOptions { Start = good.Plan, Iterations = 1 }).Cost <= good.Cost);
        Assert.True(
            Solver
                .Solve(
                    instance,
                    new SolveOptions
                    {
                        Start = good.Plan,
                        Formulation = Cons.Pruned,
                        Gap = 0.5,
                    }
                )
                .Cost <= good.Cost
        );
        var late = good.Plan.Dispatches.Select(d => new Dispatch(d.Lane, d.Depart + 1000, d.Shipments));
        var mended = Solver.Solve(instance, new SolveOptions { Start = new Plan(late), Iterations = 1 });
        Assert.True(mended.Plan!.IsValid);
        Assert.Contains(
            mended.Notes,
            note => note.StartsWith("The starting plan is not valid", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Concurrent_solves_agree()
    {
        var instance = InstanceFile.Read(Case("consolidations-wait-for-each-other"));
        var costs = Enumerable
            .Range(0, 40)
            .AsParallel()
            .WithDegreeOfParallelism(8)
            .Select(i =>
                Solver
                    .Solve(
                        instance,
                        new SolveOptions
                        {
                            Gap = 0,
                            Formulation = i % 5 == 4 ? null : Cons.Pruned,
                            Backend = (Backend)(i % 5 % 4),
                        }
                    )
                    .Cost
            );
        Assert.All(costs.ToList(), cost => Assert.Equal(50, cost));
    }

    [Fact]
    public void A_cycle_of_waits_in_huge_windows_is_still_proved()
    {
        var text = File.ReadAllText(Case("consolidations-wait-for-each-other"))
            .Replace(":50", ":90000")
            .Replace(": 50", ": 90000");
        Assert.Contains("90000", text);
        var result = Solver.Solve(
            InstanceFile.Read(Write("loose.json", text)),
            new SolveOptions { Gap = 0, TimeLimit = TimeSpan.FromMinutes(5) }
        );
        Assert.Equal((SolveStatus.Optimal, 50), (result.Status, result.Cost));
    }
}
