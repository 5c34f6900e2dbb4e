using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

/// <param name="Name">What the proposed assumptions call it.</param>
/// <param name="Before">The line as stored. Null if the run had it merged into another.</param>
/// <param name="After">The line revalued by its official method, without diagnostics. Null if it leaves the run.</param>
/// <param name="StandardError">The Monte Carlo error of the change in its SCR; null unless it has one at both ends.</param>
internal sealed record LinePreview(string Name, LineResult? Before, LineResult? After, double? StandardError)
{
    /// <summary>The line that takes its claims, if one does.</summary>
    public string? MergedInto { get; init; }
}

/// <summary>What a stored run would have given with other assumptions, on the same data and random numbers.</summary>
/// <param name="RunId">The run.</param>
/// <param name="Lines">Each line that has a result before or after.</param>
/// <param name="Before">The total as stored.</param>
/// <param name="After">The total revalued, for its SCR and best estimate alone.</param>
/// <param name="StandardError">The Monte Carlo error of the change in the company's SCR.</param>
/// <param name="Absent">The lines that a new run would have and this one has not, which the totals therefore lack.</param>
internal sealed record AssumptionPreview(
    long RunId, IReadOnlyList<LinePreview> Lines, TotalResult Before, TotalResult After, double? StandardError,
    IReadOnlyList<string> Absent)
{
    private const string Label = "The proposed assumptions";

    /// <summary>It stores nothing. It keeps the run's paths and seed, so that the difference is not noise.</summary>
    /// <exception cref="BadInputException">The assumptions have faults, or the run has not closed.</exception>
    public static AssumptionPreview Of(Store store, long runId, Settings proposed, CancellationToken cancellation)
    {
        Configurations.Check(proposed);
        var stored = FrozenRun.Load(store, runId);
        var run = stored.NamedAs(stored with { Configuration = proposed });
        var before = StoredFigures.Of(run);
        var date = run.Run.ValuationDate;
        var planned = store.Read(db => RunPlan.Of(db, date, new(0, proposed))).Lines;
        var hosts = before.Lines.Keys.SelectMany(line => run.PartsOf(line).Select(part => (part.Name, line))).ToDictionary();

        var revaluer = new Revaluer(cancellation);
        LineFigure Figure(PlannedLine line)
        {
            var parts = line.Parts().Select(part => part.Name).Where(hosts.ContainsKey).ToList();
            return before.Lines.TryGetValue(line.Name, out var old) && IsAsStored(run, proposed, parts)
                ? old.On(proposed.For(line.Name).Basis)
                : Revalued(run, proposed, [.. parts.Select(part => (part, hosts[part]))], revaluer);
        }

        var lines = planned.Where(line => hosts.ContainsKey(line.Name)).Select(Figure);
        var after = revaluer.Close(lines, proposed.Company, run.Settings, date);
        LinePreview Compared(string name)
        {
            var (old, fresh) = (before.Lines.GetValueOrDefault(name), after.Lines.GetValueOrDefault(name));
            var error = old is null || fresh is null ? null : WhatIf.Of(SensitivityKind.Preview, Label, old, fresh).StandardError;
            return new(name, old?.Result, fresh?.Result, error)
            {
                MergedInto = planned.FirstOrDefault(line => line.Merged.Any(part => part.Name == name))?.Name,
            };
        }

        return new(
            runId,
            [.. before.Lines.Keys.Union(after.Lines.Keys).Order(StringComparer.Ordinal).Select(Compared)],
            before.Total,
            after.Total,
            WhatIf.Of(SensitivityKind.Preview, Label, before, after).StandardError,
            [.. planned.SelectMany(line => line.Parts()).Select(part => part.Name).Except(hosts.Keys)]);
    }

    /// <summary>Whether the run's result stands for a line of these parts, the host first.</summary>
    private static bool IsAsStored(FrozenRun run, Settings proposed, List<string> parts)
    {
        static object[] Inputs(Settings settings, string line) =>
            [settings.For(line).Basis, PinnedDefaults.Current.Fill(settings.For(line).Assumptions), settings.BooksOf(line)];

        var frozen = run.PartsOf(parts[0]);
        return frozen.Select(part => part.Name).ToHashSet().SetEquals(parts)
            && (frozen is [{ DataHash: null }]
                || parts.All(part => AssumptionChange.Same(Inputs(run.Configuration, part), Inputs(proposed, part))));
    }

    /// <summary>Values a line of these parts, the host first. Each comes with the run's line that holds its claims.</summary>
    private static LineFigure Revalued(FrozenRun run, Settings proposed, (string Name, string HeldBy)[] parts, Revaluer revaluer)
    {
        var (name, date) = (parts[0].Name, run.Run.ValuationDate);
        var claims = MergedData.Of(proposed, [.. parts.Select(part => (part.Name, ClaimsOf(run, part.HeldBy, part.Name)))]);
        if (claims.Value is not { } data)
        {
            var unvalued = LineValuation.Unvalued(name, proposed.For(name).Basis, date, claims.Notices);
            return LineFigure.Of(unvalued, () => throw new InvalidOperationException($"{name} has no paths."));
        }

        var booked = parts.Select(part => (part.Name, BookedOf(run, proposed, part.HeldBy, part.Name))).ToList();
        var request = (run with { Configuration = proposed }).Request(name, data) with
        {
            Booked = LineBooking.Sum(proposed, booked, date),
            MergedLines = parts.Length > 1 ? [.. parts.Skip(1).Select(part => part.Name)] : null,
            Notices = claims.Notices,
        };
        return request.Options().Faults().ToList() is { Count: > 0 } faults
            ? throw new BadInputException(faults)
            : revaluer.Value(request);
    }

    private static Outcome<ClaimsData> ClaimsOf(FrozenRun run, string line, string part) => run.ClaimsOf(line, part) is { } data
        ? Outcome.Of(data)
        : Outcome.Refused<ClaimsData>(Notice.Error(QuarterEnd.WaitingCode, $"Run {run.Run.Id} has no claims of {part}."));

    // The run may have frozen a figure from a file or a query, and the proposed books may hold a newer one.
    private static BookedFigure? BookedOf(FrozenRun run, Settings proposed, string line, string part)
    {
        var parts = run.PartsOf(line);
        var frozen = parts.Count > 1 ? parts.Single(each => each.Name == part).Booked : run.Booked(line);
        BookedFigure?[] figures =
        [
            frozen is { Source: not BookedOrigin.Configuration } ? frozen : null,
            BookedFigure.Configured(proposed.BooksOf(part), run.Run.ValuationDate),
        ];
        return Dated.InForce(figures.OfType<BookedFigure>(), run.Run.ValuationDate);
    }
}
