namespace PlsNetDesign.Regression;

/// <summary>inspect, compare and report.</summary>
public class AnalystTests : Workspace
{
    [Fact]
    public void Inspect_counts_and_doubts()
    {
        var facts = Run(0, "inspect", Case("cannot-arrive-in-time"), "--json").Json;
        Assert.Equal((1, 4), ((int)facts["shipments"]![0]!["paths"]!, (int)facts["shipments"]![0]!["slack"]!));
        Assert.Contains("S2 is due at 4", (string)facts["suspicious"]![0]!);
        Assert.Matches(@"consolidations +3\nTEN +a restriction", Run(0, "inspect", Case("splitting-is-cheaper")).Out);
    }

    [Fact]
    public void Inspect_plots_a_tariff()
    {
        Assert.Contains("*", Run(0, "inspect", Week, "--lane", "CHI>DTW", "--out", "tariff.svg").Out);
        Assert.Equal("svg", System.Xml.Linq.XDocument.Load(At("tariff.svg")).Root!.Name.LocalName);
    }

    [Fact]
    public void Compare_shows_where_the_money_went()
    {
        Write("mine.csv", "from,to,depart,shipments\nA,B,0,S1\nA,B,3,S2\n");
        Run(0, "solve", Case("three-segments"), "--start", "mine.csv", "--out", "best.json");
        var comparison = Run(0, "compare", Case("three-segments"), "mine.csv", "best.json", "--json").Json;
        Assert.Equal(-400, (double)comparison["lanes"]![0]!["change"]!, 6);
        Assert.Equal("companions", (string)comparison["shipments"]![0]!["change"]!);
    }

    [Fact]
    public void A_report_escapes_names_and_refers_to_nothing_outside()
    {
        Write(
            "hostile.json",
            File.ReadAllText(Everything).Replace("007", "</script><img src=x>").Replace("everything", "<b>")
        );
        Run(0, "solve", "hostile.json", "--out", "plan.json");
        Run(0, "report", "hostile.json", "plan.json");
        var page = File.ReadAllText(At("plan.html"));
        Assert.Contains("&lt;/script&gt;&lt;img src=x&gt;", page);
        Assert.DoesNotMatch("<img|<link|<script src|<h1><b>", page);
    }
}
