using ReserveRisk.Intake.Roles;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Pairs each line's table of payments with its incurred amounts or case reserves, by their titles.</summary>
internal static class TablePairs
{
    /// <summary>What each table's own words say. They may contradict one another, so this is for the user to correct.</summary>
    public static List<TablePick> Suggested(IEnumerable<FoundTable> tables) =>
    [
        .. tables.Where(table => !table.IsTotal && TablePick.Roles.Contains(table.Meaning.Role))
            .Select(table => new TablePick(table.Key, table.Meaning.Role, table.Line)),
    ];

    /// <summary>
    /// The picks, if the titles leave no choice: every table of claims says what it holds, all are on one basis, and each line
    /// has one table of payments and at most one of each other kind. Otherwise null.
    /// </summary>
    public static List<TablePick>? Plain(IReadOnlyList<FoundTable> tables)
    {
        var claims = tables.Where(table => table.MayBePicked).ToList();
        var bases = claims.Select(table => table.Meaning.Basis).Where(basis => basis != Basis.Unstated).Distinct();
        if (claims.Count == 0 || claims.Exists(table => table.IsLong || table.Meaning.Role == Role.Unknown) || bases.Count() > 1)
        {
            return null;
        }

        var lines = Suggested(claims).GroupBy(pick => pick.Line, StringComparer.OrdinalIgnoreCase).ToList();
        var areWhole = lines.TrueForAll(line =>
            line.Any(pick => pick.Role == Role.Paid) && line.CountBy(pick => pick.Role).All(role => role.Value == 1));
        if (!areWhole || (lines.Count > 1 && lines.Exists(line => line.Key.Length == 0)))
        {
            return null;
        }

        // Case reserves follow from the other two.
        return [.. lines.SelectMany(line => line.OrderBy(pick => pick.Role).Take(2))];
    }
}
