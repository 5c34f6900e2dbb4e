using System.Text.RegularExpressions;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Roles;

/// <summary>What a title, a heading or a name says of the figures under it.</summary>
internal sealed partial class Caption
{
    /// <summary>A longer text is a note, whose words may be about anything.</summary>
    private const int MostWordsInTitle = 12;

    private const string NoLine =
        $"{RoleWords.Paid} {RoleWords.Incurred} {RoleWords.CaseReserves} {RoleWords.AnyReserves} {RoleWords.Premium} "
        + $"{RoleWords.AnyPremium} {RoleWords.Counts} {RoleWords.Ratios} {RoleWords.Unreported} {RoleWords.Estimates} "
        + $"{RoleWords.Gross} {RoleWords.Net} {RoleWords.Ceded} {RoleWords.Views}";

    private readonly string spelt;
    private readonly Words words;

    public Caption(string text)
    {
        Text = text;
        var plain = Misleading().Replace(text.Length > 500 ? text[..500] : text, " ");
        spelt = AfterReinsurance().Replace(plain, " net ")
            .Replace("o/s", "os", StringComparison.OrdinalIgnoreCase)
            .Replace("s/p", "ratio", StringComparison.OrdinalIgnoreCase)
            .Replace("unpaid", "outstanding", StringComparison.OrdinalIgnoreCase)
            .Replace("+", " plus ")
            .Replace("&", " and ");
        words = new(PercentSign().Replace(spelt, " percent "));
    }

    public string Text { get; }

    /// <summary>The words that are left to name a line: "motor" in "Motor, net paid".</summary>
    public IReadOnlyList<string> Subject => field ??= DefaultSheetName().IsMatch(Text)
        ? []
        : [.. words.All.Where(word => new Words(word) is var one && (one.Has(RoleWords.Lines) || !one.Has(NoLine)))];

    public string SubjectText => string.Join(' ', Subject);

    /// <summary>Those words of the subject that are known as lines of business.</summary>
    public string KnownLine => field ??= string.Join(' ', Subject.Where(word => new Words(word).Has(RoleWords.Lines)));

    /// <summary>The first that is named, since "gross, before net retentions" is gross.</summary>
    public Basis Basis => Bases.FirstOrDefault();

    /// <summary>Every one that is named.</summary>
    public IEnumerable<Basis> Bases => words.All.Select(BasisOf).Where(basis => basis != Basis.Unstated).Distinct();

    /// <summary>Whether it has no word but those of roles, bases and known lines, and numbers.</summary>
    public bool IsPlain => Subject.All(word => char.IsAsciiDigit(word[0]) || new Words(word).Has(RoleWords.Lines));

    /// <summary>The role and the basis that the nearest captions state.</summary>
    public static Meaning Read(IEnumerable<string> nearestFirst, Figures figures)
    {
        var captions = nearestFirst.Where(text => text.Length > 0).Select(text => new Caption(text)).ToList();
        var basis = captions.Select(caption => caption.Basis).FirstOrDefault(each => each != Basis.Unstated);
        if (figures.ShowRatios is { } evidence)
        {
            return new(Role.Ratios, basis, evidence);
        }

        foreach (var caption in captions)
        {
            if (caption.RoleOf(figures) is not Role.Unknown and var role)
            {
                return new(role, basis, $"by {Faults.Quote(caption.Text)}");
            }
        }

        return new(Role.Unknown, basis);
    }

    /// <summary>The role that the words state, unless the figures rule it out.</summary>
    public Role RoleOf(Figures figures)
    {
        // What stands in brackets explains the rest: "Incurred claims (paid plus outstanding)".
        var outside = Brackets().Replace(spelt, " ");
        var role = RoleOf(words, figures);
        if (outside == spelt || role is Role.Ratios or Role.Counts)
        {
            return role;
        }

        return RoleOf(new(outside), figures) is not Role.Unknown and var main ? main : role;
    }

    private static Basis BasisOf(string word) => new Words(word) switch
    {
        var one when one.Has(RoleWords.Gross) => Basis.Gross,
        var one when one.Has(RoleWords.Net) => Basis.Net,
        var one when one.Has(RoleWords.Ceded) => Basis.Ceded,
        _ => Basis.Unstated,
    };

    private Role RoleOf(Words said, Figures figures)
    {
        var (isPaid, isIncurred) = (said.Has(RoleWords.Paid), said.Has(RoleWords.Incurred));
        var isList = said.Has(RoleWords.And);
        if (isPaid && isList)
        {
            var addsReserves = said.Has(RoleWords.CaseReserves + " case os")
                || (said.Has("plus") && said.Has(RoleWords.AnyReserves));
            return addsReserves ? Role.Incurred : Role.Paid;
        }

        var other = said.All.Count <= MostWordsInTitle ? OtherRoleOf(said, figures) : Role.Unknown;
        var outranksClaims = other is Role.Ratios or Role.Counts or Role.Premium || said.Has("notreported* notsettled*");
        if (other != Role.Unknown && (outranksClaims || !(isPaid || isIncurred)))
        {
            return other;
        }

        if (isPaid)
        {
            return Role.Paid;
        }

        return isIncurred ? Role.Incurred : Role.Unknown;
    }

    private Role OtherRoleOf(Words said, Figures figures)
    {
        if (said.Has(RoleWords.Ratios) && figures.MayBeRatios)
        {
            return Role.Ratios;
        }

        if (said.Has(RoleWords.Counts) && figures.MayBeCounts)
        {
            return Role.Counts;
        }

        if (said.Has(RoleWords.CaseReserves + " notsettled*"))
        {
            return Role.CaseReserves;
        }

        // "Accident year, Earned premium" heads two columns beside the amounts.
        var headsColumns = figures.HaveColumnBeside
            && said.Has($"{Vocabulary.Origin} {Vocabulary.Development} {Vocabulary.Time}");
        var saysPremium = said.Has(RoleWords.Premium) || (said.Has(RoleWords.AnyPremium) && IsPlain);
        if (saysPremium && !headsColumns && !said.Has(RoleWords.Claims))
        {
            return Role.Premium;
        }

        if (said.Has(RoleWords.Study))
        {
            return Role.Unknown;
        }

        var mayBeBalances = figures.Trend == Trend.Other || (figures.Trend == Trend.Unseen && IsPlain);
        if (said.Has(RoleWords.Unreported) && mayBeBalances)
        {
            return Role.Estimates;
        }

        if (said.Has(RoleWords.AnyReserves) && mayBeBalances)
        {
            return Role.CaseReserves;
        }

        return said.Has(RoleWords.Estimates) && IsPlain ? Role.Estimates : Role.Unknown;
    }

    /// <summary>Phrases whose words would name a role or a basis if they stood alone.</summary>
    [GeneratedRegex(
        @"(incurred|reported)[ _]?(year|date|month|quarter|period)|(year|date)[ _]incurred|payment protection"
        + @"|(net|gross) of (salvage|subrogation|recover|deductible|excess|vat|tax)\w*|nets? de recours",
        RegexOptions.IgnoreCase)]
    private static partial Regex Misleading();

    [GeneratedRegex(
        @"\b(after|post|apr[eè]s|nach|dopo|na|tras)[ _-]+"
        + @"(re?i|rv|xo?l|qs|quota[ _-]?share|excess of loss|reinsur\w*|r[eé]assur\w*|r(ü|ue?)ckvers\w*|riassic\w*|herverz\w*"
        + @"|reaseg\w*)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex AfterReinsurance();

    [GeneratedRegex(@"(?<!\d ?)%")]
    private static partial Regex PercentSign();

    [GeneratedRegex(@"\([^)]*\)")]
    private static partial Regex Brackets();

    [GeneratedRegex(
        @"^(sheet|tabelle|feuil|feuille|hoja|foglio|blad|blatt|planilha|folha|ark|arkusz|taul|table|tab|data) ?\d*( \(\d+\))?$"
        + @"|^row \d+ column \d+$",
        RegexOptions.IgnoreCase)]
    private static partial Regex DefaultSheetName();
}
