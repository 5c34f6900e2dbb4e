using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Bridges;

namespace ReserveRisk.Reports.Tests;

public sealed class BridgeStoryTests
{
    private const double Opening = 100_000, Error = 100;

    [Fact]
    public void Without_two_figures_it_says_why()
    {
        Assert.Equal("No earlier date has an SCR, so there is no movement to explain.", Story(Bridging.WithNoStart));
        Assert.Equal("No bridge is stored for this run.", Story(null));
        Assert.Equal(
            "The company lacks an SCR at this date or at 30 June 2025, so the two cannot be compared.", Story(Between(null)));
    }

    [Fact]
    public void No_change_has_no_cause() => Assert.Equal(
        "The SCR is 100,000, as it was at 30 June 2025.", Story(Between(Moving(null, (BridgeCause.Assumptions, 1e-9)))));

    [Fact]
    public void Steps_that_cancel_are_still_told() => Assert.Equal(
        "The SCR is 100,000, as it was at 30 June 2025. Corrections to past data added 5,000. Changed assumptions took off "
        + "5,000. These pull in opposite directions, so the change in the total hides part of the movement.",
        Story(Between(Moving(null, (BridgeCause.RestatedData, 5000), (BridgeCause.Assumptions, -5000)))));

    [Fact]
    public void Noise_is_not_given_a_cause() => Assert.Equal(
        "The SCR rose by 180 (0.2%), from 100,000 at 30 June 2025 to 100,180. No single cause stands out from the "
        + "simulation's noise. The change as a whole is within the simulation's noise.",
        Story(Between(Moving(null, (BridgeCause.Simulation, 190), (BridgeCause.Assumptions, -10)))));

    [Fact]
    public void Small_steps_that_add_up_are_not_called_noise_as_a_whole() => Assert.DoesNotContain(
        "as a whole", Story(Between(Moving(null, (BridgeCause.RestatedData, 190), (BridgeCause.Assumptions, 190)))));

    [Fact]
    public void New_experience_is_told_by_its_parts_the_largest_first()
    {
        var movement = Moving(null, (BridgeCause.NewExperience, -2950));
        ExperiencePart[] parts =
        [
            new(ExperienceCause.Volume, -1000, Error, 0), new(ExperienceCause.Regrouping, -2000, Error, 0),
            new(ExperienceCause.Volatility, 50, Error, 0),
        ];

        Assert.Equal(
            [
                "Seeing the same claims in other years or at other ages took off 2,000, which is no news about the business.",
                "The change in the size of the reserves took off 1,000.",
                "The one other step, of +50, is within the simulation's noise.",
            ],
            BridgeStory.Of(Between(movement with { Steps = [movement.Steps[0] with { Parts = parts }] })).Skip(1));
    }

    [Fact]
    public void Lines_that_came_and_went_are_named()
    {
        var added = Moving("marine", (BridgeCause.Lines, 30_000)) with { Opening = 0, Closing = 30_000 };
        var removed = Moving("fire", (BridgeCause.Lines, -Opening));
        var bridge = Between(Moving(null, (BridgeCause.Lines, -40_000)), added, removed, Moving("motor"));

        Assert.Equal(
            "The SCR fell by 40,000 (40.0%), from 100,000 at 30 June 2025 to 60,000. Bringing in marine and leaving out "
            + "fire took off 40,000.",
            Story(bridge));
        Assert.Equal(
            ["The SCR of marine rose by 30,000, from 0 at 30 June 2025 to 30,000.", "Bringing in marine added 30,000."],
            BridgeStory.Of(bridge, "marine"));
    }

    [Fact]
    public void A_merged_line_is_not_said_to_be_left_out()
    {
        Movement[] lines = [Moving("fire", (BridgeCause.Lines, -Opening)), Moving("motor", (BridgeCause.Lines, 70_000))];
        var notice = Notice.Info(Bridging.LinesMergedCode, "Merged.").At(["fire", "motor"]);
        var bridge = Between(Moving(null, (BridgeCause.Lines, -5000)), lines) with { Notices = [notice] };

        Assert.EndsWith("to 95,000. Merging or parting fire and motor took off 5,000.", Story(bridge));
    }

    [Fact]
    public void The_line_that_moved_most_is_named_only_among_lines_of_one_currency()
    {
        var (total, fire) = (Moving(null, (BridgeCause.Assumptions, 900)), Moving("fire", (BridgeCause.Assumptions, 2000)));

        Assert.EndsWith(
            "Changed assumptions for fire added 900. Of the lines, fire moved most: its own SCR, before diversification, rose "
            + "by 2,000.",
            Story(Between(total, fire, Moving("motor"))));
        Assert.DoesNotContain("moved most", Story(Between(total, fire with { Currency = "JPY" }, Moving("motor"))));
    }

    [Fact]
    public void A_change_of_currency_is_not_passed_off_as_a_movement()
    {
        var notice = Notice.Warning(Bridging.CurrencyCode, "The currency changed.").At([Bridging.Company]);
        var bridge = Between(Moving(null, (BridgeCause.ExchangeRates, 9000)));

        Assert.Contains("not like for like", Story(bridge with { Notices = [notice] }));
    }

    private static string Story(Bridge? bridge) => string.Join(' ', BridgeStory.Of(bridge));

    private static Bridge Between(Movement? total, params Movement[] lines) =>
        new() { FromRun = 1, FromDate = new(2025, 6, 30), Total = total, Lines = lines };

    private static Movement Moving(string? line, params (BridgeCause Cause, double Amount)[] steps) => new(
        line, "EUR", 1, Opening, Opening + steps.Sum(step => step.Amount), Error,
        [.. steps.Select(step => new BridgeStep(step.Cause, step.Amount, Error, step.Amount))]);
}
