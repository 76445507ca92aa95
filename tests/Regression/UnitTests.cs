namespace PlsNetDesign.Regression;

/// <summary>A stated unit is converted, or refused by its heading. None is dropped.</summary>
public class UnitTests : Tables
{
    private const string InKg = $"shipments: from,to,Weight kg,release,due|DAL,HOU,1000,{Dates}";
    private const string NoRates = "rates: tariff,from_weight,rate";
    private const string InLb = $"shipments: from,to,Lbs,release,due|DAL,HOU,1200,{Dates}";

    [Theory]
    [InlineData(480, "rates: tariff,from_weight,rate ($/lb)|z,0,0.5|z,1000,0.4")]
    [InlineData(480, "rates: tariff,from_weight,Rate per CWT|z,0,50|z,1000,40")]
    [InlineData(480, "rates: tariff,from_weight,rate (cents/lb)|z,0,50|z,1000,40")]
    [InlineData(480, "rates: Rates in $ per lb||tariff,from_weight,rate|z,0,0.5|z,1000,0.4")]
    [InlineData(480, "rates: tariff,from_weight,rate,per|z,0,0.5,lb|z,1000,0.4,")]
    [InlineData(480, "rates: tariff,from_weight (cwt),rate ($/cwt)|z,0,50|z,10,40", InLb)]
    [InlineData(30, "rates: tariff,from_weight (t),rate (EUR/t)|z,0,50|z,1,30", InKg)]
    [InlineData(300, "rates: tariff,from_weight,rate (€/100 kg)|z,0,50|z,1000,30", InKg)]
    [InlineData(881.849049, "rates: tariff,from_weight (lb),rate|z,0,50|z,2000,40", InKg)]
    [InlineData(48_000, "rates: tariff,from_weight,rate (cents/lb)|z,0,40", "settings: setting,value|cost_unit,cents")]
    [InlineData(498, "lanes: from,to,time,tariff,unit_cost ($/cwt)|DAL,HOU,5,z,1.5")]
    [InlineData(684, "lanes: from,to,time,miles,capacity,Cost ($/mile)|DAL,HOU,5,240,20000,2.85")]
    [InlineData(200, "lanes: from,to,time,km,capacity,Cost per Mile|DAL,HOU,5,160.9344,20000,2")]
    [InlineData(200, "lanes: from,to,time,capacity (short tons),cost|DAL,HOU,5,1,100", InKg, NoRates)]
    [InlineData(300, "lanes: from,to,time,Trailer Capacity (lb),Cost per Load,tariff|DAL,HOU,5,20000,300,z")]
    [InlineData(200, "lanes: from,to,time,capacity,cost|,,(min),t,USD|DAL,HOU,300,0.6,100", InKg, NoRates)]
    [InlineData(
        100,
        "lanes: from,to,time,capacity (pallets),cost|DAL,HOU,5,26,100",
        $"shipments: from,to,size (Pallet),release,due|DAL,HOU,4,{Dates}"
    )]
    [InlineData(
        800,
        "settings: setting,value|size_unit,kg",
        $"shipments: from,to,weight,UOM,release,due|DAL,HOU,1000,kg,{Dates}|DAL,HOU,1,t,{Dates}"
    )]
    [InlineData(614.4, "rates: tariff,from_weight,rate,Fuel Surcharge %|z,0,50,28|z,1000,40,")]
    [InlineData(240, "rates: tariff,from_weight,rate,% Discount|z,0,50,50|z,1000,40,50%")]
    public void A_stated_unit_is_converted(double cost, params string[] tables) =>
        Assert.Equal(cost, Optimum(Read(tables)), 5);

    [Theory]
    [InlineData(
        "three tons",
        "rates: tariff,from_weight (lb),rate|z,0,50",
        $"shipments: from,to,Weight (tons),release,due|DAL,HOU,2,{Dates}"
    )]
    [InlineData("business days", "lanes: from,to,Transit Time (business days),tariff|DAL,HOU,2,z")]
    [InlineData("Transit Working Days", "lanes: from,to,Transit Working Days,tariff|DAL,HOU,2,z")]
    [InlineData("time_unit", "settings: setting,value|time_unit,shift")]
    [InlineData("two different units", "lanes: from,to,transit hours (min),tariff|DAL,HOU,2,z")]
    [InlineData("h:mm or m:ss", "lanes: from,to,time (min),tariff|DAL,HOU,2:30,z")]
    [InlineData("column \"time (km)\"", "lanes: from,to,time (km),tariff|DAL,HOU,2,z")]
    [InlineData("column \"Cost per hour\"", "lanes: from,to,time,capacity,Cost per hour|DAL,HOU,2,5000,90")]
    [InlineData("column \"cost ($000)\"", "lanes: from,to,time,capacity,cost ($000)|DAL,HOU,2,5000,1")]
    [InlineData("needs the lanes' distances", "lanes: from,to,time,capacity,cost per km|DAL,HOU,2,5000,1")]
    [InlineData("\"pallet\" cannot be converted", "rates: tariff,from_weight,rate ($/pallet)|z,0,50", InLb)]
    [InlineData("no size states its unit", "rates: tariff,from_weight,rate ($/t)|z,0,50")]
    [InlineData("states no unit", "lanes: from,to,time,capacity (lb),cost,tariff|DAL,HOU,5,9000,900,z", InKg)]
    [InlineData("one currency", "rates: tariff,from_weight,rate (EUR),minimum (USD)|z,0,50,9")]
    [InlineData("one currency", "rates: tariff,from_weight,rate|z,0,$50|z,1000,€40")]
    [InlineData("which is not this", "rates: tariff,from_weight,rate ($/lb),per|z,0,50,100")]
    [InlineData("different zones", $"shipments: from,to,size,release (CST),due (EST)|DAL,HOU,2,{Dates}")]
    public void A_unit_that_is_unknown_ambiguous_or_in_conflict_is_refused(string words, params string[] tables) =>
        Assert.Contains(words, Refusal(() => Read(tables)));

    [Theory]
    [InlineData(48, "lanes: from,to,time,tariff|DAL,HOU,2,z", "settings: setting,value|time_unit,day")]
    [InlineData(48, "lanes: from,to,TransitDays,tariff|DAL,HOU,2,z")]
    [InlineData(
        300,
        "lanes: from,to,transit hours,tariff|DAL,HOU,5,z",
        "shipments: from,to,size,release (min),due (min)|DAL,HOU,4,0,60"
    )]
    [InlineData(
        1.5,
        "lanes: from,to,time_min,tariff|DAL,HOU,90,z",
        "shipments: from,to,size,release (h),due (days)|DAL,HOU,4,0,1"
    )]
    public void Travel_times_are_in_the_unit_of_the_shipments(double time, params string[] tables) =>
        Assert.Equal((decimal)time, Read(tables).Spec.Lanes[0].Time);

    [Fact]
    public void A_guessed_unit_is_said()
    {
        Read("rates: tariff,from_weight,rate ($/cwt)|z,0,50");
        AssertSaid("sizes are read in lb");
    }

    [Theory, InlineData("time", "0:20", "0:40"), InlineData("time (min)", "20", "40")]
    public void Twenty_and_forty_minutes_make_an_hour(string heading, string first, string second)
    {
        var instance = Read(
            $"lanes: from,to,{heading},capacity,cost|A,B,{first},10,100|B,C,{second},10,100",
            "shipments: from,to,size,release (h),due (h)|A,C,1,8,9"
        );
        var result = Solver.Solve(instance, new SolveOptions { Gap = 0 });
        Assert.Equal(
            (SolveStatus.Optimal, 200, 8.333333333333m),
            (result.Status, result.Cost, result.Plan!.Dispatches[1].Depart)
        );
    }

    [Theory]
    [InlineData("0.3333333333333333", "0.6666666666666666", SolveStatus.Feasible)]
    [InlineData("0.3333333333333333", "0.5555555555555555", SolveStatus.Optimal)]
    public void Long_decimals_only_cost_the_proof_where_they_could_cost_a_plan(
        string light,
        string heavy,
        SolveStatus status
    )
    {
        var instance = Read(
            "lanes: from,to,time,capacity,cost|A,B,1,1,100",
            $"shipments: from,to,size,release,due|A,B,{light},0,9|A,B,{heavy},0,9"
        );
        var result = Solver.Solve(instance, new SolveOptions { Gap = 0 });
        Assert.Equal((status, status == SolveStatus.Optimal), (result.Status, result.Bound is not null));
    }

    [Fact]
    public void Too_many_long_decimals_to_try_leave_a_bound_that_says_so()
    {
        var rows = string.Concat(Enumerable.Range(1, 14).Select(i => $"|A,B,{1 << i}.1234567,0,9"));
        var said = Run(
            0,
            "solve",
            WriteTables(
                "lanes: from,to,time,capacity,cost|A,B,1,50000,100",
                $"shipments: from,to,size,release,due{rows}"
            )
        ).Out;
        Assert.Matches("status +withinGap(?s).*bound covers +times and sizes rounded", said);
    }
}
