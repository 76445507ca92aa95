using ClosedXML.Excel;

namespace PlsNetDesign.Regression;

/// <summary>The tables that answer an analyst's questions, and the template.</summary>
public class PlanTableTests : Tables
{
    [Fact]
    public void Shipments_lanes_and_terminals_add_up_to_the_plan()
    {
        Run(
            0,
            "generate",
            "--shipments",
            "60",
            "--segments",
            "0",
            "--conditions",
            "empties,late,room,outsource",
            "--out",
            "carrier.json"
        );
        var plan = Run(0, "solve", "carrier.json", "--iterations", "200", "--json", "--out", "plan.xlsx").Json;
        using var book = new XLWorkbook(At("plan.xlsx"));
        double Total(string sheet) => Cells(book, sheet, "cost").Sum(cell => cell.GetDouble());
        Assert.True((double)plan["costs"]!["empties"]! > 0);
        Assert.Equal(Math.Round((double)plan["cost"]!, 2), Total("shipments"), 6);
        Assert.Equal(
            (double)plan["cost"]! - (double)plan["costs"]!["late"]! - (double)plan["costs"]!["outsourced"]!,
            Total("lanes"),
            3
        );
        Assert.Equal(Total("lanes"), Total("terminals"), 3);
        Assert.All(book.Worksheets, sheet => Assert.True(sheet.AutoFilter.IsEnabled && sheet.SheetView.SplitRow == 1));
        Assert.Equal("#,##0.00", Cells(book, "shipments", "cost").First().Style.NumberFormat.Format);
    }

    [Fact]
    public void A_charge_is_taken_apart_and_own_columns_are_carried_through()
    {
        var tables = WriteTables(
            $"shipments: id,from,to,size,release,due,Customer,Cost|A,DAL,HOU,600,{Dates},=Acme,1|B,DAL,HOU,300,{Dates},007,2",
            "rates: tariff,from_weight,rate,discount,minimum_charge,fuel_surcharge|z,0,50,50%,210,10%|z,1000,40,,,"
        );
        Run(0, "solve", tables, "--out", "plan.csv");
        Assert.EndsWith(
            ",900,231,carrier,,0,231,0,900,1000,40,450,-50,-200,10,21,",
            File.ReadAllLines(At("plan.csv"))[1]
        );
        var shipments = File.ReadAllLines(At("plan-shipments.csv"));
        Assert.EndsWith("cost,cost_per_size,cost_alone,Customer,your Cost", shipments[0]);
        Assert.Equal(
            "A,DAL,HOU,DAL>HOU,600,2027-01-11 16:00,2027-01-12 12:00,2027-01-11 21:00,15,,0,154,0.256667,231,'=Acme,1",
            shipments[1]
        );
        Assert.DoesNotContain("plan.csv", Run(0, "check", tables, "plan.csv").Error);
    }

    [Theory]
    [InlineData("mine.xlsx")]
    [InlineData("mine")]
    public void The_template_is_the_example_and_replaces_nothing(string name)
    {
        Run(0, "template", "--out", name);
        Assert.Equal(AsJson(InstanceFile.Read(Week)), AsJson(Open(At(name))).Replace("\"mine\"", "\"week\""));
        Assert.Contains("would replace", Run(2, "template", "--out", name).Error);
    }

    [Fact]
    public void Every_column_of_the_template_has_a_note()
    {
        Run(0, "template", "--out", "mine.xlsx");
        using var book = new XLWorkbook(At("mine.xlsx"));
        Assert.Equal(38, book.Worksheets.SelectMany(sheet => sheet.Row(1).CellsUsed()).Count(cell => cell.HasComment));
    }

    [Fact]
    public void Compare_writes_a_page()
    {
        Write("mine.csv", "from,to,depart,shipments\nA,B,0,S1\nA,B,3,S2\n");
        Run(0, "solve", Case("three-segments"), "--out", "best.json", "--report", "best.html");
        Run(0, "compare", Case("three-segments"), "mine.csv", "best.json", "--report", "both.html");
        Assert.Contains("<td class=n>-400.00", File.ReadAllText(At("both.html")));
        Assert.Contains("the best possible", File.ReadAllText(At("best.html")));
    }

    private static IEnumerable<IXLCell> Cells(XLWorkbook book, string sheet, string heading) =>
        book.Worksheet(sheet)
            .Row(1)
            .CellsUsed()
            .First(cell => cell.GetText() == heading)
            .WorksheetColumn()
            .CellsUsed()
            .Skip(1);
}
