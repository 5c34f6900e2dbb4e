namespace ReserveRisk.Claims;

/// <summary>
/// The user's file, option or configuration cannot be used, and nothing was stored. Each fault names its cause and remedy.
/// Commands end with exit code 2, pages show the faults, and jobs never retry.
/// </summary>
internal sealed class BadInputException(params IReadOnlyList<string> faults) : Exception(string.Join('\n', faults))
{
    public IReadOnlyList<string> Faults { get; } = faults;
}
