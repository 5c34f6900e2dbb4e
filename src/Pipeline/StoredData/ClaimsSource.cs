using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Sources;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>Reads a line's claims from the insurer's database. The rows are understood as those of a long file are.</summary>
internal static class ClaimsSource
{
    public const string UnavailableCode = "source-unavailable";
    public const string QueryCode = "source-query";
    public const string DataCode = "source-data";

    private static readonly TimeSpan[] Pauses = [TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(9)];

    /// <summary>
    /// The claims as of the date. A refusal is a line that waits (<see cref="QuarterEnd.WaitingCode"/>), bad data or a bad query,
    /// or an outage that outlasted the retries. None of them is thrown.
    /// </summary>
    public static Outcome<ClaimsData> Read(SourceQuery source, string line, DateOnly date, CancellationToken cancellation) =>
        Read(source, line, date, pause => cancellation.WaitHandle.WaitOne(pause), cancellation);

    /// <summary>As the other overload, with the means of waiting between attempts.</summary>
    public static Outcome<ClaimsData> Read(
        SourceQuery source, string line, DateOnly date, Action<TimeSpan> wait, CancellationToken cancellation)
    {
        if (source.Faults().FirstOrDefault() is { } fault)
        {
            return Refused(QueryCode, fault);
        }

        if (Environment.GetEnvironmentVariable(source.ConnectionVariable) is not { Length: > 0 } connectionString)
        {
            return Refused(
                UnavailableCode,
                $"The environment variable {source.ConnectionVariable} is not set. Put the source's connection string in it, "
                + "for the process that runs the jobs.");
        }

        for (var attempt = 0; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                using var database = new SourceDatabase(source.Provider, connectionString, source.TimeoutSeconds, cancellation);
                return Pull(database, source, line, date);
            }
            catch (SourceException outage) when (outage.IsOutage && attempt < Pauses.Length)
            {
                wait(Pauses[attempt]);
            }
            catch (SourceException failure)
            {
                var message = $"Source {source.ConnectionVariable}: {Faults.Printable(failure.Message)}";
                return failure.IsOutage
                    ? Refused(UnavailableCode, $"{message} It was tried {attempt + 1} times. Run again once it is back.")
                    : Refused(QueryCode, message);
            }
            catch (BadInputException bad)
            {
                var faults = bad.Faults.Select(text => Notice.Error(DataCode, $"The query's rows cannot be used. {text}"));
                return Outcome.Refused<ClaimsData>(
                    !bad.Message.Contains(" --", StringComparison.Ordinal)
                        ? faults
                        : faults.Append(
                            Notice.Info(
                                DataCode,
                                "A source takes no options. Have the query select one line, name its columns origin, "
                                + "valuation_date or payment_date, and amount, and set cumulative or yearEnd in the source.")));
            }
        }
    }

    private static Outcome<ClaimsData> Pull(SourceDatabase database, SourceQuery source, string line, DateOnly date)
    {
        if (source.CompleteThroughQuery is { } query)
        {
            var through = CompleteThrough(database, query, line, date);
            if (through is null || through < date)
            {
                return Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(through, date));
            }
        }

        var isVouchedFor = source.CompleteThroughQuery is not null;
        var options = new ReadOptions
        {
            Cumulative = source.Cumulative,
            YearEnd = source.YearEnd,
            Date = date,
            IsCompleteThroughDate = isVouchedFor,
        };
        var reading = QueryRows.Read(database.Rows(source.Query, line, date), $"a {source.Provider} query", options);
        if (reading is null)
        {
            return isVouchedFor
                ? Refused(DataCode, $"The query gave no rows for the line {Faults.Quote(line)}. Check its conditions.")
                : Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(null, date));
        }

        if (reading.Data.Measure == Measure.Incurred)
        {
            return Refused(DataCode, "The query's amounts are named as incurred. A stored line needs paid amounts.");
        }

        return reading.Data.CompleteThrough < date
            ? Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(reading.Data.CompleteThrough, date))
            : Outcome.Of(reading.Data, reading.Notices);
    }

    private static DateOnly? CompleteThrough(SourceDatabase database, string query, string line, DateOnly date) =>
        QueryRows.TryReadDate(database.Rows(query, line, date), out var through)
            ? through
            : throw new SourceException("The completeThroughQuery must give one row with a date, such as 2025-12-31.");

    private static Outcome<ClaimsData> Refused(string code, string message) =>
        Outcome.Refused<ClaimsData>(Notice.Error(code, message));
}
