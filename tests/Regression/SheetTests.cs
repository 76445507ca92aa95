using System.Text;
using ClosedXML.Excel;

namespace PlsNetDesign.Regression;

/// <summary>Which column is which, and sheets as people keep them.</summary>
public class SheetTests : Tables
{
    private const string Header = "shipments: id,from,to,size,release,due";

    [Theory]
    [InlineData($"shipments: Load,from,to,Lbs,release,due|5501,DAL,HOU,1200,{Dates}")]
    [InlineData($"shipments: Qty,Volume,from,to,Gross Weight,release,due|3,80,DAL,HOU,1200,{Dates}")]
    [InlineData(
        "shipments: from,to,size,Ready Date,Ready Time,Due Date,Due Time|DAL,HOU,1200,2027-01-11,4:00 PM,2027-01-11,21:00"
    )]
    [InlineData(
        "shipments: from,to,size,Pickup Time,Pickup Date,Delivery Date/Time|DAL,HOU,1200,1600,11 Jan 2027,2027-01-11 21:00"
    )]
    [InlineData($"{Header}|A,DAL,HOU,1200,{Dates}|Total,,,1200,,||Source: TMS export")]
    [InlineData(
        $"{Header}|A,DAL,HOU,700,{Dates}|,DAL Total,,700,,|B,DAL,HOU,500,{Dates}|Subtotal,DAL,,500,,|* as of 8 January"
    )]
    [InlineData($"{Header}|A,dal,ＨＯＵ,1200,{Dates}")]
    [InlineData($"{Header}|A,DAL,HOU,\"1,200\",{Dates}", "lanes: from,to,time,tariff|DAL,HOU,5.5,Z")]
    [InlineData($"{Header}|A,Zu\u0308rich,HOU,1200,{Dates}", "lanes: from,to,time,tariff|ZÜRICH,HOU,5,z")]
    [InlineData("lanes: from,to,time,tariff|DAL,Shv,2,z|SHV,HOU,2,z", "rates: tariff,from_weight,rate|z,0,20")]
    [InlineData("lanes: from,to,time,tariff|DAL,hou,2,z|hou,HOU,2,z", "rates: tariff,from_weight,rate|z,0,20")]
    [InlineData("rates: Zone,Min Charge,L5C,M5C,M1M,M10M|z,$95,60,50,40,30|y,$95,9,8,,7||Rates exclude fuel.")]
    [InlineData("rates: Zone,M1M,L5C,M5C|,-,-,-|z,40,60,50")]
    [InlineData("rates: tariff,from_weight,rate (USD)|,,$|Z,0,50|z,1000,40")]
    [InlineData("rates: tariff,0,500,\"1,000\",5000|z,60,50,40,30")]
    [InlineData("rates: Carrier,<500,<1000,1000+ lb|z,60,50,40")]
    [InlineData("rates: Prices per lb|tariff,0-999,1000-4999,5k+|z,0.5,0.4,0.3")]
    [InlineData(
        $"Book: From,To,Heft,Size,Release,Due|DAL,HOU,1200,7,{Dates}",
        "settings: setting,value|shipments.sheet,Book|shipments.size,Heft"
    )]
    public void It_reads_as_the_plain_tables_do(params string[] tables) => Assert.Equal(480, Optimum(Read(tables)), 6);

    [Theory]
    [InlineData(
        "choose with --column \"shipments.size=Gross Weight\"",
        $"shipments: from,to,Gross Weight,Net Weight,release,due|DAL,HOU,9,8,{Dates}"
    )]
    [InlineData(
        "--column \"shipments.size=Billed Weight\"",
        $"shipments: from,to,Billed Weight,release,due|DAL,HOU,9,{Dates}"
    )]
    [InlineData(
        "A quote opens",
        "shipments: from,to,size,release,due,note|DAL,HOU,9,0,9,\"fragile|DAL,HOU,9,0,9|DAL,HOU,9,0,9"
    )]
    [InlineData(
        "A quote opens",
        "shipments: from,to,size,release,due,note|DAL,HOU,9,0,9,\"fragile|DAL,HOU,9,0,9,\"keep dry"
    )]
    [InlineData("looks like a window", $"{Header}|A,DAL,HOU,4,2027-03-01 06:00-08:00,2027-03-01 19:00-20:00")]
    [InlineData(
        "--decimal",
        "lanes: from;to;time;capacity;cost|DAL;HOU;5;22.000;90",
        "rates: tariff,from_weight,rate|z,0,1.5"
    )]
    [InlineData("a time without a date", $"{Header}|A,DAL,HOU,4,8:00,17:00")]
    [InlineData("row 3, column \"size\": The cell is empty", $"{Header}|A,DAL,HOU,4,{Dates}|B,DAL,HOU")]
    [InlineData("There is no column \"Heft\"", "settings: setting,value|shipments.size,Heft")]
    [InlineData("Add the terminal, or correct the name", $"{Header}|A,DAL,OKC,4,{Dates}")]
    public void What_cannot_be_told_is_refused(string words, params string[] tables) =>
        Assert.Contains(words, Refusal(() => Read(tables)));

    [Theory]
    [InlineData("Read \"Origin\" as from, \"Lbs\" as size.", $"shipments: Origin,to,Lbs,release,due|DAL,HOU,9,{Dates}")]
    [InlineData("\"Fuel adj\" looks like \"fuel_surcharge\"", "rates: tariff,from_weight,rate,Fuel adj|z,0,50,0.2")]
    [InlineData(
        "taken as 00:00",
        $"{Header}|A,DAL,HOU,4,2027-01-11 16:00,2027-01-12|B,DAL,HOU,4,2027-01-11 16:00,2027-01-13"
    )]
    [InlineData("loads under 500", "rates: tariff,500,1000|z,50,40")]
    public void What_is_assumed_is_said_once(string words, params string[] tables)
    {
        Read(tables);
        AssertSaid(words);
    }

    [Fact]
    public void One_cause_is_one_line_with_a_count()
    {
        var rows = string.Concat(Enumerable.Range(100, 47).Select(i => $"|{i},DAL,HOU,\"1,{i}\",0,9"));
        var problems = Assert.Throws<InputException>(() => Read(Header + rows)).Problems;
        Assert.Contains(
            "Add --decimal point or --decimal comma. The same holds in 46 more: row 3, row 4, row 5 and 43 more",
            Assert.Single(problems)
        );
    }

    [Fact]
    public void Options_map_sheets_and_columns_and_name_an_encoding()
    {
        WriteTables("lanes: from,to,time,tariff|Łódź,HOU,5,z");
        var text = $"from,to,Heft,release,due\nŁódź,HOU,1200,{Dates}\n";
        File.WriteAllBytes(At("set/Book.csv"), CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes(text));
        string[] solve = ["solve", "set", "--sheet", "shipments=Book", "--column", "shipments.size=Heft", "--json"];
        Assert.Contains("read as Windows-1252", Run(2, solve).Error);
        Assert.Equal(480, (double)Run(0, [.. solve, "--encoding", "windows-1250"]).Json["cost"]!, 6);
        Assert.Contains("would overwrite", Run(2, [.. solve, "--out", "set/Book.csv"]).Error);
    }

    [Theory, InlineData("percent-cell", 300), InlineData("merged-cells", 112), InlineData("dates-from-1904", 100)]
    public void A_workbook_means_what_it_shows(string name, double cost) =>
        Assert.Equal(cost, Optimum(Open(Input($"{name}.xlsx"))), 6);

    [
        Theory,
        InlineData("formula-without-value", "formula has no saved value"),
        InlineData("clock-only", "without a date")
    ]
    public void A_workbook_s_gaps_are_named(string name, string words) =>
        Assert.Contains(words, Refusal(() => Open(Input($"{name}.xlsx"))));

    [Fact]
    public void Hidden_rows_are_read_and_named()
    {
        Assert.Equal(2, Open(Input("hidden-rows.xlsx")).Spec.Shipments.Length);
        AssertSaid("row 3: The row is hidden");
    }

    [Theory, InlineData("dispatches", "E2"), InlineData("itineraries", "G2")]
    public void A_plan_is_read_from_the_sheet_that_was_edited(string sheet, string depart)
    {
        Run(0, "solve", WriteTables(), "--out", "plan.xlsx");
        using var book = new XLWorkbook(At("plan.xlsx"));
        book.Worksheet(sheet).Cell(depart).Value = new DateTime(2027, 1, 12, 11, 0, 0);
        book.Save();
        Assert.Contains("tooLate", Run(1, "check", "set", "plan.xlsx").Out);
        book.Worksheet(sheet == "dispatches" ? "itineraries" : "dispatches").Cell(depart == "E2" ? "G2" : "E2").Value =
            new DateTime(2027, 1, 11, 17, 0, 0);
        book.Save();
        Assert.Contains("hold different plans", Run(2, "check", "set", "plan.xlsx").Error);
    }

    [Fact]
    public void A_plan_s_terminals_must_be_those_of_its_lane() =>
        Assert.Contains(
            "the lane DAL>HOU goes to HOU",
            Refusal(() => PlanFile.Read(Write("plan.csv", "lane,to,depart,shipments\nDAL>HOU,AUS,16,A\n"), Read()))
        );

    [Theory, InlineData("46398.75"), InlineData("18")]
    public void A_plan_s_number_is_a_day_number_only_where_that_fits(string depart) =>
        Assert.Equal(
            18,
            PlanFile
                .Read(Write("plan.csv", $"lane,depart,shipments\nDAL>HOU,{depart},A\n"), Read())
                .Dispatches[0]
                .Depart
        );

    [
        Theory,
        InlineData("plan.csv", "plan.csv"),
        InlineData("plan.csv", "plan-itineraries.csv"),
        InlineData("plan.xlsx", "plan.xlsx")
    ]
    public void Ids_with_outer_spaces_survive_a_plan_in_tables(string written, string read)
    {
        var builder = new InstanceBuilder("padded").AddLane(" A", "B ", 1, Tariffs.PerVehicle(10, 5));
        var instance = builder.AddShipment("S1 ", " A", "B ", 1, 0, 5).AddShipment("S1", " A", "B ", 1, 7, 9).Build();
        PlanFile.Write(Solver.Solve(instance), At(written));
        Assert.Empty(Solver.Check(instance, PlanFile.Read(At(read), instance)).Violations);
    }
}
