namespace ReserveRisk.Cli.Tests;

public sealed class BookedTests : IDisposable
{
    private static readonly string[] Calc = ["calc", Tool.PaperExample, "--simulations", "2000"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Selected_factors_are_printed_beside_the_fitted_ones()
    {
        string[] factors = ["--factor", "0-1=1.5", "--factor", "3-4=1.02", "--factor-reason", "Slower"];

        var output = tool.Run([.. Calc, .. factors]).Expect(0).Output;

        Assert.Matches(@"0-1 +1\.50000 +1\.47593 .*given +Slower", output);
        Assert.Contains("2,351,688", output);
    }

    [Theory]
    [InlineData("2300000", "booked-reserve-reconciled")]
    [InlineData("3000000", "booked-reserve-gap")]
    public void A_booked_reserve_alone_is_reconciled_and_moves_no_figure(string amount, string verdict)
    {
        var plain = tool.Run([.. Calc, "--json"]).Expect(0).Json;

        var json = tool.Run([.. Calc, "--booked-reserve", amount, "--json"]).Expect(0).Json;

        Assert.Equal(plain.Text("total.digest"), json.Text("total.digest"));
        Near.Equal(2_237_826.11 - json.Number("lines.0.booked.amount"), json.Number("lines.0.bookedGap"), 0, 0.005);
        Assert.Contains(json.At("lines.0.notices").EnumerateArray(), notice => notice.Text("code") == verdict);
    }

    [Fact]
    public void Scaling_reaches_the_total_the_standard_formula_the_cash_flows_and_the_margin()
    {
        var curve = tool.Folder.Write("curve.csv", "maturity,rate\n1,3%\n");
        string[] arguments = [.. Calc, "--segment", "1", "--curve", curve, "--booked-reserve", "3000000", "--json"];
        string[] volumes =
            ["bestEstimate", "standardFormula.charge", "timeValue.discountedBestEstimate", "timeValue.cashFlows.1"];
        string[] risks = ["scr", "timeValue.riskMargin.amount"];
        var model = tool.Run(arguments).Expect(0).Json.At("total");
        var ratio = 3e6 / model.Number("bestEstimate");

        var multiplied = tool.Run([.. arguments, "--scale", "multiplicative"]).Expect(0).Json.At("total");
        var added = tool.Run([.. arguments, "--scale", "additive"]).Expect(0).Json.At("total");

        Assert.All([.. volumes, .. risks], path => Near.Equal(ratio * model.Number(path), multiplied.Number(path), 1e-9));
        Assert.All(volumes, path => Near.Equal(ratio * model.Number(path), added.Number(path), 1e-9));
        Assert.Equal(model.Number("scr"), added.Number("scr"));
        Assert.Equal(model.Number("bestEstimate"), multiplied.Number("modelBestEstimate"));
    }

    [Fact]
    public void A_back_test_takes_the_booked_reserve_of_one_years_start()
    {
        string[] arguments =
            ["backtest", Tool.PaperExample, "--simulations", "2000", "--booked-reserve", "3000000", "--scale", "additive"];

        Assert.Equal(3e6, tool.Run([.. arguments, "--json"]).Expect(0).Json.Number("lines.0.bestEstimate"));
        Assert.Contains("Leave out --cuts", tool.Run([.. arguments, "--cuts", "2"]).Expect(2).Error);
    }

    [Theory]
    [InlineData("from 0-1 to 7-8", "--factor", "0-2=1.5")]
    [InlineData("such as 1-2=1.5", "--factor", "0-1=1,5")]
    [InlineData("such as 1-2=1.5", "--factor", "all=1.5")]
    [InlineData("needs --factor", "--factor-reason", "Slower")]
    [InlineData("needs --booked-reserve", "--scale", "additive")]
    public void A_mistaken_option_is_told_its_remedy(string remedy, string option, string value) =>
        Assert.Contains(remedy, tool.Run([.. Calc, option, value]).Expect(2).Error);

    [Theory]
    [InlineData("line,date,amount\nmotor,2009-12-31,\"1,250\"", "row 2: the amount")]
    [InlineData("line,date,amount\nmotor,2009-12-31,1,250", "row 2:")]
    [InlineData("line,date,amount\nmotor,2009-12-30,5", "last day of a month")]
    [InlineData("line,date,amount\nmotor,2009-12-31,5\nmotor,2009-12-31,6", "row 3:")]
    [InlineData("line,date,amount\nmotor,2009-12-31,5\nmoter,2009-12-31,6", "no line named moter")]
    [InlineData("line,amount\nmotor,5", "--date")]
    public void A_bad_file_of_booked_reserves_stores_nothing(string content, string cause)
    {
        tool.Run("import", Tool.PaperExample, "--line", "motor", "--date", "2009-12-31").Expect(0);

        Assert.Contains(cause, tool.Run("booked", tool.Folder.Write("booked.csv", content)).Expect(2).Error);
        Assert.DoesNotContain("booked reserves", tool.Run("log").Expect(0).Output);
    }
}
