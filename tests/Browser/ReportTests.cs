using Xunit;

namespace PlsNetDesign.Browser;

/// <summary>What a reader can do with the report.</summary>
public class ReportTests : BrowserPage
{
    private const string Hostile = "</script><img src=x onerror=\"document.title='broken'\">";

    private const string Overlaps = """
        [...document.querySelectorAll(".lane")].flatMap((lane) => {
          const boxes = [...lane.querySelectorAll("i")].map((bar) => bar.getBoundingClientRect());
          return boxes.filter((a) => boxes.some((b) => a !== b && a.top === b.top && a.left <= b.left && b.left < a.right - 0.1));
        }).length
        """;

    [Fact]
    public async Task A_report_of_2000_shipments_searches_and_lights_up_without_a_request_or_an_error()
    {
        var tariff = Tariffs.PerVehicle(100, 10);
        var builder = new InstanceBuilder(Hostile)
            .AddTerminal("A", "Albany")
            .AddLane("A", Hostile, 1, tariff)
            .AddLane(Hostile, "C", 1, tariff)
            .AddLane("C", "D", 1, tariff)
            .AddShipment("first", "A", "C", 1, 0, 2)
            .AddShipment(Hostile, "A", Hostile, 1, 0, 1);
        for (var i = 2; i < 2000; i++)
            builder.AddShipment($"S{i}", "C", "D", 30, i, i + 3);
        PlanFile.WriteReport(Solver.Solve(builder.Build(), new SolveOptions { Iterations = 1, Threads = 1 }), Html);
        await Open();

        Assert.Equal(500, await Count("#shipments tbody tr"));
        Assert.StartsWith("2000 of 2000 listed. The first 500", await Text("#shipments .count"));
        Assert.Equal(0, await Page.EvaluateExpressionAsync<int>(Overlaps));
        await Page.ClickAsync("#shipments th:nth-child(6) button");
        await Page.ClickAsync("#shipments th:nth-child(6) button");
        Assert.Equal("S1999", await Text("#shipments td"));

        // By keyboard: search by a terminal's name, then choose the first row.
        await Page.TypeAsync("#shipments input", "albany");
        Assert.Equal(2, await Count("#shipments tbody tr"));
        foreach (var key in (string[])["Tab", "ArrowDown", "Enter"])
            await Page.Keyboard.PressAsync(key);
        Assert.Equal(
            (2, 2, 1),
            (await Count("#map path.lit"), await Count("#timeline i.lit"), await Count("tr.companion"))
        );
        Assert.Equal($"first travels with {Hostile}.", await Text("#chosen"));

        await Page.Keyboard.PressAsync("Enter");
        await Page.SelectAsync("#terminal", "0");
        Assert.Equal(
            (1, 1, 1),
            (await Count("#map path"), await Count("#timeline .lane"), await Count("#lanes tbody tr"))
        );
        Assert.StartsWith("A Albany: 0 dispatches arrive, and 1 leave", await Text("#flows p"));
        Assert.Equal(0, await Count("img"));
        Assert.Equal([new Uri(Html).AbsoluteUri], Events);
    }
}
