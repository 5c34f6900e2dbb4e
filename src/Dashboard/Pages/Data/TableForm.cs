using ReserveRisk.Intake;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Pipeline.Imports;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>The controls that give each of an upload's tables its role and its line.</summary>
/// <param name="Rows">A table and what its controls show; the role is null for one that is not read.</param>
/// <param name="IsUsersOwn">Whether the user chose so, and the choice therefore stands at the next reading.</param>
internal sealed record TableForm(IReadOnlyList<(FoundTable Table, Role? Role, string Line)> Rows, bool IsUsersOwn)
{
    /// <summary>What the controls showed, by which the next request can tell whether they were changed.</summary>
    public string Shown => Summary(Rows.Where(row => row.Role is not null)
        .Select(row => new TablePick(row.Table.Key, row.Role!.Value, row.Line)));

    /// <summary>Shows the user's choice, or else what was read, or else what the tables' words suggest.</summary>
    public static TableForm Of(IReadOnlyList<FoundTable> tables, IReadOnlyList<TablePick>? chosen, ClaimsImport? import)
    {
        var picks = chosen ?? (import is null ? TablePairs.Suggested(tables) : import.PicksAmong(tables));
        var rows = tables.Select(table => picks.FirstOrDefault(pick => pick.Key == table.Key) is { } pick
            ? (table, pick.Role, pick.Line)
            : (table, (Role?)null, table.Line));
        return new([.. rows], chosen is not null);
    }

    /// <summary>Null if the user has made no choice among this upload's tables.</summary>
    /// <param name="form">What was sent.</param>
    /// <param name="upload">The file that is to be read.</param>
    /// <param name="namesPlace">Whether other fields say where the table is. They overrule an earlier choice.</param>
    public static IReadOnlyList<TablePick>? Sent(IFormCollection form, Upload upload, bool namesPlace)
    {
        if (form["tables.of"] != upload.Id)
        {
            return null;
        }

        List<TablePick> picks = [];
        foreach (var key in form["tables.key"].OfType<string>().Distinct().Take(UploadReading.MostTables))
        {
            var role = TablePick.Roles.FirstOrDefault(each => $"{each}" == form[$"tables.{key}.role"]);
            if (role != Role.Unknown)
            {
                picks.Add(new(key, role, $"{form[$"tables.{key}.line"]}".Trim()));
            }
        }

        var isChosenNow = form.ContainsKey("tables.choose") || form["tables.shown"] != Summary(picks);
        return isChosenNow || (form.ContainsKey("tables.chosen") && !namesPlace) ? picks : null;
    }

    private static string Summary(IEnumerable<TablePick> picks) =>
        string.Join('|', picks.Select(pick => $"{pick.Key} {pick.Role} {pick.Line.Trim()}").Prepend("tables"));
}
