using System.Data.Common;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Judgements;

/// <summary>
/// A configuration with the lines that it values, which together say what is in force. A clause is a judgement unless it is
/// listed here as a fact, so a new setting joins the register unasked.
/// </summary>
internal sealed record JudgementScope(Settings Settings, IReadOnlySet<string> Valued, DateOnly? Date = null)
{
    private static readonly HashSet<Setting> Facts =
    [
        LineSettings.Definition[nameof(LineSettings.Source)],
        LineBasis.Definition[nameof(LineBasis.Reinsurance)],
        LineBasis.Definition[nameof(LineBasis.OriginYear)],
        LineBasis.Definition[nameof(LineBasis.Currency)],
        LineBasis.Definition[nameof(LineBasis.Unit)],
        LineBasis.Definition[nameof(LineBasis.OriginalName)],
        LineBasis.Definition[nameof(LineBasis.FirstValuationDate)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.Currency)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.Unit)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.ExchangeRates)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.Curves)],
        SegmentSettings.Definition[nameof(SegmentSettings.PremiumVolume)],
        LineBooks.Definition[nameof(LineBooks.BookedReserves)],
        LineBooks.Definition[nameof(LineBooks.History)],
    ];

    /// <summary>Those that are valued, and any other that is named.</summary>
    public IEnumerable<string> Lines => Valued.Union(Settings.Lines.Keys).Order(StringComparer.Ordinal);

    public static JudgementScope OfRun(DbConnection db, Run run) => new(
        Configurations.Read(db, run.ConfigurationHash),
        db.RunLines(run.Id).Select(line => line.Line).ToHashSet(),
        run.ValuationDate);

    /// <summary>For a version that no run has used: every line that is named or imported, and not merged into another.</summary>
    public static JudgementScope OfSettings(DbConnection db, Settings settings)
    {
        var lines = RunPlan.AllLines(settings, db.LatestData()).Select(line => line.Name);
        return new(settings, lines.Where(line => settings.For(line).Basis.MergeInto is null).ToHashSet());
    }

    public JudgementScope NamedAs(Settings other)
    {
        var names = Settings.NamesIn(other);
        return new(Settings.Renamed(names), Valued.Select(line => names.GetValueOrDefault(line, line)).ToHashSet(), Date);
    }

    /// <summary>What someone chose: line by line, and then the company's.</summary>
    public IReadOnlyList<Clause> Judgements() => [.. InOrder().Where(IsJudgement)];

    /// <summary>What is merely recorded, such as a currency. Of dated figures, it is the newest by the date.</summary>
    public IReadOnlyList<Clause> Recorded()
    {
        static string? CurrencyOf(object figure) => (figure as ExchangeRate)?.Currency ?? (figure as CurveSettings)?.Currency;
        var recorded = InOrder().Where(clause => IsValued(clause) && !IsJudgement(clause)).ToList();
        var newest = recorded.Where(clause => clause.Value is IDated)
            .GroupBy(clause => (clause.Path, CurrencyOf(clause.Value)), clause => (IDated)clause.Value)
            .Select(figures => Dated.InForce(figures, Date))
            .ToHashSet(ReferenceEqualityComparer.Instance);
        return recorded.FindAll(clause => clause.Value is not IDated || newest.Contains(clause.Value));
    }

    private IEnumerable<Clause> InOrder() => Clauses.Of(Settings.Bearing(), Lines)
        .OrderBy(clause => clause.Line is null).ThenBy(clause => clause.Line, StringComparer.Ordinal);

    private bool IsValued(Clause clause) => clause.Line is null || Valued.Contains(clause.Line);

    private bool IsJudgement(Clause clause) => IsValued(clause) ? !Facts.Contains(clause.Setting) : KeepsOut(clause);

    // Of a line that is not valued, only what keeps it out is in force.
    private bool KeepsOut(Clause clause)
    {
        var basis = Settings.For(clause.Line!).Basis;
        var isDue = Date is not { } date || basis.IsValuedAt(date);
        return clause.Setting.Name switch
        {
            nameof(basis.FirstValuationDate) => basis.FirstValuationDate > Date,
            nameof(basis.LastValuationDate) => basis.LastValuationDate < Date,
            nameof(basis.MergeInto) => Settings.HostsOf(clause.Line!).Any(Valued.Contains) && isDue,
            _ => false,
        };
    }
}
