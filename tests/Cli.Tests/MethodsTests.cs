namespace ReserveRisk.Cli.Tests;

/// <summary>The other methods, the later years and the actuary's rules, through the real commands.</summary>
public sealed class MethodsTests : IDisposable
{
    private const string Judgements = """
        {
          "run": { "simulations": 2000, "years": 3 },
          "lines": { "motor": { "assumptions": {
            "challengers": ["bayesian", "glm-improved"],
            "processDistribution": "gamma",
            "bayesian": { "iterations": 2000 },
            "lastSigma": "logLinear",
            "tail": { "ultimateAge": 12, "curve": "inversePower" },
            "exclusions": [{
              "origins": { "from": "2018-01-01", "to": "2018-12-31" },
              "payments": { "from": "2019-01-01", "to": "2019-12-31" },
              "reason": "One large claim"
            }],
            "rules": { "keepLatest": 7, "dropHighest": 1, "dropLowest": 1, "residualLimit": 1.5 },
            "bornhuetterFerguson": {
              "throughAge": 1,
              "priors": [{ "from": "2025-01-01", "to": "2025-12-31", "premium": 5000000, "lossRatio": 0.75 }]
            }
          } } }
        }
        """;

    private readonly Tool tool = new();

    [Fact]
    public void A_stored_run_gives_what_calc_gives_for_the_same_judgements_and_replays()
    {
        tool.Run("import", DatedExample(), "--line", "motor").Expect(0);
        tool.Run("configure", Write("config.json", Judgements), "--reason", "Year-end").Expect(0);

        var stored = tool.Run("run", "--date", "2025-12-31", "--json").Expect(0).Json.At("lines.0");
        var direct = tool.Run([
            "calc", DatedExample(), "--line", "motor", "--json",
            .. ("--simulations 2000 --years 3 --challengers bayesian,glm-improved --process-distribution gamma --iterations 2000 "
                + "--last-sigma log-linear --tail-years 3 --tail-curve inverse-power --exclude 2018:1-2 --keep-latest 7 "
                + "--drop-highest 1 --drop-lowest 1 --residual-limit 1.5 "
                + "--prior-premium 2025=5e6 --prior-loss-ratio 0.75 --prior-through-age 1").Split(' ')]).Expect(0)
                    .Json.At("lines.0");

        Assert.All(
            ["simulation", "challengers", "mask", "diagnostics", "closedForm"],
            part => Assert.Equal(direct.At(part).GetRawText(), stored.At(part).GetRawText()));
        Assert.Equal(3, stored.At("simulation.byYear").GetArrayLength());
        Assert.InRange(stored.Number("challengers.0.simulation.convergence.rHat"), 0.99, 1.01);
        Assert.Equal(("glm-improved", "method-cannot-honour"),
            (stored.Text("challengers.1.method"), stored.Text("challengers.1.notices.0.code")));
        Assert.Equal("identical", tool.Run("replay", "1", "--json").Expect(0).Json.Text("outcome"));
        Assert.Contains("Future years", tool.Run("show", "1").Expect(0).Output);
    }

    [Fact]
    public void A_stored_calibrated_line_keeps_its_constants_and_replays()
    {
        const string Configuration = """
            {
              "run": { "simulations": 2000, "years": 2 },
              "lines": { "motor": { "assumptions": { "method": "calibrated", "calibrated": { "widening": 1.5 } } } }
            }
            """;
        tool.Run("import", DatedExample(), "--line", "motor").Expect(0);
        tool.Run("configure", Write("config.json", Configuration), "--reason", "Year-end").Expect(0);
        string[] calc = ["calc", DatedExample(), .. "--line motor --method calibrated --simulations 2000 --json".Split(' ')];
        string? Digest(params string[] constants) =>
            tool.Run([.. calc, .. constants]).Expect(0).Json.Text("lines.0.simulation.digest");

        var stored = tool.Run("run", "--date", "2025-12-31", "--json").Expect(0).Json.Text("lines.0.simulation.digest");

        Assert.Equal(Digest("--widening", "1.5"), stored);
        Assert.NotEqual(Digest(), stored);
        Assert.Equal("identical", tool.Run("replay", "1", "--json").Expect(0).Json.Text("outcome"));
    }

    [Fact]
    public void Configure_refuses_a_new_exclusion_that_matches_nothing_and_a_run_that_is_too_large()
    {
        tool.Run("import", DatedExample(), "--line", "motor").Expect(0);
        Finished Configure(string from, string to) =>
            tool.Run(
                "configure", Write("config.json", Judgements.Replace(from, to, StringComparison.Ordinal)), "--reason", "Test");

        Assert.Contains("matches no link ratio", Configure("2018-", "1918-").Expect(2).Error);

        // Three years of the official method and one of each challenger.
        Configure("\"run\":", "\"maxRunSize\": 9999, \"run\":").Expect(0);
        Assert.Contains("10,000", tool.Run("run", "--date", "2025-12-31").Expect(2).Error);
    }

    [Fact]
    public void Origins_and_calendar_years_are_excluded_by_label_whether_or_not_the_file_has_dates()
    {
        double BestEstimate(string file, string origin, string year) => tool
            .Run("calc", file, "--exclude-origin", origin, "--exclude-calendar-year", year, "--simulations", "0", "--json")
            .Expect(0).Json.Number("lines.0.bestEstimate");

        var byCell = tool.Run([
            "calc", DatedExample(), "--simulations", "0", "--json",
            .. "2023:1-2 2023:2-3 2017:2-3 2018:1-2".Split(' ').SelectMany(link => new[] { "--exclude", link })]).Expect(0);

        Assert.Equal(byCell.Json.Number("lines.0.bestEstimate"), BestEstimate(DatedExample(), "2023", "2019"));
        Assert.Equal(byCell.Json.Number("lines.0.bestEstimate"), BestEstimate(Tool.PaperExample, "6", "2"));
    }

    [Theory]
    [InlineData("--years 200 --simulations 1000000", "Paths times years")]
    [InlineData("--challengers mack", "glm-reserving")]
    [InlineData("--chains 8", "--method bayesian")]
    [InlineData("--widening 2", "--method calibrated")]
    [InlineData("--challengers all --skew 1", "--challengers calibrated")]
    [InlineData("--method calibrated --calendar-shock 8", "Write 8% as 0.08")]
    [InlineData("--prior-ultimate 1999=100", "names no origin")]
    [InlineData("--prior-ultimate 8=3,600,000", "plain number")]
    [InlineData("--exclude-calendar-year 1999", "matches no")]
    public void A_wrong_option_is_a_usage_error_that_says_why(string options, string cause) =>
        Assert.Contains(cause, tool.Run(["calc", Tool.PaperExample, .. options.Split(' ')]).Expect(2).Error);

    [Theory]
    [InlineData("--challengers all --tail-years 2 --process-distribution log-normal")]
    [InlineData("--method calibrated --tail-years 2 --drop-highest 1 --prior-ultimate 8=4e6 --newest-share 0.8")]
    [InlineData("--process-distribution gamma --drop-highest 1 --residual-limit 1.4 --prior-ultimate 8=4e6")]
    public void Every_sampler_gives_the_same_bits_on_any_instruction_set(string options)
    {
        string Results(string setting, string value)
        {
            tool.Environment.Clear();
            tool.Environment[setting] = value;
            return tool.Run(["calc", Tool.PaperExample, "--simulations", "3000", "--years", "3", "--json", .. options.Split(' ')])
                .Expect(0).Json.At("lines").GetRawText();
        }

        var widest = Results("DOTNET_MaxVectorTBitWidth", "512");

        Assert.Equal(widest, Results("DOTNET_EnableAVX512", "0"));
        Assert.Equal(widest, Results("DOTNET_EnableAVX2", "0"));
        Assert.Equal(widest, Results("DOTNET_EnableHWIntrinsic", "0"));
    }

    public void Dispose() => tool.Dispose();

    // The paper's triangle as accident years 2017 to 2025.
    private string DatedExample() => Write("motor.csv", string.Join('\n', File.ReadLines(Tool.PaperExample)
        .Select((line, row) => row == 0 ? "origin,1,2,3,4,5,6,7,8,9" : $"{2016 + row}{line[line.IndexOf(',')..]}")));

    private string Write(string name, string text)
    {
        var path = Path.Combine(tool.Folder.Path, name);
        File.WriteAllText(path, text);
        return path;
    }
}
