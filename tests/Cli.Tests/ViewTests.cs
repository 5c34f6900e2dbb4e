using System.IO.Compression;

namespace ReserveRisk.Cli.Tests;

/// <summary>Discounting, treaties and the supervisor's table, from the command line.</summary>
public sealed class ViewTests : IDisposable
{
    private const string Configuration = """
        {
          "run": { "simulations": 10000 },
          "lines": {
            "a": {
              "basis": { "reinsurance": "gross", "segment": "otherMotor" }, "assumptions": { "quotaShares": [{ "share": 0.5 }] }
            },
            "b": { "basis": { "reinsurance": "gross", "segment": "generalLiability" } }
          },
          "company": {
            "discount": true,
            "curves": [{ "date": "2008-12-31", "rates": [{ "maturity": 1, "rate": 0.03 }] }],
            "adverseCovers": [{
              "lines": ["a", "b"], "origins": { "from": "2001-01-01", "to": "2008-12-31" }, "start": "2009-01-01",
              "attachment": 3000000, "limit": 500000
            }]
          }
        }
        """;

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    private string[] Discounted => ["--discount", "--curve", tool.Folder.Write("curve.csv", "maturity,rate\n1,0.03\n30,0.03\n")];

    [Fact]
    public void Calc_gives_each_view_beside_an_unchanged_scr()
    {
        string[] calc = ["calc", Tool.PaperExample, "--simulations", "20000", "--json"];
        var plain = tool.Run(calc).Expect(0).Json;

        var json = tool.Run([.. calc, .. Discounted, "--quota-share", "0.25", "--adverse-cover", "1700000,50000"]).Expect(0).Json;

        Assert.False(plain.At("total").TryGetProperty("net", out _));
        Assert.Equal(plain.Text("total.digest"), json.Text("total.digest"));
        Assert.All(["lines.0", "total"], result =>
        {
            Assert.Equal(2_162_057.86, json.Number($"{result}.discounted.bestEstimate"), 0.005);
            Assert.Equal(0.75 * 2_237_826.11, json.Number($"{result}.net.bestEstimate"), 0.01);
            Assert.Equal((0.75 * plain.Number("total.scr")) - 50_000, json.Number($"{result}.net.scr"), 1e-6);
        });
    }

    [Fact]
    public void Backtest_says_that_it_tests_the_gross_undiscounted_year()
    {
        string[] backtest = ["backtest", Tool.PaperExample, "--simulations", "2000", "--json"];

        var line = tool.Run([.. backtest, .. Discounted, "--quota-share", "0.25"]).Expect(0).Json.At("lines.0");

        Assert.Equal(tool.Run(backtest).Expect(0).Json.Number("lines.0.realisedCdr"), line.Number("realisedCdr"));
        Assert.Contains("backtest-gross-undiscounted", line.At("notices").GetRawText());
    }

    [Theory]
    [InlineData("--discount", "needs a spot curve")]
    [InlineData("--quota-share 30", "Write 30% as 0.3")]
    [InlineData("--quota-share motor=0.3", "No line is named motor")]
    [InlineData("--adverse-cover 2,300,000", "two amounts with no separators")]
    [InlineData("--adverse-cover 100,0", "limit must be above 0")]
    [InlineData("--reinsurance net --quota-share 0.3", "--on-net-amounts")]
    [InlineData("--supervisor-table", "needs --discount")]
    public void A_mistake_is_told_its_remedy(string options, string remedy) =>
        Assert.Contains(remedy, tool.Run(["calc", Tool.PaperExample, .. options.Split(' ')]).Expect(2).Error);

    [Fact]
    public void The_views_reach_a_stored_run_its_bridge_back_test_exports_and_replay()
    {
        tool.Run("import", Tool.PaperExample, "--line", "a", "--date", "2009-12-31").Expect(0);
        tool.Run("import", Tool.PaperExample, "--line", "b", "--date", "2009-12-31").Expect(0);
        tool.Run("configure", tool.Folder.Write("settings.json", Configuration), "--reason", "Treaties").Expect(0);
        var first = tool.Run("run", "--date", "2008-12-31", "--json").Expect(0).Json;

        var run = tool.Run("run", "--date", "2009-12-31", "--json").Expect(0).Json;

        var net = run.At("bridge.total.views").EnumerateArray().Single(view => view.Text("view") == "net");
        Assert.Equal(first.Number("total.net.scr"), net.Number("openingScr"));
        Assert.Equal(run.Number("total.net.scr"), net.Number("closingScr"));
        Assert.Contains("backtest-gross-undiscounted", run.At("backtest.total.notices").GetRawText());
        Assert.Equal("identical", tool.Run("replay", "2", "--json").Expect(0).Json.Text("outcome"));

        tool.Run("export", "2", "--supervisor-table", "--out", "table.csv").Expect(0);
        var rows = File.ReadAllLines(Path.Combine(tool.Folder.Path, "table.csv")).ToDictionary(row => row.Split(',')[0]);
        double Cell(string row, Index column) => double.Parse(rows[row].Split(',')[column], null);
        Assert.Equal(1 + 27 + 27 + 1, rows.Count);
        Assert.Equal(run.Number("total.discounted.scr"), Cell("R0090", ^3));
        Assert.Equal(run.Number("total.netDiscounted.scr"), Cell("R0580", ^3), 1e-6);
        Assert.Equal(2_162_057.86 / 2, Cell("R0340", ^2), 0.005);
        Assert.Contains("not an XBRL filing. A loss is positive", rows["Note"]);

        tool.Run("export", "2", "--out", "run.xlsx").Expect(0);
        using var book = ZipFile.OpenRead(Path.Combine(tool.Folder.Path, "run.xlsx"));
        using var sheets = new StreamReader(book.GetEntry("xl/workbook.xml")!.Open());
        Assert.Contains("S.26.13.01.04", sheets.ReadToEnd());

        // A cover follows its line to a new name.
        tool.Run("rename", "b", "c", "--reason", "A new name").Expect(0);
        var renamed = tool.Run("run", "--date", "2009-12-31", "--json").Expect(0).Json;
        Assert.Equal(run.Number("total.net.scr"), renamed.Number("total.net.scr"), 1e-6);
    }
}
