using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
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
    public static Outcome<ClaimsData> Read(
        SourceQuery source, string line, DateOnly date, SourceLogins logins, CancellationToken cancellation) =>
        Ask(source, database => Pull(database, source, line, date, null), logins, Sleep(cancellation), cancellation);

    /// <summary>As the other overload, with the means of waiting between attempts, and no store to remember a login.</summary>
    public static Outcome<ClaimsData> Read(
        SourceQuery source, string line, DateOnly date, Action<TimeSpan> wait, CancellationToken cancellation) =>
        Ask(source, database => Pull(database, source, line, date, null), null, wait, cancellation);

    /// <summary>Reads the claims for a person who is watching, and notes in the trace what the source answered.</summary>
    public static Outcome<ClaimsData> Trace(
        SourceQuery source, string line, DateOnly date, SourceTrace trace, CancellationToken cancellation) =>
        Ask(source, database => Pull(database, source, line, date, trace), null, Sleep(cancellation), cancellation);

    /// <summary>
    /// Asks only the completeThroughQuery, and gives the refusal that reading the claims would meet by then. It is empty if the
    /// data has come, or there is no such query.
    /// </summary>
    public static IReadOnlyList<Notice> Obstacles(
        SourceQuery source, string line, DateOnly date, SourceLogins logins, CancellationToken cancellation)
    {
        if (source.CompleteThroughQuery is null)
        {
            return [];
        }

        Outcome<SourceQuery> IfComplete(SourceDatabase database) => Waiting(database, source, line, date, null) is { } waiting
            ? Outcome.Refused<SourceQuery>(waiting)
            : Outcome.Of(source);

        return Ask(source, IfComplete, logins, Sleep(cancellation), cancellation).Notices;
    }

    /// <summary>Puts another question to a source, with the same retries and the same care for its login.</summary>
    public static Outcome<T> Ask<T>(
        SourceQuery source, Func<SourceDatabase, Outcome<T>> question, SourceLogins logins, CancellationToken cancellation)
        where T : class => Ask(source, question, logins, Sleep(cancellation), cancellation);

    private static Action<TimeSpan> Sleep(CancellationToken cancellation) => pause => cancellation.WaitHandle.WaitOne(pause);

    private static Outcome<T> Ask<T>(
        SourceQuery source, Func<SourceDatabase, Outcome<T>> question, SourceLogins? logins, Action<TimeSpan> wait,
        CancellationToken cancellation)
        where T : class
    {
        if (source.Faults().FirstOrDefault() is { } fault)
        {
            return Refused<T>(QueryCode, fault);
        }

        if (Environment.GetEnvironmentVariable(source.ConnectionVariable) is not { Length: > 0 } connectionString)
        {
            return Refused<T>(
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
                if (logins is null)
                {
                    database.Open();
                }
                else
                {
                    logins.Attempt(source.ConnectionVariable, database.Open, cancellation);
                }

                return question(database);
            }
            catch (SourceException outage) when (outage.Fault == SourceFault.Outage && attempt < Pauses.Length)
            {
                wait(Pauses[attempt]);
            }
            catch (SourceException failure)
            {
                var message = $"Source {source.ConnectionVariable}: {Faults.Printable(failure.Message)}";
                return failure.Fault == SourceFault.Outage
                    ? Refused<T>(UnavailableCode, $"{message} It was tried {attempt + 1} times. Run again once it is back.")
                    : Refused<T>(QueryCode, message);
            }
            catch (BadInputException bad)
            {
                var faults = bad.Faults.Select(text => Notice.Error(DataCode, $"The query's rows cannot be used. {text}"));
                return Outcome.Refused<T>(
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

    private static Outcome<ClaimsData> Pull(
        SourceDatabase database, SourceQuery source, string line, DateOnly date, SourceTrace? trace)
    {
        if (Waiting(database, source, line, date, trace) is { } waiting)
        {
            return Outcome.Refused<ClaimsData>(waiting);
        }

        var isVouchedFor = source.CompleteThroughQuery is not null;
        var options = new ReadOptions
        {
            Cumulative = source.Cumulative,
            YearEnd = source.YearEnd,
            Date = date,
            IsCompleteThroughDate = isVouchedFor,
        };
        var rows = database.Rows(source.Query, line, date);
        var reading = QueryRows.Read(trace?.Watch(rows) ?? rows, $"a {source.Provider} query", options);
        trace?.CompleteThrough ??= reading?.Data.CompleteThrough;
        if (reading is null)
        {
            return isVouchedFor
                ? Refused<ClaimsData>(
                    DataCode, $"The query gave no rows for the line {Faults.Quote(line)}. Check its conditions.")
                : Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(null, date));
        }

        if (reading.Data.Measure == Measure.Incurred)
        {
            return Refused<ClaimsData>(
                DataCode,
                "The query's amounts are named as incurred. A stored line needs paid amounts, with these in its incurredQuery.");
        }

        if (reading.Data.CompleteThrough < date)
        {
            return Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(reading.Data.CompleteThrough, date));
        }

        return WithOpenClaims(reading, database, source, line, date).Then(whole =>
            Outcome.Of(whole.Data, [.. whole.Notices, .. Reconciliation(database, source, line, date, whole.Data)]));
    }

    // The line waits for its second measure too, so that no snapshot is frozen with half of a quarter's data.
    private static Outcome<LineReading> WithOpenClaims(
        LineReading paid, SourceDatabase database, SourceQuery source, string line, DateOnly date)
    {
        if ((source.CaseReservesQuery ?? source.IncurredQuery) is not { } query)
        {
            return Outcome.Of(paid);
        }

        var areCaseReserves = source.CaseReservesQuery is not null;
        var name = OpenClaims.NameOf(areCaseReserves);
        var balances = new ReadOptions { Cumulative = true, YearEnd = source.YearEnd, Date = date };
        var options = OpenClaimsReader.Wanting(balances, areCaseReserves);
        LineReading? open;
        try
        {
            open = QueryRows.Read(database.Rows(query, line, date), $"a {source.Provider} query", options);
        }
        catch (BadInputException bad)
        {
            throw new BadInputException([.. bad.Faults.Select(fault => $"In the {name}: {fault}")]);
        }

        return open?.Data.CompleteThrough >= date
            ? Outcome.Of(OpenClaimsReader.Join(paid, open, areCaseReserves))
            : Refused<LineReading>(QuarterEnd.WaitingCode, $"The source has no {name} at {date:O} yet, so the line waits.");
    }

    private static Notice[] Reconciliation(
        SourceDatabase database, SourceQuery source, string line, DateOnly date, ClaimsData data)
    {
        if (source.ControlTotalQuery is not { } query)
        {
            return [];
        }

        var answers = database.Rows(query, line, date).Skip(1).Take(2).Select(row => QueryRows.TextOf(row[0])).ToList();
        if (answers is [] or [""])
        {
            var message = $"The controlTotalQuery gave no figure for {date:O}, so the payments are not reconciled to the ledger.";
            return [Notice.Warning(ControlTotal.DiffersCode, message)];
        }

        return answers is [var text] && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var ledger)
            ? [ControlTotal.Reconcile(ledger, [data.AsOf(date)])]
            : throw new SourceException("The controlTotalQuery must give one row with an amount, such as 4210388.15.");
    }

    private static Notice? Waiting(SourceDatabase database, SourceQuery source, string line, DateOnly date, SourceTrace? trace)
    {
        if (source.CompleteThroughQuery is not { } query)
        {
            return null;
        }

        if (!QueryRows.TryReadDate(database.Rows(query, line, date), out var through))
        {
            throw new SourceException("The completeThroughQuery must give one row with a date, such as 2025-12-31.");
        }

        trace?.CompleteThrough = through;
        return through >= date ? null : QuarterEnd.Waiting(through, date);
    }

    private static Outcome<T> Refused<T>(string code, string message)
        where T : class => Outcome.Refused<T>(Notice.Error(code, message));
}
