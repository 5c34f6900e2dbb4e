using System.IO.Compression;
using System.Text.Json;
using ReserveRisk.Engine;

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
    public void Backtest_sets_each_view_against_its_own_distribution()
    {
        string[] backtest = ["backtest", Tool.PaperExample, "--simulations", "2000", "--json"];
        string[] zero = ["--discount", "--curve", tool.Folder.Write("zero.csv", "maturity,rate\n1,0\n")];
        var gross = tool.Run(backtest).Expect(0).Json.At("lines.0");

        var line = tool.Run([.. backtest, .. zero, "--quota-share", "0.25"]).Expect(0).Json.At("lines.0");

        Assert.False(gross.TryGetProperty("views", out _));
        Assert.Equal(gross.Number("realisedCdr"), line.Number("realisedCdr"));
        foreach (var (view, share) in new[] { ("discounted", 1), ("ceded", 0.25), ("net", 0.75), ("netDiscounted", 0.75) })
        {
            Assert.Equal(gross.Number("percentile"), In(line, view).Number("percentile"));
            Assert.All("realisedCdr scr payments bestEstimateNext".Split(' '), figure =>
                Near.Equal(share * gross.Number(figure), In(line, view).Number(figure), 1e-9));
        }
    }

    // Every path is inside the layer, so the net result is nothing but rounding, and the reinsurer has the whole of the gross.
    [Fact]
    public void A_cover_that_takes_every_outcome_leaves_a_net_year_of_zero_and_no_breach()
    {
        string[] portfolio = ["backtest", Checkout.File("samples/synthetic-portfolio.csv"), "--by", "line", "--cuts", "2"];

        var json = tool.Run([.. portfolio, "--simulations", "2000", "--adverse-cover", "1000,1e9", "--json"]).Expect(0).Json;

        Assert.All([json.At("totals.0"), json.At("totals.1")], total =>
        {
            Assert.Equal((0, 0.5), (In(total, "net").Number("realisedCdr"), In(total, "net").Number("percentile")));
            Assert.False(In(total, "net").At("breach").GetBoolean());
            Near.Equal(total.Number("realisedCdr"), In(total, "ceded").Number("realisedCdr"), 1e-9);
            Assert.Equal(total.Number("percentile"), In(total, "ceded").Number("percentile"));
        });
    }

    [Fact]
    public void Amounts_that_are_net_already_are_not_called_gross()
    {
        string[] calc = ["calc", Tool.PaperExample, "--simulations", "0", "--quota-share", "0.25"];

        var output = tool.Run([.. calc, "--reinsurance", "net", "--on-net-amounts"]).Expect(0).Output;

        Assert.Contains("Before these treaties", output);
        Assert.DoesNotContain("Gross", output);
        Assert.Contains("Gross", tool.Run(calc).Expect(0).Output);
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
        var first = Run("2008-12-31", Configuration);

        var run = Run("2009-12-31");

        Assert.Equal(first.Number("total.net.scr"), In(run.At("bridge.total"), "net").Number("openingScr"));
        Assert.Equal(run.Number("total.net.scr"), In(run.At("bridge.total"), "net").Number("closingScr"));

        // Both lines have the same year. The cover starts with it, so it sees the kept reserves less their result.
        var (year, reserve) = (run.At("backtest.total"), 1.5 * first.Number("lines.0.bestEstimate"));
        var kept = 1.5 * run.Number("backtest.lines.0.realisedCdr");
        double Layer(double claims) => Math.Clamp(claims - 3_000_000, 0, 500_000);
        Assert.NotEqual(Layer(reserve), Layer(reserve - kept));
        Assert.Equal(kept + Layer(reserve - kept) - Layer(reserve), In(year, "net").Number("realisedCdr"), 1e-6);
        Assert.Equal(first.Number("total.netDiscounted.scr"), In(year, "netDiscounted").Number("scr"));

        var discounted = In(year, "discounted");
        var paths = Exported("1", "--view", "discounted", "--total");
        Assert.Equal(first.Text("total.discounted.digest"), paths.Digest());
        Assert.Equal(
            paths.Cdr.ToArray().Count(cdr => cdr < discounted.Number("realisedCdr")) / 10_000.0, discounted.Number("percentile"));
        Assert.Equal(run.Text("lines.0.net.digest"), Exported("2", "--view", "net", "--line", "a").Digest());
        Assert.Contains(
            "has no net vectors", tool.Run("export", "2", "--view", "net", "--line", "b", "--out", "b.csv").Expect(2).Error);
        Assert.Contains("net-discounted", tool.Run("export", "2", "--view", "nett", "--out", "b.csv").Expect(2).Error);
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

    [Fact]
    public void The_bridges_steps_are_what_runs_on_each_set_of_terms_differ_by()
    {
        const string Later = """{ "date": "2009-12-31", "rates": [{ "maturity": 1, "rate": 0.06 }] }""";
        var newCurve = Configuration.Replace("\"curves\": [", $"\"curves\": [{Later}, ");
        var opening = Run("2008-12-31", Configuration);
        var (onOldTerms, onNewCurve) = (Run("2009-12-31"), Run("2009-12-31", newCurve));

        var closing = Run("2009-12-31", newCurve.Replace("0.5", "0.2").Replace("3000000", "4500000"));

        foreach (var (result, movement) in new[] { ("total", "bridge.total"), ("lines.0", "bridge.lines.0") })
        {
            foreach (var view in "discounted ceded net netDiscounted".Split(' '))
            {
                Assert.All(["scr", "bestEstimate"], figure =>
                {
                    var own = result == "lines.0" && figure == "scr" ? "lines.0.simulation.scr" : $"{result}.{figure}";
                    var gross = view == "ceded" ? 0 : closing.Number(own) - opening.Number(own);
                    double Of(JsonElement run) => run.Number($"{result}.{view}.{figure}");
                    var steps = In(closing.At(movement), view).At($"{figure}Steps");
                    var rest = Of(onOldTerms) - Of(opening) - gross;
                    Near.Equal(
                        [gross, rest, Of(onNewCurve) - Of(onOldTerms), Of(closing) - Of(onNewCurve)],
                        "gross rest curve treaties".Split(' ').Select(step => steps.Number(step)).ToArray(),
                        0,
                        1e-6);
                });
            }
        }
    }

    [Fact]
    public void A_first_curve_and_a_first_treaty_are_bridged_from_the_gross_figures()
    {
        const string Plain = """
            {
              "run": { "simulations": 10000 },
              "lines": { "a": { "basis": { "segment": "otherMotor" } }, "b": { "basis": { "segment": "generalLiability" } } }
            }
            """;
        var opening = Run("2008-12-31", Plain);

        var closing = Run("2009-12-31", Configuration);

        var (net, total) = (In(closing.At("bridge.total"), "netDiscounted"), closing.At("total"));
        Assert.Equal(opening.Number("total.scr"), net.Number("openingScr"));
        Assert.Equal(0, net.Number("scrSteps.rest"), 1e-6);
        Assert.Equal(total.Number("discounted.scr") - total.Number("scr"), net.Number("scrSteps.curve"), 1e-6);
        Assert.Equal(total.Number("netDiscounted.scr") - total.Number("discounted.scr"), net.Number("scrSteps.treaties"), 1e-6);
    }

    private static JsonElement In(JsonElement result, string view) =>
        result.At("views").EnumerateArray().Single(each => each.Text("view") == view);

    private JsonElement Run(string date, string? configuration = null)
    {
        if (date == "2008-12-31")
        {
            tool.Run("import", Tool.PaperExample, "--line", "a", "--date", "2009-12-31").Expect(0);
            tool.Run("import", Tool.PaperExample, "--line", "b", "--date", "2009-12-31").Expect(0);
        }

        if (configuration is not null)
        {
            tool.Run("configure", tool.Folder.Write("settings.json", configuration), "--reason", "Terms").Expect(0);
        }

        return tool.Run("run", "--date", date, "--json").Expect(0).Json;
    }

    private SimulatedPaths Exported(params string[] arguments)
    {
        tool.Run(["export", .. arguments, "--out", "paths.csv", "--force"]).Expect(0);
        var rows = File.ReadLines(tool.Folder.File("paths.csv")).Skip(1).Select(row => row.Split(',')).ToList();
        double[] Column(Index index) => [.. rows.Select(row => double.Parse(row[index], null))];
        return new(Column(^3), Column(^2), Column(^1));
    }
}
