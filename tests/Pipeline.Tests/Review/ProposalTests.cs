using ReserveRisk.Claims.Definitions;
using ReserveRisk.Intake;
using ReserveRisk.Pipeline.Review.SetUp;

namespace ReserveRisk.Pipeline.Tests.Review;

public sealed class ProposalTests
{
    [Theory]
    [InlineData("Motor liability, EUR thousands, net of reinsurance", "motor-vehicle-liability EUR 1000 net")]
    [InlineData("86/wkcomp", "workers-compensation - - -")]
    [InlineData("GL ($000)", "general-liability USD 1000 -")]
    [InlineData("Kfz-Haftpflicht brutto in TEUR", "motor-vehicle-liability EUR 1000 gross")]
    [InlineData("Incendie, en milliers d'euros", "fire-and-property EUR 1000 -")]
    [InlineData("Motor own damage £m", "other-motor GBP 1e6 -")]
    [InlineData("Marine liability 2024 (A$'000)", "marine-aviation-transport AUD 1000 -")]
    [InlineData("Household, CAD $ millions, after reinsurance", "fire-and-property CAD 1e6 net")]
    [InlineData("Marine Insurance Ltd - paid claims", "- - - -")]
    [InlineData("Motor", "- - - -")]
    [InlineData("Property and liability, gross and net, EUR or USD", "- - - -")]
    [InlineData("Property XL treaty, ceded", "- - - -")]
    [InlineData("Claims over EUR 100,000 in 2000, net of salvage", "- EUR - -")]
    [InlineData("European claims capped at 5 million or 250 000", "- - - -")]
    public void A_title_gives_what_it_makes_plain_and_no_more(string title, string expected) =>
        Assert.Equal(expected, Proposed("a", new Title(TitlePlace.Table, title)));

    [Fact]
    public void The_nearest_text_decides_and_a_cover_names_no_segment()
    {
        Title[] titles =
        [
            new(TitlePlace.Table, "Paid claims in USD"), new(TitlePlace.Notes, "Marine Insurance Ltd"),
            new(TitlePlace.Notes, "Premiums are gross"), new(TitlePlace.Notes, "Amounts in EUR thousands"),
            new(TitlePlace.FileName, "fire.xlsx"),
        ];

        Assert.Equal("- USD 1000 -", Proposed("Book 1", titles));
        Assert.Equal("Marine Insurance Ltd", Proposal.ForCompany(titles)!.Value);
    }

    [Fact]
    public void A_title_settles_an_unclear_name_but_cannot_overrule_a_plain_one()
    {
        var title = new Title(TitlePlace.Table, "Motor third party liability");

        Assert.Equal($"Proposed from the title “{title.Text}”.", Proposal.ForBasis("Motor", [title])["Segment"].InWords());
        Assert.Null(Proposal.ForBasis("Property", [title])["Segment"].Value);
    }

    [Theory]
    [InlineData("Acme Insurance Ltd - Motor, paid claims", "Acme Insurance Ltd")]
    [InlineData("Reserving 2025 - Muster Versicherung AG", "Muster Versicherung AG")]
    [InlineData("Motor insurance", null)]
    public void A_company_is_known_by_its_legal_form(string title, string? name) =>
        Assert.Equal(name, Proposal.ForCompany([new(TitlePlace.Notes, title)])?.Value);

    private static string Proposed(string line, params Title[] titles)
    {
        var proposals = Proposal.ForBasis(line, titles);
        var values = SetUpLine.Asked.Select(name => proposals.GetValueOrDefault(name)?.Value ?? "-");
        return string.Join(' ', values.Select(SettingText.Write));
    }
}
