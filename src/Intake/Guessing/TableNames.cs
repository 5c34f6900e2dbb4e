using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Gives each of a file's tables a key that outlasts the year, and the line that its words suggest.</summary>
internal static partial class TableNames
{
    private const int KeyLength = 16;

    /// <summary>One for each table, in the same order.</summary>
    public static List<FoundTable> Of(List<Table> tables)
    {
        var lines = tables.GroupBy(table => table.Sheet).SelectMany(sheet => LinesOn([.. sheet])).ToDictionary();
        var keys = tables.GroupBy(Words).SelectMany(alike => Keys(alike.Key, [.. alike])).ToDictionary();
        return tables.ConvertAll(table => new FoundTable(table.Sheet.Name, table.Range, TitleOf(table), table.Meaning)
        {
            Key = keys[table],
            Line = lines[table],
            IsTotal = new[] { lines[table], table.Sheet.Name ?? "", Trimmed(table.Title, keepsTotals: true) }
                .Any(name => new Words(name).Has(Vocabulary.AllLines)),
            IsLong = table.Long is not null,
        });
    }

    /// <summary>The words of a text without its dates, which move on from one file to the next.</summary>
    public static string Timeless(string text) => string.Join(' ', new Words(Dates().Replace(text, " ")).All.Where(IsNoMonth));

    private static bool IsNoMonth(string word) =>
        char.IsAsciiDigit(word[0]) || LabelParser.Parse($"{word} 2000") is not { Kind: LabelKind.Period };

    private static string TitleOf(Table table) => table.Block is { HasTitle: false } ? "" : table.Title;

    // The wording has no numbers, yet "Segment 1" is not "Segment 2".
    private static string Words(Table table) => $"{table.Wording}|{Timeless(table.Sheet.Name ?? "")}|{Timeless(TitleOf(table))}";

    // Tables with the same words are known by their order, which holds only while there are as many of them.
    private static IEnumerable<(Table, string)> Keys(string words, List<Table> alike) => alike.Select((table, place) =>
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{words}|{place} of {alike.Count}"));
        return (table, Convert.ToHexStringLower(hash)[..KeyLength]);
    });

    private static IEnumerable<(Table, string)> LinesOn(List<Table> sheet)
    {
        var ofSheet = NameInSheet(sheet[0].Sheet.Name ?? "");
        var ofTitles = sheet.ConvertAll(NameInTitles);
        var roles = sheet.Select(table => table.Meaning.Role)
            .Where(role => role is Role.Unknown || TablePick.Roles.Contains(role));
        var knownLines = ofTitles.Select(name => new Caption(name).KnownLine).Where(line => line.Length > 0).Distinct();
        var holdsOneLine = roles.CountBy(role => role).All(role => role.Value == 1) && knownLines.Count() <= 1;
        var name = ofSheet.Length > 0 ? ofSheet : ofTitles[0];
        foreach (var (table, ofTitle) in sheet.Zip(ofTitles))
        {
            // A line's name may stand once, over the first of its tables.
            if (!holdsOneLine && ofTitle.Length > 0)
            {
                name = ofTitle;
            }

            yield return (table, name);
        }
    }

    private static string NameInSheet(string sheet)
    {
        var caption = new Caption(sheet);
        if (caption.Subject.Count == 0)
        {
            return "";
        }

        var isOnlyAName = caption.RoleOf(Figures.Unseen) == Role.Unknown && !Dates().IsMatch(sheet);
        return isOnlyAName ? sheet.Trim() : Trimmed(sheet);
    }

    private static string NameInTitles(Table table)
    {
        static IEnumerable<string> Names(string title) =>
            Clauses().Split(title).Where(clause => !BasisWords.Companies(clause).Any()).Select(clause => Trimmed(clause));

        var titles = table.Block?.Titles ?? table.Long!.Titles;
        return titles.Prepend(TitleOf(table)).SelectMany(Names).FirstOrDefault(name => new Caption(name).KnownLine.Length > 0)
            ?? Names(TitleOf(table)).FirstOrDefault(name => name.Any(char.IsLetter))
            ?? "";
    }

    /// <summary>"Fire and property" from "Cumulative paid fire and property claims 2025".</summary>
    private static string Trimmed(string text, bool keepsTotals = false)
    {
        bool NamesNothing(string word) => !(keepsTotals && new Words(word).Has(Vocabulary.AllLines))
            && (new Caption(word).Subject.Count == 0 || Vocabulary.SaysCumulative(new(word)) is not null
                || word is "as" or "at" || BasisWords.Units(word).Any() || BasisWords.Currencies(word).Any());

        var words = Dates().Replace(text, " ").Split([' ', '_'], StringSplitOptions.RemoveEmptyEntries);
        return Faults.Printable(string.Join(' ', words.SkipWhile(NamesNothing).Reverse().SkipWhile(NamesNothing).Reverse()));
    }

    [GeneratedRegex(
        @"(?<!\d)(\d{4}[-./]?\d\d[-./]?\d\d|\d\d?[-./]\d\d?[-./]\d{2,4}|\d\d?(st|nd|rd|th|\.)? \p{L}+\.? (19|20)\d\d"
        + @"|(FY|YE)? ?(19|20)\d\d|(FY|YE) ?\d\d)(?!\d)|(?<!\p{L})[QH][1-4](?!\d)")]
    private static partial Regex Dates();

    [GeneratedRegex(@"[,;:|()–—]| - ")]
    private static partial Regex Clauses();
}
