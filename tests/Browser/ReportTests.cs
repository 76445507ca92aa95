using PuppeteerSharp;
using Xunit;

namespace PlsNetDesign.Browser;

/// <summary>The report in headless Chromium, which is found through CHROMIUM or on the PATH.</summary>
public class ReportTests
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
        var path = System.IO.Path.Combine(Directory.CreateTempSubdirectory("plsnet-").FullName, "report.html");
        PlanFile.WriteReport(Solver.Solve(builder.Build(), new SolveOptions { Iterations = 1, Threads = 1 }), path);

        await using var browser = await Launch();
        await using var page = await browser.NewPageAsync();
        var events = new List<string>();
        page.PageError += (_, error) => events.Add(error.Message);
        page.Request += (_, request) => events.Add(request.Request.Url);
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        Task<int> Count(string selector) =>
            page.EvaluateFunctionAsync<int>(
                "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).length",
                selector
            );
        Task<string> Text(string selector) =>
            page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

        Assert.Equal(2000, await Count("#shipments tbody tr"));
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Overlaps));
        await page.ClickAsync("#shipments th:nth-child(6) button");
        await page.ClickAsync("#shipments th:nth-child(6) button");
        Assert.Equal("S1999", await Text("#shipments td"));

        // By keyboard: search by a terminal's name, then choose the first row.
        await page.TypeAsync("#shipments input", "albany");
        Assert.Equal(2, await Count("#shipments tbody tr"));
        foreach (var key in (string[])["Tab", "ArrowDown", "Enter"])
            await page.Keyboard.PressAsync(key);
        Assert.Equal(
            (2, 2, 1),
            (await Count("#map path.lit"), await Count("#timeline i.lit"), await Count("tr.companion"))
        );
        Assert.Equal($"first travels with {Hostile}.", await Text("#chosen"));

        await page.Keyboard.PressAsync("Enter");
        await page.SelectAsync("#terminal", "0");
        Assert.Equal(
            (1, 1, 1),
            (await Count("#map path"), await Count("#timeline .lane"), await Count("#lanes tbody tr"))
        );
        Assert.StartsWith("A Albany: 0 dispatches arrive, and 1 leave", await Text("#flows p"));
        Assert.Equal(0, await Count("img"));
        Assert.Equal([new Uri(path).AbsoluteUri], events);
        Directory.Delete(System.IO.Path.GetDirectoryName(path)!, recursive: true);
    }

    private static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath =
                    Environment.GetEnvironmentVariable("CHROMIUM")
                    ?? Environment
                        .GetEnvironmentVariable("PATH")!
                        .Split(System.IO.Path.PathSeparator)
                        .Select(folder => System.IO.Path.Combine(folder, "chromium"))
                        .First(File.Exists),

                // Chromium's sandbox does not start as root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
                ],
            }
        );
}
