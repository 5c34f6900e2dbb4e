using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Decides which column of a long table holds what, wherever the options do not say.</summary>
internal static class ColumnChoice
{
    private const int StepsToJudgeBy = 10;

    public static LongColumns Of(LongHeader header, ReadOptions options)
    {
        var all = header.Columns;
        List<Column> by = [.. options.By.Select(name => Column.Named(all, name, "--by"))];
        var value = options.Value is null ? null : Column.Named(all, options.Value, "--value");
        var claim = options.ClaimColumn is null ? null : Column.Named(all, options.ClaimColumn, "--claim-column");
        var origin = Given(all, options.OriginColumn, "--origin-column");
        var development = Given(all, options.DevelopmentColumn, "--development-column");
        var free = all.Except([.. by, value, claim, origin?.Column, origin?.Part, development?.Column, development?.Part])
            .OfType<Column>().ToList();

        var origins = Best(free.Where(column => column.HoldsLabels), OriginRank);
        origin ??= Choose(all, origins, "origins", "--origin-column");
        free.RemoveAll(column => column == origin.Column || column == origin.Part);

        var developments =
            Best(free.Where(column => column.HoldsLabels), column => DevelopmentRank(column.Words, column.HoldsDates));
        Column? ageNames = null;
        if (development is null)
        {
            (development, ageNames) = ChooseDevelopment(all, developments);
        }
        else if (development.Part is { } second && !IsPartOfYear(second, [development.Column]))
        {
            (development, ageNames) = (new(development.Column), second);
        }

        free.RemoveAll(column => column == development.Part || developments.Contains(column) || origins.Contains(column));
        free.RemoveAll((options.OpenClaims is { } open ? Column.Matching(all, open) : []).Contains);
        value ??= ChooseValue(all, free, options);
        free.RemoveAll(column => column == value || column.Heading.Length == 0);
        var columns = new LongColumns(all, origin, development, value) { By = by, AgeNames = ageNames, Others = free };
        claim ??= free.Find(column => column.Words.Has(Vocabulary.Claim) && IsLossRun(header, columns, column, options));
        return columns with
        {
            Claim = claim,
            Others = [.. free.Where(column => column != claim)],
            FillsDown = options.FillDown || IsPivot(header, columns),
        };
    }

    /// <summary>One column, or two joined by a plus sign.</summary>
    private static LabelColumn? Given(IReadOnlyList<Column> all, string? name, string option)
    {
        if (name is null)
        {
            return null;
        }

        return name.Split('+') is [var first, var second] && Column.Matching(all, name).Count == 0
            ? new(Column.Named(all, first, option), Column.Named(all, second, option))
            : new(Column.Named(all, name, option));
    }

    private static (LabelColumn Development, Column? AgeNames) ChooseDevelopment(
        IReadOnlyList<Column> all, List<Column> candidates)
    {
        var ages = candidates.FindAll(column => !column.HoldsDates && !IsPartOfYear(column, candidates));

        // Beside a column of ages, a date that never changes is the date of the extract.
        var dates = candidates.Except(ages).Where(column => ages.Count == 0 || column.Varies).ToList();

        // Beside ages in quarters or months, a calendar year would hide that the last one is not over.
        if (ages.Exists(age => Vocabulary.SaysUnit(age.Words) is 1 or 3 && age.Labels.Any(label => label.Value % 12 != 0)))
        {
            dates.RemoveAll(column => column.Labels.Any(label => label.IsYear));
        }

        var hasDates = dates.Exists(column => column.HoldsDates);
        var chosen = Choose(all, hasDates ? dates : ages, "ages, valuation dates or payment dates", "--development-column");
        return (chosen, chosen.Column.HoldsDates && chosen.Part is null ? ages.FirstOrDefault() : null);
    }

    /// <summary>
    /// Rows of single claims whose amounts are said to be cumulative, or never fall from one valuation to the next.
    /// </summary>
    private static bool IsLossRun(LongHeader header, LongColumns columns, Column claim, ReadOptions options)
    {
        if (options.Layout == Layout.Payments || !claim.Varies)
        {
            return false;
        }

        if ((options.Cumulative ?? Vocabulary.SaysCumulative(columns.Value.Words)) is { } isCumulative)
        {
            return isCumulative;
        }

        var steps = header.Sample.GroupBy(row => (row[claim.Index], columns.Origin.Text(row))).SelectMany(rows =>
        {
            var amounts = rows.OrderBy(row => LabelParser.Parse(columns.Development.Text(row))?.Value)
                .Select(row => AmountText.Of(row[columns.Value.Index]))
                .Select(text => (double)(text.WithPoint ?? text.WithComma ?? 0))
                .ToList();
            return amounts.Zip(amounts.Skip(1), (from, to) => to - from);
        }).ToList();
        var isValuation = !NamesPaymentDate(columns.Development.Column.Words);
        return isValuation && steps.Count(step => step > 0) >= StepsToJudgeBy
            && 20 * steps.Count(step => step < 0) <= steps.Count;
    }

    /// <summary>
    /// A pivot table names each origin or line once, in the first of its rows. A list with gaps repeats its names.
    /// </summary>
    private static bool IsPivot(LongHeader header, LongColumns columns)
    {
        bool IsNamedOnce(Column column)
        {
            var texts = header.Sample.Where(row => !row[columns.Value.Index].IsBlank).Select(row => row[column.Index].Text)
                .ToList();
            var repeats = texts.Zip(texts.Skip(1)).Any(pair => pair.First.Length > 0 && pair.First == pair.Second);
            return texts is [{ Length: > 0 }, "", ..] && !repeats && 3 * texts.Count(text => text.Length == 0) >= texts.Count;
        }

        var areAccidents = columns.Origin.Column.Labels.Any(label => label is { Kind: LabelKind.Day, Edge: MonthEdge.None });
        return !areAccidents && columns.By.Append(columns.Origin.Column).Append(columns.Development.Column).Any(IsNamedOnce);
    }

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
    private static LabelColumn Choose(IReadOnlyList<Column> all, List<Column> candidates, string what, string option)
    {
        var wholes = candidates.FindAll(column => !IsPartOfYear(column, candidates));
        if (wholes.Count == 0 || wholes.DistinctBy(Subject).Count() > 1)
        {
            throw new BadInputException(
                wholes.Count == 0
                    ? $"No column is plainly that of the {what}. Name it with {option}: "
                        + $"{Faults.List(all.Select(column => column.Heading))}."
                    : $"The {what} may be in {Faults.List(wholes.Select(column => column.Heading))}. Choose one with {option}.");
        }

        var finest = wholes.MaxBy(column => (column.Labels.FirstOrDefault().Kind, column.Labels.Distinct().Count()))!;
        var parts = all.Where(column => column.HoldsLabels && IsPartOfYear(column, [finest]))
            .OrderBy(column => Vocabulary.SaysUnit(column.Words));
        return new(finest, finest.Labels.Any(label => label.IsYear) ? parts.FirstOrDefault() : null);
    }

    private static Column ChooseValue(IReadOnlyList<Column> all, List<Column> free, ReadOptions options)
    {
        static Meaning MeaningOf(Column column) => Caption.Read([column.Heading], Figures.Of(column.Sample));
        if (options.Wanted is { } wanted
            && free.FindAll(column => column.HoldsNumbers && MeaningOf(column).Role == wanted) is [var one])
        {
            return one;
        }

        var numbers = free.FindAll(column => column.HoldsNumbers && MeaningOf(column).MayBeClaims
            && !column.Words.Has(Vocabulary.Identifier) && !column.Words.Has(Vocabulary.Claim)
            && !column.Words.Has(Vocabulary.OtherFigure) && !column.Words.Has(Vocabulary.Ratio) && column.Heading.Length > 0);
        var named = numbers.FindAll(column =>
            column.Words.Has($"{RoleWords.Paid} {Vocabulary.Amount} {RoleWords.Incurred}"));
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
            ? $"No column is plainly that of the claims amounts. Name it with --value: {Faults.List(all.Select(c => c.Heading))}."
            : $"The amounts may be in {Faults.List(candidates.Select(column => column.Heading))}. Choose one with --value.");
    }
}
