using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Importing;

/// <summary>Next year's file is read as this year's was, or the difference is named. The amounts are synthetic.</summary>
public sealed class StoredReadingTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_file_that_needs_options_gets_those_of_the_last_import(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        Import(test, Table("Net paid 2022", 6, 700) + Table("Gross paid 2022", 6, 1000), "--range A2:G8");

        var next = Import(test, Table("Net paid 2023", 7, 700) + Table("Gross paid 2023", 7, 1000), "");

        Assert.Equal((2, new DateOnly(2023, 12, 31)), (next.Version, next.CompleteThrough));
        Assert.Contains(next.Notices, notice => notice.Code == "read-as-before");
        Assert.DoesNotContain(next.Notices, notice => notice.Code is "reading-changed" or "data-restated");
        Assert.Contains("--range A2:H9", StoredReading.AllIn(test.Store)["motor"].Options);
    }

    [Fact]
    public void The_last_options_do_not_count_for_a_table_with_another_title()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        Import(test, Table("Net paid", 6, 700) + Table("Gross paid", 6, 1000), "--range A2:G8");

        var refusal =
            Assert.Throws<BadInputException>(() => Import(test, Table("Gross paid", 7, 1000) + Table("Net paid", 7, 700), ""));

        Assert.Contains("--range A2:G8", refusal.Faults[^1]);
    }

    [Fact]
    public void Another_reading_or_basis_is_named()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        Import(test, Table("Net paid", 6, 700), "");

        var notice = Import(test, Table("Gross paid", 7, 1000), "--incremental")
            .Notices.Single(each => each.Code == "reading-changed");

        Assert.Equal(Severity.Warning, notice.Severity);
        Assert.Contains("--incremental, where it had --cumulative; its basis is gross, where it was net", notice.Message);
    }

    private static string Table(string title, int size, int scale)
    {
        int Paid(int origin, int age) => (scale + origin) * age / (age + 1);
        var rows = Enumerable.Range(0, size).Select(origin =>
            $"{2017 + origin},{string.Join(',', Enumerable.Range(1, size - origin).Select(age => Paid(origin, age)))}");
        return $"{title}\norigin,{string.Join(',', Enumerable.Range(1, size))}\n{string.Join('\n', rows)}\n\n";
    }

    private static ImportedLine Import(TestStore test, string text, string options)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.File("claims.csv"), text);
        var import = StoredReading.Read(
            folder.File("claims.csv"),
            OptionText.Apply(options, new()),
            "motor",
            () => StoredReading.AllIn(test.Store),
            TestContext.Current.CancellationToken);
        return import.Save(test.Store, Actor.OperatingSystemUser)[0];
    }
}
