using System.Text.RegularExpressions;
using ReserveRisk.Dashboard.Pages.Data;
using ReserveRisk.Intake;

namespace ReserveRisk.Tests.Dashboard.Uploading;

public sealed partial class UploadPageTests(SampleSite sample)
{
    [Theory]
    [InlineData("Give --cumulative or --incremental.", "Choose “Amounts: cumulative” or “Amounts: incremental”.")]
    [InlineData("Give --date-order dmy or --date-order mdy.", "Enter “Dates: day first” or “Dates: month first”.")]
    [InlineData("Check --range and --origin-column.", "Check “Range” and “Column of origins”.")]
    [InlineData("Keep --where 'kind=paid loss', or give --sheet.", "Keep “Only rows where: kind=paid loss”, or fill in “Sheet”.")]
    [InlineData("--value \"a --range b\" names no column.", "“Column of amounts” \"a --range b\" names no column.")]
    [InlineData("Is it (paid claims: --sheet 'A b' --range A2:K9)?", "Is it (paid claims, cells A2:K9)?")]
    [InlineData("Read as a table. As options: --cumulative --range A1:J10", "Read as a table.")]
    [InlineData("It was read with: --incremental --sheet 'A b'", "It was read with: “Amounts: incremental”, “Sheet: A b”.")]
    public void An_option_becomes_the_label_of_its_control(string message, string expected) =>
        Assert.Equal(expected, OptionWords.Of(message));

    [Fact]
    public void Every_option_that_reading_or_importing_can_name_has_a_control()
    {
        string[] folders = ["src/Intake", "src/Claims", "src/Pipeline/Imports"];
        var files = folders.SelectMany(name => Directory.GetFiles(Checkout.File(name), "*.cs", SearchOption.AllDirectories))
            .Where(file => Path.GetFileName(Path.GetDirectoryName(file)) is not ("Rates" or "Definitions"));
        var options = files.SelectMany(file => Option().Matches(File.ReadAllText(file))).Select(match => match.Value).ToHashSet();

        Assert.Contains("--replace", options);
        Assert.All(options, option => Assert.DoesNotMatch(Option(), OptionWords.Of($"Check {option}.")));
    }

    [Fact]
    public async Task No_public_file_makes_the_page_speak_of_the_command_line()
    {
        using var visitor = sample.Site.TokenHolder();
        var files = new[] { "inputs", "field" }
            .SelectMany(name => Directory.GetFiles(Checkout.Shared(name), "*", SearchOption.AllDirectories));
        (string, string)[][] choices = [[], [("read.value", "nothing")]];
        List<string> refusals = [];
        foreach (var (file, fields) in files.SelectMany(file => choices.Select(fields => (file, fields))))
        {
            var answer = await Upload(visitor, file, fields);
            var html = await answer.Content.ReadAsStringAsync(Site.Cancellation);
            var words = WebUtility.HtmlDecode(Markup().Replace(html, " "));

            Assert.True(answer.StatusCode is HttpStatusCode.OK or HttpStatusCode.BadRequest, file);
            Assert.False(CommandLine().IsMatch(words), $"{file}: {CommandLine().Match(words)}");
            refusals.AddRange(answer.IsSuccessStatusCode ? [] : [words]);
        }

        Assert.Contains(refusals, words => words.Contains("“Decimal mark: point”"));
        Assert.Contains(refusals, words => words.Contains("“Tables in the file”"));
    }

    [Fact]
    public async Task The_cells_that_were_read_are_marked_on_a_sheet_that_is_cut_to_size()
    {
        using var folder = new ScratchFolder();
        using var visitor = sample.Site.TokenHolder();
        var notes = Enumerable.Repeat($"<b>A note</b>{string.Concat(Enumerable.Repeat(",x", 40))}", 500);
        var triangle = File.ReadLines(Checkout.File("samples/merz-wuthrich-2008.csv"));
        File.WriteAllLines(folder.File("a.csv"), [.. triangle, "", .. notes]);

        var answer = await Upload(visitor, folder.File("a.csv"), ("read.range", "A1:J10"), ("read.date", "2009-12-31"));
        var html = await answer.Content.ReadAsStringAsync(Site.Cancellation);

        Assert.Equal(10 * 10, Regex.Count(html, "wash-good"));
        Assert.Equal(80 - 10, Regex.Count(html, "&lt;b&gt;A note"));
        Assert.Contains("Only the first 80 rows and 26 columns are shown.", html);
    }

    [Fact]
    public async Task An_upload_past_the_limit_is_heard_out_and_told_the_remedy()
    {
        using var folder = new ScratchFolder();
        using var visitor = sample.Site.TokenHolder();
        using (var empty = File.Create(folder.File("large.csv")))
        {
            empty.SetLength(Uploads.MostBytesWithForm + 1);
        }

        var answer = await Upload(visitor, folder.File("large.csv"));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
        Assert.Matches("larger than 1 GB.*split it by line", await Visitor.Words(answer));
    }

    private static async Task<HttpResponseMessage> Upload(Visitor visitor, string path, params (string, string)[] fields)
    {
        using var form = new MultipartFormDataContent();
        form.Add(new StreamContent(File.OpenRead(path)), "file", Path.GetFileName(path));
        foreach (var (name, value) in fields.Append(("__RequestVerificationToken", await visitor.FormToken())))
        {
            form.Add(new StringContent(value), name);
        }

        return await visitor.Client.PostAsync("/data", form, Site.Cancellation);
    }

    [GeneratedRegex("--[a-z]+(-[a-z]+)*")]
    private static partial Regex Option();

    [GeneratedRegex(@"(--[a-z]|`reserverisk|\boptions?\b).{0,80}")]
    private static partial Regex CommandLine();

    // The file's own cells may say anything.
    [GeneratedRegex("""<details class="sheet".*?</details>|<[^>]*>""", RegexOptions.Singleline)]
    private static partial Regex Markup();
}
