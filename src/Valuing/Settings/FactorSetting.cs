using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

internal enum FactorAverage
{
    Simple,
}

/// <summary>
/// A stored selection of a factor. It is held by its age in months, because labels hide that annual origins are 12 and 24
/// months old at a year-end, and 15 and 27 a quarter later.
/// </summary>
internal sealed record FactorSetting
{
    private const int LongestReason = 1000;

    public static SettingGroup Definition { get; } = new(typeof(FactorSetting),
    [
        new(nameof(FromMonths), "From age", "The age at which the factor starts, in months since the origin year began.")
        {
            Hint = "Write 12 for the factor from 12 to 24 months.",
            Limits = new(1, 12 * Limits.Years),
            Otherwise = "an average applies to every factor that is not selected by its age",
        },
        new(nameof(Factor), "Selected factor", "A factor to use in place of the fitted one.")
        {
            Option = "--factor",
            Placeholder = "FROM-TO=VALUE",
            Limits = Bounds.AboveZero(SelectedFactor.Largest),
        },
        new(nameof(Average), "Average", "An average of the link ratios, to use in place of a factor that is given."),
        new(nameof(Reason), "Reason", "Why the fitted factor is not used.") { Option = "--factor-reason", Placeholder = "TEXT" },
    ]);

    public int? FromMonths { get; init; }

    public double? Factor { get; init; }

    public FactorAverage? Average { get; init; }

    public required string Reason { get; init; }

    public static int MonthsAt(DatedTriangle dated, int age) => dated.FirstAgeMonths + (12 * age);

    /// <summary>The setting that makes this selection in this triangle.</summary>
    public static FactorSetting Of(DatedTriangle dated, SelectedFactor selection) => new()
    {
        FromMonths = MonthsAt(dated, dated.Triangle.Ages.ToList().IndexOf(selection.From)),
        Factor = selection.Factor,
        Average = selection.Factor is null ? FactorAverage.Simple : null,
        Reason = selection.Reason ?? "",
    };

    public static IEnumerable<string> Faults(IReadOnlyList<FactorSetting> settings) =>
    [
        .. settings.SelectMany(setting => setting.Faults()),
        .. settings.CountBy(setting => setting.Describe()).Where(ages => ages.Value > 1)
            .Select(twice => $"There are two selections for {twice.Key}. Keep one."),
    ];

    /// <summary>The selections for the ages that this triangle has, or a refusal if they were all made for other ages.</summary>
    public static Outcome<IReadOnlyList<SelectedFactor>> Apply(IReadOnlyList<FactorSetting> settings, DatedTriangle dated)
    {
        var ages = dated.Triangle.Ages;
        var aged = settings.Where(setting => setting.FromMonths is not null).ToList();
        var current = aged.FindAll(setting => setting.IsInStepWith(dated.FirstAgeMonths));
        if (aged.Count > 0 && current.Count == 0)
        {
            return Outcome.Refused<IReadOnlyList<SelectedFactor>>(Notice.Error(
                "factor-ages-shifted",
                $"At this date the origins are {MonthsAt(dated, 0)}, {MonthsAt(dated, 1)}, ... months old, and every selected "
                + "factor is for other ages. Add selections for these ages, remove the selections from this date on, or give "
                + "quarterly origins, whose ages do not shift.").At(aged.Select(setting => setting.Describe())));
        }

        // A triangle of one age is refused for its lack of history, which says more.
        var outside = current.FindAll(setting =>
            setting.FromMonths < MonthsAt(dated, 0) || setting.FromMonths >= MonthsAt(dated, ages.Count - 1));
        if (outside.Count > 0 && ages.Count > 1)
        {
            return Outcome.Refused<IReadOnlyList<SelectedFactor>>(Notice.Error(
                "factor-unmatched",
                $"A selected factor lies outside the triangle, whose ages run from {MonthsAt(dated, 0)} to "
                + $"{MonthsAt(dated, ages.Count - 1)} months. Correct its age, or give a tail.")
                .At(outside.Select(setting => setting.Describe())));
        }

        var ofEveryAge = settings.FirstOrDefault(setting => setting.FromMonths is null);
        List<SelectedFactor> selections = [];
        for (var age = 0; age < ages.Count - 1; age++)
        {
            var months = MonthsAt(dated, age);
            if ((current.Find(setting => setting.FromMonths == months) ?? ofEveryAge) is { } setting)
            {
                selections.Add(new(ages[age], ages[age + 1], setting.Factor) { Reason = setting.Reason });
            }
        }

        return Outcome.Of<IReadOnlyList<SelectedFactor>>(selections, NamedNotices.IfAny(
            Notice.Info("factor-other-ages", "Some selections are for the ages of other quarter-ends, and are not used now."),
            aged.Except(current).Select(setting => setting.Describe())));
    }

    /// <summary>Whether it is for the quarter-end at which some origin is this many months old.</summary>
    public bool IsInStepWith(int? months) => FromMonths % 12 == months % 12;

    public string Describe() => FromMonths is { } from ? $"{from} to {from + 12} months" : "every age";

    private IEnumerable<string> Faults()
    {
        foreach (var fault in Definition.Faults(this, setting => $"A selected factor's {setting.Key}"))
        {
            yield return fault;
        }

        if (Factor is null == Average is null)
        {
            yield return $"The selection for {Describe()} needs either a factor or an average.";
        }

        if (Factor is not null && FromMonths is null)
        {
            yield return "A selected factor needs fromMonths, the age at which it starts.";
        }

        if (string.IsNullOrWhiteSpace(Reason) || Reason.Length > LongestReason)
        {
            yield return $"A selected factor needs a reason, of up to {LongestReason} characters.";
        }
    }
}
