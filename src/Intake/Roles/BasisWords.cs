using System.Text.RegularExpressions;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Roles;

/// <summary>
/// What a title says of a line's currency, unit and segment, and of the company. Each method gives every reading
/// that the words allow, so that its caller can tell a plain title from an unclear one.
/// </summary>
internal static partial class BasisWords
{
    private const string Codes =
        "EUR|USD|GBP|CHF|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|BGN|JPY|CNY|HKD|SGD|AUD|NZD|CAD|ZAR|INR|BRL|MXN|BMD";

    private const string Money = $"(?:{Codes}|[€£$])";

    private const string Motor = "motor* auto autos automobile* car cars vehicle* kfz kraftfahrt* fleet flotte";
    private const string Liability = "liab* haftpflicht* responsabili* aansprakelijk* ansvar* rc";

    /// <summary>The words that name a segment by themselves.</summary>
    private static readonly (Segment Segment, string Terms)[] Segments =
    [
        (Segment.MotorVehicleLiability, "mtpl ppauto comauto kh rca"),
        (Segment.OtherMotor, "casco kasko* othermotor* motorother* motordamage* owndamage* physicaldamage* motorhull*"),
        (Segment.MarineAviationTransport, "marine* aviation* transport cargo"),
        (Segment.FireAndProperty, "property* fire feuer* incendi* homeowner* household* home habitation mrh hausrat* gebaude*"),
        (Segment.GeneralLiability, "gl rcg othliab prodliab medmal malpractice* professionalindemnity*"),
        (Segment.CreditAndSuretyship, "credit kredit* surety* kaution*"),
        (Segment.LegalExpenses, "legalexpense* legalprotection* rechtsschutz* protectionjuridique*"),
        (Segment.Assistance, "assistance"),
        (Segment.MiscellaneousFinancialLoss, "financialloss* pecuniar*"),
        (Segment.MedicalExpense, "medicalexpense* krankheitskosten* fraisdesante* fraismedicaux*"),
        (Segment.IncomeProtection, "incomeprotection*"),
        (Segment.WorkersCompensation, "wkcomp wc workerscomp* workmenscomp* accidentsdutravail* arbeitsunfall*"),
    ];

    public static IEnumerable<string> Currencies(string text) => Currency().Matches(text).Select(CodeOf).Distinct();

    public static IEnumerable<double> Units(string text)
    {
        if (Millions().IsMatch(text))
        {
            yield return 1e6;
        }

        if (Thousands().IsMatch(Millions().Replace(text, " ")))
        {
            yield return 1e3;
        }

        if (Ones().IsMatch(text))
        {
            yield return 1;
        }
    }

    public static IEnumerable<Segment> SegmentsOf(string text)
    {
        // A company may be named for its main line.
        var words = new Words(Company().Replace(text, " "));
        var named = Segments.Where(each => words.Has(each.Terms)).Select(each => each.Segment).ToList();
        if (words.Has(Motor) && words.Has(Liability + " tpl thirdparty* bodilyinjury*"))
        {
            named.Add(Segment.MotorVehicleLiability);
        }
        else if (words.Has(Motor) && named is not ([Segment.MotorVehicleLiability] or [Segment.OtherMotor]))
        {
            named.AddRange(Segment.MotorVehicleLiability, Segment.OtherMotor);
        }
        else if (words.Has(Liability) && named is not ([Segment.MotorVehicleLiability] or [Segment.MarineAviationTransport]))
        {
            named.Add(Segment.GeneralLiability);
        }

        var isTreaty = words.Has("nonproportional* nonprop np xl xol excessofloss* treaty treaties");
        return (isTreaty ? named.SelectMany(segment => new[] { segment, NonProportional(segment) }) : named).Distinct();
    }

    /// <summary>The clauses that end in a legal form, such as "Acme Insurance Ltd".</summary>
    public static IEnumerable<string> Companies(string text) =>
        Company().Matches(text).Select(match => match.Groups["name"].Value.Trim()).Distinct();

    private static Segment NonProportional(Segment direct) => direct switch
    {
        Segment.MarineAviationTransport => Segment.NonProportionalMarine,
        Segment.MotorVehicleLiability or Segment.GeneralLiability => Segment.NonProportionalCasualty,
        Segment.MedicalExpense or Segment.IncomeProtection or Segment.WorkersCompensation => Segment.NonProportionalHealth,
        _ => Segment.NonProportionalProperty,
    };

    private static string CodeOf(Match match) => match.Groups["money"].Value.ToUpperInvariant() switch
    {
        "€" or "EURO" or "EUROS" => "EUR",
        "£" or "STERLING" => "GBP",
        "$" or "US$" => "USD",
        "A$" or "AU$" => "AUD",
        "C$" or "CA$" => "CAD",
        "NZ$" => "NZD",
        "HK$" => "HKD",
        "S$" => "SGD",
        "R$" => "BRL",
        var code => code,
    };

    // A bare dollar sign is taken as the American one only if nothing else in the text names a currency by its code.
    [GeneratedRegex(
        $@"(?<!\p{{L}})[kKmMT]?(?<money>{Codes}|(?i:euros?|sterling|eur|usd|gbp|chf))(?:k|m|mn)?(?!\p{{L}})|(?<money>[€£])"
        + $@"|(?<!\p{{L}})(?<money>(?:US|AU?|CA?|NZ|HK|S|R)\$)|(?<!(?:{Codes}).*|[A-JLN-Z])(?<money>\$)(?!.*(?:{Codes}))")]
    private static partial Regex Currency();

    // After a number the word is a threshold, as in "claims above EUR 5 million".
    [GeneratedRegex(
        $@"(?<!\d ?|\p{{L}})(?i:millions?|millionen|mio|mln|milioni|millones)(?!\p{{L}})|(?<![\d.,])000[,.'’ ]000(?!\d)"
        + $@"|(?<!\d ?|\p{{L}})(?:[mM]{Money}|{Money} ?['’]?(?:m|M|mn|mm|MM))(?![\p{{L}}\d])")]
    private static partial Regex Millions();

    [GeneratedRegex(
        $@"(?<!\d ?|\p{{L}})(?i:thousands?|tausend|tsd|milliers|migliaia|duizenden)(?!\p{{L}})"
        + $@"|(?<!\d[.,'’]?|(?<!\d)\d{{1,3}} )000(?!\d)|(?<!\p{{L}})(?:in|en|x|×) ?{Money}? ?1[.,'’ ]?000(?![.,'’ ]?\d)"
        + $@"|(?<!\d ?|\p{{L}})(?:[kKT]{Money}|{Money} ?['’]?[kK])(?![\p{{L}}\d])")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"\b(?:in units|whole (?:euros|pounds|dollars))\b", RegexOptions.IgnoreCase)]
    private static partial Regex Ones();

    [GeneratedRegex(
        @"(?:^|[,;:|(–—]| - )\s*(?<name>\p{Lu}(?:(?! - )[^,;:|()–—])*? "
        + @"(?:Ltd\.?|Limited|plc|PLC|AG|SE|SA|S\.A\.|S\.p\.A\.|SpA|N\.V\.|NV|GmbH|VVaG|DAC|Inc\.?|Corp\.?|A/S|ASA|AB|Oy"
        + @"|(?:Insurance|Ins|Assurance|Mutual|Mut) (?:Company|Co\.?|Group|Grp|Co Grp)))(?=\s*(?:$|[,;:|()–—]|- ))")]
    private static partial Regex Company();
}
