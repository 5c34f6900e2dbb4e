using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Roles;

/// <summary>Watches one column of names, lest rows of different roles or bases be added up, or valued as lines.</summary>
/// <param name="index">The column's place in a row.</param>
/// <param name="heading">Its heading.</param>
/// <param name="name">What an option calls it.</param>
/// <param name="sample">The values in its first rows.</param>
/// <param name="makesLines">Whether the user named it in --by.</param>
/// <param name="options">What the user said.</param>
internal sealed class RowGroups(
    int index, string heading, string name, IEnumerable<Cell> sample, bool makesLines, ReadOptions options)
{
    /// <summary>A column with more values than this names claims or people, and no kinds of amount.</summary>
    private const int MostKinds = 200;

    private readonly bool namesKinds = new Words(heading).Has($"{Vocabulary.Kind} {Vocabulary.Measure}") || AreKinds(sample);
    private readonly bool namesMeasures = new Words(heading).Has(
        "=measure =metric recordtype* recordkind* amounttype* valuetype* datatype* triangletype* satzart wertart kennzahl");

    private readonly HashSet<string> seen = [];
    private readonly Dictionary<string, Group> bySubject = [];
    private readonly Dictionary<(Role, Basis), Group> byMeaning = [];
    private Group? unexplained;

    /// <summary>A value that describes every row read, such as "Incurred" in a column that has no other; else null.</summary>
    public string? Caption =>
        byMeaning.Values.ToList() is [var only] && (namesKinds || makesLines || only.IsBare) && only.Meaning != Meaning.Unknown
            ? only.Text
            : null;

    /// <exception cref="BadInputException">The row is not of a kind with the earlier ones.</exception>
    public void Check(Row row)
    {
        var text = row[index].Text;
        if (text.Length == 0 || (seen.Count >= MostKinds && !makesLines) || !seen.Add(text))
        {
            return;
        }

        var group = GroupOf(text);
        var rival = bySubject.GetValueOrDefault(group.Subject) is { } same && Differ(same, group)
            ? same
            : byMeaning.Values.Append(unexplained).FirstOrDefault(other => other is not null && Clash(other, group));
        if (rival is not null)
        {
            throw new BadInputException($"At {row.At(index)}: {Refusal(rival, group)}");
        }

        bySubject.TryAdd(group.Subject, group);
        byMeaning.TryAdd((group.Meaning.Role, group.Meaning.Basis), group);
        unexplained ??= group.IsUnexplained ? group : null;
    }

    /// <summary>Whatever its heading, a column with few values, one of which only names a role, sorts the amounts.</summary>
    private static bool AreKinds(IEnumerable<Cell> sample)
    {
        var values = sample.Select(cell => cell.Text).Distinct().Take(5).ToList();
        return values.Count < 5 && values.Select(text => new Caption(text))
            .Any(value => value.Subject.Count == 0 && value.RoleOf(Figures.Unseen) != Role.Unknown);
    }

    private static bool Differ(Group first, Group second) =>
        first.Meaning.Basis != second.Meaning.Basis || (first.IsCash != second.IsCash)
        || (!first.IsCash && first.Meaning.Role != second.Meaning.Role);

    private Group GroupOf(string text)
    {
        var caption = new Caption(text);
        var role = namesKinds && text is "P" or "p" ? Role.Paid : caption.RoleOf(Figures.Unseen);
        var isUnexplained = role == Role.Unknown && !new Words(text).Has(RoleWords.KindsOfPayment);
        var isBare = caption.Subject.Count == 0 || (role == Role.Paid && text.Length == 1);
        return new(text, new(role, caption.Basis), caption.SubjectText, isBare, isUnexplained);
    }

    /// <summary>Values on different subjects clash only in a column that is known to sort the amounts.</summary>
    private bool Clash(Group first, Group second)
    {
        if (!namesKinds && !namesMeasures && !makesLines)
        {
            return first.IsCash != second.IsCash && (first.IsCash ? second : first).IsBare;
        }

        if (namesMeasures && first.IsUnexplained && second.IsUnexplained && !options.Combine)
        {
            return true;
        }

        var isStated = first.Meaning.Role != Role.Unknown && second.Meaning.Role != Role.Unknown;
        if (first.IsCash != second.IsCash && (isStated || namesKinds || first.IsBare || second.IsBare))
        {
            return true;
        }

        var (basis, otherBasis) = (first.Meaning.Basis, second.Meaning.Basis);
        var statesBoth = basis != Basis.Unstated && otherBasis != Basis.Unstated;
        if (basis != otherBasis && (statesBoth || first.IsJustBasis || second.IsJustBasis))
        {
            return true;
        }

        // Where some rows are called just "paid", the others are something else.
        return !options.Combine && ((first.IsJustPaid && second.IsUnexplained) || (second.IsJustPaid && first.IsUnexplained));
    }

    private string Refusal(Group first, Group second)
    {
        var wanted = new[] { first, second }.MaxBy(group => (group.Meaning.Role == (options.Wanted ?? Role.Paid), group.IsCash))!;
        return $"the column {Faults.Quote(heading)} has both {Faults.Quote(first.Text)} ({first.Meaning}) and "
            + $"{Faults.Quote(second.Text)} ({second.Meaning}), which can be neither added up nor made lines with --by. Keep the "
            + $"rows of one kind with --where {OptionText.Quote($"{name}={wanted.Text}")}, repeated for each value to keep.";
    }

    private sealed record Group(string Text, Meaning Meaning, string Subject, bool IsBare, bool IsUnexplained)
    {
        public bool IsCash => Meaning.Role is Role.Paid or Role.Unknown;

        public bool IsJustBasis => IsBare && Meaning.Basis != Basis.Unstated;

        public bool IsJustPaid => IsBare && Meaning.Role == Role.Paid;
    }
}
