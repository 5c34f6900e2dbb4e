using System.Text.RegularExpressions;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Tests.Dashboard.Access;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Tests.Dashboard;

public sealed class DraftTests
{
    private const string Company = "/assumptions/change?";

    private static readonly (string, string)[] Tail = [("tail.kind", "Fitted"), ("tail.ultimateAge", "20")];

    [Fact]
    public async Task Tails_and_a_correlation_take_one_preview_and_one_version()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        string[] lines = ["one", "two", "three"];
        SampleSite.Load(site, lines);
        await site.Run("2025-12-31");
        foreach (var line in lines)
        {
            await Draft(visitor, Line(line), [.. Tail, ("why", line == "two" ? "Latent claims." : "")]);
        }

        await Draft(visitor, Company, ("company.dependence.correlation", "0.25"), ("company.unit", "1000"));
        await Drop(visitor, "Company, Unit");
        var head = site.Head;
        var preview = await Visitor.Words(await Send(visitor, "preview"));
        Assert.Equal(head, site.Head);
        Assert.Contains("one: A tail is fitted up to age 20", preview);
        Assert.Contains("The reason is empty", await Visitor.Words(await Send(visitor, "save")));

        var saved = await Send(visitor, "save", ("reason", "The yearly review."));
        var (before, after) = (StoredReport.Read(site.Store, 1), StoredReport.Read(site.Store, await site.Run("2026-09-30")));
        Assert.Equal("/runs/new?date=2026-09-30&saved=2", $"{saved.Headers.Location}");
        Assert.Equal(
            "The yearly review.\nTail (two): Latent claims.", ConfigurationHistory.Find(site.Store, 2)!.Versions[1].Reason);
        Assert.All(after.Lines, line => Assert.NotNull(line.Tail));
        Assert.Contains($"Company {Figures.Amount(before.Total!.Scr)} ", preview);
        Assert.DoesNotContain("Your draft", await visitor.Text("/assumptions"));

        // Last year's date keeps last year's judgements.
        Assert.Equal(1, site.Store.Read(db => Configurations.InEffectAt(db, new(2025, 12, 31))).Version);
    }

    [Fact]
    public async Task An_untouched_page_drafts_nothing_and_one_that_is_stale_is_refused()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "one", "two");
        foreach (var address in new[] { Company, Line("one"), Company + "others=true" })
        {
            Assert.Contains("Nothing differs", await Visitor.Words(await Fill(visitor, address)));
        }

        var stale = PageForm.With("why", await visitor.Html(Line("one")));
        await Draft(visitor, Line("one"), Tail);
        var refused = await visitor.Post(Line("one") + "&handler=add", stale.Changed(("basis.unit", "5")));
        Assert.Contains("drafted or saved meanwhile", await Visitor.Words(refused));
        Assert.Contains("There is no run yet", await visitor.Text("/assumptions"));

        await Send(visitor, "save", ("reason", "Before any run."));
        var settings = Configurations.NewestIn(site.Store).Settings;
        Assert.Equal((null, 20), (settings.EffectiveFrom, settings.For("one").Assumptions.Tail!.UltimateAge));
    }

    [Fact]
    public async Task Drafts_stay_apart_and_never_undo_another_s_work_unseen()
    {
        await using var site = await Site.Start();
        using var ann = site.TokenHolder();
        using var bob = site.TokenHolder();
        SampleSite.Load(site, "one", "two");
        await Draft(ann, Line("one"), [.. Tail, ("assumptions.lastSigma", "log-linear")]);
        await Draft(bob, Line("one"), ("tail.kind", "Fitted"), ("tail.ultimateAge", "30"), ("assumptions.variances", "pooled"));
        Assert.DoesNotContain("age 30", await ann.Text("/assumptions"));

        var seen = PageForm.With("changes", await ann.Html("/assumptions"));
        await Send(bob, "save", ("reason", "Bob's."));
        await bob.Post(Line("one") + "&handler=rename", ("newName", "motor"), ("reason", "Its name."), ("by", "Bob"));
        var late = await ann.Post("/assumptions?handler=save", seen.Changed(("reason", "Ann's."), ("by", "Ann")));
        Assert.Contains("Version 3 of the assumptions was saved meanwhile", await Visitor.Words(late));
        Assert.Contains("Keep or drop", await Visitor.Words(await Send(ann, "save", ("reason", "Ann's."))));

        var clash = Regex.Match(await ann.Html("/assumptions"), "value=\"([^\"]+)\">Keep mine").Groups[1].Value;
        await ann.Post("/assumptions?handler=keep", ("change", clash), ("basedOn", "3"));
        await Send(ann, "save", ("reason", "Ann's."));
        var both = Configurations.NewestIn(site.Store).Settings.For("motor").Assumptions;
        Assert.Equal((20, Engine.LastSigma.LogLinear), (both.Tail!.UltimateAge, both.LastSigma));
        Assert.Equal(Variances.Pooled, both.Variances);
    }

    [Fact]
    public async Task A_person_s_draft_follows_them_and_only_the_run_role_has_one()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        SampleSite.Load(site, "one");
        using var ann = await provider.SignIn(site, "ann", "run");
        using var annElsewhere = await provider.SignIn(site, "ann", "run");
        using var approver = await provider.SignIn(site, "bob", "approve");
        await Draft(ann, Line("one"), Tail);

        Assert.Contains("Your draft", await annElsewhere.Text("/assumptions"));
        Assert.DoesNotContain("Your draft", await approver.Text("/assumptions"));
        foreach (var handler in new[] { "", "add", "rename", "retire" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await approver.Post($"{Line("one")}&handler={handler}")).StatusCode);
        }
    }

    [Fact]
    public async Task Curves_matrices_priors_and_booked_reserves_come_from_uploads()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "one", "two");
        const string Booked = "books.bookedReserves.upload";
        var curve = $"company.curves.{Configurations.NewestIn(site.Store).Settings.Company.Curves.Count}.file";

        await Upload(visitor, Company, curve, "date,maturity,rate\n2030-12-31,1,0.02\n2030-12-31,2,0.03");
        await Upload(visitor, Company, "company.dependence.matrix.upload", ",one,two\none,1,0.4\ntwo,0.4,1");
        await Upload(visitor, Line("one"), Booked, "line,date,amount\none,2024-12-31,5\none,2025-12-31,6\ntwo,2025-12-31,9");
        await Upload(visitor, Line("one"), Booked, "Date,Booked reserve\n2025-12-31,7");
        await Upload(
            visitor, Line("two"), "assumptions.bornhuetterFerguson.priors.upload",
            "From,To,Premium,Loss ratio\n2025-01-01,2025-12-31,1000,70%");
        var bad = await Upload(visitor, Line("one"), Booked, "date,amount\n2025-12-31,much", isRefused: true);
        await Send(visitor, "save", ("reason", "From the files."));

        var settings = Configurations.NewestIn(site.Store).Settings;
        Assert.Contains("figures.csv, row 2: \"much\" cannot be read", await Visitor.Words(bad));
        Assert.Equal(("figures.csv", 0.03), (settings.Company.Curves[^1].Source, settings.Company.Curves[^1].Rates[1].Rate));
        Assert.Equal(0.4, settings.Company.Dependence.Matrix!.Rows[0][1]);
        Assert.Equal([5, 7], settings.BooksOf("one").BookedReserves.Select(reserve => reserve.Amount));
        Assert.Equal(0.7, settings.For("two").Assumptions.BornhuetterFerguson!.Priors[0].LossRatio);
    }

    [Theory]
    [InlineData("basis.mergeInto", "sound")]
    [InlineData("booked", "500")]
    [InlineData("basis.lastValuationDate", "2024-12-30")]
    public async Task A_refused_line_s_finding_leads_to_a_remedy_whose_preview_is_the_next_run(string field, string typed)
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        (string, string)[] lines =
            [("sound", "1000,1500,1700,1800;1100,1700,1900,;1200,1700,,;1300,,,"), ("thin", "0,0,0,0;0,0,0,;0,1,,;2,,,")];
        foreach (var (name, rows) in lines)
        {
            var body = string.Concat(rows.Split(';').Select((row, at) => $"{2021 + at},{row}\n"));
            var path = site.Folder.Write($"{name}.csv", "origin,1,2,3,4\n" + body);
            ClaimsImport.Read(path, new() { Cumulative = true }, name, Site.Cancellation)
                .Save(site.Store, Actor.Unverified("Importer"));
        }

        SampleSite.Configure(site, settings => settings with { Company = new() });
        await site.Run("2024-12-31");
        var link = Regex.Match(await visitor.Html("/runs/1"), "href=\"([^\"]+)#remedies\"").Groups[1].Value;
        var remedies = Regex.Match(await visitor.Html(link), "id=\"remedies\".*?</section>", RegexOptions.Singleline).Value;
        var preview = await Visitor.Words(await visitor.Post(link, PageForm.With(field, remedies).Changed((field, typed))));
        await Send(visitor, "save", ("reason", "Too thin."));

        var total = StoredReport.Read(site.Store, await site.Run("2024-12-31")).Total!;
        Assert.True(total.IsComplete);
        var shown = Regex.Match(preview, @"Company Incomplete ([\d,.]+)").Groups[1].Value;
        Assert.InRange(double.Parse(shown, null) - total.Scr!.Value, -0.5, 0.5);
    }

    [Fact]
    public async Task A_line_is_retired_from_its_page()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "one", "two");
        await visitor.Post(Line("two") + "&handler=retire", ("from", "2026-03-31"), ("reason", "Sold."), ("by", "Ann"));

        Assert.Equal(new(2026, 3, 30), Configurations.NewestIn(site.Store).Settings.For("two").Basis.LastValuationDate);
    }

    private static string Line(string name) => $"{Company}name={name}";

    private static async Task<HttpResponseMessage> Fill(Visitor visitor, string address, params (string, string)[] changes) =>
        await visitor.Post($"{address}&handler=add", PageForm.With("why", await visitor.Html(address)).Changed(changes));

    private static async Task Draft(Visitor visitor, string address, params (string, string)[] changes) =>
        await Expect(HttpStatusCode.Redirect, await Fill(visitor, address, changes));

    private static async Task<HttpResponseMessage> Expect(HttpStatusCode status, HttpResponseMessage answer)
    {
        Assert.True(answer.StatusCode == status, await Visitor.Words(answer));
        return answer;
    }

    private static async Task Drop(Visitor visitor, string what)
    {
        var change = Regex.Match(await visitor.Html("/assumptions"), $"value=\"([^\"]+)\" aria-label=\"Drop: {what}\"");
        Assert.True(change.Success);
        await visitor.Post("/assumptions?handler=drop", ("change", change.Groups[1].Value));
    }

    private static async Task<HttpResponseMessage> Send(Visitor visitor, string handler, params (string, string)[] changes) =>
        await visitor.Post(
            $"/assumptions?handler={handler}",
            PageForm.With("changes", await visitor.Html("/assumptions")).Changed([("by", "Actuary"), .. changes]));

    private static async Task<HttpResponseMessage> Upload(
        Visitor visitor, string address, string field, string text, bool isRefused = false)
    {
        using var form = new MultipartFormDataContent { { new StringContent(text), field, "figures.csv" } };
        var fields = PageForm.With("why", await visitor.Html(address));
        fields.Add(("__RequestVerificationToken", await visitor.FormToken()));
        fields.ForEach(each => form.Add(new StringContent(each.Value), each.Name));
        var answer = await visitor.Client.PostAsync($"{address}&handler=add", form, Site.Cancellation);
        return await Expect(isRefused ? HttpStatusCode.BadRequest : HttpStatusCode.Redirect, answer);
    }
}
