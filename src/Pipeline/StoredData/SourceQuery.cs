namespace ReserveRisk.Pipeline.StoredData;

/// <summary>A line's claims as a query on the insurer's database, as it stands in the configuration.</summary>
internal sealed record SourceQuery
{
    /// <summary><c>sqlite</c>, <c>postgresql</c> or <c>odbc</c>.</summary>
    public required string Provider { get; init; }

    /// <summary>The name of the environment variable that holds the connection string.</summary>
    public required string ConnectionVariable { get; init; }

    /// <summary>Yields one row a payment or a cell. It may use <c>@valuationDate</c> and <c>@line</c>.</summary>
    public required string Query { get; init; }

    /// <summary>Yields the date through which the data is complete. Payment rows need it.</summary>
    public string? CompleteThroughQuery { get; init; }

    public int TimeoutSeconds { get; init; } = 300;

    /// <summary>True for cumulative amounts and false for increments, where the columns' names do not say.</summary>
    public bool? Cumulative { get; init; }

    /// <summary>The month, from 1 to 12, in which origin years end, if not December.</summary>
    public int? YearEnd { get; init; }

    /// <summary>What is wrong with these settings, found without touching the database.</summary>
    public IEnumerable<string> Faults()
    {
        if (Provider is not ("sqlite" or "postgresql" or "odbc"))
        {
            yield return "The source's provider must be sqlite, postgresql or odbc.";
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

        if (TimeoutSeconds is < 1 or > 86_400)
        {
            yield return "The source's timeoutSeconds must be from 1 to 86400.";
        }

        if (YearEnd is < 1 or > 12)
        {
            yield return "The source's yearEnd must be a month from 1 to 12.";
        }
    }
}
