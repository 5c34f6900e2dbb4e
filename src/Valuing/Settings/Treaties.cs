using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A reinsurance contract on some origins. They are held by date, since origins are regrouped each quarter.</summary>
internal abstract record Treaty
{
    public DateRange? Origins { get; init; }

    public bool OnNetAmounts { get; init; }

    public bool Covers(Month month) => Origins is null || (Month.Of(Origins.From) <= month && month <= Month.Of(Origins.To));

    public bool SharesOriginsWith(Treaty other) =>
        Origins is null || other.Origins is null || (Origins.From <= other.Origins.To && other.Origins.From <= Origins.To);

    /// <summary>What is wrong with a company's treaties, each alone and all together.</summary>
    /// <param name="lines">By name, each line's basis and assumptions.</param>
    /// <param name="shared">The covers on several lines.</param>
    /// <param name="isStored">False for <c>calc</c>, whose covers start today and apply to every origin.</param>
    public static IEnumerable<string> Faults(
        IReadOnlyDictionary<string, (LineBasis Basis, LineAssumptions Assumptions)> lines,
        IReadOnlyList<SharedCoverSettings> shared,
        bool isStored = true)
    {
        foreach (var cover in shared)
        {
            foreach (var fault in cover.Faults(isStored).Concat(cover.LineFaults(lines.Keys)))
            {
                yield return $"company: {fault}";
            }
        }

        foreach (var (name, (basis, assumptions)) in lines)
        {
            CoverSettings[] covers = [.. assumptions.AdverseCovers, .. shared.Where(cover => cover.Lines.Contains(name))];
            var faults = assumptions.QuotaShares.SelectMany(treaty => treaty.Faults())
                .Concat(assumptions.AdverseCovers.SelectMany(cover => cover.Faults(isStored)))
                .Concat(FaultsTogether(basis, assumptions.QuotaShares, covers, isStored));
            foreach (var fault in faults.Distinct())
            {
                yield return $"{name}: {fault}";
            }
        }
    }

    protected static Setting OriginsSetting(string? otherwise) =>
        new(nameof(Origins), "Origins", "When the claims that it applies to occurred, or were underwritten. Give whole months.")
        {
            Parts = Exclusion.Range,
            Otherwise = otherwise,
        };

    protected static Setting NetSetting() => new(nameof(OnNetAmounts), "On net amounts",
        "Apply the treaty although the line's amounts are net already, as they are net of other reinsurance only.")
    {
        Option = "--on-net-amounts",
    };

    protected IEnumerable<string> OriginFaults()
    {
        if (Origins is var (from, to) && (from == default || from.Day != 1 || to != Month.Of(to).LastDay || to < from))
        {
            yield return "A treaty's origins must run from the first day of a month to the last day of a month.";
        }
    }

    private static IEnumerable<string> FaultsTogether(
        LineBasis basis, IReadOnlyList<QuotaShareSettings> quotaShares, IReadOnlyList<CoverSettings> covers, bool isStored)
    {
        static bool AnyPair<T>(IReadOnlyList<T> treaties, Func<T, T, bool> clash) =>
            treaties.Index().Any(first => treaties.Skip(first.Index + 1).Any(second => clash(first.Item, second)));

        if (basis.Reinsurance == Reinsurance.Net && quotaShares.Concat<Treaty>(covers).Any(treaty => !treaty.OnNetAmounts))
        {
            yield return "Its amounts are already net of reinsurance, so a treaty could be taken off twice. If they are net of "
                + $"other reinsurance only, {(isStored ? "set onNetAmounts on the treaty" : "add --on-net-amounts")}.";
        }

        if (AnyPair(quotaShares, (first, second) => first.SharesOriginsWith(second)))
        {
            yield return "Two quota shares apply to the same origins. Give each origin one, with the whole part ceded.";
        }

        if (AnyPair(covers, (first, second) => first.SharesOriginsWith(second) && !first.StacksWith(second)))
        {
            yield return "Two covers could pay for the same loss. Give them other origins, or make them layers that do not "
                + "overlap, on the same lines and origins and from the same start.";
        }
    }
}

/// <summary>A quota share, which cedes a part of every claim of its origins.</summary>
internal sealed record QuotaShareSettings : Treaty
{
    public static SettingGroup Definition { get; } = new(typeof(QuotaShareSettings),
    [
        new(nameof(Share), "Share", "The part of each claim that a quota share cedes.")
        {
            Hint = "Write 30% as 0.3.",
            Option = "--quota-share",
            Placeholder = "[LINE=]SHARE",
            Limits = Bounds.Fraction,
        },
        OriginsSetting(otherwise: "all origins"),
        NetSetting(),
    ]);

    public required double Share { get; init; }

    public IEnumerable<string> Faults() => Definition.Faults(this, _ => "A quota share").Concat(OriginFaults());
}

/// <summary>An adverse development cover on one line, in its currency and unit.</summary>
internal record CoverSettings : Treaty
{
    public static SettingGroup Definition { get; } = new(typeof(CoverSettings), Terms());

    public required double Attachment { get; init; }

    public required double Limit { get; init; }

    public DateOnly? Start { get; init; }

    public IEnumerable<string> Faults(bool isStored)
    {
        foreach (var fault in Definition.Faults(this, setting => $"A cover's {setting.Key}").Concat(OriginFaults()))
        {
            yield return fault;
        }

        if (isStored && (Origins is null || Start is null))
        {
            yield return "A cover needs its origins and its start, so that it means the same at every valuation date.";
        }

        if (Start is { } start && (start == default || (start.Day != 1 && start != Month.Of(start).LastDay)))
        {
            yield return "A cover must start on the first or the last day of a month.";
        }
    }

    /// <summary>Whether the two are layers of one programme, one above the other.</summary>
    public bool StacksWith(CoverSettings other)
    {
        static HashSet<string> LinesOf(CoverSettings cover) => [.. (cover as SharedCoverSettings)?.Lines ?? []];
        var isApart = Attachment + Limit <= other.Attachment || other.Attachment + other.Limit <= Attachment;
        return isApart && Origins == other.Origins && Start == other.Start && LinesOf(this).SetEquals(LinesOf(other));
    }

    public string Describe() => $"cover of {Figures.Amount(Limit)} above {Figures.Amount(Attachment)}";

    protected static Setting[] Terms() =>
    [
        new(nameof(Attachment), "Attachment",
            "An adverse development cover pays the claims that the quota shares leave, once they pass its attachment.")
        {
            Option = "--adverse-cover",
            Placeholder = "[LINE=]ATTACHMENT,LIMIT",
            Limits = Bounds.Amount,
        },
        new(nameof(Limit), "Limit", "The most that the cover pays.") { Limits = Bounds.AboveZero(Triangle.MaxAmount) },
        OriginsSetting(otherwise: null),
        new(nameof(Start), "Start",
            "Payments count towards the attachment from the first day of a month on, or after the last day of one."),
        NetSetting(),
    ];
}

/// <summary>An adverse development cover on the sum of several lines, in the company's currency and unit.</summary>
internal sealed record SharedCoverSettings : CoverSettings
{
    public static new SettingGroup Definition { get; } = new(typeof(SharedCoverSettings),
        [new(nameof(Lines), "Lines", "The names of the lines whose claims are added up under the cover."), .. Terms()]);

    public required IReadOnlyList<string> Lines { get; init; }

    public IEnumerable<string> LineFaults(IEnumerable<string> known)
    {
        if (Lines.Count < 2 || Lines.Distinct().Count() < Lines.Count)
        {
            yield return "The company's cover must name at least two lines, once each. Put one line's cover in its assumptions.";
        }

        foreach (var name in Lines.Except(known))
        {
            yield return $"A cover names {name}, which is not among the configuration's lines. Name it there too, or correct it.";
        }
    }
}
