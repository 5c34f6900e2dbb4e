using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace ReserveRisk.Tests.Dashboard.Browser;

/// <summary>A real browser that notes every console error, dialog and request for anything but the test's own servers.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const string Variable = "RESERVERISK_CHROMIUM";

    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    private readonly ConcurrentQueue<string> complaints = [];

    public IPage Page => page;

    public IEnumerable<string> Complaints => complaints;

    /// <summary>Skips the calling test if there is no Chromium, except in CI.</summary>
    /// <param name="width">Of the window.</param>
    /// <param name="servers">The only addresses that may be asked for.</param>
    public static async Task<Chromium> Start(int width, params string[] servers)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = Environment.GetEnvironmentVariable(Variable)
            ?? folders.SelectMany(folder => Programs.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Prerequisite.Require(program is not null, $"Chromium is not on the PATH, and {Variable} does not name it.");

        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        page.SetDefaultTimeout(120_000);
        var chromium = new Chromium(playwright, browser, page);
        page.Console += (_, message) => chromium.Complain(message.Type == "error", message.Text);
        page.PageError += (_, error) => chromium.Complain(true, error);
        page.Dialog += (_, dialog) => chromium.Complain(true, $"A dialog: {dialog.Message} {dialog.DismissAsync().Status}");
        page.Request += (_, request) => chromium.Complain(
            !servers.Any(server => request.Url.StartsWith(server + "/", StringComparison.Ordinal))
                && !request.Url.StartsWith("data:", StringComparison.Ordinal),
            $"An outside request: {request.Url}");
        return chromium;
    }

    /// <summary>Clicks the link or button, and waits for the page that it leads to.</summary>
    public Task Click(string name) => Follow(Control(name));

    /// <inheritdoc cref="Click"/>
    public async Task Follow(ILocator control)
    {
        await page.EvaluateAsync("document.body.classList.add('left')");
        await control.ClickAsync();
        await page.Locator("body:not(.left)").WaitForAsync();
        await page.WaitForLoadStateAsync();
    }

    public ILocator Control(string name) => page.Locator("main").GetByRole(AriaRole.Link, new() { Name = name, Exact = true })
        .Or(page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true })).First;

    public Task See(string text) => page.GetByText(text).First.WaitForAsync();

    /// <summary>Opens a downloaded page in a window of its own.</summary>
    public async Task<IPage> Show(string html)
    {
        var window = await browser.NewPageAsync();
        await window.SetContentAsync(html);
        return window;
    }

    /// <summary>Waits for the charts, then notes a page wider than the window and whatever axe finds.</summary>
    public async Task Inspect()
    {
        await page.WaitForLoadStateAsync();
        await Assertions.Expect(page.Locator(".chart:not(.drawn)")).ToHaveCountAsync(0, new() { Timeout = 120_000 });
        Complain(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"), "The page scrolls sideways.");
        var findings = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        foreach (var violation in findings.Violations)
        {
            complaints.Enqueue($"{page.Url}: {violation.Help}: {violation.Nodes[0].Html}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private void Complain(bool when, string what)
    {
        if (when)
        {
            complaints.Enqueue($"{page.Url}: {what}");
        }
    }
}
