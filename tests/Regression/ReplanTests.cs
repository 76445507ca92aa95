namespace PlsNetDesign.Regression;

/// <summary>The second day: trips that were run, orders that changed, and scenarios. The morning's best plan costs 700.</summary>
public class ReplanTests : Tables
{
    private const string Lanes =
        "lanes: from,to,time,capacity,truckload_cost|A,H,4,20000,300|H,B,5,20000,400|A,B,8,20000,650";
    private const string Orders =
        "shipments: id,from,to,size,release,due|S2,H,B,6000,2027-03-01 18:00,2027-03-02 08:00";
    private const string First = "|S1,A,B,8000,2027-03-01 16:00,2027-03-02 09:00";
    private const string Noon = "2027-03-01 17:00";

    private const string Trips = """
        from,to,depart,shipments,vehicles
        A,H,2027-03-01 16:00,S1,2
        H,B,2027-03-01 21:00,S1;S2,1
        A,B,2027-03-02 05:00,,1
        """;

    public ReplanTests() => WriteTables(Lanes, Orders + First);

    [Theory]
    [InlineData(Trips, 1650)]
    [InlineData(
        "Origin,Destination,Dispatch Date,Dispatch Time,PRO\nA,B,2027-03-01,4:30 PM,S1\nH,B,2027-03-01,6:10 PM,S2",
        1050
    )]
    public void What_was_run_is_priced_and_is_the_baseline(string trips, double cost)
    {
        Assert.Equal(cost, (double)Run(0, "check", "set", Write("actual.csv", trips), "--json").Json["cost"]!);
        Assert.Matches(
            $"saving +{cost - 700}.00 .* against the baseline",
            Run(0, "solve", "set", "--baseline", "actual.csv").Out
        );
    }

    [Fact]
    public void A_plan_with_violations_is_reported_compared_and_started_from()
    {
        Write("late.csv", Trips.Replace("2027-03-01 21:00", "2027-03-02 03:30"));
        Run(1, "report", "set", "late.csv", "--out", "late.html");
        Assert.Contains("S2 arrives at", File.ReadAllText(At("late.html")));
        var solved = Run(0, "solve", "set", "--start", "late.csv", "--out", "plan.json");
        Assert.Contains("The starting plan is not valid: S2 arrives at", solved.Error);
        Assert.Contains("trips without freight are dropped", solved.Error);
        Assert.Contains("S2 arrives at", Run(1, "compare", "set", "late.csv", "plan.json").Error);
    }

    [Fact]
    public void A_new_order_misses_the_truck_that_has_left()
    {
        Run(0, "solve", "set", "--out", "morning.xlsx");
        Directory.Move(At("set"), At("morning"));
        WriteTables(Lanes, $"{Orders}{First}|S3,A,H,5000,{Noon},2027-03-02 09:00");
        Assert.Equal(700, (double)Run(0, "solve", "set", "--start", "morning.xlsx", "--json").Json["cost"]!);

        var noon = Run(0, "solve", "set", "--start", "morning.xlsx", "--now", Noon, "--out", "noon.json").Out;
        Assert.Matches("(?s)cost +1,000.00.*keep the past until 2027-03-01 17:00.*new +1: S3", noon);
        var scenarios = Run(0, "compare", "morning", "morning.xlsx", "set", "noon.json", "--report", "both.html").Out;
        Assert.Matches(@"vehicle runs +2 +3 +\+1", scenarios);
        Assert.Contains("morning", File.ReadAllText(At("both.html")));
    }

    [Fact]
    public void An_order_that_the_past_makes_impossible_is_named_with_its_dispatch()
    {
        Run(0, "solve", "set", "--out", "morning.json");
        WriteTables(Lanes, Orders + First.Replace("09:00", "00:30"));
        string[] replan = ["solve", "set", "--start", "morning.json", "--now", Noon];
        Assert.Matches("S1 left on A>H at 2027-03-01 16:00.*max_late.*--skip-impossible", Run(3, replan).Error);
        Assert.Matches("skipped +1 shipment", Run(0, [.. replan, "--skip-impossible"]).Out);
    }

    [Theory, InlineData("yes", 1050), InlineData("", 700)]
    public void A_dispatch_is_pinned_in_its_column(string pinned, double cost)
    {
        Write("start.csv", $"lane,depart,shipments,pinned\nA>B,2027-03-01 16:30,S1,{pinned}");
        Assert.Equal(
            cost,
            (double)Run(0, "solve", "set", "--start", "start.csv", "--json", "--out", "plan.csv").Json["cost"]!
        );
        Assert.EndsWith($",{pinned}", File.ReadAllLines(At("plan.csv"))[1]);
    }
}
