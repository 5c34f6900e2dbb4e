namespace ReserveRisk.Cli.Tests;

/// <summary>The back-test over several years, methods and companies, against what <c>calc</c> says of the cut files.</summary>
public sealed class ValidationTests : IDisposable
{
    private static readonly string[] Model = ["--simulations", "4000", "--json"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("--last-sigma", "mack")]
    [InlineData("--tail-years", "3")]
    public void Each_cut_is_the_last_year_of_a_file_that_ends_there(string option, string value)
    {
        string[] options = [option, value, "--challengers", "calibrated", .. Model];

        var years = tool.Run(["backtest", Tool.PaperExample, "--cuts", "3", "--date", "2009-12-31", .. options])
            .Expect(0).Json.At("lines");

        Assert.Equal(3, years.GetArrayLength());
        for (var cut = 1; cut <= 3; cut++)
        {
            var year = years[cut - 1];
            var alone = tool.Run(["backtest", Without(cut - 1), .. options]).Expect(0).Json.At("lines.0");
            var predicted = tool.Run(["calc", Without(cut), .. options]).Expect(0).Json.At("lines.0");
            Assert.Equal((cut, $"{2010 - cut}-12-31"), ((int)year.Number("cut"), year.Text("yearEnd")));
            Assert.Equal(alone.Number("realisedCdr"), year.Number("realisedCdr"));
            Assert.Equal(predicted.Number("simulation.scr"), year.Number("methods.0.scr"));
            Assert.Equal(predicted.Number("calibratedScr"), year.Number("methods.1.scr"));
        }
    }

    [Fact]
    public void The_summary_counts_and_scores_each_method_as_the_manual_defines()
    {
        var json = tool.Run(["backtest", Tool.PaperExample, "--cuts", "4", "--challengers", "calibrated", .. Model]).Json;

        var years = json.At("lines").EnumerateArray().ToList();
        foreach (var (index, name) in new[] { "recursive", "calibrated" }.Index())
        {
            var method = json.At($"summary.methods.{index}");
            var scores = years.Select((year, at) =>
            {
                var error = tool.Run("calc", Without(at + 1), "--simulations", "0", "--json").Json
                    .Number("lines.0.closedForm.total.exact");
                double Damped(double loss) => 3 * Math.Asinh(loss / (3 * error));
                var (scr, loss) = (year.Number($"methods.{index}.scr"), -year.Number("realisedCdr"));
                return ((loss <= scr ? 1 : 0) - 0.995) * (Damped(scr) - Damped(loss));
            });
            var pastMedian = years.Count(year => year.Number($"methods.{index}.percentile") < 0.5) / 4.0;
            Assert.Equal((name, 4), (method.Text("method"), method.Number("tested")));
            Assert.Equal((0.5, pastMedian), (method.Number("passed.0.level"), method.Number("passed.0.share")));
            Near.Equal(scores.Average(), method.Number("score.atScr"), 1e-9);
        }
    }

    [Fact]
    public void Each_company_is_added_up_as_calc_adds_it_up()
    {
        string[] reading = ["--value", "paid", "--cumulative", "--segment", "motor=1", "--segment", "fire=4"];
        string[] options = [.. reading, "--challengers", "calibrated", .. Model];
        var all = Book("all.csv", 0, "A/motor", "A/fire", "B/motor", "B/fire", "C/motor");

        var json = tool.Run(["backtest", all, "--by", "company,line", "--totals", .. options]).Expect(0).Json;

        var predicted = tool.Run(["calc", Book("cut.csv", 1, "B/motor", "B/fire"), "--by", "company,line", .. options]).Json;
        var lines = json.At("lines").EnumerateArray().Where(line => line.Text("name")!.StartsWith('B'));
        Assert.Equal(["A", "B"], json.At("totals").EnumerateArray().Select(total => total.Text("company")));
        Near.Equal(lines.Sum(line => line.Number("realisedCdr")), json.Number("totals.1.realisedCdr"), 1e-12);
        Assert.Equal(predicted.Number("total.scr"), json.Number("totals.1.scr"));
        Assert.Equal(predicted.Number("total.calibratedScr"), json.Number("totals.1.methods.1.scr"));
        Assert.True(predicted.Number("total.diversificationBenefit") > 0);
    }

    [Fact]
    public void A_company_that_cannot_be_told_from_its_line_is_refused()
    {
        var file = Book("claims.csv", 0, "A/motor", "A/fire/theft");

        var refused = tool.Run("backtest", file, "--by", "company,line", "--value", "paid", "--cumulative", "--totals").Expect(2);

        Assert.Contains("A/fire/theft", refused.Error);
    }

    [Fact]
    public void Cuts_beyond_the_data_are_reported_and_the_others_stand()
    {
        var json = tool.Run(["backtest", Tool.PaperExample, "--cuts", "12", .. Model]).Expect(3).Json;

        Assert.Equal(("valued", "refused"), (json.Text("lines.0.status"), json.Text("lines.7.status")));
        Assert.NotEqual("valued", json.Text("lines.11.status"));
        Assert.Contains("from 1 to 50", tool.Run("backtest", Tool.PaperExample, "--cuts", "0").Expect(2).Error);
    }

    [Fact]
    public void Calc_says_how_to_get_the_calibrated_SCR_until_it_is_asked_for()
    {
        string[] calc = ["calc", Tool.PaperExample, "--simulations", "4000"];

        Assert.Contains("--challengers calibrated", tool.Run(calc).Expect(0).Output);
        var asked = tool.Run([.. calc, "--challengers", "calibrated"]).Expect(0).Output;
        Assert.DoesNotContain("--challengers calibrated", asked);
        Assert.Matches(@"Calibrated SCR \d", asked);
    }

    private static IEnumerable<string[]> Rows(int yearsCut) => File.ReadAllLines(Tool.PaperExample)[1..^yearsCut]
        .Select(row => row.TrimEnd(',').Split(',')[..^yearsCut]);

    private string Without(int years)
    {
        var heading = File.ReadLines(Tool.PaperExample).First().Split(',')[..^years];
        var rows = Rows(years).Prepend(heading).Select(row => string.Join(',', row));
        return tool.Folder.Write("claims.csv", string.Join('\n', rows));
    }

    // Each line is the paper's triangle at a size of its own.
    private string Book(string file, int yearsCut, params string[] names)
    {
        var rows =
            from name in names
            let parts = name.Split('/', 2)
            let size = name[0] - 'A' + name.Length
            from row in Rows(yearsCut)
            from age in Enumerable.Range(1, row.Length - 1)
            select $"{parts[0]},{parts[1]},{row[0]},{age},{size * long.Parse(row[age], null)}";
        return tool.Folder.Write(file, string.Join('\n', rows.Prepend("company,line,origin,development,paid")));
    }
}
