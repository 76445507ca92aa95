using PuppeteerSharp;
using Xunit;

namespace PlsNetDesign.Browser;

/// <summary>The report in headless Chromium, which is found through CHROMIUM or on the PATH.</summary>
public class ReportTests
{
    private const string Hostile = "</script><img src=x onerror=\"document.title='broken'\">";

    [Fact]
    public async Task A_report_of_2000_shipments_searches_and_lights_up_without_a_request_or_an_error()
    {
        var tariff = Tariffs.PerVehicle(100, 10);
        var builder = new InstanceBuilder(Hostile)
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
            page.EvaluateFunctionAsync<int>("s => document.querySelectorAll(s).length", selector);

        Assert.Equal(300, await Count("#list tbody tr:not([hidden])"));
        await page.TypeAsync("#search", "first");
        Assert.Equal(1, await Count("#list tbody tr:not([hidden])"));
        await page.ClickAsync("#list tbody tr:not([hidden])");
        Assert.Equal(
            (2, 2, 1, 1),
            (
                await Count("#map path.lit"),
                await Count("#timeline i.lit"),
                await Count("tr.companion:not([hidden])"),
                await Count("#tariff .lit")
            )
        );
        Assert.Equal(
            $"first travels with {Hostile}.",
            await page.EvaluateExpressionAsync<string>("document.getElementById('chosen').textContent")
        );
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
