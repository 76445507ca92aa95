namespace PlsNetDesign.Regression;

/// <summary>Packing, named fleets and tours, as a user meets them.</summary>
public class TruckTests : Tables
{
    private const string ThreeOrders =
        $"shipments: id,from,to,size,release,due|A,DAL,HOU,13000,{Dates}|B,DAL,HOU,13000,{Dates}|C,DAL,HOU,13000,{Dates}";

    private const string Heavy = $"shipments: id,from,to,size,release,due|A,DAL,HOU,40000,{Dates}";
    private const string TrailerOrVan =
        "lanes: from,to,time,distance (mi),vehicle|DAL,HOU,5,100,53ft; van|HOU,DAL,5,100,53ft; van";

    [Theory]
    [InlineData("", 1300, true)]
    [InlineData("1", 1950, false)]
    public void Orders_are_spread_over_vehicles_unless_each_dispatch_is_a_truck(string most, double cost, bool isSpread)
    {
        var lanes = $"lanes: from,to,time,capacity,truckload_cost,max_vehicles|DAL,HOU,5,20000,650,{most}";
        var solved = Run(0, "solve", WriteTables(lanes, ThreeOrders), "--json");
        Assert.Equal(cost, (double)solved.Json["cost"]!);
        Assert.Equal(isSpread, solved.Error.Contains("1 of 1 dispatches would not pack", StringComparison.Ordinal));
    }

    [Fact]
    public void A_van_returns_for_a_trailer_only_if_they_are_one_fleet()
    {
        Assert.Equal(1800, Optimum(Read(TrailerOrVan, Heavy, Vehicles("trailers", "vans"))));
        Assert.Equal(1800, Optimum(Read(TrailerOrVan, Heavy, Vehicles("", ""))));
        Assert.Equal(1100, Optimum(Read(TrailerOrVan, Heavy, Vehicles("all", "all"))));
    }

    [Fact]
    public void Unnamed_lanes_of_different_capacity_draw_a_warning()
    {
        var lanes =
            "lanes: from,to,time,capacity,truckload_cost,empty_cost|DAL,HOU,5,44000,900,900|HOU,DAL,5,3000,200,200";
        Assert.Contains("count as one fleet", Run(0, "solve", WriteTables(lanes, Heavy)).Error);
    }

    [Fact]
    public void A_gap_in_a_vehicle_type_is_reported_there() =>
        Assert.Contains(
            "vehicles.csv, row 2, column \"truckload_cost",
            Refusal(() => Read(TrailerOrVan, Heavy, Vehicles("", "").Replace("44000,9", "44000,")))
        );

    [Fact]
    public void Tours_need_an_own_fleet()
    {
        Run(0, "solve", WriteTables(), "--out", "plan.json");
        Assert.Contains("empty_cost", Run(2, "schedule", "set", "plan.json").Error);
    }

    [Fact]
    public void Check_finds_a_broken_tour()
    {
        Run(0, "solve", WriteTables(TrailerOrVan, Heavy, Vehicles("trailers", "vans")), "--out", "plan.json");
        var toured = Run(0, "schedule", "set", "plan.json", "--keep-times", "--json").Json;
        Write("tours.json", toured.ToJsonString());
        Assert.Matches("fleet trailers +1 vehicle", Run(0, "check", "set", "tours.json").Out);

        toured["tours"]![0]!["fleet"] = "vans";
        Assert.Contains(
            "a lane of another fleet",
            Run(1, "check", "set", Write("broken.json", toured.ToJsonString())).Out
        );
    }

    /// <summary>The truck emits 160 kg on its way out and 120 on its way back, but the cap is 270.</summary>
    [Theory, InlineData("search"), InlineData("cons"), InlineData("ten")]
    public void A_cap_on_CO2_counts_the_empty_runs(string method)
    {
        string[] solve =
        [
            "solve",
            "set",
            "--method",
            method,
            "--rules",
            Shipped("examples/cookbook/co2-cap.fsx"),
            "--json",
        ];
        WriteTables(
            TrailerOrVan,
            Vehicles("trailers", "vans"),
            $"shipments: id,from,to,size,release,due,outsource_cost|A,DAL,HOU,40000,{Dates},2500"
        );
        Assert.Equal(2500, (double)Run(0, solve).Json["cost"]!);
        Write("set/lanes.csv", File.ReadAllText(At("set/lanes.csv")).Replace(",100,", ",90,"));
        Assert.Equal(1620, (double)Run(0, solve).Json["cost"]!);
    }

    private static string Vehicles(string large, string small) =>
        $"vehicles: vehicle,capacity,truckload_cost ($/mi),empty_cost ($/mi),fleet|53ft,44000,9,9,{large}|van,3000,2,2,{small}";
}
