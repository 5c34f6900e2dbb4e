using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>A curve's points as a maturity and a rate on each line, which is how two pasted columns arrive.</summary>
internal static class RatesText
{
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    public static TagBuilder Control(Setting setting, string field, SentFields sent, IReadOnlyList<SpotRate> rates) => Tag(
        "label", null, setting.Label, " ", Tag("small", null, "On each line, the years and the rate"), " ",
        Tag("textarea", null, sent.Text(field) ?? Write(rates))
            .With("name", field).With("rows", "3").With("placeholder", "1  0.025\n2  2.6%"));

    /// <exception cref="BadInputException">A line is not two numbers.</exception>
    public static IReadOnlyList<SpotRate> Read(string? text, IReadOnlyList<SpotRate> held) =>
        text is null || text == Write(held) ? held : Array.ConvertAll(text.Split('\n', Tidy), Point);

    private static string Write(IReadOnlyList<SpotRate> rates) =>
        string.Join('\n', rates.Select(point => $"{SettingText.Write(point.Maturity)}  {SettingText.Write(point.Rate)}"));

    private static SpotRate Point(string line) =>
        Array.ConvertAll(line.Split([' ', '\t', ';'], Tidy), cell => FigureFile.Number(cell)) is [{ } maturity, { } rate]
            ? new(maturity, rate)
            : throw new BadInputException($"\"{line}\" is not a maturity and a rate with a space between, such as 5 0.03.");
}
