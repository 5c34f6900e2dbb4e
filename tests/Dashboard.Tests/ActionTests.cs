using Dapper;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;

// The analyzer that comes with Hangfire.PostgreSql insists on a choice.
[module: DapperAot(false)]

namespace ReserveRisk.Tests.Dashboard;

public sealed class ActionTests(SampleSite sample)
{
    private const string Change = "/runs/3/line/assumptions?name=..%2Fx&handler=save";

    [Theory]
    [InlineData("/runs/new", "date=2026-09-30&by=", "Give your name")]
    [InlineData("/runs/new", "date=2026-09-30&by=reserverisk:scheduler", "belongs to the program")]
    [InlineData("/runs/new", "date=2026-09-15&by=A", "last day of a month")]
    [InlineData("/runs/new", "date=2026-09-30&simulations=many&by=A", "\"many\" cannot be read")]
    [InlineData("/runs/3?handler=cancel", "by=A", "has ended already")]
    [InlineData("/runs/3/sign-off?handler=approve", "by=starter&reason=R", "someone else must approve it")]
    [InlineData("/runs/3/sign-off?handler=comment", "by=A&comment= ", "The comment is empty")]
    [InlineData("/runs/3/sign-off?handler=approve", "by=A&listed=yes&reason=R", "[few-paths]")]
    [InlineData("/runs/3/sign-off?handler=withdraw", "by=A&why= ", "The reason is empty")]
    [InlineData("/data", "", "Choose a file.")]
    [InlineData("/data?handler=import", "by=A&upload=../store.db", "has expired")]
    [InlineData(Change, "by=A&basedOn=1&reason=R", "Nothing differs")]
    [InlineData(Change, "by=A&basedOn=1&tail.kind=Fitted&tail.ultimateAge=20", "The reason is empty")]
    [InlineData(Change, "by=A&basedOn=0&reason=R&tail.kind=Fitted&tail.ultimateAge=20", "saved meanwhile")]
    [InlineData(Change, "by=A&basedOn=1&reason=R&exclude=1900:1-2", "matches no observed link")]
    [InlineData(Change, "by=A&basedOn=1&reason=R&factor.12=1,5", "cannot be read as the factor for 12 to 24 months")]
    [InlineData(Change, "by=A&basedOn=1&reason=R&factor.12=-1", "must be above 0")]
    [InlineData(Change, "by=A&basedOn=1&reason=R&tail.kind=GivenByHand&tail.mean=NaN&tail.standardDeviation=0&tail.years=2",
        "needs its factor")]
    public async Task A_refused_form_says_why_and_stores_nothing(string address, string fields, string why)
    {
        using var visitor = sample.Site.TokenHolder();
        var head = sample.Site.Head;
        var answer = await visitor.Post(
            address, [.. fields.Split('&').Select(field => field.Split('=')).Select(pair => (pair[0], pair[^1]))]);

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains(why, await Visitor.Words(answer));
        Assert.Equal(head, sample.Site.Head);
    }

    [Fact]
    public async Task The_preview_of_an_exclusion_shows_the_factor_and_variance_without_it()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        var run = await site.Run("2026-09-30");
        var line = StoredReport.Read(site.Store, run).Lines[0];
        var kept = line.Triangle!.Cumulative.Skip(1).Where(row => row.Count > 1).ToList();
        var factor = kept.Sum(row => row[1]!.Value) / kept.Sum(row => row[0]!.Value);
        var variance = kept.Sum(row => row[0]!.Value * Math.Pow((row[1] / row[0])!.Value - factor, 2)) / (kept.Count - 1);

        var preview = await Visitor.Words(await visitor.Post(
            $"/runs/{run}/line/assumptions?name=property", ("basedOn", "1"), ("exclude", $"{line.Triangle.Origins[0]}:1-2")));

        Assert.Contains(Figures.Factor(factor), preview);
        Assert.Contains(Figures.Significant(variance), preview);
        Assert.DoesNotContain(Figures.Factor(line.Factors[0]), preview);
    }

    [Fact]
    public async Task A_mistyped_year_never_takes_the_first_page_and_can_be_withdrawn()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        await site.Run("2025-12-31");
        var slip = await site.Run("2099-12-31");

        Assert.Matches("Reserve risk at 31 December 2025.*Run 2 : It was started before its date", await visitor.Text("/"));
        await visitor.Post($"/runs/{slip}/sign-off?handler=withdraw", ("by", "Operator"), ("why", "<b>A slip</b>"));

        Assert.DoesNotContain("2099", await visitor.Text("/"));
        Assert.Matches(@"withdrawn by Operator \(unverified\).*<b>A slip</b>", await visitor.Text($"/runs/{slip}"));
    }

    [Fact]
    public async Task An_answer_is_printed_in_the_report_and_offered_at_the_next_quarter()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "one", "two");
        var (first, second) = (await site.Run("2026-03-31"), await site.Run("2026-06-30"));
        var noTail = StoredReport.Read(site.Store, first).Findings.First(finding => finding.Code == "no-tail");

        await visitor.Post(
            $"/runs/{first}/sign-off?handler=approve",
            ("by", "Signer"), ("finding", noTail.Key), ("answer", "<i>Commuted</i>"), ("reason", "A dry run"));

        Assert.Contains("Answer: <i>Commuted</i>", await visitor.Text($"/api/runs/{first}/export?format=html"));
        Assert.Contains("only if it still holds. <i>Commuted</i>", await visitor.Text($"/runs/{second}/sign-off"));
    }

    [Fact]
    public async Task A_change_applies_from_its_runs_date_and_cannot_undo_a_later_one()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        var (earlier, later) = (await site.Run("2026-06-30"), await site.Run("2026-09-30"));
        Task<HttpResponseMessage> Save(long run, params (string, string)[] fields) =>
            visitor.Post($"/runs/{run}/line/assumptions?name=property&handler=save",
                [("by", "Actuary"), ("reason", "A storm."), .. fields]);
        int Exclusions(int month) => site.Store.Read(db => Configurations.InEffectAt(db, new(2026, month, 30)))
            .Settings.For("property").Assumptions.Exclusions.Count;

        await Save(later, ("basedOn", "1"), ("exclude", "2015Q4-2016Q3:1-2"));
        Assert.Equal((0, 1), (Exclusions(6), Exclusions(9)));
        Assert.Contains("assumptions for this date have changed since the run", await visitor.Text("/"));

        var backdated = await Save(earlier, ("basedOn", "2"), ("tail.kind", "Fitted"), ("tail.ultimateAge", "20"));
        Assert.Contains("takes effect from 2026-09-30, and this one builds on it", await Visitor.Words(backdated));

        await Save(later, ("basedOn", "2"), ("restore", "0"));
        Assert.Equal(0, Exclusions(9));
    }

    [Fact]
    public async Task A_run_under_way_shows_its_progress_and_can_be_cancelled()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");

        // With its jobs struck off, the run stays under way for as long as the test needs.
        site.Store.Write(write => Persistence.Jobs.PendingJobs.CallOffJobs(
            write, RunStart.Start(write, new(2026, 9, 30), Actor.Unverified("Starter")).Id));
        Assert.Contains("0 of 1 lines valued.", await visitor.Text("/runs/1"));
        Assert.Contains("No figure: running", await visitor.Text("/"));

        await visitor.Post("/runs/1?handler=cancel", ("by", "Actuary"), ("reason", "Wrong date."));
        var run = site.Store.Read(db => db.FindRunSummary(1))!;
        Assert.Equal((RunStatus.Cancelled, "Cancelled by Actuary (unverified): Wrong date."), (run.Status, run.Reason));
    }

    [Fact]
    public async Task Verifying_names_a_changed_figure_and_pages_need_no_vector()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        await site.Run("2026-09-30");
        Assert.Contains("The head that you noted is in the chain.", await visitor.Text($"/audit/verify?head={site.Head.Hash}"));

        using var db = site.Store.Database.Connect();
        db.Execute(
            string.Join(';', db.Query<string>("SELECT 'DROP TRIGGER ' || name FROM sqlite_master WHERE type = 'trigger'")));
        db.Execute("UPDATE run_results SET scr = 1");
        var failed = await visitor.Text("/audit/verify");
        Assert.Contains("The store is not as its log says", failed);
        Assert.Contains("scr", failed);

        db.Execute("ALTER TABLE vectors RENAME TO elsewhere");
        foreach (var page in new[] { "/", "/runs/1", "/runs/1/bridge", "/runs/1/validation", "/runs/1/sign-off",
            "/runs/1/line?name=property" })
        {
            Assert.Equal(HttpStatusCode.OK, (await visitor.Open(page)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await visitor.Get("/api/runs/1/vectors")).StatusCode);
    }
}
