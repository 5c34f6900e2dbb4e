using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Configuration;

public sealed class ConfigurationTests(PostgreSqlServer server)
{
    [Theory]
    [InlineData("""{ "run": { "simulatons": 5 } }""", "run.simulatons is not a setting. Did you mean simulations?")]
    [InlineData("""{ "Schedule": {} }""", "Did you mean schedule?")]
    [InlineData("""{ "effective_from": "2020-12-31" }""", "Did you mean effectiveFrom?")]
    [InlineData("""{ "lines": { "a": { "assumptions": { "tail": { "ultimateAeg": 9 } } } } }""", "Did you mean ultimateAge?")]
    [InlineData("""{ "lines": { "a": { "tail": {} } } }""", "lines.a.tail is not a setting here. It belongs in assumptions.")]
    [InlineData("""{ "lines": { "a": { "colour": 1 } } }""", "The settings here are: basis, assumptions, source.")]
    [InlineData("""{ "run": { "simulations": "many" } }""", "run.simulations must be a whole number")]
    [InlineData("""{ "run": { "simulations": 99999999999 } }""", "run.simulations must be a whole number")]
    [InlineData("""{ "run": { "errors": "some" } }""", "must be one of: \"all\"")]
    [InlineData("""{ "run": null }""", "run is null")]
    [InlineData("""{ "lines": { "a": null } }""", "lines.a is null")]
    [InlineData("""{ "lines": [] }""", "lines must be a group of settings")]
    [InlineData("""{ "otherLines": { "basis": { "unit": 1e999 } } }""", "otherLines.basis.unit must be a number")]
    [InlineData("""{ "otherLines": { "assumptions": { "newestOriginShare": { "x": 1 } } } }""", "newestOriginShare.x")]
    [InlineData("""{ "effectiveFrom": "31/12/2020" }""", "must be a date such as")]
    [InlineData("""{ "schedule": {} }""", "schedule.firstDate is missing")]
    [InlineData("""{ "schedule": { "firstDate": "2020-12-30" } }""", "last day of a month")]
    [InlineData("""{ "schedule": { "firstDate": "9999-12-31" } }""", "from 1900 to 2400")]
    [InlineData("""{ "schedule": { "firstDate": "2020-12-31", "timeZone": "Mars/Olympus" } }""", "no zone named Mars/Olympus")]
    [InlineData("""{ "run": { "seed": 1, "seed": 2 } }""", "seed")]
    [InlineData("""{ "lines": { "\ud800": {} } }""", "half of a character")]
    [InlineData("{\n\"run\": {\n}", "not valid JSON at line 3")]
    [InlineData("", "not valid JSON")]
    [InlineData("null", "The configuration is null")]
    [InlineData("[]", "The configuration must be a group of settings")]
    public void A_fault_is_named_with_its_remedy(string json, string expected) => Assert.Contains(
        expected, Assert.Throws<BadInputException>(() => Configurations.Check(ConfigurationJson.Parse(json))).Faults.Single());

    [Fact]
    public void All_misspelt_keys_are_reported_at_once() => Assert.Equal(3, Assert.Throws<BadInputException>(() =>
        ConfigurationJson.Parse("""{ "rnu": {}, "lines": { "a": { "bassis": {} }, "b": { "sorce": {} } } }""")).Faults.Count);

    [Fact]
    public void The_stored_form_is_itself_a_configuration_whatever_the_order_and_comments()
    {
        var one = ConfigurationJson.Parse("""{ "$schema": "x", "lines": { "b": {}, /* why */ "a": { "source": null }, } }""");
        var stored = ConfigurationJson.ToBytes(ConfigurationJson.Parse("""{ "lines": { "a": {}, "b": {} } }"""));

        Assert.Equal(stored, ConfigurationJson.ToBytes(one));
        Assert.Equal(stored, ConfigurationJson.ToBytes(ConfigurationJson.Parse(System.Text.Encoding.UTF8.GetString(stored))));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_run_takes_the_newest_version_in_effect_at_its_date(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "effectiveFrom": "2008-12-31", "run": { "seed": 8 } }""");
        test.Configure("""
            { "effectiveFrom": "2009-12-31", "lines": { "motor": { "assumptions": { "tail": { "ultimateAge": 11 } } } } }
            """);

        var (earliest, old, latest) = (test.Run(new(2007, 12, 31)), test.Run(new(2008, 12, 31)), test.Run());

        Assert.Equal((0, 1, 2), (earliest.ConfigurationVersion, old.ConfigurationVersion, latest.ConfigurationVersion));
        Assert.Contains(earliest.Lines[0].Notices, notice => notice.Code == "assumptions-not-in-effect");
        Assert.Equal((8, 1.0), (old.Lines[0].Simulation!.Seed, old.Lines[0].Tail!.Factor));

        // Table 3 of Boumezoued et al. (2011), with two years of tail, to the unit.
        Near.Equal(81_336, latest.Lines[0].ClosedForm!.Total.Prediction, 0, absolute: 0.5);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_change_is_logged_with_its_author_reason_and_difference_and_no_change_is_not(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);

        var (first, same) = (test.Configure("""{ "run": { "seed": 5 } }"""), test.Configure("""{"run":{"seed":5}}"""));

        Assert.Equal((true, false, 1), (first.Stored, same.Stored, same.Version));
        var entry = Assert.Single(test.Log(LogKind.Configuration));
        Assert.Equal((TestStore.Author, "Reason: For the test\nrun.seed: 1 -> 5"), (entry.Actor, entry.Details));
    }

    [Fact]
    public void Naming_an_imported_line_shows_only_what_changes_for_it()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "otherLines": { "basis": { "unit": 1000 } } }""");

        var change = test.Configure("""{ "otherLines": { "basis": { "unit": 1000 } }, "lines": { "motor": {} } }""");

        Assert.Equal("lines.motor.basis.unit: 1000 -> 1", $"{Assert.Single(change.Differences)}");
    }

    [Fact]
    public void A_change_made_on_an_older_version_is_refused()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Configure("""{ "run": { "seed": 5 } }""");

        Assert.Throws<BadInputException>(
            () => Configurations.Save(test.Store, new(), "Late", TestStore.Reviewer, expectedNewest: 0));
        Assert.Equal(1, test.Count("configurations"));
    }

    [Fact]
    public void Likely_slips_are_warned_of()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "effectiveFrom": "2009-12-31", "lines": { "motor": {} } }""");

        var notices = test.Configure("""{ "lines": { "moter": {} } }""").Notices;

        Assert.Equal(
            ["line-without-data", "lines-no-longer-named", "takes-effect-earlier"], notices.Select(notice => notice.Code));
        Assert.EndsWith("Did you mean motor?", notices[0].Message);
    }

    [Fact]
    public void A_run_is_dated_by_new_judgements_but_not_by_a_new_schedule()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        var id = test.Run().Id;

        test.Configure("""{ "schedule": { "firstDate": "2009-12-31" } }""");
        Assert.Empty(RunChanges.Since(test.Store, id));

        test.Configure("""{ "otherLines": { "assumptions": { "tail": { "ultimateAge": 11 } } } }""");
        Assert.Equal("assumptions-changed-since", RunChanges.Since(test.Store, id).Single().Code);
    }
}
