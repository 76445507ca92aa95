namespace PlsNetDesign.Regression;

public class TableTests : Workspace
{
    private const string Lanes = "from,to,time,capacity,truckload_cost\n007,B,6.5,22000,1250.5\n";
    private const string Shipments = "id,from,to,size,release,due\n01,007,B,1250,2027-03-04 18:00,2027-03-15 09:00\n";

    [Theory]
    [InlineData("from;to;time;capacity;truckload_cost\n007;B;6,5;22.000;1.250,50 €\n")]
    [InlineData("sep=;\nfrom;to;time;capacity;truckload_cost\n007;B;6:30;22 000;1250,5\n")]
    [InlineData(
        "Lanes, week 9\n\n Truckload Cost \tOrigin\tDESTINATION\tTransit time (h)\tCapacity\n\t\t\t\t\n$1,250.50\t=\"007\"\t B \t6.5\t22,000\n"
    )]
    [InlineData("from,to,time (min),capacity,truckload_cost,segments,\n007,B,390,2.2E+04,\"1,250.5\",n/a,\n")]
    [InlineData("from,to,time（h）,capacity,truckload_cost\n007,B,６．５,22000,1250.5\nTotal,,6.5,22000,1250.5\n")]
    [InlineData("from,to,time,capacity,truckload\u00A0cost\n007,B\u00A0,6.5,22\u00A0000,1250.5\n")]
    public void Lanes_as_people_save_them_read_as_the_clean_file(string lanes) =>
        Assert.Equal(AsJson(Read(Lanes, Shipments)), AsJson(Read(lanes, Shipments)));

    [Theory]
    [InlineData("04/03/2027 18:00", "15/03/2027 09:00"), InlineData("3/4/27 6:00 PM", "3/15/27 9:00 AM")]
    [
        InlineData("04.03.2027 18:00", "15.03.2027 09:00:00"),
        InlineData("4-Mar-2027 18:00", "\"Mon, March 15th, 2027 9:00\"")
    ]
    [InlineData("2027-03-04T18:00:00", "2027/03/15 09:00"), InlineData("2027-03-04T19:00+01:00", "2027-03-15T09:00Z")]
    [InlineData("46450.75", "46461.375")]
    public void The_usual_date_spellings_read_alike(string release, string due) =>
        Assert.Equal(
            AsJson(Read(Lanes, Shipments)),
            AsJson(Read(Lanes, $"id,origin,destination,weight,ready,deadline\n01,007,B,1250,{release},{due}\n"))
        );

    [Theory]
    [InlineData("01,007,B,1250,03/04/2027 18:00,05/04/2027 09:00", "row 2, column \"release\"", "--dates")]
    [InlineData("01,007,B,1,250,0,9", "row 2", "more cells")]
    [InlineData("01,07,B,5,0,9", "row 2, column \"from\"", "Did you mean \"007\"?")]
    [InlineData("01,007,B,5,0,2027-03-15 09:00", "row 2, column \"release\"", "other times in the table are dates")]
    [InlineData("01,007,B,5,18:00,March 5", "row 2, column \"due\"", "neither a number nor a date")]
    [InlineData("\"01,007,B,5,0,9\n02,007,B,5,0,9\n03\",007,B,5,0,9", "row 2", "A quote opens")]
    public void What_is_ambiguous_or_wrong_names_its_cell_and_remedy(string row, string place, string remedy)
    {
        var message = Refusal(() => Read(Lanes, $"id,from,to,size,release,due\n{row}\n"));
        Assert.Contains($"shipments.csv, {place}", message);
        Assert.Contains(remedy, message);
    }

    [Fact]
    public void Options_settle_what_the_file_leaves_open()
    {
        var options = new ReadOptions { DecimalMark = DecimalMark.Point, DateOrder = DateOrder.MonthFirst };
        var spec = Read(
            Lanes,
            "from,to,size,release,due\n007,B,\"1,250\",03/04/2027 18:00,03/05/2027 09:00\n",
            options
        ).Spec;
        Assert.Equal(
            (1250, 33, new DateTime(2027, 3, 4)),
            (spec.Shipments[0].Size, spec.Shipments[0].Due, spec.TimeZero)
        );
    }

    [Fact]
    public void Ignored_columns_are_reported()
    {
        var warnings = new List<string>();
        Read(
            Lanes,
            "from,to,size,release,due,Customer\n007,B,1,0,9,Acme\n",
            new ReadOptions { OnWarning = warnings.Add }
        );
        Assert.Contains("Ignored the column \"Customer\"", Assert.Single(warnings));
    }

    [Fact]
    public void Three_trips_of_twenty_minutes_make_an_hour() =>
        Assert.Equal(
            3,
            Optimum(
                Read(
                    "from,to,time,capacity,cost\nA,B,0:20,1,1\nB,C,0:20,1,1\nC,D,0:20,1,1\n",
                    "from,to,size,release,due\nA,D,1,2027-03-01 08:00,2027-03-01 09:00\n"
                )
            )
        );

    [Fact]
    public void A_workbook_has_its_own_dates_durations_and_padded_ids()
    {
        using var book = new ClosedXML.Excel.XLWorkbook();
        var (lanes, shipments) = (book.AddWorksheet("Lanes"), book.AddWorksheet("SHIPMENTS"));
        lanes
            .Cell("B3")
            .InsertData(
                new[]
                {
                    ["from", "to", "time", "capacity", "truckload_cost"],
                    new object[] { 7, "B", TimeSpan.FromHours(6.5), 22000, 1250.5 },
                }
            );
        lanes.Cell("B4").Style.NumberFormat.Format = "000";
        shipments
            .Cell("A1")
            .InsertData(
                new[]
                {
                    ["id", "from", "to", "size", "release", "due"],
                    new object[]
                    {
                        "01",
                        "007",
                        "B",
                        1250,
                        new DateTime(2027, 3, 4, 18, 0, 0),
                        new DateTime(2027, 3, 15, 9, 0, 0),
                    },
                }
            );
        book.SaveAs(At("tables.xlsx"));
        Assert.Equal(AsJson(Read(Lanes, Shipments)), AsJson(InstanceFile.Read(At("tables.xlsx"))));
    }

    [Fact]
    public void An_error_in_an_optional_cell_is_not_taken_for_an_empty_one()
    {
        using var book = new ClosedXML.Excel.XLWorkbook(Week + ".xlsx");
        book.Worksheet("terminals").Cell("C2").Value = ClosedXML.Excel.XLError.NoValueAvailable;
        book.SaveAs(At("error.xlsx"));
        Assert.Contains("row 2, column \"lat\": \"#N/A\"", Refusal(() => InstanceFile.Read(At("error.xlsx"))));
    }

    [Fact]
    public void The_template_workbook_is_the_template_folder() =>
        Assert.Equal(AsJson(InstanceFile.Read(Week)), AsJson(InstanceFile.Read(Week + ".xlsx")));

    [Theory]
    [
        InlineData("plan.xlsx", "plan.xlsx"),
        InlineData("plan.csv", "plan.csv"),
        InlineData("plan.csv", "plan-itineraries.csv")
    ]
    public void A_plan_in_tables_reads_back_at_the_same_cost(string written, string read)
    {
        var instance = InstanceFile.Read(Everything);
        var result = Solver.Solve(instance);
        PlanFile.Write(result, At(written));
        var again = Solver.Check(instance, PlanFile.Read(At(read), instance));
        Assert.Equal((true, result.Cost), (again.IsValid, again.Cost));
    }

    [Fact]
    public void A_plan_in_CSV_has_dates_and_no_formula()
    {
        PlanFile.Write(Solver.Solve(InstanceFile.Read(Everything)), At("plan.csv"));
        var text = File.ReadAllText(At("plan-itineraries.csv"));
        Assert.Contains("2027-03-01 16:00", text);
        Assert.Contains("'@S3", text);
        Assert.DoesNotMatch("(?m)(^|,)\"?[=@]", text);
    }

    private Instance Read(string lanes, string shipments, ReadOptions? options = null)
    {
        Write("tables/lanes.csv", lanes);
        Write("tables/shipments.csv", shipments);
        return InstanceFile.Read(At("tables"), options);
    }
}
