using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Tables;

/// <summary>The judgements in force, and the other settings beside them.</summary>
internal static class RegisterTables
{
    // Narrow media give a date beside its name. The workbook, which drops such asides, has a column for it.
    private const Media Narrow = Media.Page | Media.Terminal | Media.Report;

    public static ReportTable Judgements(Register register)
    {
        var hasEffects = register.Entries.Any(entry => entry.Effect is not null);
        return TableBuilder.Of("Register of judgements", register.Entries)
            .Text("Concerns", entry => entry.Clause.Subject)
            .Text("Judgement", entry => entry.Clause.Words)
            .Text("Reason", entry => entry.Reason).Detail(Media.Terminal)
            .Text("Author", Author).Detail(Media.Terminal)
            .Label("Written on", entry => Day(entry.Written?.At)).Detail(Narrow)
            .Count("In version", entry => entry.Written?.Version).Detail(Narrow)
            .Text("Approver", Approver).Detail(Media.Terminal)
            .Label("Approved on", entry => Day(entry.Approved?.At)).Detail(Narrow)
            .Count("With run", entry => entry.Approved?.RunId).Detail(Narrow)
            .Change("Effect on the SCR", entry => entry.Effect?.Scr).When(hasEffects)
            .Amount(Headings.MonteCarloError, entry => entry.Effect?.StandardError).When(hasEffects)
            .Change("Effect on the best estimate", entry => entry.Effect?.BestEstimate).When(hasEffects)
            .Text("Remark", entry => Remark(entry)).When(register.Entries.Any(entry => Remark(entry) is not null))
            .In(hasEffects ? register.Run?.Currency : null, hasEffects ? register.Run?.Unit ?? 1 : 1)
            .Scale(_ => Show.Scale(register.Run?.Scr, register.Run?.BestEstimate))
            .Note($"The approver is whoever first approved a run that used the judgement. {OnEffects(register)}");
    }

    public static ReportTable Recorded(Register register) => TableBuilder.Of(
            "Other settings in force", register.Recorded.GroupBy(clause => clause.Subject))
        .Text("Concerns", clauses => clauses.Key)
        .Text("Settings", clauses => string.Join(' ', clauses.Select(clause => clause.WithReason)));

    private static DateOnly? Day(DateTimeOffset? at) => at is { } moment ? DateOnly.FromDateTime(moment.UtcDateTime) : null;

    private static Entry Author(RegisterEntry entry)
    {
        if (entry.Written is not { } version)
        {
            return "a default of its day";
        }

        var others = entry.EarlierAuthors.Count == 0 ? "" : $", after {string.Join(" and ", entry.EarlierAuthors)}";
        return Entry.Text($"{version.Actor}{others}", $"{Day(version.At):O}, version {version.Version}");
    }

    private static Entry Approver(RegisterEntry entry) => entry.Approved is { } approval
        ? Entry.Text($"{approval.Actor}", $"{Day(approval.At):O}, run {approval.RunId}")
        : "not yet approved";

    private static string? Remark(RegisterEntry entry) => entry.Effect switch
    {
        { Remark: { } remark } => remark,
        { Scr: { } amount, StandardError: { } error } when BridgeStep.IsNoise(amount, error) => "Within noise.",
        _ => null,
    };

    private static string OnEffects(Register register) => register switch
    {
        { Run: null } => "No finished run has used this version, so there are no effects yet.",
        { Run.Scr: null } => $"Run {register.Run.Id} has no SCR for the company, so there are no effects on it.",
        { LacksEffects: true } => $"The effects on run {register.Run.Id} have not been worked out.",
        _ => $"An effect is the company's figure in run {register.Run.Id} less the same with that judgement alone left out, on "
            + "the same random numbers. Judgements act on one another, so the effects do not add up.",
    };
}
