namespace ReserveRisk.Cli.Tests;

public sealed class OneScreenTests : IDisposable
{
    private static readonly string Portfolio = Checkout.File("samples/synthetic-portfolio.csv");

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Calc_leads_with_the_answer_on_one_screen()
    {
        string[] calc = ["calc", Portfolio, "--by", "line", "--simulations", "2000"];
        var json = tool.Run([.. calc, "--json"]).Expect(0).Json;

        AssertOneScreen(tool.Run("calc", Tool.PaperExample).Expect(0).Output);
        var screen = AssertOneScreen(tool.Run(calc).Expect(0).Output);

        Assert.StartsWith($"Total SCR {json.Number("total.scr"):N0} ± ", screen[0]);
        Assert.All(json.At("lines").EnumerateArray(), line => Assert.Contains(
            screen, row => row.StartsWith($"  {line.Text("name")} ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Run_names_every_finding_on_one_screen_and_keeps_the_rest_for_details()
    {
        using var book = new Stores.Book(lines: 8, paths: 500).Imported();
        string[] run = ["run", "--date", Stores.Book.Date, "--simulations", "500"];

        var brief = book.Tool.Run(run).Expect(0).Output;

        var json = book.Tool.Run("show", "1", "--json").Expect(0).Json;
        Assert.StartsWith($"Total SCR {json.Number("total.scr"):N0} ± ", AssertOneScreen(brief)[0]);
        Assert.True(json.At("findings").GetArrayLength() > 8);
        Assert.All(json.At("findings").EnumerateArray(), finding => Assert.Contains($"[{finding.Text("code")}]", brief));
        Assert.DoesNotContain("Started by", brief);
        Assert.Contains("Started by", book.Tool.Run([.. run, "--details"]).Expect(0).Output);
    }

    private static string[] AssertOneScreen(string output)
    {
        var lines = output.TrimEnd().ReplaceLineEndings("\n").Split('\n');
        Assert.True(lines.Length <= 40 && lines.All(line => line.Length <= 120), output);
        return lines;
    }
}
