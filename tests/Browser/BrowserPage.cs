using PuppeteerSharp;
using Xunit;

namespace PlsNetDesign.Browser;

/// <summary>A scratch folder, and a page of headless Chromium, which is found through CHROMIUM or on the PATH.</summary>
public abstract class BrowserPage : IAsyncLifetime
{
    private readonly string folder = Directory.CreateTempSubdirectory("plsnet-").FullName;
    private IBrowser browser = null!;

    protected IPage Page { get; private set; } = null!;

    /// <summary>The page's errors and requests so far.</summary>
    protected List<string> Events { get; } = [];

    protected string Html => System.IO.Path.Combine(folder, "report.html");

    public async Task InitializeAsync()
    {
        browser = await Launch();
        Page = await browser.NewPageAsync();
        Page.PageError += (_, error) => Events.Add(error.Message);
        Page.Request += (_, request) => Events.Add(request.Request.Url);
    }

    public async Task DisposeAsync()
    {
        await browser.DisposeAsync();
        Directory.Delete(folder, recursive: true);
    }

    protected async Task Open(int width = 1200)
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await Page.GoToAsync(new Uri(Html).AbsoluteUri);
    }

    /// <summary>Of the elements that can be seen.</summary>
    protected Task<int> Count(string selector) =>
        Page.EvaluateFunctionAsync<int>(
            "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).length",
            selector
        );

    protected Task<string> Text(string selector) =>
        Page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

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
