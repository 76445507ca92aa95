using System.Text.Json.Nodes;
using ClosedXML.Excel;
using Json.Schema;

namespace PlsNetDesign.Regression;

/// <summary>Tables that repeat, in local time.</summary>
public class WeekTests : Tables
{
    private const string Weekly = "settings: setting,value|repeat_every,week";
    private const string Trucks = "lanes: from,to,time,capacity,truckload_cost|DAL,HOU,5,20000,400";
    private const string Zones = "terminals: id,time_zone|DAL,America/Chicago|HOU,ET";

    private static readonly string Carrier = Shipped("examples/carrier");

    [Theory]
    [InlineData("Fri 16:00", "Mon 09:00", 65)]
    [InlineData("Sun 22:00", "+2 days 09:00", 35)]
    [InlineData("Mon 08:00", "Mon 20:00", 12)]
    public void A_due_time_is_the_first_after_its_release(string release, string due, int hours)
    {
        var k = Assert.Single(Read(Weekly, Orders($"A,DAL,HOU,1,{release},{due}")).Spec.Shipments);
        Assert.Equal(hours, k.Due - k.Release);
    }

    [Fact]
    public void Days_make_a_shipment_each() =>
        Assert.Equal(
            [("A Mon", 16m), ("A Tue", 40m), ("A Wed", 64m), ("A Sat", 136m)],
            Read(Weekly, "shipments: id,from,to,size,release,due,days|A,DAL,HOU,1,16:00,+1 day 09:00,Mon-Wed; Sat")
                .Spec.Shipments.Select(k => (k.Id, k.Release))
        );

    [Fact]
    public void Sundays_freight_meets_Mondays()
    {
        var orders = Orders("A,DAL,HOU,1,Sun 16:00,Tue 09:00|B,DAL,HOU,1,Mon 08:00,Mon 20:00");
        Run(0, "solve", WriteTables(Weekly, Trucks, orders), "--out", "plan.csv");
        Assert.Contains("DAL>HOU,DAL,HOU,Mon 08:00,Mon 13:00,A;B", File.ReadAllText(At("plan.csv")));
        Assert.Equal("DAL>HOU,DAL,HOU,08:00,,,,,,", File.ReadAllLines(At("plan-timetable.csv"))[1]);
        Assert.Equal(400, (double)Run(0, "check", "set", "plan.csv", "--json").Json["cost"]!);
    }

    [Theory]
    [InlineData("2027-01-11 16:00,2027-01-12 12:00", 19)]
    [InlineData("2027-03-13 16:00,2027-03-14 12:00", 18)]
    [InlineData("2027-01-11T16:00Z,2027-01-12 12:00", 25)]
    public void Times_are_local_unless_they_have_an_offset(string times, int hours)
    {
        var k = Assert.Single(Read(Zones, Orders($"A,DAL,HOU,1,{times}")).Spec.Shipments);
        Assert.Equal(hours, k.Due - k.Release);
        AssertSaid("ET as America/New_York");
    }

    [Theory]
    [InlineData("2027-03-14 02:30,2027-03-15 12:00")]
    [InlineData("2027-11-07 01:30,2027-11-08 12:00")]
    public void A_time_that_is_skipped_or_comes_twice_is_refused_by_its_cell(string times) =>
        Assert.Contains("row 2, column \"release\"", Refusal(() => Read(Zones, Orders($"A,DAL,HOU,1,{times}"))));

    [Fact]
    public void Offsets_beside_hours_say_how_to_give_a_zone()
    {
        Read(
            "terminals: id,hours|DAL,Mon-Fri 08:00-17:00|HOU,",
            Orders("A,DAL,HOU,1,2027-03-01T15:00-06:00,2027-03-02T18:00-06:00")
        );
        AssertSaid("add a column time_zone");
    }

    [Fact]
    public void One_workbook_goes_through_everything()
    {
        Run(0, "convert", Carrier, "--out", "carrier.xlsx");
        string[] outputs = ["--json", "--out", "plan.xlsx", "--report", "plan.html"];
        var solved = Run(0, ["solve", "carrier.xlsx", "--gap", "0", "--tours", .. outputs]).Json;
        Assert.Equal("optimal", (string)solved["status"]!);
        Assert.Equal(Optimum(InstanceFile.Read(Carrier)), (double)solved["cost"]!, 6);
        Assert.Equal(
            ["trailers", "vans"],
            solved["tours"]!.AsArray().Select(t => (string)t!["fleet"]!).Distinct().Order()
        );

        var reread = Run(0, "check", "carrier.xlsx", "plan.xlsx");
        Assert.Contains("fleet vans", reread.Out);
        Assert.Contains("keepTagsApart", reread.Out);
        using var book = new XLWorkbook(At("plan.xlsx"));
        Assert.All(["timetable", "tours", "loads"], sheet => Assert.True(book.Worksheet(sheet).RowsUsed().Count() > 1));
        Assert.Contains(" PST", File.ReadAllText(At("plan.html")));

        static bool Fits(string kind, JsonNode? json) =>
            JsonSchema.FromFile(Shipped($"schemas/{kind}-1.schema.json")).Evaluate(json).IsValid;
        Assert.True(Fits("plan", solved));
        Assert.True(Fits("instance", JsonNode.Parse(AsJson(InstanceFile.Read(Carrier)))));
    }

    private static string Orders(string rows) => $"shipments: id,from,to,size,release,due|{rows}";
}
