using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Persistence.Sources;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>The lines' booked reserves as a query on the insurer's ledger, as it stands in the configuration.</summary>
internal sealed record BookedQuery
{
    public static SettingGroup Definition { get; } = new(typeof(BookedQuery),
    [
        new(nameof(Provider), "Provider", "The kind of database.") { OneOf = SourceQuery.Definition[nameof(Provider)].OneOf },
        new(nameof(ConnectionVariable), "Connection variable",
            "The name of the environment variable that holds the connection string."),
        new(nameof(Query), "Query", "SQL that yields the date and amount of @line's booked reserves. It may use @valuationDate."),
    ]);

    public required string Provider { get; init; }

    public required string ConnectionVariable { get; init; }

    public required string Query { get; init; }

    public IEnumerable<string> Faults()
    {
        var faults = AsSource().Faults().ToList();
        if (faults.Count == 0 && !Query.Contains($"@{SourceStatement.Line}", StringComparison.OrdinalIgnoreCase))
        {
            faults.Add("The query must use @line, or every line would get the same booked reserve.");
        }

        return faults;
    }

    /// <summary>The line's booked reserves at any dates, or a refusal that says why the ledger gave none.</summary>
    public Outcome<IReadOnlyList<BookedRow>> Read(string line, DateOnly date, SourceLogins logins, CancellationToken cancellation)
    {
        Outcome<IReadOnlyList<BookedRow>> Rows(SourceDatabase database)
        {
            try
            {
                return Outcome.Of(BookedFile.Read(database.Rows(Query, line, date), line));
            }
            catch (BadInputException bad)
            {
                throw new SourceException($"The query's rows cannot be used. {string.Join(' ', bad.Faults)}");
            }
        }

        return ClaimsSource.Ask(AsSource(), Rows, logins, cancellation);
    }

    private SourceQuery AsSource() => new() { Provider = Provider, ConnectionVariable = ConnectionVariable, Query = Query };
}
