using ReserveRisk.Claims;

namespace ReserveRisk.Cli;

/// <summary>The parts of a name that was made from several <c>--by</c> columns, such as <c>86/wkcomp</c>.</summary>
internal static class NameParts
{
    private const char Joint = '/';

    public static string Last(string name) => name[(name.LastIndexOf(Joint) + 1)..];

    /// <summary>All but the last part.</summary>
    /// <exception cref="BadInputException">A column's own text holds the joint, so the parts cannot be told.</exception>
    public static string Company(string name, int columns) => name.Count(Joint) == columns - 1
        ? name[..name.LastIndexOf(Joint)]
        : throw new BadInputException(
            $"--totals cannot tell the company of the line {name}, since a --by column is blank or holds a slash. "
            + "Test one company at a time, with --where COLUMN=VALUE and one --by column.");
}
