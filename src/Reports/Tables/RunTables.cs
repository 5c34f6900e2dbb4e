using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>A run's figures for the company, and its provenance, as tables. A table with nothing to show has no rows.</summary>
internal static class RunTables
{
    public static Table Totals(TotalResult total) => Table.OfFacts(
        Table.In(total.IsComplete ? "The company" : "The lines that have a figure (not the company)", total.Currency, total.Unit),
        ["SCR", total.Scr],
        ["Partial SCR", total.PartialScr],
        ["Monte Carlo standard error", total.ScrStandardError],
        ["Sum of the lines' SCRs", total.UndiversifiedScr],
        ["Diversification benefit", total.DiversificationBenefit],
        ["Standard formula on refused lines, within the SCR", total.FallbackScr],
        ["Best estimate", total.BestEstimate],
        ["SCR over best estimate", Cell.Ratio(total.Scr, total.BestEstimate)],
        ["Standard deviation of the CDR", total.Cdr?.Sd],
        ["Expected shortfall", total.ExpectedShortfall],
        ["SCR with the lines joined by their residuals", total.JointResiduals?.Scr],
        ["Standard formula", total.StandardFormula?.Charge],
        ["Standard formula, on the lines that have a segment", total.StandardFormula?.PartialCharge],
        ["Standard formula with own parameters", total.StandardFormula?.ChargeWithUsp],
        ["Discounted best estimate", total.TimeValue?.DiscountedBestEstimate],
        ["Risk margin for reserve risk", total.TimeValue?.RiskMargin?.Amount]) with
    {
        Note = total.Dependence,
    };

    public static Table Lines(IEnumerable<LineResult> lines, TotalResult total)
    {
        var shares = total.Lines.ToDictionary(share => share.Name);
        return new Table(
            "Lines",
            ["Line", Table.MoneyHeader, "Best estimate", "SCR", "± error", "SCR / best estimate", "Allocated SCR",
                "Standard formula", ""],
            [.. lines.Select(line => (Line: line, Share: shares.GetValueOrDefault(line.Name))).Select(each => new Cell[]
            {
                each.Line.Name, LineBasis.Money(each.Line.Basis.Currency, each.Line.Basis.Unit), each.Line.BestEstimate,
                each.Line.Scr, each.Line.Simulation?.ScrStandardError, Cell.Ratio(each.Line.Scr, each.Line.BestEstimate),
                each.Share?.AllocatedScr / each.Share?.Conversion, each.Share?.StandardFormulaCharge / each.Share?.Conversion,
                each.Share is { IsFallback: true } ? "refused; standard formula used"
                : each.Line.Status == LineStatus.Valued ? null
                : ResultJson.Name(each.Line.Status),
            })])
        {
            Note = "Each line stands alone, in its own currency and unit. Its allocated SCR is its part of the company's.",
        }.Tidied();
    }

    public static Table Segments(TotalResult total)
    {
        var title = Table.In("Standard formula for reserve risk", total.Currency, total.Unit);
        if (total.StandardFormula is not { } formula)
        {
            return new(title, [], []);
        }

        var isWhole = formula.Charge is not null;
        return new Table(
            title,
            ["Segment", "Volume", "Standard σ", "Charge", "Own σ (USP)", "Charge with USP", "Model σ", "Model SCR"],
            [
                .. formula.Segments.Select(each => new Cell[]
                {
                    each.Name, each.Volume, Cell.Sigma(each.StandardSigma), each.Charge, Cell.Sigma(each.UspSigma),
                    each.ChargeWithUsp, Cell.Sigma(each.ModelSigma), each.ModelScr,
                }),
                [
                    isWhole ? ReviewTables.Company : "These segments only", formula.Volume, Cell.Sigma(formula.Sigma),
                    formula.Charge ?? formula.PartialCharge, "", formula.ChargeWithUsp,
                    Cell.Sigma(isWhole ? formula.ModelSigma : null), isWhole ? total.Scr ?? total.PartialScr : null,
                ],
            ])
        {
            EndsWithTotal = true,
            Note = $"Volumes are {(formula.IsDiscounted ? "" : "un")}discounted best estimates.",
        }.Tidied();
    }

    public static Table CashFlows(TotalResult total)
    {
        var (payments, scrs) = (total.TimeValue?.CashFlows ?? [], total.TimeValue?.RiskMargin?.FutureScrs);
        return new Table(
            Table.In("Run-off", total.Currency, total.Unit),
            ["Year", "Expected payments", "SCR at the year's start"],
            [.. Enumerable.Range(0, Math.Max(payments.Count, scrs?.Count ?? 0)).Select(year => new Cell[]
            {
                Cell.Count(year + 1), payments.ElementAtOrDefault(year), scrs?.ElementAtOrDefault(year),
            })]).Tidied();
    }

    public static Table History(RunPack pack) => new Table(
        "SCR by valuation date",
        ["Date", "Run", "Status", Table.MoneyHeader, "SCR", "± error", "Best estimate", "SCR / best estimate",
            "Standard formula"],
        [.. pack.History.Select(run => new Cell[]
        {
            run.ValuationDate, Cell.Count(run.Id),
            (run.Official ? "official" : ResultJson.Name(run.Status)) + (run.AllErrors ? "" : ", not all errors"),
            LineBasis.Money(run.Currency, run.Unit ?? 1), run.Scr, run.ScrStandardError,
            run.Scr is null ? null : run.BestEstimate,
            Cell.Ratio(run.Scr, run.BestEstimate), run.StandardFormula,
        })]).Tidied();

    public static Table Notices(RunPack pack, Severity least) => new(
        "Notices",
        ["Line", "Severity", "Code", "Message"],
        [.. pack.Notices.Where(each => each.Notice.Severity >= least).Select(each => new Cell[]
        {
            each.Line ?? ReviewTables.Company, ResultJson.Name(each.Notice.Severity), each.Notice.Code, each.Notice.Message,
        })]);

    public static Table Provenance(RunPack pack)
    {
        static Cell[] Signed(string what, Signature signature) =>
            [what, $"{signature.By}, {Figures.Moment(signature.At)}{(signature.Text is null ? "" : $": {signature.Text}")}"];
        var run = pack.Run;
        return Table.OfFacts(
            "Provenance",
            [
                ["Run", Cell.Count(run.Id)],
                ["Valuation date", run.ValuationDate],
                ["Status", $"{ResultJson.Name(run.Status)}, {pack.Standing}. {run.Reason}".TrimEnd(' ', '.')],
                Signed("Started by", new(run.StartedBy, run.StartedAt, null)),
                ["Ended", run.EndedAt],
                ["Release", run.Release],
                ["Paths", Cell.Count(run.Settings.Simulations)],
                ["Seed", $"{run.Settings.Seed}"],
                ["Errors simulated", ResultJson.Name(run.Settings.Errors)],
                run.Configured is { } configured
                    ? Signed($"Assumptions, version {run.ConfigurationVersion}", configured)
                    : ["Assumptions", "the defaults"],
                .. run.Approvals.Select(approval => Signed("Approved by", approval)),
                .. run.Comments.Select(comment => Signed("Comment by", comment)),
                ["Digest of the company's vectors", run.Total?.Digest],
                ["Entries in the audit log", Cell.Count(pack.Head.Sequence)],
                ["Head of its chain", pack.Head.Hash],
                ["Exported", pack.ExportedAt],
            ]) with
        {
            Note = "To check the store against this head: reserverisk verify --head HASH. "
                + $"To compute the run again: reserverisk replay {run.Id}.",
        };
    }

    public static Table Data(RunPack pack)
    {
        var snapshots =
            pack.Run.Snapshots.Where(snapshot => snapshot.DataHash is not null).ToDictionary(snapshot => snapshot.Line);
        return new(
            "Data",
            ["Line", "Basis", "Source", "SHA-256 of the snapshot"],
            [.. pack.Run.Lines.Select(line => (Line: line, Snapshot: snapshots.GetValueOrDefault(line.Name)))
                .Select(each => new Cell[]
            {
                each.Line.Name,
                each.Line.Basis.Describe(),
                each.Snapshot is null ? "none"
                : each.Snapshot.DataVersion is { } version ? $"{each.Snapshot.FileName}, version {version}"
                : "SQL source",
                each.Snapshot?.DataHash,
            })]);
    }

    public static Table Assumptions(RunPack pack) => new(
        "Assumptions that differ from the defaults",
        ["Line", "Setting", "Value"],
        [.. pack.Run.Lines.SelectMany(line => Departures(line.Name, new(), pack.Configuration.For(line.Name).Assumptions)),
            .. Departures(ReviewTables.Company, new(), pack.Configuration.Company with { Curves = [] })]);

    private static IEnumerable<Cell[]> Departures<T>(string subject, T defaults, T chosen) => JsonDifference
        .Between(ResultJson.ToBytes(defaults), ResultJson.ToBytes(chosen))
        .Select(value => new Cell[] { subject, value.Path, value.After?.Trim('"') ?? "not set" });
}
