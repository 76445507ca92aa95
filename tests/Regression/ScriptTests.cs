namespace PlsNetDesign.Regression;

/// <summary>A script's rules apply as they are written today, or the user is told.</summary>
public class ScriptTests : Workspace
{
    private const string Opens = "open PlsNetDesign\nopen PlsNetDesign.Modelling\n";
    private const string Ban = "(fun plan -> [ 0 => (sum plan.Network.Lanes plan.Dispatches .<= 0.0) ])";

    [Theory]
    [InlineData("shift-end.json", null, 200)]
    [InlineData("cutoff.json", "cutoff.fsx", 100)]
    [InlineData("appointment.json", "appointment.fsx", 100)]
    public void A_time_just_inside_a_window_is_no_reason_for_infeasibility(string instance, string? script, double cost)
    {
        var plan = Run(
            0,
            [
                "solve",
                Input(instance),
                "--gap",
                "0",
                "--json",
                .. script is null ? [] : (string[])["--rules", Input(script)],
            ]
        ).Json;
        Assert.Equal(("optimal", cost), ((string)plan["status"]!, (double)plan["cost"]!));
    }

    [Fact]
    public void The_cache_follows_every_file_that_the_compiler_read_or_looked_for()
    {
        double Fee() =>
            (double)Run(0, "solve", Input("cutoff.json"), "--rules", "fee.fsx", "--json").Json["costs"]!["fee"]!;
        Write("first/other.txt", "");
        Write("second/a.fsx", "let fee = 1.0");
        Write("b.fsx", "let fee = 10.0");
        Write("c.fsx", "let fee = 100.0");
        Write(
            "fee.fsx",
            $"#I \"first\"\n#I \"second\"\n#load\"a.fsx\"\n#load \"b.fsx\" (* and *) \"c.fsx\"\n{Opens}"
                + "let p = penalty \"fee\" (fun _ -> [ 0, constant ((A.fee + B.fee + C.fee) * 1.0<money>) ])"
        );
        Assert.Equal(111, Fee());
        Write("c.fsx", "let fee = 200.0");
        Assert.Equal(211, Fee());
        Write("first/a.fsx", "let fee = 3.0");
        Assert.Equal(213, Fee());
    }

    [Fact]
    public void The_cache_follows_a_constant_in_a_library()
    {
        double FeeOf(double amount)
        {
            var library = new System.Reflection.Emit.PersistedAssemblyBuilder(new("Fees"), typeof(object).Assembly);
            var type = library.DefineDynamicModule("Fees").DefineType("Fees", System.Reflection.TypeAttributes.Public);
            const System.Reflection.FieldAttributes Constant =
                System.Reflection.FieldAttributes.Public
                | System.Reflection.FieldAttributes.Static
                | System.Reflection.FieldAttributes.Literal;
            type.DefineField("Fee", typeof(double), Constant).SetConstant(amount);
            type.CreateType();
            library.Save(At("Fees.dll"));
            return (double)Run(0, "solve", Input("cutoff.json"), "--rules", "fee.fsx", "--json").Json["costs"]!["fee"]!;
        }

        Write(
            "fee.fsx",
            $"#r \"Fees.dll\"\n{Opens}let p = penalty \"fee\" (fun _ -> [ 0, constant (Fees.Fee * 1.0<money>) ])"
        );
        Assert.Equal((5, 7), (FeeOf(5), FeeOf(7)));
    }

    [Fact]
    public void Rules_that_are_dropped_and_labels_that_nobody_has_are_named()
    {
        Write("company.fsx", $"{Opens}let loaded = rule \"loaded\" {Ban}");
        Write(
            "mine.fsx",
            $"""
            #load "company.fsx"
            {Opens}
            let private hidden = rule "hidden" {Ban}
            module Mine =
                let nested = rule "nested" {Ban}
            let typo = dispatchRule "pallets" (fun d -> [ d.Lane => (d.Total "palets" .<= 0.0) ])
            let tag = rule "tag" (fun plan -> [ for leg in plan.Network.Legs do if leg.Shipment.Has "hazmat" then leg => (plan.Uses leg .<= 0.0) ])
            """
        );
        Outcome[] outcomes =
        [
            Run(0, "solve", Input("cutoff.json"), "--rules", "mine.fsx", "--out", "plan.json"),
            Run(0, "check", Input("cutoff.json"), "plan.json", "--rules", "mine.fsx"),
        ];
        string[] warnings =
        [
            "\"loaded\" is not applied",
            "\"hidden\" is not applied",
            "\"nested\" is not applied",
            "tag \"hazmat\"",
            "measure \"palets\"",
        ];
        Assert.All(outcomes, outcome => Assert.Matches("rules applied +tag, pallets", outcome.Out));
        Assert.All(
            outcomes,
            outcome => Assert.All(warnings, words => Assert.Matches($"Warning: .*{words}", outcome.Error))
        );
    }

    [Fact]
    public void Equiv_tests_each_of_a_script_s_formulations()
    {
        var result = Run(1, "equiv", "--rules", Input("wrong-formulations.fsx"), "--count", "16", "--json").Json;
        Assert.Equal(
            ["bad False", "good True", "nosync False", "pairs False", "cons False"],
            result["comparisons"]!.AsArray().Select(own => $"{own!["methods"]![0]} {(bool)own["holds"]!}")
        );
    }

    [Fact]
    public void Infeasibility_under_a_path_policy_says_so_and_its_advice_works()
    {
        Assert.Matches("10 fastest paths.*--paths all", Run(3, "solve", Input("detour.json")).Error);
        Assert.Equal(200, (double)Run(0, "solve", Input("detour.json"), "--paths", "all", "--json").Json["cost"]!);
    }
}
