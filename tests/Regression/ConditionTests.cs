using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Regression;

/// <summary>Operating conditions as analysts type them, and what they are told.</summary>
public class ConditionTests : Tables
{
    private const string Trucks = "lanes: from,to,time,capacity,truckload_cost";

    [Fact]
    public void The_manuals_examples_cost_what_it_says()
    {
        var sections = File.ReadAllText(Shipped("docs/how-do-i-model.md")).Split("\n## ")[1..];
        Assert.Equal(9, sections.Length);
        foreach (var (i, section) in sections.Index())
        {
            foreach (Match table in Regex.Matches(sections[0] + section, @"```csv (\w+)\n([^`]*)```"))
                Write($"{i}/{table.Groups[1]}.csv", table.Groups[2].Value);
            var stated = double.Parse(
                Regex.Match(section, @"costs \*\*([0-9,]+)").Groups[1].Value,
                CultureInfo.InvariantCulture
            );
            Assert.Equal(stated, Optimum(Open(At($"{i}"))), 6);
        }
    }

    // The first date is a Monday.
    [Theory]
    [InlineData("Mon-Tue 06:00-22:00; Sat 06:00-12:00", "6 22 30 46 126 132 every 168")]
    [InlineData("09:00; 20:30", "9 9 20.5 20.5 every 24")]
    [InlineData("\"6am - 12pm, 1pm to 5:30 PM\"", "6 12 13 17.5 every 24")]
    [InlineData("\"Mon, Wed 6-22, Sun closed\"", "6 22 54 70 every 168")]
    [InlineData("Sun-Mon 0900; 20:30", "153 153 164.5 164.5 9 9 20.5 20.5 every 168")]
    [InlineData("weekends", "120 144 144 168 every 168")]
    [InlineData("daily 22:00–06:00", "22 30 every 24")]
    [InlineData("2027-01-11 18:00-20:00; 2027-01-12", "18 20 24 48 every ")]
    [InlineData("24/7", null)]
    public void Hours_are_read_as_people_write_them(string text, string? expected) =>
        Assert.Equal(expected, Read($"terminals: id,hours|DAL,{text}|HOU,").Spec.Terminals[0].Conditions.Hours?.Key);

    [Fact]
    public void Hours_beside_plain_numbers_need_no_calendar()
    {
        var instance = Read(
            "terminals: id,hours|DAL,5-11; 15 to 25 every 24|HOU,06:00-18:00",
            "shipments: from,to,size,release (h),due|DAL,HOU,1,0,40"
        );
        Assert.Equal(
            ["5 11 15 25 every 24", "6 18 every 24"],
            instance.Spec.Terminals.Select(t => t.Conditions.Hours.Key)
        );
        AssertSaid("time 0 is taken to be midnight");
    }

    [Theory]
    [InlineData("terminals: id,hours|DAL,Mon-Fry 6-22|HOU,", "row 2, column \"hours\": \"Fry\" is not understood")]
    [InlineData("terminals: id,hours|DAL,2027-01-12 09:00 to 2027-01-11 09:00|HOU,", "ends before it starts. Swap")]
    [InlineData("terminals: id,transfer_time|DAL,-1|HOU,", "column \"transfer_time\": The transfer time is -1")]
    [InlineData(
        $"shipments: from,to,size,release,due,late_cost|DAL,HOU,1,{Dates},5",
        "column \"late_cost\": A late cost needs a limit"
    )]
    [InlineData($"{Trucks},empty_cost|DAL,HOU,5,100,400,401", "column \"empty_cost\": The empty cost of 401 is above")]
    [InlineData("lanes: from,to,time,tariff,pallets_capacity|DAL,HOU,5,z,26", "Under room_size, give")]
    public void Bad_conditions_name_the_cell(string table, string words) =>
        Assert.Contains(words, Refusal(() => Read(table)));

    [Fact]
    public void A_volume_is_the_size_until_a_lane_has_a_capacity_for_it()
    {
        Assert.Equal(
            400,
            Optimum(Read($"{Trucks}|DAL,HOU,5,100,400", $"shipments: from,to,volume,release,due|DAL,HOU,90,{Dates}"))
        );
        var both = $"shipments: from,to,weight,volume (m3),release,due|DAL,HOU,50,90,{Dates}";
        Assert.Equal(400, Optimum(Read($"{Trucks}|DAL,HOU,5,100,400", both)));
        Assert.Equal(800, Optimum(Read($"{Trucks},volume_capacity (cu ft)|DAL,HOU,5,100,400,2400", both)));
    }

    [Fact]
    public void Prices_and_durations_keep_their_units()
    {
        var spec = Read(
            $"{Trucks},empty_cost|DAL,HOU,5:20,100,400,75%",
            $"shipments: from,to,size,release,due,late cost per day,max_late (h)|DAL,HOU,1,{Dates},2880,2"
        ).Spec;
        Assert.Equal(("minute", 120m), (spec.Units.Time, spec.Shipments[0].Conditions.MaxLate));
        Assert.Equal((2, 300), (spec.Shipments[0].Conditions.LateCost, spec.Lanes[0].Conditions.EmptyCost));
    }

    [Theory]
    [InlineData(
        "lanes: from,to,time,tariff,departures|DAL,HOU,5,z,09:00; 15:30",
        "A is ready at DAL at 2027-01-11 16:00, but nothing may leave for HOU"
    )]
    [InlineData(
        "lanes: from,to,time,tariff,departures|DAL,X,5,z,|X,HOU,5,z,09:00; 20:30",
        "A misses the last departure from X to HOU at 2027-01-11 20:30"
    )]
    [InlineData("terminals: id,hours|DAL,|HOU,13:00-17:00", "A reaches HOU at 2027-01-11 21:00, when it is closed")]
    [InlineData($"{Trucks},empty_cost|DAL,HOU,5,100,400,300", "vehicles can reach HOU and cannot leave it")]
    public void No_plan_names_the_condition(string table, string words) =>
        Assert.Contains(words, Run(3, "solve", WriteTables(table)).Error);

    [Fact]
    public void Impossible_shipments_can_be_skipped()
    {
        var outcome = Run(
            0,
            "solve",
            Case("cannot-arrive-in-time"),
            "--skip-impossible",
            "--json",
            "--out",
            "plan.json"
        );
        Assert.Equal("S2", (string)Assert.Single(outcome.Json["skipped"]!.AsArray())!["shipment"]!);
        Assert.Contains(
            "1 shipment that no path can deliver",
            Run(0, "check", Case("cannot-arrive-in-time"), "plan.json", "--skip-impossible").Out
        );
    }

    [Fact]
    public void The_checker_types_each_violation()
    {
        var instance = new InstanceBuilder("x")
            .AddLane("A", "B", 1, Tariffs.PerVehicle(10, 100))
            .AddLane("B", "A", 1, Tariffs.PerVehicle(10, 100))
            .AddShipment("S", "A", "B", 1, 0, 5)
            .SetHours("A", new OpeningHours([(2, 3), (6, 9)]))
            .AllowLate("S", 2, 10)
            .SetEmptyCost("A>B", 60)
            .SetEmptyCost("B>A", 70)
            .Build();
        CheckedPlan Check(decimal depart, EmptyRun[]? empties = null) =>
            Solver.Check(instance, new Plan([new("A>B", depart, ["S"])], [], empties));
        Assert.Equal([100, 0, 20, 0, 70], Check(6).Costs.Select(part => part.Value));
        Assert.Equal(ViolationKind.Closed, Assert.Single(Check(1).Violations).Kind);
        Assert.Equal(ViolationKind.TooLate, Assert.Single(Check(7).Violations).Kind);
        Assert.Equal(ViolationKind.Unbalanced, Check(2, []).Violations[0].Kind);
        Assert.Equal(
            ViolationKind.NotOutsourceable,
            Solver.Check(instance, new Plan([], ["S"], null)).Violations[0].Kind
        );
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.xlsx")]
    [InlineData("plan.csv")]
    public void A_plan_with_outsourcing_and_empties_reads_back(string file)
    {
        var plan = Run(0, "solve", Week, "--json", "--out", file).Json;
        Assert.NotEmpty(plan["outsourced"]!.AsArray());
        Assert.Equal((double)plan["cost"]!, plan["costs"]!.AsObject().Sum(part => (double)part.Value!), 6);
        Assert.Equal((double)plan["cost"]!, (double)Run(0, "check", Week, file, "--json").Json["cost"]!, 6);
    }
}
