using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;
using ReserveRisk.Intake;

namespace ReserveRisk.Claims.Tests.Checks;

/// <summary>The rates that docs/data-checks.md states. RESERVERISK_TEST_BOOKS sets the number of books of each kind.</summary>
public class DetectionTests(ITestOutputHelper output)
{
    private static readonly SyntheticBook Plain = new();

    private static readonly Dictionary<string, SyntheticBook> Kinds = new()
    {
        ["Plain"] = Plain,
        ["Short tail"] = Plain with { DelayMonths = 3 },
        ["Long tail"] = Plain with { DelayMonths = 42 },
        ["Seasonal"] = Plain with { DelayMonths = 4, Season = 0.4 },
        ["Growing"] = Plain with { GrowthAYear = 0.25 },
        ["Shrinking"] = Plain with { GrowthAYear = -0.15, Quarters = 28 },
        ["Storms"] = Plain with { DelayMonths = 5, StormChance = 0.08 },
        ["Shocks"] = Plain with { Shocks = 0.1 },
        ["Lognormal 1.6"] = Plain with { Sigma = 1.6 },
        ["Pareto 1.5"] = Plain with { ParetoIndex = 1.5 },
        ["Monthly"] = Plain with { OriginMonths = 1, StepMonths = 1, Season = 0.2, Quarters = 32 },
        ["Three years"] = Plain with { Quarters = 12, Season = 0.2 },
        ["Annual"] = Plain with { OriginMonths = 12, StepMonths = 12 },
    };

    // Books at the edge of what amounts can show. The manual states their rates, and only false alarms are held to the target.
    private static readonly Dictionary<string, SyntheticBook> HardKinds = new()
    {
        ["Two years"] = Plain with { Quarters = 8, Season = 0.2 },
        ["Lognormal 2"] = Plain with { Sigma = 2 },
        ["Short tail, lognormal 1.6"] = Plain with { DelayMonths = 3, Sigma = 1.6 },
        ["Slow start"] = Plain with { DelayMonths = 36, DelayShape = 2 },
        ["Annual origins by quarter"] = Plain with { OriginMonths = 12, Quarters = 38 },
        ["30 claims a quarter"] = Plain with { ClaimsAQuarter = 30 },
    };

    private static int Books =>
        int.TryParse(Environment.GetEnvironmentVariable("RESERVERISK_TEST_BOOKS"), out var books) ? books : 4;

    [Fact]
    public void Faulty_loads_are_found_and_sound_books_are_left_alone()
    {
        var rates = Kinds.Select(kind => Rates(kind.Key, kind.Value)).ToList();

        Assert.InRange(rates.Average(kind => kind[LoadFault.None]), 0, 0.03);
        Assert.All(Enum.GetValues<LoadFault>()[1..], fault => Assert.InRange(rates.Average(kind => kind[fault]), 0.95, 1));
    }

    [Fact]
    public void Books_that_are_hard_to_judge_raise_few_false_alarms()
    {
        var rates = HardKinds.Select(kind => Rates(kind.Key, kind.Value)).ToList();

        Assert.InRange(rates.Average(kind => kind[LoadFault.None]), 0, Math.Max(0.03, 1.01 / (Books * rates.Count)));
    }

    [Fact]
    public void In_the_demo_only_two_quarters_are_unusual()
    {
        var lines = Read(Checkout.File("samples/synthetic-portfolio.csv"), new() { By = ["line"] });
        var dates = Enumerable.Range(0, 12).Select(quarter => (Month.Of(2023, 12) + (3 * quarter)).LastDay).ToList();

        var alarms = dates.SelectMany(date => lines.Where(line => Warns(line.Data.AsOf(date))).Select(line => (line.Name, date)));

        // The recipe makes motor's. Marine's is chance: it paid 726 between quarters of 1,399 and 1,432, as half a load would.
        Assert.Equal([("Motor (synthetic)", new(2025, 6, 30)), ("Marine (synthetic)", new DateOnly(2025, 12, 31))], alarms);
        Assert.All(dates, date => Assert.Empty(
            DuplicateLines.Among(lines.Select(line => new YearlyPayments(line.Name, line.Data.AsOf(date), Month.Of(date))))));
    }

    [Fact]
    public void Few_real_annual_triangles_raise_an_alarm()
    {
        var lines = Read(Checkout.Shared("data/clrd.csv"), new() { By = ["GRCODE", "LOB"], Value = "CumPaidLoss" });
        var notices = lines.Select(line => DataChecks.Of(line.Data)).ToList();
        var companies = lines.GroupBy(line => line.Name.Split('/')[0]).Where(company => company.Count() > 1).ToList();
        var duplicates = companies.SelectMany(company => DuplicateLines.Among(
            company.Select(line => new YearlyPayments(line.Name, line.Data, line.Data.LastDiagonal)))).ToList();

        output.WriteLine($"{lines.Count} triangles; {companies.Count} companies with several, {duplicates.Count} duplicates.");
        foreach (var code in notices.SelectMany(each => each).CountBy(notice => notice.Code))
        {
            output.WriteLine($"{code.Key}: {code.Value}");
        }

        var large = lines.Where(line => PaymentGrid.PaidInLast(line.Data, months: 12) >= 5000).ToList();
        output.WriteLine($"Alarms: {lines.Count(line => Warns(line.Data))}.");
        output.WriteLine($"Of {large.Count} that paid $5m in the year: {large.Count(line => Warns(line.Data))}.");

        Assert.InRange(lines.Count(line => Warns(line.Data)), 0, 0.1 * lines.Count);
        Assert.InRange(duplicates.Count, 0, 0.03 * companies.Count);
    }

    private static IReadOnlyList<LineReading> Read(string path, ReadOptions options) =>
        ClaimsFile.Read(path, options, TestContext.Current.CancellationToken).Lines;

    private static bool Warns(ClaimsData data) => DataChecks.Of(data).Any(notice => notice.Severity == Severity.Warning);

    private Dictionary<LoadFault, double> Rates(string name, SyntheticBook kind)
    {
        var rates = Enum.GetValues<LoadFault>().ToDictionary(fault => fault, _ => 0.0);
        for (var book = 0; book < Books; book++)
        {
            var payments = kind.Payments(seed: (1000 * name.Sum(letter => letter)) + book);
            foreach (var fault in Enum.GetValues<LoadFault>())
            {
                rates[fault] += Warns(kind.Load(payments, fault)) ? 1.0 / Books : 0;
            }
        }

        output.WriteLine($"| {name} | {string.Join(" | ", rates.Values.Select(rate => $"{100 * rate:0.#}"))} |");
        return rates.ToDictionary(rate => rate.Key, rate => Math.Round(rate.Value, 6));
    }
}
