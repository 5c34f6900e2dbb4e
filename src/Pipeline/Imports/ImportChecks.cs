using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Imports;

/// <summary>Shows, before data is stored, what a run would notice in it.</summary>
internal static class ImportChecks
{
    /// <summary>The notices for each line, by its name.</summary>
    /// <param name="db">Null for a store that does not exist yet.</param>
    /// <param name="lines">The file's lines, each with all the data that it will have.</param>
    public static ILookup<string, Notice> Of(DbConnection? db, IReadOnlyDictionary<string, ClaimsData> lines)
    {
        var own = lines.SelectMany(line => DataChecks.Of(line.Value).Select(notice => (Line: line.Key, Notice: notice)));

        // A group of lines is reported once, on the first of them that the file holds.
        var duplicates = Duplicates(db, lines).Where(notice => notice.Cells.Any(lines.ContainsKey))
            .Select(notice => (Line: notice.Cells.First(lines.ContainsKey), Notice: notice));
        return own.Concat(duplicates).ToLookup(each => each.Line, each => each.Notice);
    }

    private static IReadOnlyList<Notice> Duplicates(DbConnection? db, IReadOnlyDictionary<string, ClaimsData> lines)
    {
        var last = lines.Values.Max(data => data.LastDiagonal);
        var payments = lines.Select(line => new YearlyPayments(line.Key, line.Value, last));
        if (db is null)
        {
            return DuplicateLines.Among(payments);
        }

        var (names, settings) = (LineNames.Read(db), Configurations.InEffectAt(db, last.LastDay).Settings);
        var namesThen = settings.NamesByOriginal();
        bool IsValued(string line)
        {
            var original = names.Original(line) ?? line;
            return settings.For(namesThen.GetValueOrDefault(original, original)).Basis.IsValuedAt(last.LastDay);
        }

        var stored = db.LatestData().Values.Select(version => (Name: names.Current(version.Line)!, version.DataHash))
            .Where(line => !lines.ContainsKey(line.Name) && IsValued(line.Name))
            .Select(line => new YearlyPayments(line.Name, StoredClaims.Load(db, line.DataHash), last));
        return DuplicateLines.Among(payments.Where(line => IsValued(line.Name)).Concat(stored));
    }
}
