using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>A line's claims as a query on the insurer's database, as it stands in the configuration.</summary>
internal sealed record SourceQuery
{
    public static SettingGroup Definition { get; } = new(typeof(SourceQuery),
    [
        new(nameof(Provider), "Provider", "The kind of database.") { OneOf = ["sqlite", "postgresql", "odbc"] },
        new(nameof(ConnectionVariable), "Connection variable",
            "The name of the environment variable that holds the connection string."),
        new(nameof(Query), "Query", "SQL that yields one row a payment or a cell. It may use @valuationDate and @line."),
        new(nameof(CaseReservesQuery), "Query for case reserves",
            "SQL that yields the case reserves outstanding, one row an origin and valuation date."),
        new(nameof(IncurredQuery), "Query for incurred claims",
            "SQL that yields the cumulative incurred amounts, one row an origin and valuation date."),
        new(nameof(CompleteThroughQuery), "Query for completeness",
            "SQL that yields the date through which the data is complete. Payment rows need it."),
        new(nameof(ControlTotalQuery), "Query for the control total",
            "SQL that yields the ledger's payments on the line, up to @valuationDate or in the period that ends then."),
        new(nameof(TimeoutSeconds), "Timeout", "The seconds for which a query may run.") { Limits = new(1, 86_400) },
        new(nameof(Cumulative), "Cumulative", "True for cumulative amounts, and false for increments.")
        {
            Otherwise = "as the columns' names say",
        },
        new(nameof(YearEnd), "Month of year-end", "The month in which origin years end, if not December.")
        {
            Hint = "Write 6 for June.",
            Limits = Bounds.MonthOfYear,
        },
    ]);

    public required string Provider { get; init; }

    public required string ConnectionVariable { get; init; }

    public required string Query { get; init; }

    public string? CaseReservesQuery { get; init; }

    public string? IncurredQuery { get; init; }

    public string? CompleteThroughQuery { get; init; }

    public string? ControlTotalQuery { get; init; }

    public int TimeoutSeconds { get; init; } = 300;

    public bool? Cumulative { get; init; }

    public int? YearEnd { get; init; }

    /// <summary>What is wrong with these settings, found without touching the database.</summary>
    public IEnumerable<string> Faults()
    {
        foreach (var fault in Definition.Faults(this, setting => $"The source's {setting.Key}"))
        {
            yield return fault;
        }

        // The value is not repeated, because the usual mistake is to put the connection string itself here.
        if (string.IsNullOrEmpty(ConnectionVariable) || !ConnectionVariable.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
        {
            yield return "The source's connectionVariable must be the name of an environment variable, such as CLAIMS_DB. "
                + "The connection string itself goes in that variable, never in the configuration.";
        }

        if (string.IsNullOrWhiteSpace(Query))
        {
            yield return "The source's query is empty.";
        }

        if (CaseReservesQuery is not null && IncurredQuery is not null)
        {
            yield return "Give the source a caseReservesQuery or an incurredQuery, not both. Each follows from the other.";
        }
    }
}
