namespace ReserveRisk.Cli.Tests;

public sealed class CapitalTests : IDisposable
{
    private static readonly string[] Portfolio =
        ["calc", Checkout.File("samples/synthetic-portfolio.csv"), "--by", "line", "--simulations", "50000"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Correlation_1_adds_the_SCRs_and_0_the_variances_and_neither_touches_a_line()
    {
        var one = tool.Run([.. Portfolio, "--correlation", "1", "--json"]).Expect(0).Json;
        var none = tool.Run([.. Portfolio, "--correlation", "0", "--json"]).Expect(0).Json;

        var lines = one.At("lines").EnumerateArray().ToList();
        Near.Equal(lines.Sum(line => line.Number("simulation.scr")), one.Number("total.scr"), 1e-12);
        Near.Equal(
            Math.Sqrt(lines.Sum(line => Math.Pow(line.Number("simulation.cdr.sd"), 2))), none.Number("total.cdr.sd"), 0.01);
        Assert.Equal(one.At("lines").GetRawText(), none.At("lines").GetRawText());
    }

    [Fact]
    public void One_line_with_a_segment_and_a_curve_prints_the_USP_and_the_risk_margin()
    {
        var curve = tool.Folder.Write("curve.csv", "maturity,rate\n1,3%\n");
        string[] calc = ["calc", Tool.PaperExample, "--segment", "1", "--curve", curve, "--date", "2027-03-31"];
        var output = tool.Run([.. calc, "--details"]).Expect(0).Output;

        Assert.Matches(@" 2 +9 +3\.62% +67% +5\.40%", output);
        Assert.Contains("(EU, from 2027-01-30; cost of capital 4.75%)", output);
        Assert.Matches(@"(?s)Standard formula \d.*Risk margin \d.*warning \[not-stated-net]", tool.Run(calc).Expect(0).Output);
    }

    [Fact]
    public void Picking_one_line_keeps_the_options_that_name_the_others()
    {
        string[] segments = ["--segment", "Motor (synthetic)=1", "--segment", "Marine (synthetic)=3"];
        var json = tool.Run([.. Portfolio, .. segments, "--line", "Marine (synthetic)", "--json"]).Expect(0).Json;
        Near.Equal(3 * 0.11 * json.Number("lines.0.bestEstimate"), json.Number("total.standardFormula.charge"), 1e-12);
    }

    [Fact]
    public void A_refused_line_can_fall_back()
    {
        var file = tool.Folder.Write("new.csv", "origin,1,2\n2024,10,20\n2025,15,\n");
        var json = tool.Run("calc", file, "--cumulative", "--segment", "other-motor", "--booked-reserve", "100", "--fallback",
            "--json").Expect(3).Json;
        Near.Equal(24, json.Number("total.scr"), 1e-12);
    }

    [Theory]
    [InlineData("-1 to 1", "--correlation", "NaN")]
    [InlineData("not positive semi-definite", "--correlation", "-0.5")]
    [InlineData("smallest eigenvalue", "--correlation-matrix", "matrix.csv")]
    [InlineData("general-liability", "--segment", "13")]
    [InlineData("No line is named Motor", "--segment", "Motor=1")]
    [InlineData("There is no file absent.csv", "--curve", "absent.csv")]
    public void A_wrong_option_is_refused_with_its_cause(string words, params string[] options)
    {
        tool.Folder.Write("matrix.csv", ",a,b,c\na,1\nb,0.9,1\nc,0.9,-0.9,1\n");
        var finished = tool.Run([.. Portfolio, .. options]).Expect(2);
        Assert.Contains(words, finished.Error);
        Assert.Empty(finished.Output);
    }

    [Fact]
    public void A_stored_run_has_the_capital_of_its_configuration_and_replays_without_the_curves_file()
    {
        var curve = tool.Folder.Write("curve.csv", "maturity,rate\n1,0.03\n");
        tool.Folder.Write("new.csv", "origin,1,2\n2024,10,20\n2025,15,\n");
        tool.Folder.Write("settings.json", """
            {
              "run": { "simulations": 10000 },
              "otherLines": { "basis": { "segment": "generalLiability", "currency": "EUR", "unit": 1000 } },
              "lines": {
                "Motor (synthetic)": { "basis": { "segment": "motorVehicleLiability", "currency": "EUR", "unit": 1000 } },
                "new": { "basis": { "segment": "otherMotor", "currency": "USD", "unit": 1000 } }
              },
              "company": {
                "currency": "EUR",
                "exchangeRates": [{ "currency": "USD", "rate": 0.5 }],
                "dependence": { "copula": "studentT", "degreesOfFreedom": 6 },
                "curves": [{ "date": "2025-09-30", "file": "curve.csv" }],
                "segments": { "generalLiability": { "reserveSigma": 0.1 } },
                "lines": { "new": { "fallBackToStandardFormula": true, "bookedReserves": [{ "amount": 100 }] } }
              }
            }
            """);
        tool.Run("import", Portfolio[1], "--by", "line").Expect(0);
        tool.Run("import", "new.csv", "--line", "new", "--cumulative").Expect(0);
        tool.Run("configure", "settings.json", "--reason", "Capital").Expect(0);
        File.Delete(curve);

        var run = tool.Run("run", "--date", "2025-12-31", "--json").Expect(3).Json;

        Assert.Equal("completed", run.Text("status"));
        Assert.StartsWith("Student-t copula of 6 degrees", run.Text("total.dependence"));
        Near.Equal(12, run.Number("total.fallbackScr"), 1e-12);
        Assert.Equal(0.1, run.Number("total.standardFormula.segments.2.standardSigma"));
        Assert.Equal(6, run.At("total.jointResiduals.pairs").GetArrayLength());
        Assert.Contains(run.At("total.notices").EnumerateArray(), notice => notice.Text("code") == "curve-stale");
        Assert.Equal(run.Number("total.scr"), tool.Run("history", "--json").Json.Number("0.scr"));
        tool.Run("replay", "1").Expect(0);
    }
}
