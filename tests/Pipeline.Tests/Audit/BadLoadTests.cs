using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Audit;

/// <summary>Faults of a warehouse or a spreadsheet, each with a plausible SCR. None is signed without a reason.</summary>
public sealed class BadLoadTests(PostgreSqlServer server)
{
    private const int Quarters = 32;

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_sound_quarter_needs_no_reason_and_each_faulty_load_of_it_does(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("sound", Book(seed: 1));
        test.Import("half", Book(seed: 2, (_, paid) => paid / 2));
        test.Import("twice", Book(seed: 3, (_, paid) => paid * 2));
        test.Import("thousands", Book(seed: 4, (_, paid) => paid / 1000));
        test.Import("origin lost", Book(seed: 5, (origin, paid) => origin == Quarters - 1 ? 0 : paid));

        var run = test.RunInFull();

        var doubted = run.Findings.Where(each => each is { IsOpen: true, Code: "latest-period-unusual" or "unit-changed" });
        Assert.Equal(["half", "origin lost", "thousands", "twice"], doubted.SelectMany(each => each.Lines).Distinct().Order());
        Assert.DoesNotContain(run.Findings, each => each.NeedsReason && each.Lines.Contains("sound"));
        Assert.Contains("[latest-period-unusual]", Refusal(test, run));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void History_that_doubles_needs_a_reason_however_often_it_is_run(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", Book(seed: 1));
        RunReview.Approve(test.Store, test.RunInFull(new(2009, 9, 30)).Id, TestStore.Reviewer, null);

        test.Import("motor", Book(seed: 1, scale: 2));

        Assert.Contains("[data-restated]", Refusal(test, test.RunInFull()));
        Assert.Contains("[data-restated]", Refusal(test, test.RunInFull()));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_renamed_sheet_counts_twice_only_with_a_reason(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", Book(seed: 1));
        test.Import("fire", Book(seed: 2));
        test.Import("motor 2009", Book(seed: 1));

        var run = test.RunInFull();

        Assert.Equal(["motor", "motor 2009"], run.Findings.Single(each => each.IsOpen).Lines.Order());
        Assert.Contains("[duplicate-line]", Refusal(test, run));
    }

    private static string Refusal(TestStore test, StoredReport run) =>
        Assert.Throws<BadInputException>(() => RunReview.Approve(test.Store, run.Id, TestStore.Reviewer, null)).Message;

    /// <summary>Synthetic quarterly payments to the end of 2009, which settle within three years and vary by a tenth.</summary>
    /// <param name="seed">Chooses the book.</param>
    /// <param name="loaded">What the warehouse holds for a payment of the newest quarter, by origin and true amount.</param>
    /// <param name="scale">Multiplies every amount.</param>
    private static ClaimsData Book(int seed, Func<int, double, double>? loaded = null, double scale = 1)
    {
        var random = new Random(seed);
        List<double?> Row(int origin)
        {
            var sum = 0.0;
            List<double?> row = [];
            for (var age = 0; origin + age < Quarters; age++)
            {
                var paid = Math.Round(1e6 * Math.Pow(0.6, age) * (0.9 + (0.2 * random.NextDouble())));
                sum += scale * (origin + age == Quarters - 1 && loaded is not null ? loaded(origin, paid) : paid);
                row.Add(sum);
            }

            return row;
        }

        return ClaimsData.FromCumulative(new(2002, 1, 1), 3, 3, [.. Enumerable.Range(0, Quarters).Select(Row)]);
    }
}
