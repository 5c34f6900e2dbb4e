using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Findings;

namespace ReserveRisk.Dashboard.Display;

internal enum RemedyPage
{
    /// <summary>No control mends it. It is to be looked into, and answered if need be.</summary>
    None,
    Line,
    Company,
    Data,
    NewRun,
    SignOff,
}

/// <summary>The control that puts a finding right.</summary>
/// <param name="Page">Where it is.</param>
/// <param name="Control">Its id on the page, which for a setting is the path of its field.</param>
/// <param name="Words">What a link to it says.</param>
internal sealed record Remedy(RemedyPage Page, string? Control, string Words)
{
    /// <summary>Merging, the standard formula and retiring, side by side.</summary>
    public static Remedy OfRefusal { get; } =
        new(RemedyPage.Line, "remedies", "Merge it, use the standard formula, or retire it");

    private static readonly Remedy None = new(RemedyPage.None, null, "");

    private static readonly (Remedy Remedy, string Codes)[] Table =
    [
        (OfRefusal, """
            too-little-history no-claims latest-missing factor-not-positive overflow total-incomplete fallback-unavailable
            standard-formula-fallback no-origin-year too-large payments-unusable merge-impossible
            """),
        (OfLine("assumptions.tail", "Set the tail"), """
            no-tail tail-large tail-unbounded tail-too-few-points tail-not-decaying column-no-ratio incurred-tail-fitted
            incurred-reserve-negative case-reserves-stale backtest-beyond-last-age
            """),
        (OfLine("assumptions.method", "Choose the method"), """
            method-cannot-honour one-year-only own-process-error own-variances glm-too-few-cells scr-out-of-proportion
            residuals-all-equal calibrated-no-variance loss-not-by-origin
            """),
        (OfLine("assumptions.challengers", "Choose the challengers"), "challenger-refused"),
        (OfLine("assumptions.processDistribution", "Choose the process error"), "negative-paths"),
        (OfLine("assumptions.bayesian", "Change the chains"), "not-converged"),
        (OfLine("assumptions.exclusions", "Change the exclusions"), "exclusion-aged-out exclusion-unmatched dates-needed"),
        (OfLine("assumptions.rules", "Review the rules"), "mean-cdr-not-zero"),
        (OfLine("assumptions.selectedFactors", "Change the selected factors"),
            "factor-outside-ratios factor-ages-shifted factor-unmatched"),
        (OfLine("assumptions.bornhuetterFerguson", "Set the priors"), """
            latest-not-positive no-risk no-risk-newest-origin prior-partial priors-unused prior-missing prior-unmatched
            """),
        (OfLine("assumptions.lastSigma", "Choose the last variance"), "last-sigma-rising last-sigma-too-few-points"),
        (OfLine("assumptions.variances", "Choose the variances"), "pooling-available pooling-partial pooling-impossible"),
        (OfLine("assumptions.newestOriginShare", "Set the share"),
            "newest-origin-part-year share-needed underwriting-year-whole"),
        (OfLine("assumptions.project", "Choose the projection"), "incurred-missing"),
        (OfLine("assumptions.scale", "Choose the scaling"), "booked-reserve-gap scaling-impossible booked-below-payments"),
        (OfLine("assumptions.quotaShares", "Change the treaties"),
            "treaty-unmatched treaty-unused treaty-splits-origin"),
        (OfLine("assumptions.adverseCovers", "Change the covers"), "cover-payments-unknown"),
        (OfLine("books.bookedReserves", "Give the booked reserve"), """
            booked-reserve-conflict booked-reserve-stale waiting-for-booked-reserve booked-source-failed fallback-on-case-reserves
            retired-with-reserve
            """),
        (OfLine("basis.mergeInto", "Change the merge"), "merge-host-absent"),
        (OfLine("books.history", "Give the history"), "usp-history-partial usp-history-broken usp-requirement-unmet"),
        (OfLine("basis.segment", "Set the segments"), "added-rank-by-rank segment-missing"),
        (OfLine("basis.currency", "State the currency and unit"), "unit-missing currency-assumed"),
        (OfLine("basis.reinsurance", "State the basis"), "gross-and-net not-stated-net amounts-taken-as-gross"),
        (OfLine("retire", "Retire a line"), "duplicate-line line-without-data"),
        (OfCompany("dependence", "Set the correlations"), "copula-unused correlation-unusable"),
        (OfCompany("jointResiduals", "Ask for joint residuals"), "joint-residuals-skipped"),
        (OfCompany("currency", "Set the company's currency"), "currencies-differ"),
        (OfCompany("exchangeRates", "Give the exchange rate"), "exchange-rate-missing exchange-rate-stale"),
        (OfCompany("curves", "Give the curve"), """
            curve-stale curve-missing curve-borrowed curve-extended volume-undiscounted discount-curve-missing
            """),
        (OfCompany("segments", "Change the segment's inputs"), "premium-factor-needs-cover div-not-allowed sigma-overridden"),
        (OfCompany("riskMargin", "Choose the run-off"), "risk-margin-run-off"),
        (OfCompany("adverseCovers", "Change the cover"), "cover-line-absent"),
        (OfCompany("stresses", "Change the stress"), "stress-refused stress-impossible stress-line-absent stress-one-line"),
        (new(RemedyPage.Company, "run.errors", "Simulate both errors"), "partial-errors"),
        (new(RemedyPage.NewRun, null, "Run the date again"), """
            data-changed-since assumptions-changed-since few-paths self-check-failed source-unavailable source-unreachable
            run-not-closed run-off-approximate bridge-not-simulated bridge-start-superseded
            """),
        (new(RemedyPage.SignOff, "withdraw", "Withdraw the run"), "date-in-future"),
        (new(RemedyPage.Data, null, "Upload the data"), """
            left-out measure-doubtful lines-related early-cells-missing date-mid-month reading-changed accumulation-doubtful
            zeros-as-future no-payment row-repeated total-differs blank-or-error recoveries-positive history-starts-late
            date-assumed no-recent-payments calendar-years-assumed title-date-differs origin-period-missing waiting-for-data
            no-diagonal-at-date diagonal-skipped origins-behind latest-period-unusual latest-period-unchecked unit-changed
            repeated-rows control-total-differs link-from-negative link-missing-end origin-missing incurred-amounts
            booked-not-comparable open-claims-absent open-claims-kept measures-unmatched case-reserves-negative dates-differ
            case-reserves-lacking views-lack-case-reserves cover-payments-end tables-as-before tables-new
            """),
        (None, """
            read-as read-as-before read-beside claims-carried-forward data-restated source-query source-data incurred-not-stored
            ages-assumed deviation-unsteady unknown-sampler other-projection-refused calibrated-incomplete parameters-assumed
            regime-assumed segment-triangle-padded total-view-lacking stress-skips-fallback reverse-stress-lacking
            bridge-no-start bridge-incomplete bridge-line-lacking bridge-step-merged bridge-part-merged bridge-currency-changed
            backtest-restated backtest-corrected backtest-incomplete windows-overlap undoes-later-change settings-dropped
            lines-no-longer-named takes-effect-earlier assumptions-not-in-effect review-pending assumption-test-failed
            extreme-outcome past-breaches large-move line-gone merged-lines-differ backtest-view-not-redrawn
            """),
    ];

    public static IReadOnlyDictionary<string, Remedy> ByCode { get; } = Table
        .SelectMany(row => row.Codes.Split().Where(code => code.Length > 0).Select(code => (code, row.Remedy)))
        .ToDictionary();

    /// <summary>Whether the set-up page has the control, for all the lines at once.</summary>
    public bool IsAskedAtSetUp => Control is "basis.segment" or "basis.currency" or "basis.reinsurance";

    public static Remedy Of(Finding finding) =>
        ByCode.GetValueOrDefault(finding.Code) ?? (finding is { Severity: Severity.Error, Line: not null } ? OfRefusal : None);

    private static Remedy OfLine(string control, string words) => new(RemedyPage.Line, control, words);

    private static Remedy OfCompany(string key, string words) => new(RemedyPage.Company, $"company.{key}", words);
}
