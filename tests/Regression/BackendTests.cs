using System.Runtime.InteropServices;
using PlsNetDesign.Backends;
using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Regression;

/// <summary>One conformance test for every bundled back end.</summary>
public class BackendTests : Workspace
{
    private const int Items = 60;

    public static TheoryData<Backend> Bundled => [Backend.Highs, Backend.Scip, Backend.CpSat, Backend.Cbc];

    [Theory, MemberData(nameof(Bundled))]
    public void It_proves_an_optimum_and_infeasibility(Backend backend)
    {
        var model = Solver
            .Compile(InstanceFile.Read(Case("pairwise-windows-meet-but-chain-does-not")), Cons.Pruned)
            .Mip;
        var result = Solve(backend, model, new MipOptions());
        Assert.Equal((30, 30, true), (Math.Round(result.Objective, 6), Math.Round(result.Bound, 6), result.Finished));
        Assert.True(Solve(backend, model.WithLower(model.Upper), new MipOptions()).IsInfeasible);
    }

    [Theory, MemberData(nameof(Bundled))]
    public void It_stops_at_the_gap_with_a_true_bound(Backend backend)
    {
        var result = Solve(backend, MarketSplit(offset: 10_000), new MipOptions { Gap = 0.5 });
        Assert.True(result.Finished);
        Assert.InRange(result.Bound, (0.5 * result.Objective) - 1e-6, 10_000 + 1e-6);
    }

    [Theory, MemberData(nameof(Bundled))]
    public void It_keeps_its_incumbent_and_a_true_bound_at_the_time_limit(Backend backend)
    {
        var result = Solve(backend, MarketSplit(offset: 1000), new MipOptions { Seconds = 2 });
        Assert.False(result.Finished);
        Assert.NotNull(result.Values);
        Assert.InRange(result.Bound, 0, 1000 + 1e-6);
    }

    [Theory, MemberData(nameof(Bundled))]
    public void It_stops_at_a_limit_on_nodes_without_a_clock(Backend backend) =>
        Assert.False(Solve(backend, MarketSplit(offset: 1000), new MipOptions { Nodes = 20 }).Finished);

    [Fact]
    public void A_model_that_HiGHS_fails_on_after_its_presolve_is_solved_without_it() =>
        Assert.Contains(
            "No difference",
            Run(0, "equiv", "--wide", "--conditions", "all", "--seed", "219", "--count", "1").Out
        );

    [Fact]
    public void No_number_reaches_HiGHS_as_text() =>
        Assert.All(
            typeof(HighsApi).GetMethods().Where(method => method.Name == nameof(HighsApi.SetOption)),
            method => Assert.NotEqual(typeof(string), method.GetParameters()[^1].ParameterType)
        );

    [Theory, MemberData(nameof(Bundled))]
    public void It_is_never_worse_than_its_warm_start(Backend backend)
    {
        var hidden = Enumerable.Range(0, Items).Where(IsHidden).ToArray();
        Assert.Equal(
            1000,
            Solve(backend, MarketSplit(offset: 1000), new MipOptions { Seconds = 3, Start = hidden }).Objective,
            4
        );
    }

    /// <summary>Without a time limit, only the cancellation can end this. CBC cannot be interrupted.</summary>
    [Theory, InlineData(Backend.Highs), InlineData(Backend.Scip), InlineData(Backend.CpSat)]
    public void It_stops_when_cancelled(Backend backend)
    {
        using var stop = new CancellationTokenSource(700);
        Assert.False(
            new MipSolver(backend)
                .Solve(MarketSplit(offset: 1000), new MipOptions { Magnitude = 1000 }, stop.Token)
                .Finished
        );
    }

    [Theory, InlineData("gurobi"), InlineData("xpress")]
    public void An_absent_commercial_solver_is_named(string solver)
    {
        var outcome = Finish(Start("solve", Case("three-segments"), "--method", "cons", "--solver", solver));
        // A machine that has the solver must solve with it.
        var (said, expected) =
            outcome.Code == 0 ? (outcome.Out, "1,100.00") : (outcome.Error, $"no licensed {solver} here. Install it");
        Assert.Contains(expected, said, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("cons", "mps"), InlineData("cons", "lp"), InlineData("ten", "mps"), InlineData("ten", "lp")]
    public void An_export_reads_back_to_the_same_optimum(string method, string extension)
    {
        var (instance, formulation) = (
            InstanceFile.Read(Everything),
            method == "cons" ? (Formulation)Cons.Pruned : Ten.Strengthened
        );
        var expected = Solver.Solve(instance, new SolveOptions { Formulation = formulation, Gap = 0 }).Cost!.Value;
        Solver.Export(Solver.Compile(instance, formulation), At($"model.{extension}"));
        Assert.Contains("onePath(S1)", File.ReadAllText(At($"model.{extension}")));

        var highs = HighsApi.Create();
        var read = Marshal.GetDelegateForFunctionPointer<ReadModel>(
            NativeLibrary.GetExport(HighsApi.Load(), "Highs_readModel")
        );
        int[] statuses =
        [
            HighsApi.SetOption(highs, "output_flag", false),
            HighsApi.SetOption(highs, "mip_rel_gap", 0),
            read(highs, At($"model.{extension}")),
            HighsApi.Run(highs),
        ];
        var optimum = HighsApi.GetObjectiveValue(highs);
        HighsApi.Destroy(highs);
        Assert.DoesNotContain(HighsApi.Error, statuses);
        Assert.Equal(expected, optimum, 1e-9 * expected);
    }

    [Fact]
    public void An_LP_file_always_has_a_row()
    {
        Run(0, "export", Case("nothing-to-ship"), "--out", "empty.lp");
        Assert.Contains("Subject To\n empty: 0 nothing >= 0\n", File.ReadAllText(At("empty.lp")));
    }

    private static MipResult Solve(Backend backend, Mip mip, MipOptions options) =>
        new MipSolver(backend).Solve(mip, options with { Magnitude = 1000 }, CancellationToken.None);

    private static bool IsHidden(int item) => ((item * 37 % 11) + (item / 7)) % 2 == 0;

    /// <summary>Subset sums with penalised shortfalls: any solver finds a solution at once, and none the hidden one that costs the offset.</summary>
    private static Mip MarketSplit(double offset)
    {
        var (builder, random) = (new MipBuilder(), new SeededRandom(1));
        for (var item = 0; item < Items; item++)
            builder.AddColumn(0, 1, Domain.Integer);
        for (var row = 0; row < 7; row++)
        {
            var target = 0;
            for (var item = 0; item < Items; item++)
            {
                var weight = random.Between(1, 99);
                builder.Add(item, weight);
                target += IsHidden(item) ? weight : 0;
            }

            var shortfall = builder.AddColumn(0, target, Domain.Whole);
            builder.AddCost(shortfall, 1);
            builder.Add(shortfall, 1);
            builder.EndRow(target, target);
        }

        return builder.Build(offset);
    }

    private delegate int ReadModel(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);
}
