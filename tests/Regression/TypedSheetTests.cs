using System.Text.RegularExpressions;

namespace PlsNetDesign.Regression;

/// <summary>Nothing that is typed into a sheet is dropped or misread without a word, and each piece of advice works.</summary>
public class TypedSheetTests : Tables
{
    private const string Trucks = "lanes: from,to,time,capacity,truckload_cost";

    // The first date is Monday, 2027-01-11.
    [Theory]
    [InlineData("06:00-22:00; Tue-Sun closed", "6 22 every 168")]
    [InlineData("Mon-Tue 06:00-22:00; Mon 06:00-14:00", "6 14 30 46 every 168")]
    [InlineData("Mon 06:00-14:00; Mon-Tue 06:00-22:00", "6 14 30 46 every 168")]
    [InlineData("Mon-Wed 6-22 except Tue", "6 22 54 70 every 168")]
    [InlineData("\"Mon-Tue 6-22, closed Tuesdays\"", "6 22 every 168")]
    [InlineData("24/5", "0 24 24 48 48 72 72 96 96 120 every 168")]
    [InlineData("24/7 except Tue-Sun", "0 24 every 168")]
    [InlineData("Mon 24 hours", "0 24 every 168")]
    [InlineData("00:00-00:00", "0 24 every 24")]
    [InlineData("6am-midnight", "6 24 every 24")]
    [InlineData("midnight to noon", "0 12 every 24")]
    [InlineData("M-Tu 6a-10p", "6 22 30 46 every 168")]
    [InlineData("06:00-22:00 Mon thru Tue", "6 22 30 46 every 168")]
    [InlineData("\"Mon 5:00 AM - 11:00 PM, Sat 6am-noon\"", "5 23 126 132 every 168")]
    [InlineData("Mo 04.00-23.30", "4 23.5 every 168")]
    [InlineData("open from 6 a.m. until 12 noon", "6 12 every 24")]
    [InlineData("Mon-Tue 06:00-22:00; 2027-01-11 closed", "-162 -146 -138 -122 30 46 every ")]
    [InlineData("\"Tue 06:00-22:00 except 2027-01-05, 2027-01-12\"", null)]
    [InlineData("Tue 06:00-22:00; 2027-01-12 06:00-12:00", "-138 -122 30 36 every ")]
    public void Hours_follow_their_grammar(string text, string? expected)
    {
        var hours = Read($"terminals: id,hours|DAL,{text}|HOU,").Spec.Terminals[0].Conditions.Hours;
        if (expected is null)
            Assert.Null(hours.Next(-1000));
        else
            Assert.Equal(expected, hours.Key);
    }

    [Theory]
    [InlineData("Mon-Fri 6-22; holidays closed", "knows no holidays")]
    [InlineData("Sun closed", "Say when it is open")]
    [InlineData("Mon 6-22; Mon closed", "both open and closed")]
    [InlineData("6-10pm", "Add am or pm")]
    [InlineData("T-F 6-22", "\"T\" is not understood")]
    [InlineData("6-22 by appointment", "is not understood")]
    [InlineData("6-22 except 12-13", "is not understood")]
    [InlineData("06:00-25:00", "is not understood")]
    public void Hours_outside_it_are_refused(string text, string words) =>
        Assert.Contains(words, Refusal(() => Read($"terminals: id,hours|DAL,{text}|HOU,")));

    [Fact]
    public void Opening_and_closing_may_have_columns_of_their_own() =>
        Assert.Equal(
            "6 22 30 46 every 168",
            Read("terminals: id,Days,Open,Close|DAL,Mon-Tue,06:00,10 PM|HOU,,,").Spec.Terminals[0].Conditions.Hours.Key
        );

    [Theory]
    [InlineData("terminals: id,Open|DAL,17:00|HOU,", "only open for instants")]
    [InlineData("terminals: id,hours|DAL,Mon-Sat 14-22; Sat 6-12|HOU,", "both hold")]
    [InlineData("terminals: id,transfer cost (peak)|DAL,1|HOU,", "\"peak\" is no unit")]
    [InlineData("terminals: id,hours (UTC)|DAL,6-22|HOU,", "\"UTC\" is no unit")]
    [InlineData("terminals: id,transfer_time|DAL,90 min|HOU,2", "this one does not")]
    [InlineData("rules: kind,lane,terminal,limit|maxDispatches,DAL-HOU,DAL,3", "has no terminal")]
    [InlineData("settings: setting,value|paths,all|max_paths,3", "max_paths is not used")]
    public void What_changes_nothing_or_may_surprise_draws_a_warning(string table, string words)
    {
        Read(table);
        AssertSaid(words);
    }

    [Theory]
    [InlineData("terminals: id,transfer cost (flat)|DAL,12|HOU,", "flat charge")]
    [InlineData("terminals: id,transfer cost (each)|DAL,12|HOU,", "flat charge")]
    [InlineData("terminals: id,transfer cost per shipment|DAL,12|HOU,", "flat charge")]
    [InlineData("terminals: id,transfer_time|DAL,90 kg|HOU,", "does not suit")]
    [InlineData("terminals: id,open,close|DAL,,22:00|HOU,,", "when it opens")]
    [InlineData("rules: kind,lane,limit,every|maxDispatches,DAL>HOU,1,24", "takes no \"every\"")]
    public void What_would_be_misread_is_refused(string table, string words) =>
        Assert.Contains(words, Refusal(() => Read(table)));

    [Fact]
    public void Units_are_read_from_cells_and_from_adverbs()
    {
        var spec = Read(
            "terminals: id,transfer_time (h),transfer_cost|DAL,90 min,$0.50/cwt|HOU,1h 15m,",
            $"{Trucks},distance|DAL,HOU,5 hrs,\"20,000 lbs\",400,100 mi|HOU,DAL,300 min,10 short tons,400,160.9344 km",
            $"shipments: from,to,size,release,due,late cost (daily),max_late|DAL,HOU,100 lb,{Dates},48,1|DAL,HOU,2 cwt,{Dates},$50/h,1"
        ).Spec;
        Assert.Equal([1.5m, 1.25m], spec.Terminals.Select(t => t.Conditions.TransferTime));
        Assert.Equal(0.005, spec.Terminals[0].Conditions.TransferCost, 9);
        Assert.All(
            spec.Lanes,
            lane => Assert.Equal((5m, 100.0, Tariffs.PerVehicle(20000, 400)), (lane.Time, lane.Distance, lane.Tariff))
        );
        Assert.Equal([(100m, 2.0), (200m, 50.0)], spec.Shipments.Select(k => (k.Size, k.Conditions.LateCost!.Value)));
    }

    [Fact]
    public void Tags_match_in_any_case() =>
        Assert.Equal(
            800,
            Optimum(
                Read(
                    $"{Trucks}|DAL,HOU,5,100,400",
                    $"shipments: from,to,size,release,due,tags|DAL,HOU,1,{Dates},Hazmat|DAL,HOU,1,{Dates},food",
                    "rules: kind,tags|keepTagsApart,hazmat;FOOD"
                )
            )
        );

    [Fact]
    public void Loading_metres_are_a_measure_and_the_advice_for_another_works()
    {
        double Cost(string measure, params string[] more) =>
            Optimum(
                Read(
                    [
                        $"{Trucks},{measure} capacity|DAL,HOU,5,100,400,13.6",
                        $"shipments: from,to,size,release,due,{measure}|DAL,HOU,1,{Dates},20",
                        .. more,
                    ]
                )
            );
        Assert.Equal((800, 400), (Cost("LDM"), Cost("Floor")));
        var advised = Regex.Match(string.Concat(Said), "the setting measures with the value \"(.*?)\"").Groups[1];
        Assert.Equal(800, Cost("Floor", $"settings: setting,value|measures,{advised}"));
    }

    [Fact]
    public void A_measure_without_a_unit_beside_one_with_a_unit_draws_a_warning()
    {
        Read(
            $"{Trucks},Cube capacity (m3)|DAL,HOU,5,100,400,80",
            $"shipments: from,to,size,release,due,Cube|DAL,HOU,1,{Dates},1000"
        );
        AssertSaid("has no unit");
    }

    [Fact]
    public void A_window_s_other_end_is_never_read_or_advised()
    {
        const string Times = "2027-01-11 08:00,2027-01-11 10:00,2027-01-13 08:00,2027-01-13 12:00";
        var k = Read(
            $"shipments: from,to,size,pickup window start,pickup window end,delivery window start,delivery window end|DAL,HOU,1,{Times}"
        ).Spec.Shipments[0];
        Assert.Equal((8, 60), (k.Release, k.Due));
        Assert.Equal(2, Said.Count(line => line.Contains("the plan may break this time")));
        var refusal = Refusal(() =>
            Read($"shipments: from,to,size,ready,x,delivery slot start,delivery slot end|DAL,HOU,1,{Times}")
        );
        Assert.Contains("shipments.due=delivery slot end", refusal);
    }

    [Fact]
    public void One_run_lists_what_is_missing_as_settings_that_work()
    {
        string[] tables =
        [
            "lanes: from,to,Std transit figure,tariff|DAL,HOU,5,z",
            $"shipments: Ex,Into,Billed weight figure,ready,due|DAL,HOU,1200,{Dates}",
        ];
        var refusal = Refusal(() => Read(tables));
        AssertSaid("\"Ex\" holds terminals");
        var settings = refusal[refusal.IndexOf("setting,value", StringComparison.Ordinal)..];
        Assert.Equal(480, Optimum(Read([.. tables, $"settings: {settings}"])));
    }

    [Theory]
    [InlineData("us-as-kept.xlsx", 90)]
    [InlineData("eu-as-kept.xlsx", 70)]
    public void Workbooks_as_carriers_keep_them_need_no_settings(string file, int shipments)
    {
        var spec = Open(Input(file)).Spec;
        Assert.Equal(shipments, spec.Shipments.Length);
        Assert.True(spec.Conditions.HasFlag(OperatingConditions.All & ~OperatingConditions.Outsource));
    }

    [Fact]
    public void A_carrier_beside_an_own_fleet_is_a_second_lane()
    {
        var lanes = Read($"{Trucks},empty_cost,tariff|DAL,HOU,5,2000,400,300,z|HOU,DAL,5,2000,400,300,");
        Assert.Equal(480, Optimum(lanes));
        AssertSaid("read as two lanes");
    }

    [Fact]
    public void A_distant_due_time_is_named() =>
        Assert.Contains(
            "Far is due at 9999-12-31",
            Refusal(() =>
                Optimum(
                    Read(
                        "terminals: id,hours|DAL,Mon-Fri 9-17|HOU,",
                        "shipments: id,from,to,size,release,due|Far,DAL,HOU,1,2027-01-11 08:00,9999-12-31 00:00"
                    )
                )
            )
        );
}
