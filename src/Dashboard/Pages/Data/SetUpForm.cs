using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.SetUp;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>The fields of the set-up page. Each starts from the sheet, and a refused form comes back as it was typed.</summary>
/// <param name="sheet">What is asked.</param>
/// <param name="sent">Null unless the form was sent.</param>
internal sealed class SetUpForm(SetUpSheet sheet, IFormCollection? sent)
{
    private const string MergeMark = "merge:", Company = "company";

    private static readonly double[] UsualUnits = [1, 1e3, 1e6];

    private readonly List<string> faults = [];

    private CompanyAssumptions Configured => sheet.Settings.Company;

    /// <summary>The lines' currencies other than the total's, as the fields now stand.</summary>
    public IEnumerable<string> OtherCurrencies => sheet.Lines
        .Select(line => Text(line, nameof(LineBasis.Currency)).ToUpperInvariant())
        .Where(code => code.Length == 3)
        .Except([CompanyText(nameof(CompanyAssumptions.Currency))], StringComparer.OrdinalIgnoreCase)
        .Order(StringComparer.Ordinal);

    public static string Field(SetUpLine line, string part) => $"{Prefix(line)}.{part}";

    /// <summary>Where a proposal came from, to stand under its control.</summary>
    public static TagBuilder? Source(Proposal? proposal) =>
        proposal is null ? null : Tag("small", proposal.Value is null ? "unclear" : "proposed", proposal.InWords());

    /// <summary>What was sent, or else what the field starts with.</summary>
    public string Value(string field, object? starting = null) =>
        sent?.ContainsKey(field) == true ? $"{sent[field]}".Trim() : SettingText.Write(starting);

    /// <summary>A recommendation starts ticked only for a new line. One that was set up may have declined it.</summary>
    public bool IsTicked(SetUpLine line, string part) => WasAsked(line) ? sent!.ContainsKey(Field(line, part)) : line.IsNew;

    public TagBuilder CompanyControl(string name)
    {
        var setting = CompanyAssumptions.Definition[name];
        return name == nameof(CompanyAssumptions.Unit)
            ? UnitControl($"{Company}.{setting.Key}", CompanyText(name), "Choose")
            : SettingsForm.Holding(Company, _ => CompanyText(name)).Control(setting, NoteOn(name));
    }

    public TagBuilder Control(SetUpLine line, string name)
    {
        var setting = LineBasis.Definition[name];
        var (blank, note) = sheet.FollowsTotal(name) ? ("As the total", "Blank for the total's") : ("Choose", NoteOn(name));
        return name == nameof(LineBasis.Unit)
            ? UnitControl(Field(line, setting.Key), Text(line, name), blank)
            : SettingsForm.Holding(Prefix(line), _ => Text(line, name)).Control(setting, note, blank);
    }

    public IEnumerable<(string Value, string Text)> Remedies() =>
    [
        ("", "Choose"),
        .. sheet.Lines.Where(line => line.IsValued).Select(line => (MergeMark + line.Name, $"Merge it into {line.Name}")),
        ($"{ThinLineRemedy.StandardFormula}", "Charge the standard formula"),
        ($"{ThinLineRemedy.Retire}", "Retire it"),
        ($"{ThinLineRemedy.Later}", "Decide later, with no total until then"),
    ];

    /// <exception cref="BadInputException">With every field that cannot be read.</exception>
    public SetUpAnswers Answers()
    {
        var rates = OtherCurrencies.Select(code => (Code: code, Rate: Read<double>($"rate.{code}", $"the rate for {code}")))
            .Where(each => each.Rate is not null).ToDictionary(each => each.Code, each => each.Rate!.Value);
        var lines = sheet.Lines.Where(WasAsked).ToDictionary(line => line.Name, AnswersFor);
        var answers = new SetUpAnswers(Read<int>("basedOn", "the version") ?? -1, lines)
        {
            Name = Words($"{Company}.name"),
            Currency = Words($"{Company}.currency")?.ToUpperInvariant(),
            Unit = Read<double>($"{Company}.unit", "the total's unit"),
            Correlation = Read<double>("correlation", "the correlation"),
            Rates = rates,
        };
        return faults.Count == 0 ? answers : throw new BadInputException(faults);
    }

    // By its name and not its place, so that a line which arrives meanwhile takes no other's answers.
    private static string Prefix(SetUpLine line) => $"line.{Convert.ToHexStringLower(Encoding.UTF8.GetBytes(line.Name))}";

    private static string? NoteOn(string setting) => setting == nameof(LineBasis.Currency) ? "Such as EUR" : null;

    private static TagBuilder UnitControl(string field, string chosen, string blank)
    {
        var given = double.TryParse(chosen, CultureInfo.InvariantCulture, out var own) ? [own] : Array.Empty<double>();
        var units = UsualUnits.Union(given).Select(unit => (SettingText.Write(unit), unit switch
        {
            1 => "Units",
            1e3 => "Thousands",
            1e6 => "Millions",
            _ => LineBasis.Money(null, unit),
        }));
        return Tag("label", null, "Unit ", Tag("select", null, Options(chosen, units.Prepend(("", blank)))).With("name", field));
    }

    private bool WasAsked(SetUpLine line) => sent?.ContainsKey(Field(line, "unit")) == true;

    private string Text(SetUpLine line, string name) => Value(Field(line, LineBasis.Definition[name].Key), line.Starting(name));

    private string CompanyText(string name) => Value($"{Company}.{CompanyAssumptions.Definition[name].Key}", name switch
    {
        nameof(CompanyAssumptions.Name) => Configured.Name ?? sheet.NameProposal?.Value,
        nameof(CompanyAssumptions.Currency) => sheet.Currency,
        _ => sheet.Unit,
    });

    private LineAnswers AnswersFor(SetUpLine line)
    {
        T? Of<T>(string part, string what)
            where T : struct => Read<T>(Field(line, part), $"the {what} of {line.Name}");

        var remedy = Words(Field(line, "remedy"));
        var host = remedy?.StartsWith(MergeMark, StringComparison.Ordinal) == true ? remedy[MergeMark.Length..] : null;
        var ultimateAge = IsTicked(line, "tail") ? Of<int>("ultimateAge", "ultimate age") : null;
        if (IsTicked(line, "tail") && Words(Field(line, "ultimateAge")) is null)
        {
            faults.Add($"{line.Name}: give the tail's ultimate age, or untick the tail.");
        }

        return new()
        {
            Segment = Of<Segment>("segment", "segment"),
            Currency = Words(Field(line, "currency"))?.ToUpperInvariant(),
            Unit = Of<double>("unit", "unit"),
            Reinsurance = Of<Reinsurance>("reinsurance", "reinsurance basis"),
            PoolsVariances = IsTicked(line, "pooled"),
            UltimateAge = ultimateAge,
            Remedy = host is null ? Of<ThinLineRemedy>("remedy", "remedy") : ThinLineRemedy.Merge,
            Host = host,
            BookedReserve = Of<double>("booked", "booked reserve"),
        };
    }

    private string? Words(string field) => Value(field) is { Length: > 0 } text ? text : null;

    private T? Read<T>(string field, string what)
        where T : struct
    {
        if (Words(field) is not { } text)
        {
            return null;
        }

        var value = (T?)SettingText.Read(typeof(T), text);
        if (value is null)
        {
            faults.Add($"\"{text}\" cannot be read as {what}, which takes {SettingText.Expected(typeof(T))}.");
        }

        return value;
    }
}
