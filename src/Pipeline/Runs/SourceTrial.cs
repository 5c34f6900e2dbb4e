using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>What a line's queries give and how their rows are read, as a run would read them. Nothing is stored.</summary>
/// <param name="Line">The line's name.</param>
/// <param name="ValuationDate">The date that was bound.</param>
/// <param name="CompleteThrough">What the completeThroughQuery answered, or else the rows' last valuation.</param>
/// <param name="Columns">The query's columns; none if it was not run.</param>
/// <param name="FirstRows">The first few rows, as they were fetched.</param>
/// <param name="RowCount">The rows fetched.</param>
/// <param name="Triangle">The annual triangle at the date; null if the notices say why there is none.</param>
/// <param name="Notices">How the rows were understood, or why they were not.</param>
internal sealed record SourceTrial(
    string Line, DateOnly ValuationDate, DateOnly? CompleteThrough, IReadOnlyList<SourceColumn> Columns,
    IReadOnlyList<string[]> FirstRows, long RowCount, TriangleResult? Triangle, IReadOnlyList<Notice> Notices)
{
    /// <summary>The sum of the last diagonal, to set against the ledger.</summary>
    public double? PaidToDate => Triangle?.Cumulative.Sum(row => row.LastOrDefault(amount => amount is not null));

    /// <param name="store">The store whose configuration names the source.</param>
    /// <param name="line">The line's name.</param>
    /// <param name="date">With none, the last quarter-end, or the date through which the source is complete if earlier.</param>
    /// <param name="cancellation">Stops the queries.</param>
    /// <exception cref="BadInputException">The line has no source, or the date is no month's last day.</exception>
    public static SourceTrial Of(Store store, string line, DateOnly? date, CancellationToken cancellation)
    {
        if (date is { } given && Month.Of(given).LastDay != given)
        {
            throw new BadInputException(
                $"{given:O} cannot be a valuation date. Give the last day of a month, such as 2025-12-31.");
        }

        var settings = store.Read(db => Configurations.InEffectAt(db, date ?? DateOnly.MaxValue)).Settings;
        line = store.Read(LineNames.Read).Among([.. settings.Lines.Keys], line) ?? line;
        var source = settings.For(line).Source ?? throw NoSource(settings, line);
        var original = settings.OriginalName(line);
        var today = store.Clock.GetUtcNow();
        var lastQuarterEnd = new DateOnly(today.Year, today.Month - ((today.Month - 1) % 3), 1).AddDays(-1);
        var trial = At(source, original, date ?? lastQuarterEnd, cancellation);
        if (date is null && trial.CompleteThrough is { } through && through < lastQuarterEnd)
        {
            trial = At(source, original, Month.EndedBy(through).LastDay, cancellation);
        }

        return trial with { Line = line };
    }

    private static SourceTrial At(SourceQuery source, string line, DateOnly date, CancellationToken cancellation)
    {
        var trace = new SourceTrace();
        var read = ClaimsSource.Trace(source, line, date, trace, cancellation).Then(data => QuarterEnd.TriangleAt(data, date));
        var triangle = read.IsRefused ? null : TriangleResult.Of(read.Value.Triangle, []);
        return new(line, date, trace.CompleteThrough, trace.Columns, trace.FirstRows, trace.RowCount, triangle, read.Notices);
    }

    private static BadInputException NoSource(Settings settings, string line)
    {
        var sourced = settings.Lines.Keys.Where(name => settings.For(name).Source is not null).Select(Faults.Quote).ToList();
        var remedy = sourced.Count == 0
            ? "Give it one in the configuration, and store that with `reserverisk configure`."
            : $"These lines have one: {string.Join(", ", sourced)}.";
        return new($"The line {Faults.Quote(line)} has no SQL source. {remedy}");
    }
}
