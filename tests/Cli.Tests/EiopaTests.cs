using System.Text.Json;
using ClosedXML.Excel;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Cli.Tests;

public sealed class EiopaTests : IDisposable
{
    private const double Adjustment = 0.002;

    private static readonly string[] Calc = ["calc", Tool.PaperExample, "--simulations", "0", "--json"];

    private static readonly (string Name, string Id, double Rate)[] Columns =
        [("Euro", "EUR", 0.02), ("Italy", "IT", 0.025), ("Sweden", "SE", 0.03), ("United Kingdom", "UK", 0.04)];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("--curve-name Euro", 0.02)]
    [InlineData("--curve-name italy --currency EUR", 0.025)]
    [InlineData("--curve-name SEK", 0.03)]
    [InlineData("--currency GBP", 0.04)]
    [InlineData("--currency EUR --volatility-adjustment", 0.02 + Adjustment)]
    public void A_curve_is_chosen_by_name_or_by_currency(string options, double rate)
    {
        var workbook = Synthetic(new(2026, 3, 31));

        AssertFlat(rate, tool.Run([.. Calc, "--curve", workbook, .. options.Split(' ')]).Expect(0).Json.At("total"));
    }

    [Theory]
    [InlineData("", "--curve-name Euro")]
    [InlineData("--curve-name Atlantis", "Choose one of Euro, Italy, Sweden, United Kingdom.")]
    [InlineData("--currency NZD", "There is no curve for NZD")]
    public void No_curve_is_guessed(string options, string expected)
    {
        string[] given = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains(expected, tool.Run([.. Calc, "--curve", Synthetic(new(2026, 3, 31)), .. given]).Expect(2).Error);
    }

    [Fact]
    public void A_plain_file_of_rates_cannot_be_given_a_volatility_adjustment() => Assert.Contains(
        "is not EIOPA's workbook",
        tool.Run([.. Calc, "--curve", tool.Folder.Write("flat.csv", "1,3%\n"), "--volatility-adjustment"]).Expect(2).Error);

    // The rates are those of the cells C11, C12 and AI11 of the two sheets.
    [Theory]
    [InlineData("EUR", false, 0.02607, 0.02698)]
    [InlineData("EUR", true, 0.02787, 0.02878)]
    [InlineData("GBP", false, 0.04246, null)]
    public void The_published_workbook_is_read_as_it_is(string currency, bool isAdjusted, double first, double? second)
    {
        var path = Checkout.Shared("data/EIOPA_RFR_20260331_Term_Structures.xlsx");

        var curve = Intake.Rates.EiopaWorkbook.Open(path, isAdjusted)!.OfCurrency(currency);

        Assert.Equal(new DateOnly(2026, 3, 31), curve.Date);
        Assert.Equal(Enumerable.Range(1, 150).Select(year => (double)year), curve.Rates.Select(rate => rate.Maturity));
        Near.Equal(first, curve.Rates[0].Rate, 1e-12);
        Assert.True(second is null || Math.Abs(curve.Rates[1].Rate - second.Value) < 1e-12);
    }

    [Fact]
    public void A_run_takes_its_own_month_from_a_folder_and_replays_without_it()
    {
        Synthetic(new(2009, 11, 30));
        tool.Run("import", Tool.PaperExample, "--line", "home", "--date", "2009-12-31").Expect(0);
        tool.Run("import", Tool.PaperExample, "--line", "abroad", "--date", "2009-12-31").Expect(0);
        var configuration = tool.Folder.Write("company.json", """
            {
              "run": { "simulations": 2000 },
              "lines": { "abroad": { "basis": { "currency": "SEK" } } },
              "company": {
                "currency": "EUR", "exchangeRates": [{ "currency": "SEK", "rate": 0.1 }],
                "curves": [{ "folder": "curves" }], "discount": true
              }
            }
            """);
        tool.Run("configure", configuration, "--reason", "Curves").Expect(0);
        string[] run = ["run", "--date", "2009-12-31", "--json"];

        Assert.Contains("Add EIOPA_RFR_20091231_Term_Structures.xlsx", tool.Run(run).Expect(2).Error);

        var december = Synthetic(new(2009, 12, 31));
        File.Copy(Synthetic(new(2009, 11, 30)), december, overwrite: true);
        Assert.Contains("holds the curves of 2009-11-30", tool.Run(run).Expect(2).Error);

        Synthetic(new(2009, 12, 31));
        var total = tool.Run(run).Expect(0).Json.At("total");
        Directory.Delete(tool.Folder.File("curves"), recursive: true);

        var ofOneLine = total.At("timeValue.cashFlows").EnumerateArray().Select(flow => flow.GetDouble() / 1.1).ToList();
        Near.Equal(0.1 * PresentValue(ofOneLine, 0.03), total.Number("lines.0.discountedBestEstimate"), 1e-12);
        Near.Equal(PresentValue(ofOneLine, 0.02), total.Number("lines.1.discountedBestEstimate"), 1e-12);
        Near.Equal(total.Number("timeValue.discountedBestEstimate"), total.Number("discounted.bestEstimate"), 1e-12);
        Assert.Equal("identical", tool.Run("replay", "1", "--json").Expect(0).Json.Text("outcome"));
        tool.Run("verify").Expect(0);
    }

    [Fact]
    public void A_workbook_that_was_replaced_or_removed_is_a_finding_before_an_approval()
    {
        var path = Synthetic(new(2009, 12, 31));
        tool.Run("import", Tool.PaperExample, "--line", "home", "--date", "2009-12-31").Expect(0);
        var configuration = tool.Folder.Write("company.json", """
            { "run": { "simulations": 2000 }, "company": { "currency": "EUR", "curves": [{ "folder": "curves" }] } }
            """);
        var colleague = Actor.Unverified("a colleague");
        using var store = Pipeline.StoredData.Stores.OpenExisting(tool.Folder.File("reserverisk.db"));
        Configurations.Save(store, ConfigurationJson.ReadFile(configuration), "Curves", colleague);
        RunStart.Start(store, new(2009, 12, 31), colleague);
        tool.Run("run", "--date", "2009-12-31").Expect(0);
        string Unanswered() => tool.Run("approve", "1").Expect(2).Error;

        Assert.DoesNotContain("data-changed-since", Unanswered());

        Synthetic(new(2009, 12, 31), correction: 0.001);
        Assert.Contains("The folder of curves now gives other rates", Unanswered());
        Assert.Contains("data-changed-since", tool.Run("show", "1", "--json").Expect(0).Json.At("findings").GetRawText());

        File.Delete(path);
        Assert.Contains("source-unreachable", Unanswered());
    }

    [Fact]
    public void Backtest_takes_the_month_of_the_years_start_from_a_folder()
    {
        Synthetic(new(2008, 12, 31), correction: -0.02);

        var year = tool.Run(
            "backtest", Tool.PaperExample, "--date", "2009-12-31", "--simulations", "0", "--json", "--discount", "--curve",
            "curves", "--curve-name", "Euro").Expect(0).Json.At("lines.0");

        Near.Equal(year.Number("realisedCdr"), year.Number("views.0.realisedCdr"), 1e-9);
    }

    private static double PresentValue(IEnumerable<double> flows, double rate) =>
        flows.Select((flow, year) => flow / Math.Pow(1 + rate, year + 0.5)).Sum();

    private static void AssertFlat(double rate, JsonElement total) => Near.Equal(
        PresentValue(total.At("timeValue.cashFlows").EnumerateArray().Select(flow => flow.GetDouble()), rate),
        total.Number("timeValue.discountedBestEstimate"),
        1e-12);

    /// <summary>A workbook laid out and named as EIOPA's, with flat synthetic curves.</summary>
    private string Synthetic(DateOnly date, double correction = 0)
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Main_Menu").Cell("B2").Value = "Synthetic";
        foreach (var (name, adjustment) in new[] { ("RFR_spot_no_VA", 0), ("RFR_spot_with_VA", Adjustment) })
        {
            var sheet = book.AddWorksheet(name);
            sheet.Cell("B2").Value = "Main menu";
            sheet.Cell("B4").InsertData("Coupon_freq LLP Convergence UFR alpha CRA VA".Split(' '));
            sheet.Cell("B11").InsertData(Enumerable.Range(1, 150));
            foreach (var (index, column) in Columns.Index())
            {
                sheet.Cell(2, 3 + index).Value = column.Name;
                sheet.Cell(3, 3 + index).Value = $"{column.Id}_{date:dd_MM_yyyy}_SWP_LLP_20_EXT_40_UFR_3.30";
                sheet.Range(4, 3 + index, 9, 3 + index).Value = 10;
                sheet.Range(11, 3 + index, 160, 3 + index).Value = column.Rate + adjustment + correction;
            }
        }

        Directory.CreateDirectory(tool.Folder.File("curves"));
        var path = tool.Folder.File($"curves/EIOPA_RFR_{date:yyyyMMdd}_Term_Structures.xlsx");
        book.SaveAs(path);
        return path;
    }
}
