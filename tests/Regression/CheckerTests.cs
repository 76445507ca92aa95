namespace PlsNetDesign.Regression;

public class CheckerTests : Workspace
{
    private static readonly Instance Triangle = new InstanceBuilder("triangle")
        .AddLane("A", "B", 1, Tariffs.Piecewise([new Segment(10, 5, 0)]))
        .AddLane("B", "C", 1, Tariffs.PerVehicle(10, 7))
        .AddLane("A", "C", 1, Tariffs.PerVehicle(10, 9))
        .AddShipment(
            "S1",
            "A",
            "C",
            6,
            0,
            4,
            paths:
            [
                ["A", "B", "C"],
            ]
        )
        .AddShipment("S2", "A", "B", 6, 0, 4)
        .LimitDispatches("B>C", 1)
        .Build();

    [Theory]
    [InlineData("A>B 0 S1|B>C 1 S1|A>B 0 S2|X 0 S2", ViolationKind.UnknownLane, 0)]
    [InlineData("A>B 0 S1|B>C 1 S1|A>B 0 S2 S9", ViolationKind.UnknownShipment, 0)]
    [InlineData("A>B 0 S1 S2|B>C 1 S1", ViolationKind.Overweight, 2)]
    [InlineData("B>C 1 S1|A>B 0 S2", ViolationKind.BrokenPath, 0)]
    [InlineData("A>B 1 S1|B>C 1.75 S1|A>B 0 S2", ViolationKind.TooEarly, 0.25)]
    [InlineData("A>B 0 S1|B>C 3.000001 S1|A>B 0 S2", ViolationKind.TooLate, 0.000001)]
    [InlineData("A>B 0 S1|A>B 0 S2", ViolationKind.Undelivered, 0)]
    [InlineData("A>C 0 S1|A>B 0 S2", ViolationKind.PathNotAllowed, 0)]
    public void Each_fault_has_its_kind_and_amount(string plan, ViolationKind kind, double amount)
    {
        var violation = Assert.Single(Solver.Check(Triangle, Parse(plan)).Violations);
        Assert.Equal((kind, amount), (violation.Kind, violation.Amount));
    }

    [Fact]
    public void Both_ends_of_a_window_are_included() =>
        Assert.Equal(
            (true, 17),
            Solver.Check(Triangle, Parse("A>B 2 S1|B>C 3 S1|A>B 0 S2")) is var plan
                ? (plan.IsValid, plan.Cost)
                : default
        );

    [Fact]
    public void A_broken_rule_is_named_with_its_indices()
    {
        var violation = Solver.Check(Triangle, Parse("A>B 0 S1|B>C 1 S1|A>B 0 S2|B>C 2 S2")).Violations[^1];
        Assert.Equal(
            (ViolationKind.RuleBroken, "maxDispatches(B>C)", 1),
            (violation.Kind, violation.Subject, violation.Amount)
        );
    }

    [Fact]
    public void A_misstated_cost_is_exit_1()
    {
        Write("plan.json", """{"cost": 1, "dispatches": [{"lane": "A>B", "depart": 3, "shipments": ["S1", "S2"]}]}""");
        Assert.Contains("misstated", Run(1, "check", Case("three-segments"), "plan.json").Out);
    }

    [Fact]
    public void Long_decimals_round_to_the_safe_side()
    {
        var instance = new InstanceBuilder("thirds")
            .AddLane("A", "B", 1m / 3, Tariffs.PerVehicle(2m / 3, 5))
            .AddShipment("S", "A", "B", 1m / 7, 1m / 7, 1)
            .Build();
        var dispatch = Assert.Single(Solver.Solve(instance).Plan!.Dispatches);
        Assert.Equal((0.142858m, 5), (dispatch.Depart, dispatch.Cost));
    }

    private static Plan Parse(string text) =>
        new(
            text.Split('|')
                .Select(line => line.Split(' '))
                .Select(words => new Dispatch(
                    words[0],
                    decimal.Parse(words[1], System.Globalization.CultureInfo.InvariantCulture),
                    words[2..]
                ))
        );
}
