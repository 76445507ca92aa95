using System.Text.RegularExpressions;
using PlsNetDesign.Reports;
using PuppeteerSharp.Media;
using Xunit;

namespace PlsNetDesign.Browser;

/// <summary>That the pages can be read: on a phone, on a desk, on paper, and at a national carrier's size.</summary>
public class LayoutTests : BrowserPage
{
    private const string OverlappingLabels = """
        [...document.querySelectorAll("svg, .axis")].flatMap((chart) => {
          const labels = [...chart.querySelectorAll("text, em")].filter((label) => label.checkVisibility());
          const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
          return labels
            .filter((a) => labels.some((b) => a !== b && meet(a.getBoundingClientRect(), b.getBoundingClientRect())))
            .map((label) => label.textContent);
        })
        """;

    private const string Overhang = "document.documentElement.scrollWidth - document.documentElement.clientWidth";

    private const string HiddenByScrolling = """
        [...document.querySelectorAll("main *")].filter((box) =>
          getComputedStyle(box).overflowY === "auto" && box.scrollHeight > box.clientHeight + 1).length
        """;

    [Theory, InlineData(500), InlineData(1200)]
    public async Task Labels_do_not_overlap(int width)
    {
        PlanFile.WriteReport(
            TourPlanner.Schedule(Solved(terminals: 30, shipments: 90), new TourOptions { KeepTimes = true }),
            Html
        );
        await Open(width);
        Assert.True(await Count("#tours .lane") > 0);
        Assert.Empty(await Page.EvaluateExpressionAsync<string[]>(OverlappingLabels));
        Assert.Equal(0, await Page.EvaluateExpressionAsync<int>(Overhang));
    }

    [Theory, InlineData(500), InlineData(1200)]
    public async Task Scenarios_show_their_column_of_changes(int width)
    {
        var page = ComparisonPage.Of(
            Solved(8, 60).Plan!,
            Solved(8, 90).Plan!,
            "The week as it was run (actual-trips.xlsx)",
            "With the new hub (plan.xlsx)"
        );
        await File.WriteAllTextAsync(Html, page);
        await Open(width);
        Assert.Equal("change", (await Text("#figures thead th:last-child")).Trim());
        Assert.Equal(
            0,
            await Page.EvaluateExpressionAsync<int>(
                """
                [...document.querySelectorAll(innerWidth < 1200 ? "#figures" : "table")].filter((table) =>
                  table.getBoundingClientRect().right > table.closest("section").getBoundingClientRect().right).length
                """
            )
        );
    }

    [Fact]
    public async Task It_prints_whole()
    {
        PlanFile.WriteReport(Solved(terminals: 8, shipments: 2100), Html);
        await Open();
        Assert.NotEqual(0, await Page.EvaluateExpressionAsync<int>(HiddenByScrolling));

        var pdf = System.Text.Encoding.Latin1.GetString(await Page.PdfDataAsync());
        Assert.True(Regex.Count(pdf, @"/Type /Page\b") > 2100 / 60);
        await Page.EmulateMediaTypeAsync(MediaType.Print);
        Assert.Equal(2100, await Count("#shipments tbody td:nth-child(5)"));
        Assert.Equal(0, await Page.EvaluateExpressionAsync<int>(HiddenByScrolling));
    }

    [Fact]
    public async Task At_20000_shipments_the_map_shows_the_heaviest_lanes_and_any_shipment_is_found()
    {
        PlanFile.WriteReport(Solved(terminals: 120, shipments: 20_000), Html);
        await Open();
        Assert.Equal(60, await Count("#map .loaded"));
        Assert.Empty(await Page.EvaluateExpressionAsync<string[]>(OverlappingLabels));
        await Page.TypeAsync("#shipments input", "S19999");
        Assert.Equal(await Count("#shipments th"), await Count("#shipments td"));
        Assert.Equal([new Uri(Html).AbsoluteUri], Events);
    }

    /// <summary>Terminals round a hub, with our own trucks.</summary>
    private static SolveResult Solved(int terminals, int shipments)
    {
        var random = new Random(1);
        var builder = new InstanceBuilder("Spokes");
        for (var t = 1; t <= terminals; t++)
        {
            foreach (var (from, to) in ((string, string)[])[($"Terminal {t}", "Hub"), ("Hub", $"Terminal {t}")])
                builder.AddLane(from, to, 2 + (t % 7), Tariffs.PerVehicle(100, 10)).SetEmptyCost($"{from}>{to}", 8);
        }

        for (var k = 0; k < shipments; k++)
        {
            var from = random.Next(terminals);
            var to = (from + random.Next(1, terminals)) % terminals;
            var release = random.Next(120);
            builder.AddShipment(
                $"S{k}",
                $"Terminal {from + 1}",
                $"Terminal {to + 1}",
                random.Next(5, 40),
                release,
                release + 48
            );
        }

        return Solver.Solve(builder.Build(), new SolveOptions { Iterations = 1, Threads = 1 });
    }
}
