using System.Text.Json;
using ClosedXML.Excel;

namespace ReserveRisk.Cli.Tests;

public sealed class StressTests : IDisposable
{
    private const string Motor = "Motor (synthetic)";

    private static readonly string[] Portfolio =
        ["calc", Checkout.File("samples/synthetic-portfolio.csv"), "--by", "line", "--simulations", "4000", "--json"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void A_stress_gives_what_a_valuation_on_the_stressed_assumptions_gives()
    {
        string[] Basis(string correlation, string tail, string rate) =>
        [
            .. Portfolio, "--correlation", correlation, "--tail-mean", tail, "--tail-sd", "0.01", "--tail-years", "3",
            "--discount", "--curve", tool.Folder.Write("curve.csv", $"1,{rate}\n"),
            "--quota-share", $"{Motor}=0.3", "--adverse-cover", "300000,60000",
        ];

        var before = Total([.. Basis("0.25", "1.02", "3%"), "--stress", "tail=0.03,correlation=0.75,curve-shift=-1%"]);
        var after = Total(Basis("0.75", "1.05", "2%"));

        foreach (var effect in "undiscounted discounted net netDiscounted".Split(' '))
        {
            var figure = effect == "undiscounted" ? "" : $"{effect}.";
            foreach (var name in "bestEstimate scr".Split(' '))
            {
                var (stressed, expected) = ($"stresses.0.{effect}.total.{name}", after.Number(figure + name));
                Near.Equal(expected, before.Number(stressed), 1e-9);
                Near.Equal(expected - before.Number(figure + name), before.Number($"{stressed}Change"), 1e-8);
            }
        }

        Near.Equal(after.Number("lines.1.scr"), before.Number("stresses.0.undiscounted.lines.1.scr"), 1e-9);
    }

    [Fact]
    public void Inflation_at_the_rate_of_interest_gives_back_the_undiscounted_figures()
    {
        var curve = tool.Folder.Write("curve.csv", "1,3%\n");

        var total = Total([.. Portfolio, "--correlation", "0.5", "--discount", "--curve", curve, "--stress", "inflation=3%"]);

        var flows = total.At("timeValue.cashFlows").EnumerateArray().Select(flow => flow.GetDouble());
        var inflated = flows.Select((flow, year) => flow * Math.Pow(1.03, year + 0.5)).Sum();
        Near.Equal(inflated, total.Number("stresses.0.undiscounted.total.bestEstimate"), 1e-11);
        Near.Equal(total.Number("bestEstimate"), total.Number("stresses.0.discounted.total.bestEstimate"), 1e-11);
        Near.Equal(total.Number("scr"), total.Number("stresses.0.discounted.total.scr"), 1e-10);
    }

    // The cover starts above the kept best estimate, and ends below the inflated one.
    [Fact]
    public void A_cover_pays_for_inflation_up_to_its_limit()
    {
        var total = Total(
            "calc", Tool.PaperExample, "--simulations", "4000", "--json", "--stress", "inflation=20%", "--quota-share", "0.25",
            "--adverse-cover", "1680000,30000");

        var (gross, net) = (total.At("stresses.0.undiscounted.total"), total.At("stresses.0.net.total"));
        Near.Equal((0.75 * gross.Number("bestEstimateChange")) - 30_000, net.Number("bestEstimateChange"), 1e-9);
        Near.Equal(0.75 * gross.Number("scr"), net.Number("scr"), 1e-9);
        Near.Equal(net.Number("scr") - total.Number("net.scr"), net.Number("scrChange"), 1e-9);
    }

    [Fact]
    public void A_curve_is_shifted_in_a_run_that_does_not_discount()
    {
        var curve = tool.Folder.Write("curve.csv", "1,3%\n");

        var total = Total([.. Portfolio, "--curve", curve, "--quota-share", "0.5", "--stress", "curve-shift=-3%"]);

        var change = total.Number("bestEstimate") - total.Number("timeValue.discountedBestEstimate");
        Near.Equal(change, total.Number("stresses.0.discounted.total.bestEstimateChange"), 1e-9);
        Near.Equal(change / 2, total.Number("stresses.0.netDiscounted.total.bestEstimateChange"), 1e-9);
    }

    [Fact]
    public void A_stress_moves_only_its_lines_and_one_that_is_refused_leaves_the_run_standing()
    {
        var plain = Total(Portfolio);

        var total = Total([.. Portfolio, "--stress", $"inflation=2%,years=3,line={Motor}", "--stress", "factor99=0.1"]);

        var motor = Assert.Single(total.At("stresses.0.undiscounted.lines").EnumerateArray());
        Assert.Equal(Motor, motor.Text("name"));
        Assert.True(motor.Number("scrChange") > 0);
        Near.Equal(motor.Number("bestEstimateChange"), total.Number("stresses.0.undiscounted.total.bestEstimateChange"), 1e-9);
        Assert.Equal(JsonValueKind.Null, total.At("stresses.1.undiscounted.total.bestEstimate").ValueKind);
        Assert.Equal("stress-refused", total.Text("stresses.1.notices.0.code"));
        Assert.Equal(plain.Text("digest"), total.Text("digest"));
        Assert.False(plain.TryGetProperty("stresses", out _));
    }

    [Theory]
    [InlineData("inflation=2", "Write 2% as 0.02")]
    [InlineData("inflation", "cannot take 'inflation'")]
    [InlineData("years=3,tail=0.01", "Give the inflation too")]
    [InlineData("tail=0.01,tail=0.02", "gives tail twice")]
    [InlineData("curve-shift=1%", "no curve to shift")]
    [InlineData("tail=0.01,line=Moter", "not among the lines")]
    public void A_stress_that_makes_no_sense_is_bad_input(string stress, string expected) =>
        Assert.Contains(expected, tool.Run("calc", Tool.PaperExample, "--stress", stress).Expect(2).Error);

    [Fact]
    public void A_stored_run_holds_its_stresses_replays_them_and_exports_them()
    {
        tool.Run("import", Tool.PaperExample, "--line", "a", "--date", "2009-12-31").Expect(0);
        tool.Run("import", Tool.PaperExample, "--line", "b", "--date", "2009-12-31").Expect(0);
        var configuration = tool.Folder.Write("company.json", """
            {
              "run": { "simulations": 4000 },
              "lines": { "b": { "basis": { "unit": 2 } } },
              "company": {
                "dependence": { "correlation": 0.25 }, "reverseStress": true,
                "stresses": [{ "name": "<b>Prices</b>", "lines": ["b"], "inflation": 0.02, "factors": { "1": 0.05 } }]
              }
            }
            """);
        tool.Run("configure", configuration, "--reason", "Stresses").Expect(0);

        var total = Total("run", "--date", "2009-12-31", "--json");

        var alone = Total(
            "calc", Tool.PaperExample, "--line", "b", "--simulations", "4000", "--json", "--stress", "inflation=2%,factor1=0.05");
        const string Effect = "stresses.0.undiscounted.lines.0.scrChange";
        Near.Equal(2 * alone.Number(Effect), total.Number(Effect), 1e-12);
        var origins = total.At("reverseStress.scenario.lines").EnumerateArray()
            .SelectMany(line => line.At("origins").EnumerateArray());
        Near.Equal(total.Number("scr"), origins.Sum(origin => origin.Number("loss")), 1e-10);
        Assert.Equal("identical", tool.Run("replay", "1", "--json").Expect(0).Json.Text("outcome"));

        tool.Run("export", "1", "--out", "run.xlsx").Expect(0);
        tool.Run("export", "1", "--out", "run.html").Expect(0);
        using var book = new XLWorkbook(tool.Folder.File("run.xlsx"));
        Assert.NotEmpty(book.Worksheet("Stresses").Search("The 1-in-200 loss by origin"));
        Assert.Contains("&lt;b&gt;Prices", File.ReadAllText(tool.Folder.File("run.html")));
    }

    private JsonElement Total(params string[] arguments) => tool.Run(arguments).Expect(0).Json.At("total");
}
