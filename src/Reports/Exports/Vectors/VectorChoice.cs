using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Reports.Exports.Vectors;

/// <summary>Three vectors under the labels that their rows carry.</summary>
internal sealed record LabelledPaths(string Line, string Method, int Year, SimulatedPaths Paths)
{
    public static IReadOnlyList<string> Columns { get; } =
        ["line", "method", "year", "path", "cdr", "payments", "bestEstimateNext"];
}

/// <summary>Which of a run's vectors an export holds.</summary>
internal static class VectorChoice
{
    private const string TotalOrLines = "Ask for the total alone, or for lines, but not both.";

    /// <summary>Checks the choice now, and returns what reads the vectors later, one set in memory at a time.</summary>
    /// <exception cref="BadInputException">The run has no such vectors, or the options contradict each other.</exception>
    public static Func<CancellationToken, IEnumerable<LabelledPaths>> Of(Store store, long runId, ExportOptions options)
    {
        if (options.View is { } view)
        {
            return OfView(ViewVectors.Load(store, runId), view, options);
        }

        var (stored, lines, total) =
            store.Read(db => (db.VectorSets(runId), RunResults.Lines(db, runId), RunResults.Total(db, runId)));
        var results = lines.ToDictionary(line => line.Name);
        var isOfficial = options is { Method: null, Year: null or 1 };
        var hasTotal = stored.Contains(RunVectors.Total);
        VectorSet[] sets = [.. stored.Where(set => set != RunVectors.Total && set.Line == (options.Line ?? set.Line)
            && set.Year == (options.Year ?? 1)
            && set.Method.Equals(options.Method ?? results[set.Line].Simulation?.Method, StringComparison.OrdinalIgnoreCase))];
        if (Fault(runId, options, isOfficial, hasTotal, stored, sets) is { } fault)
        {
            throw new BadInputException(fault);
        }

        LabelledPaths Read(VectorSet set)
        {
            var (line, paths) = (results[set.Line], RunVectors.AsStored(store, runId, set));
            var summary = line.Challengers.Select(challenger => challenger.Simulation).Prepend(line.Simulation)
                .First(simulation => simulation?.Method == set.Method)!;
            return Checked(new(set.Line, set.Method, set.Year, paths), summary.ByYear[set.Year - 1].Digest, runId);
        }

        // A total that lacks a line says so on every row, since a file of vectors has no room for a notice.
        var label = total is { Scr: not null, FallbackScr: null } ? "(total)" : "(partial total)";
        LabelledPaths Total(VectorSet set) =>
            Checked(new(label, set.Method, set.Year, RunVectors.AsStored(store, runId, set)), total?.Digest, runId);

        var withTotal =
            options.TotalOnly || (hasTotal && isOfficial && options.Line is null && (sets.Length > 1 || options.Joint));
        var totals = (withTotal ? [RunVectors.Total] : Array.Empty<VectorSet>()).Select(Total);
        SimulatedPaths Official(LineResult line) =>
            Read(new() { Line = line.Name, Method = line.Simulation!.Method, Year = 1 }).Paths;
        return cancellation => options.TotalOnly ? totals
            : options.Joint ? Joint(FrozenRun.Load(store, runId), results, Official, options.Line, cancellation).Concat(totals)
            : sets.Select(Read).Concat(totals);
    }

    private static Func<CancellationToken, IEnumerable<LabelledPaths>> OfView(
        ViewVectors vectors, ViewKind view, ExportOptions options)
    {
        if (options is not { Method: null, Year: null or 1, Joint: false })
        {
            throw new BadInputException(
                "A view is of the official methods' first year, each line alone or the company. Leave out the method, the year "
                + "and joint paths.");
        }

        if (options is { TotalOnly: true, Line: not null })
        {
            throw new BadInputException(TotalOrLines);
        }

        // Null stands for the company, whose only line is not given twice.
        List<string?> wanted = options.TotalOnly || options.Line is not null
            ? [options.Line]
            : [.. vectors.Lines.Select(line => line.Name)];
        if (wanted.Count > 1)
        {
            wanted.Add(null);
        }

        var chosen = wanted.FindAll(line => vectors.Has(line, view));
        if (chosen.Count == 0)
        {
            var id = vectors.Run.Run.Id;
            var subject = options.Line is null ? $"Run {id}" : $"Line {options.Line} of run {id}";
            throw new BadInputException(
                $"{subject} has no {view.Name()} vectors. They need paths, and company.discount or a treaty in the run's "
                + $"configuration. If it has those, `reserverisk show {id}` says why there are none.");
        }

        return cancellation =>
        {
            var drawing = vectors.Drawing(cancellation);
            return chosen.Select(line =>
            {
                var (method, year, paths) = vectors.Draw(line, view, drawing);
                return new LabelledPaths(line ?? "(total)", method, year, paths);
            });
        };
    }

    private static LabelledPaths Checked(LabelledPaths set, string? digest, long runId) => set.Paths.Digest() == digest
        ? set
        : throw new DamagedStoreException($"The vectors of {set.Line} in run {runId} no longer give their digest.");

    private static IEnumerable<LabelledPaths> Joint(
        FrozenRun run, Dictionary<string, LineResult> lines, Func<LineResult, SimulatedPaths> loadPaths, string? only,
        CancellationToken cancellation)
    {
        var closing = run.Closing(lines.Values, loadPaths, null, cancellation);
        return CompanyValuation.JointPaths(closing, cancellation).Where(each => each.Line == (only ?? each.Line))
            .Select(each => new LabelledPaths(each.Line, lines[each.Line].Simulation!.Method, 1, each.Paths));
    }

    private static string? Fault(
        long runId, ExportOptions options, bool isOfficial, bool hasTotal, IReadOnlyList<VectorSet> stored, VectorSet[] chosen)
    {
        var onOffer = stored.Where(set => set != RunVectors.Total && set.Line == (options.Line ?? set.Line))
            .GroupBy(set => set.Method,
                (method, sets) => sets.Max(set => set.Year) is > 1 and var last ? $"{method} (years 1 to {last})" : method);
        var subject = options.Line is null ? $"Run {runId}" : $"Line {options.Line} of run {runId}";
        return options.TotalOnly && (options.Line is not null || options.Joint)
                ? TotalOrLines
            : (options.TotalOnly || options.Joint) && !isOfficial
                ? "The company's paths are those of the official methods in the first year. Leave out the method and the year."
            : !onOffer.Any()
                ? $"{subject} has no vectors, as it was refused or had no paths. Its figures export as .xlsx, .json or .html."
            : (options.TotalOnly || options.Joint) && !hasTotal
                ? $"Run {runId} has no vectors for the company. `reserverisk show {runId}` says why."
            : chosen.Length == 0 ? $"{subject} has no such vectors. It has: {string.Join(", ", onOffer)}."
            : null;
    }
}
