using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Which column of a long table holds what.</summary>
internal sealed class LongColumns
{
    public LongColumns(IReadOnlyList<Column> all, ReadOptions options)
    {
        All = all;
        By = [.. options.By.Select(name => Column.Named(all, name, "--by"))];
        var value = options.Value is null ? null : Column.Named(all, options.Value, "--value");
        var origin = options.OriginColumn is null ? null : Column.Named(all, options.OriginColumn, "--origin-column");
        var development = options.DevelopmentColumn is null
            ? null
            : Column.Named(all, options.DevelopmentColumn, "--development-column");
        var free = all.Except([.. By, value, origin, development]).OfType<Column>().ToList();

        var origins = Best(free.Where(column => column.HoldsLabels), OriginRank);
        Origin = origin is not null ? new(origin) : Choose(origins, "origins", "--origin-column");
        free.RemoveAll(column => column == Origin.Column || column == Origin.Part);

        var developments = Best(free.Where(column => column.HoldsLabels), column =>
            DevelopmentRank(column.Words, column.HoldsDates));
        var ages = developments.FindAll(column => !column.HoldsDates && !IsPartOfYear(column, developments));

        // Beside a column of ages, a date that never changes is the date of the extract.
        var dates = developments.Except(ages).Where(column => ages.Count == 0 || column.Varies).ToList();

        // Beside ages in quarters or months, a calendar year would hide that the last one is not over.
        if (ages.Exists(age => Vocabulary.SaysUnit(age.Words) is 1 or 3 && age.Labels.Any(label => label.Value % 12 != 0)))
        {
            dates.RemoveAll(column => column.Labels.Any(label => label.IsYear));
        }

        Development = development is not null
            ? new(development)
            : Choose(
                dates.Exists(column => column.HoldsDates) ? dates : ages,
                "ages, valuation dates or payment dates",
                "--development-column");
        AgeNames = development is null && Development.Column.HoldsDates ? ages.FirstOrDefault() : null;
        free.RemoveAll(column => column == Development.Part || developments.Contains(column) || origins.Contains(column));

        Value = value ?? ChooseValue(free, options);
        Others = [.. free.Where(column => column != Value && column.Heading.Length > 0)];
    }

    public IReadOnlyList<Column> All { get; }

    public IReadOnlyList<Column> By { get; }

    public LabelColumn Origin { get; }

    public LabelColumn Development { get; }

    public Column? AgeNames { get; }

    public Column Value { get; }

    /// <summary>The named columns that play no part.</summary>
    public IReadOnlyList<Column> Others { get; }

    public static int OriginRank(Words words) =>
        words.Has(Vocabulary.Identifier) && !words.Has(Vocabulary.Time) ? 0
        : words.Has(Vocabulary.Origin) && !words.Has(Vocabulary.Development) ? 3
        : words.Has(Vocabulary.OtherOrigin) && DevelopmentRank(words, holdsDates: true) == 0 ? 2
        : words.Has(Vocabulary.AnyOrigin) ? 1
        : 0;

    public static int DevelopmentRank(Words words, bool holdsDates) =>
        holdsDates && NamesPaymentDate(words) ? (words.Has(Vocabulary.Payment) ? 4 : 3)
        : words.Has(Vocabulary.Development) || (NamesPaymentDate(words) && !words.Has(Vocabulary.Amount + " in")) ? 2
        : words.Has(Vocabulary.AnyDevelopment) ? 1
        : 0;

    public static bool NamesPaymentDate(Words words) =>
        (words.Has(Vocabulary.Payment) || words.Has(Vocabulary.Booking)) && words.Has(Vocabulary.Time)
        && !words.Has("todate* in amount* montant* betrag* cumul* increment*");

    private static int OriginRank(Column column) => OriginRank(column.Words);

    private static List<Column> Best(IEnumerable<Column> columns, Func<Column, int> rank) =>
        [.. columns.GroupBy(rank).Where(group => group.Key > 0).MaxBy(group => group.Key) ?? Enumerable.Empty<Column>()];

    private static bool IsPartOfYear(Column column, List<Column> beside) =>
        Vocabulary.SaysUnit(column.Words) is (1 or 3) and var unit
        && column.Labels.Length > 0
        && Array.TrueForAll(column.Labels, label => label is { Kind: LabelKind.Number, Value: >= 1 } && label.Value <= 12 / unit)
        && beside.Exists(year => year.Labels.Any(label => label.IsYear) && Subject(year) == Subject(column));

    /// <summary>The heading without its words for time, so that "accident year" and "accident date" are one subject.</summary>
    private static string Subject(Column column) =>
        string.Concat(column.Words.All.Where(word => !new Words(word).Has(Vocabulary.Time + " qtr de of"))) switch
        {
            "ay" or "aq" or "loss" or "acc" or "origin" or "" => "accident",
            var subject => subject,
        };

    /// <summary>
    /// Of several columns on one subject the finest is taken. Columns on different subjects need the user's choice.
    /// </summary>
    private LabelColumn Choose(List<Column> candidates, string what, string option)
    {
        var wholes = candidates.FindAll(column => !IsPartOfYear(column, candidates));
        if (wholes.Count == 0 || wholes.DistinctBy(Subject).Count() > 1)
        {
            throw new BadInputException(
                wholes.Count == 0
                    ? $"No column is plainly that of the {what}. Name it with {option}: "
                        + $"{Faults.List(All.Select(column => column.Heading))}."
                    : $"The {what} may be in {Faults.List(wholes.Select(column => column.Heading))}. Choose one with {option}.");
        }

        var finest = wholes.MaxBy(column => (column.Labels.FirstOrDefault().Kind, column.Labels.Distinct().Count()))!;
        var parts = All.Where(column => column.HoldsLabels && IsPartOfYear(column, [finest]))
            .OrderBy(column => Vocabulary.SaysUnit(column.Words));
        return new(finest, finest.Labels.Any(label => label.IsYear) ? parts.FirstOrDefault() : null);
    }

    private Column ChooseValue(List<Column> free, ReadOptions options)
    {
        var numbers = free.FindAll(column => column.HoldsNumbers && !column.Words.Has(Vocabulary.Identifier)
            && !column.Words.Has(Vocabulary.OtherFigure) && !column.Words.Has(Vocabulary.Ratio) && column.Heading.Length > 0);
        var named = numbers.FindAll(column =>
            column.Words.Has($"{Vocabulary.Payment} {Vocabulary.Amount} {Vocabulary.Incurred}"));
        var candidates =
            named.Count > 0 ? named
            : numbers.Count > 0 ? numbers
            : free is [{ HoldsNumbers: false } last] && !last.Words.Has(Vocabulary.Identifier) ? free
            : [];

        // The same amounts both cumulative and as increments give the same triangle.
        string Rest(Column column) => string.Concat(column.Words.All.Where(word => Vocabulary.SaysCumulative(new(word)) is null));
        var asked = candidates.FindAll(column => Vocabulary.SaysCumulative(column.Words) == (options.Cumulative ?? true));
        candidates = asked.Count == 1 && candidates.DistinctBy(Rest).Count() == 1 ? asked : candidates;
        return candidates is [var only] ? only : throw new BadInputException(candidates.Count == 0
            ? $"No column is plainly that of the claims amounts. Name it with --value: {Faults.List(All.Select(c => c.Heading))}."
            : $"The amounts may be in {Faults.List(candidates.Select(column => column.Heading))}. Choose one with --value.");
    }
}
