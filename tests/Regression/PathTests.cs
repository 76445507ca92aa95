using PlsNetDesign.Modelling;

namespace PlsNetDesign.Regression;

/// <summary>Planning over all paths, and honesty about listed ones.</summary>
public class PathTests : Tables
{
    /// <summary>By the hub, the three shipments cost 800. The default policy calls that a detour, which leaves 1,300.</summary>
    private static readonly string[] Hub =
    [
        "lanes: from,to,time,distance,capacity,truckload_cost|A,C,2,100,20000,500|A,B,2,80,20000,400|B,C,2,80,20000,400",
        "shipments: id,from,to,size,release,due|1,A,C,1000,0,24|2,A,B,1000,0,24|3,B,C,1000,0,24",
    ];

    [Fact]
    public void A_bound_says_which_paths_it_covers_and_what_the_others_save()
    {
        var solved = Run(0, "solve", WriteTables(Hub), "--out", "plan.json", "--report", "solved.html");
        Run(0, "report", "set", "plan.json", "--paths", "all");
        string[] outputs =
        [
            solved.Out,
            .. ((string[])["plan.json", "solved.html", "plan.html"]).Select(name => File.ReadAllText(At(name))),
        ];
        Assert.All(
            outputs,
            text => Assert.Contains("10 fastest paths within 3 transfers and 1.5 times the direct distance", text)
        );
        Assert.Matches("cost +1,300", solved.Out);
    }

    [Fact]
    public void Only_a_policy_that_nobody_chose_is_priced()
    {
        Assert.Equal(
            ["Allowing every path saves at least 500.00 (38.46%). Add --paths all."],
            Solver.Solve(Read(Hub)).Notes
        );
        Assert.Empty(Solver.Solve(Read([.. Hub, "settings: setting,value|max_paths,10"])).Notes);
    }

    [Fact]
    public void A_large_saving_is_a_warning() =>
        Assert.Contains("Warning: Allowing every path saves", Run(0, "solve", WriteTables(Hub)).Error);

    [Fact]
    public void A_national_week_goes_through_every_command_without_listing_legs()
    {
        Run(0, "generate", "--family", "national", "--shipments", "6000", "--terminals", "60", "--out", "week.json");
        Assert.True(Problem.Of(InstanceFile.Read(At("week.json")), [], true, default).Network.IsLarge);
        var solved = Run(0, "solve", "week.json", "--iterations", "3", "--json", "--out", "plan.json").Json;
        Assert.InRange((double)solved["bound"]!, 0.3 * (double)solved["cost"]!, (double)solved["cost"]!);
        Assert.Equal(
            (double)solved["cost"]!,
            (double)Run(0, "check", "week.json", "plan.json", "--json").Json["cost"]!,
            3
        );
        Assert.Contains("too large to list its paths", Run(0, "inspect", "week.json").Out);
        Assert.Contains("--method", Run(2, "solve", "week.json", "--method", "cons").Error);
        Run(0, "compare", "week.json", "plan.json", "plan.json");
        Run(0, "report", "week.json", "plan.json");
    }

    [Fact]
    public void A_policy_that_cuts_nothing_off_goes_unmentioned() => Assert.Empty(Solver.Solve(Read()).BoundCovers);

    [Fact]
    public void The_flag_replaces_the_policy_in_every_command()
    {
        var plan = Run(
            0,
            "solve",
            WriteTables(Hub),
            "--paths",
            "all",
            "--gap",
            "0",
            "--json",
            "--out",
            "plan.json"
        ).Json;
        Assert.Equal((800, null), ((double)plan["cost"]!, plan["boundCovers"]));
        Run(0, "check", "set", "plan.json", "--paths", "all");
        Run(0, "compare", "set", "plan.json", "plan.json", "--paths", "all");
        Run(0, "convert", "set", "--out", "hub.json");
        Assert.Equal(2, (int)Run(0, "inspect", "set", "--paths", "all", "--json").Json["shipments"]![0]!["paths"]!);
        Run(0, "export", "set", "--paths", "all", "--out", "model.lp");
        Assert.Contains("takes(1_via_A.B_B.C)", File.ReadAllText(At("model.lp")));
        Write("reference.csv", "instance,lower,upper\nhub.json,800,800\n");
        Run(0, "regress", ".", "--paths", "all");
        Run(0, "bench", "hub.json", "--paths", "all");
        Assert.Contains("--paths all,optimal,800,", File.ReadAllText(At("results.csv")));
    }

    [Theory]
    [InlineData("max_paths,10", "is 160 long against 100 direct, and maxDetour is 1.5")]
    [InlineData("max_transfers,0", "has 1 transfers, and maxTransfers is 0")]
    [InlineData("max_detour,2|max_paths,1", "is not among its fastest, and maxPaths is 1")]
    public void A_refused_path_is_told_its_limit(string settings, string limit)
    {
        var plan = new Plan([new Dispatch("A>B", 0, ["1", "2"]), new Dispatch("B>C", 2, ["1", "3"])]);
        Assert.Contains(
            limit,
            Assert.Single(Solver.Check(Read([.. Hub, $"settings: setting,value|{settings}"]), plan).Violations).Message
        );
    }

    [Fact]
    public void A_shipment_s_own_paths_still_bind_it() =>
        Assert.Equal(
            1300,
            Optimum(Read(Hub[0], Hub[1].Replace("due|1,A,C,1000,0,24", "due,paths|1,A,C,1000,0,24,A>C")).WithAllPaths())
        );

    [Fact]
    public void A_rule_holds_over_all_paths_of_a_dense_network()
    {
        var instance = LtlGenerator.generate(false, 30, 4, 25, 1, 2).WithAllPaths();
        var options = new SolveOptions { Iterations = 200, TimeLimit = TimeSpan.FromHours(1) };
        var free = Solver.Solve(instance, options).Plan!;
        var hub = free.Network.Shipments.Select(free.Itinerary).First(path => path.Length > 1)[0].Lane.To.Id;
        var closed = BuiltInRules.ofSpec(BuiltInRules.terminalCapacity.With([hub, 0m]));
        var ruled = Solver.Solve(instance, options with { Rules = [closed] });
        Assert.DoesNotContain(ruled.Plan!.Dispatches, d => d.Lane.To.Id == hub && d.Shipments.Any(k => k.To.Id != hub));
        Assert.InRange(ruled.Bound!.Value, 0.95 * ruled.Cost!.Value, ruled.Cost.Value);
    }

    [Fact]
    public void Paths_too_many_to_list_only_limit_a_formulation()
    {
        var builder = new InstanceBuilder("loose").UseAllPaths().AddShipment("S", "0", "1", 1, 0, 1000);
        foreach (var pair in Enumerable.Range(0, 60 * 60).Where(pair => pair / 60 != pair % 60))
            builder.AddLane($"{pair / 60}", $"{pair % 60}", 1, Tariffs.PerVehicle(10, 5));
        var searched = Solver.Solve(builder.Build(), new SolveOptions { Gap = 0 });
        Assert.Equal((SolveStatus.Optimal, false, 5), (searched.Status, searched.PathsTruncated, searched.Cost));
        var listed = Solver.Solve(builder.Build(), new SolveOptions { Formulation = Cons.Pruned });
        Assert.Equal(
            (SolveStatus.Feasible, true, 5, null),
            (listed.Status, listed.PathsTruncated, listed.Cost, listed.Bound)
        );
        Assert.Equal(Limits.PathsPastLimit, listed.Plan!.Network.Paths.Count);
    }
}
