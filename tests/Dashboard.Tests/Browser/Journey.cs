using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ReserveRisk.Tests.Dashboard.Access;

namespace ReserveRisk.Tests.Dashboard.Browser;

/// <summary>
/// People taking turns at one browser. Each page that they look at is inspected, and searched for the words of a terminal or a
/// configuration file. If <c>RESERVERISK_SCREENSHOTS</c> names a folder, its picture is saved there, and each report's PDF.
/// </summary>
internal sealed partial class Journey(Chromium browser, IdentityProvider provider)
{
    // Folded text counts. The configuration and the log's details are JSON for those who ask for it, and stand in <pre>.
    private const string AllText = """
        () => {
          const [walker, texts] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), []];
          while (walker.nextNode()) {
            if (!walker.currentNode.parentElement.closest("pre, script, style")) texts.push(walker.currentNode.data);
          }
          return texts;
        }
        """;

    private static readonly string? Pictures = Environment.GetEnvironmentVariable("RESERVERISK_SCREENSHOTS");

    private readonly List<string> jargon = [];
    private int looks;

    public IEnumerable<string> Complaints => browser.Complaints.Concat(jargon);

    private IPage Page => browser.Page;

    public static bool IsJargon(string text) => Jargon().IsMatch(text);

    public async Task HandOverTo(string name, string role)
    {
        provider.Expect(name, name, "roles", $"reserverisk.{role}");
        await browser.Follow(Page.Locator(".account"));
        await browser.Click("Sign out");
        await browser.Click("Sign in");
    }

    public Task GoTo(string section) =>
        browser.Follow(Page.GetByRole(AriaRole.Navigation, new() { Name = "Sections" }).GetByText(section));

    public async Task Look(string name)
    {
        await browser.Inspect();
        await Read(Page, name);
    }

    /// <summary>Downloads the report of the run that is shown, and gives the words of its first page.</summary>
    public async Task<string> BoardPage(string name)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => browser.Control("Committee report").ClickAsync());
        var report = await browser.Show(await File.ReadAllTextAsync(await download.PathAsync(), Site.Cancellation));
        await Read(report, name);
        if (Pictures is not null)
        {
            await report.PdfAsync(new() { Path = Path.Combine(Pictures, $"{name}.pdf"), PreferCSSPageSize = true });
        }

        var words = await report.Locator(".board").InnerTextAsync();
        await report.CloseAsync();
        return Spaces().Replace(words, " ");
    }

    private async Task Read(IPage page, string name)
    {
        var texts = await page.EvaluateAsync<string[]>(AllText);
        jargon.AddRange(texts.Where(IsJargon).Distinct().Select(text => $"{name}: {text.Trim()}"));
        if (Pictures is not null)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(Pictures, $"{++looks:00}-{name}.png"), FullPage = true });
        }
    }

    [GeneratedRegex("""
        (?<![\w-])--[a-z] | \breserverisk\ [a-z] | \b(?:lines|company|run|schedule|basis|books|assumptions)\.\w
        | \w\[\d+\] | \b[a-z]+(?:[A-Z][a-z]+)+\b | ` | command\ line
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Jargon();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
