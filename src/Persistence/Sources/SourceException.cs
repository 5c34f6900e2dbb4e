namespace ReserveRisk.Persistence.Sources;

/// <summary>What kind of thing went wrong, which decides whether to try again.</summary>
internal enum SourceFault
{
    /// <summary>The settings or the query are wrong. Trying again would not help.</summary>
    Mistake,

    /// <summary>Trying again later could help.</summary>
    Outage,

    /// <summary>The server answered and would not let us in. Trying again could lock the account.</summary>
    LoginRefused,
}

/// <summary>
/// The insurer's database could not be read. It has no inner exception, because a driver's messages can hold parts of the
/// connection string.
/// </summary>
internal sealed class SourceException(string message, SourceFault fault = SourceFault.Mistake) : Exception(message)
{
    public SourceFault Fault => fault;
}
