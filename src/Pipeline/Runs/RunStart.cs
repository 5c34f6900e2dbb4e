using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <param name="Id">The run.</param>
/// <param name="WasTakenUp">True if it had been started before, with the same inputs, and was not finished.</param>
internal sealed record StartedRun(long Id, bool WasTakenUp);

/// <summary>Starts runs. Starting only writes to the store; any worker then finds the jobs there.</summary>
internal static class RunStart
{
    private static readonly string Release = typeof(RunStart).Assembly.GetName().Version!.ToString(3);

    /// <param name="store">The store.</param>
    /// <param name="date">The valuation date.</param>
    /// <param name="actor">Who starts it. They cannot approve it.</param>
    /// <param name="adjust">Changes the configuration's paths, seed or errors for this run alone.</param>
    /// <exception cref="BadInputException">There is nothing to value, or too much, or the month's curve is missing.</exception>
    public static StartedRun Start(Store store, DateOnly date, Actor actor, Func<RunSettings, RunSettings>? adjust = null) =>
        store.Write(write => Start(write, date, actor, adjust));

    public static StartedRun Start(StoreWrite write, DateOnly date, Actor actor, Func<RunSettings, RunSettings>? adjust = null)
    {
        var plan = RunPlan.At(write.Db, date);
        var settings = adjust?.Invoke(plan.Settings.Run) ?? plan.Settings.Run;
        if (Faults(plan, settings, Configurations.Newest(write.Db).Settings.MaxRunSize).ToList() is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }

        var settingsJson = ResultJson.ToBytes(settings);
        var unfinished = write.Db.UnfinishedRuns()
            .LastOrDefault(run => run.SettingsHash == Document.HashOf(settingsJson) && Follows(write.Db, run, plan));
        if (unfinished is not null)
        {
            return new(unfinished.Id, WasTakenUp: true);
        }

        var run = new Run
        {
            Id = write.Db.NextRunId(),
            ValuationDate = date,
            ConfigurationVersion = plan.Configuration.Version,
            ConfigurationHash = write.Keep(ConfigurationJson.ToBytes(plan.Settings)),
            SettingsHash = write.Keep(settingsJson),
            Simulations = settings.Simulations,
            AllErrors = settings.Errors == ErrorSources.All,
            Release = Release,
            LineCount = plan.Lines.Count,
            At = write.Now,
            Actor = actor,
        };
        var lines = plan.Lines.Select(line => new RunLine { RunId = run.Id, Line = line.Name, DataVersion = line.DataVersion });
        var curves = RunCurves.Freeze(write, run.Id, plan);
        Attachment[] merges = [.. plan.Lines.SelectMany(line => line.Pin(write, run.Id))];
        write.Append(
            new(LogKind.RunStarted, actor, $"Started run {run.Id} at {date:O}.", run.Id), [run, .. lines, .. curves, .. merges]);
        OweWhatIsLeft(write, run.Id);
        return new(run.Id, WasTakenUp: false);
    }

    /// <summary>Whether the run has the plan's date, assumptions and imported data.</summary>
    public static bool Follows(DbConnection db, Run run, RunPlan plan) =>
        run.ValuationDate == plan.Date
        && run.ConfigurationVersion == plan.Configuration.Version
        && db.RunLines(run.Id).Select(line => PlannedLine.Pinned(db, plan.Settings, line)).SequenceEqual(plan.Lines);

    /// <summary>Derives from the record alone the jobs that an unfinished run still needs.</summary>
    public static void OweWhatIsLeft(StoreWrite write, long runId)
    {
        var left =
            write.Db.RunLines(runId).Select(line => line.Line).Except(write.Db.LineOutcomes(runId).Select(line => line.Line));
        write.Owe(left.Select(line => new JobKey(LineJob.Kind, runId, line)).DefaultIfEmpty(new JobKey(ClosingJob.Kind, runId)));
    }

    private static IEnumerable<string> Faults(RunPlan plan, RunSettings settings, long maxSize)
    {
        if (plan.Date.Day != DateTime.DaysInMonth(plan.Date.Year, plan.Date.Month)
            || plan.Date.Year is < Limits.FirstYear or > Limits.LastYear)
        {
            yield return $"{plan.Date:O} cannot be a valuation date. Give the last day of a month, such as 2025-12-31.";
        }

        if (plan.Lines.Count == 0)
        {
            yield return $"No line is to be valued at {plan.Date:O}. Import claims with `reserverisk import FILE`, or check the "
                + "configuration's effectiveFrom and the lines' first and last valuation dates. If every line is retired, bring "
                + "one back, on the standard formula if the model refuses it.";
        }

        foreach (var fault in settings.Faults(plan.Lines.Select(line => plan.Settings.For(line.Name).Assumptions)))
        {
            yield return fault;
        }

        if (plan.Size(settings) is var size && size > maxSize)
        {
            yield return $"The run's size (lines × paths × years × methods) is {size:N0}, "
                + $"about {size * 24 / 1e9:N1} GB of vectors, and the limit is {maxSize:N0}. "
                + "Use fewer simulations, or raise maxRunSize in the configuration.";
        }
    }
}
