using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints what <c>calc</c> and <c>run</c> say without <c>--details</c>: one screen, for a usual company.</summary>
internal static class BriefPrinter
{
    private const int Screen = 40;

    /// <summary>However long the tables are, the gravest remarks have this many lines.</summary>
    private const int LeastRoomForRemarks = 14;

    private const int MostLeftOutNamed = 6;

    public static void PrintRun(StoredReport run)
    {
        List<string> head =
        [
            .. Headline.Of(run),
            .. Headline.Further(run.Total ?? new(), withViews: true),
            .. Table(CompanyTables.Lines(run.Lines, run.Total)),
        ];
        if (run.Status is RunStatus.Completed or RunStatus.Incomplete)
        {
            head.AddRange(["", FindingPrinter.Title("Findings", run.Findings)]);
        }

        var findings = run.Findings.Select(finding => new Remark(finding.Code, finding.Line, [.. FindingPrinter.Lines(finding)]));
        Print(head, [.. findings], [$"`reserverisk show {run.Id}` prints the details: why it moved, capital and provenance."]);
    }

    /// <summary>A table that an option asks for is printed too, even if the screen then overflows.</summary>
    public static void PrintFile(RunReport report, IEnumerable<string> advice)
    {
        var total = report.Total ?? new();
        ReportTable?[] ofCompany = [BookedTables.Reconciliation(report.Lines, total), .. StressTables.Of(total, isBrief: true)];
        List<string> head =
        [
            .. Headline.Of(report),
            .. Headline.Further(total, withViews: false),
            .. report.Lines is [var only] ? OneLine(only) : SeveralLines(report),
            .. ofCompany.SelectMany(Table),
            "",
            .. HowItWasRead(report.Lines),
        ];
        Print(head, Notices(report), [.. advice, "--details prints the rest: factors, distributions, capital and every notice."]);
    }

    private static List<string> OneLine(LineResult line)
    {
        List<string> text = [.. LinePrinter.Heading(line).SelectMany(Prose.Wrapped)];
        if (line.ClosedForm is null)
        {
            return text;
        }

        if (line.Tail is { YearlyFactors.Count: > 0 } tail)
        {
            text.Add($"Tail factor {Figures.Factor(tail.Factor)}, over {Show.Count(tail.YearlyFactors.Count, "year")}.");
        }

        ReportTable?[] tables =
        [
            line.FittedFactors is null ? null : LineTables.Factors(line),
            LineTables.Errors(line),
            IncurredTables.Projections(line),
            ViewTables.OfLine(line),
            line.Challengers.Count > 0 ? LineTables.Challengers(line) : null,
            LineTables.OverSeveralYears(line) is { } simulation ? LineTables.FutureYears(line, simulation) : null,
        ];
        return [.. text, .. tables.SelectMany(Table)];
    }

    private static IEnumerable<string> SeveralLines(RunReport report) =>
    [
        .. Table(CompanyTables.Lines(report.Lines, report.Total)),
        .. Table(report.Total is { } total ? ViewTables.OfCompany(total) : null),
    ];

    private static IEnumerable<string> Table(ReportTable? table) => table is null ? [] : TextTable.Block(table.For(Media.Brief));

    // How the first line was read stands for the file. The options that would pin that reading are among the details.
    private static IEnumerable<string> HowItWasRead(IReadOnlyList<LineResult> lines) => lines.Take(1)
        .SelectMany(line => line.Notices.Where(notice => notice.Code == LineReading.ReadAsCode))
        .Select(notice => notice with { Message = notice.Message.Split(" As options:")[0] })
        .SelectMany(notice => Prose.Wrapped(Terminal.Text(notice)));

    /// <summary>Gravest first. Of several lines, only warnings and errors.</summary>
    private static List<Remark> Notices(RunReport report)
    {
        var isOneLine = report.Lines.Count == 1;
        var ofLines = report.Lines.SelectMany(line => line.Notices.Concat(MethodsPrinter.ChallengersNotices(line))
            .Where(notice => notice.Code != LineReading.ReadAsCode && (isOneLine || notice.Severity >= Severity.Warning))
            .Select(notice => (Line: isOneLine ? null : line.Name, Notice: notice)));
        var ofTotal = (report.Total?.Notices ?? []).Where(notice => !isOneLine || notice.Code != "total-incomplete")
            .Select(notice => (Line: (string?)null, Notice: notice));
        return [.. ofTotal.Concat(ofLines).OrderByDescending(each => each.Notice.Severity).Select(each =>
        {
            var named = each.Line is null ? each.Notice : each.Notice with { Message = $"{each.Line}: {each.Notice.Message}" };
            return new Remark(named.Code, each.Line, [.. Prose.Wrapped(Terminal.Text(named))]);
        })];
    }

    private static void Print(List<string> head, List<Remark> remarks, List<string> foot)
    {
        var room = Math.Max(LeastRoomForRemarks, Screen - head.Count - foot.Count);
        var shown = remarks.Count;
        IEnumerable<string> Text() => remarks.Take(shown).SelectMany(remark => remark.Text).Concat(LeftOut(remarks[shown..]));
        shown = Math.Min(shown, room);
        while (shown > 1 && Text().Count() > room)
        {
            shown--;
        }

        Terminal.Lines([.. head, .. Text(), .. foot]);
    }

    private static IEnumerable<string> LeftOut(List<Remark> remarks)
    {
        if (remarks.Count == 0)
        {
            return [];
        }

        var kinds = remarks.GroupBy(remark => remark.Code).Select(kind => kind.ToList() switch
        {
            [{ Line: { } line }] => $"[{kind.Key}] on {line}",
            [_] => $"[{kind.Key}]",
            var several => $"[{kind.Key}] {several.Count:N0} times",
        }).ToList();
        var others = kinds.Count > MostLeftOutNamed ? ", and others" : "";
        return Prose.Wrapped($"And {remarks.Count:N0} more: {string.Join(", ", kinds.Take(MostLeftOutNamed))}{others}.");
    }

    /// <summary>A notice or a finding, as it is printed.</summary>
    private sealed record Remark(string Code, string? Line, IReadOnlyList<string> Text);
}
