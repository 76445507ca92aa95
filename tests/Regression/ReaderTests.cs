using System.Text;

namespace PlsNetDesign.Regression;

/// <summary>JSON and the two benchmark formats.</summary>
public class ReaderTests : Workspace
{
    public const string Boland =
        "NODES,3\nINDEX,Name\n1,1,-,-\n2,2,-,-\n3,3,-,-\nARCS,3\n0,1,2,1,10,5,2.0,2\n1,2,3,0,10,-1,2.0,2\n2,1,2,0,99,5,1\n"
        + "COMMODITIES,2\nIndex,Origin,Destination,Demand,Release,Due\n0,1,3,4,0,9.0\n1,1,3,3,1,9\nhorizon=2\nEXTRA,1\n7,7\n";

    [Fact]
    public void All_the_problems_of_a_file_come_together_with_their_lines()
    {
        var path = Write(
            "bad.json",
            """
            {"format": "plsnet-instance/1", "terminals": [{"id": "CHI"}, {"id": "IND"}],
             "lanes": [{"from": "CHI", "to": "INDY", "time": -2, "tariff": {"kind": "perVehicle", "capacity": 5, "truckloadCost": -1}}],
             "shipments": [{"id": "S", "from": "CHI", "to": "IND", "size": "big", "relase": 0, "due": 9}]}
            """
        );
        Assert.Equal(
            [
                "line 2, lanes[0].tariff: The truckload cost is -1. Give a number from 0 to 1e15.",
                "line 3, shipments[0].relase: The key \"relase\" is unknown. Did you mean \"release\"?",
                "line 3, shipments[0].size: Expected a number, without quotes, but found \"big\".",
                "line 3, shipments[0].release: The key \"release\" is missing. Add it, as a number, without quotes.",
                "line 2, lanes[0].to: There is no terminal \"INDY\". Did you mean \"IND\"?",
                "line 2, lanes[0].time: The travel time is -2. Give 0 or more.",
            ],
            Refusal(() => InstanceFile.Read(path)).Replace(path + ", ", "").Split('\n')
        );
    }

    [Theory]
    [
        InlineData("utf-8", "\r\n"),
        InlineData("utf-16", "\n"),
        InlineData("utf-16BE", "\r"),
        InlineData("windows-1252", "\r\n")
    ]
    public void Encodings_and_line_ends_change_nothing(string name, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        foreach (var text in new[] { File.ReadAllText(Everything), Boland })
        {
            var clean = AsJson(InstanceFile.Read(Write("file", text)));
            File.WriteAllText(At("file"), text.ReplaceLineEndings(lineEnd), encoding);
            Assert.Equal(clean, AsJson(InstanceFile.Read(At("file"))));
        }
    }

    [Fact]
    public void A_stray_byte_in_UTF_8_is_not_taken_for_another_encoding()
    {
        File.WriteAllBytes(At("stray.json"), [.. File.ReadAllBytes(Everything), 0xE9]);
        Assert.Contains("a character here is not", Refusal(() => InstanceFile.Read(At("stray.json"))));
    }

    [Fact]
    public void A_Boland_file_may_have_headers_parallel_arcs_no_capacity_and_more_sections() =>
        Assert.Equal(20 + 7 + 10, Optimum(InstanceFile.Read(Write("b.txt", Boland))));

    [Fact]
    public void A_truncated_Boland_file_is_refused() =>
        Assert.Contains(
            "not the count stated",
            Refusal(() =>
                InstanceFile.Read(Write("b.txt", Boland[..Boland.IndexOf("1,1,3,3", StringComparison.Ordinal)]))
            )
        );

    [Fact]
    public void An_SND_RR_folder_has_own_unit_costs_and_fixed_paths()
    {
        Write("rr/nodes.csv", "id,hub\na,\nb,\nc,\n");
        Write(
            "rr/arcs.csv",
            "id,origin,destination,transit_time,capacity,fixed_cost,variable_cost\ne0,a,b,1,10.5,5,\ne1,b,c,1,10,5,\ne2,a,c,1,10,1,\n"
        );
        Write(
            "rr/commodities.csv",
            "id,origin,destination,demand,release_time,deadline,node_list\nk0,a,c,2,0,5,\"['a', 'b', 'c']\"\n"
        );
        Write("rr/variable_costs.csv", "commodity,e1,e0,e2\nk0,3,4,0\n");
        Assert.Equal(10 + 14, Optimum(InstanceFile.Read(At("rr"))));
    }

    [Theory]
    [InlineData("copy.json"), InlineData("copy.xlsx"), InlineData("copy")]
    public void A_round_trip_keeps_everything(string name)
    {
        var instance = InstanceFile.Read(Everything);
        InstanceFile.Write(instance, At(name));
        Assert.Equal(AsJson(instance), AsJson(InstanceFile.Read(At(name))));
    }

    [Theory]
    [InlineData("boland"), InlineData("snd-rr")]
    public void A_benchmark_format_keeps_the_optimum_or_says_what_it_cannot_hold(string format)
    {
        Run(
            0,
            "convert",
            Write("b.txt", Boland.Replace("2,1,2,0,99", "2,2,1,0,99").Replace("-1,2.0", "9,2.0")),
            "--out",
            "copy",
            "--format",
            format
        );
        Assert.Equal(37, Optimum(InstanceFile.Read(At("copy"))));
        Assert.Contains("cannot hold rules", Run(2, "convert", Everything, "--out", "other", "--format", format).Error);
    }

    [Fact]
    public void A_Boland_file_is_not_given_parallel_lanes() =>
        Assert.Contains(
            "cannot hold parallel lanes",
            Run(2, "convert", Case("slow-rail-beside-fast-truck"), "--out", "b.txt").Error
        );

    [Fact]
    public void An_SND_RR_folder_has_all_that_the_format_s_readers_need()
    {
        var tariff = Tariffs.PerVehicle(10, 5);
        var builder = new InstanceBuilder("fixed")
            .AddLane("a", "b", 0, tariff, "e0")
            .AddLane("b", "c", 2, tariff, "e1");
        string[] path = ["a", "b", "c"];
        InstanceFile.Write(builder.AddShipment("k", "a", "c", 1, 0, 2, [path]).Build(), At("fixed.json"));
        Run(0, "convert", "fixed.json", "--out", "rr", "--format", "snd-rr");
        string Text(string table) => Encoding.UTF8.GetString(File.ReadAllBytes(At($"rr/{table}.csv")));
        Assert.StartsWith(
            "id,origin,destination,transit_time,capacity,fixed_cost,variable_cost\n",
            Text("arcs"),
            StringComparison.Ordinal
        );
        Assert.EndsWith("arc_list,node_list\nk,a,c,1,0,2,\"['e0', 'e1']\",\"['a', 'b', 'c']\"\n", Text("commodities"));
        Assert.StartsWith("parameter_name,value\nREGIONAL,False\nDP,True\nGROUP_TIMES,False\n", Text("parameters"));
        Assert.Equal(10, Optimum(InstanceFile.Read(At("rr"))));
    }
}
