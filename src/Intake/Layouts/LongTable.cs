using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Streams a table that has one row a cell or one row a payment.</summary>
internal sealed class LongTable
{
    private const int FaultsBeforeGivingUp = 10_000;
    private const string UltimateAge = "9999";
    private readonly Row header;
    private readonly LongColumns columns;
    private readonly Faults faults;
    private readonly Tally tally;
    private readonly ReadOptions options;
    private readonly List<(Column Column, bool IsKind)> watched;
    private readonly Dictionary<LineTally, MixedRows> mixtures = [];
    private readonly List<string> skipped = [];
    private readonly RowFilter filter;
    private readonly ClaimSnapshots? snapshots;
    private Row? above;
    private decimal sum;

    private LongTable(Sheet sheet, LongHeader start, IEnumerable<Row> again, ReadOptions options, Faults faults)
    {
        (header, columns, this.options, this.faults) = (start.Row, ColumnChoice.Of(start, options), options, faults);
        filter = new(columns.All, columns.Others, columns.By, options);
        watched = MixedRows.ColumnsToWatch(columns.Others.Except(filter.Columns), options);
        var (origin, development, value) = (columns.Origin, columns.Development, columns.Value);
        var labels = new LabelReader(
            options.DateOrder,
            again.SelectMany(row => new[] { origin.Text(row), development.Text(row) }));
        var texts = columns.Others.Where(column => !column.HoldsNumbers || column.Words.Has(Vocabulary.Identifier)).ToList();
        tally = new(
            new("an origin", labels, faults) { Heading = origin.Column.Heading },
            new("an age or a date", labels, faults) { Heading = development.Column.Heading },
            new(options.DecimalMark, sheet.IsCommaSeparated, again.Select(row => row[value.Index]), faults))
        {
            Layout = options.Layout ?? Layout.Long,
            HidesErrors = sheet.HidesErrors,
            Captions = CaptionsOf(value, start, sheet),
            Figures = Figures.Of(start.Sample.Where(filter.Keeps).Select(row => row[value.Index])),
            Reading = (start.IsMadeUp ? columns.Numbered(options) : columns.Named(options)) with
            {
                Cumulative = columns.Claim is null ? options.Cumulative : true,
                Headings = start.IsMadeUp ? Headings.None : Headings.Top,
            },
            ReversesSign = options.ReverseSign,
            Where =
                $"origins in {Faults.Quote(origin.Column.Heading)}, development in {Faults.Quote(development.Column.Heading)}, "
                + $"amounts in {Faults.Quote(value.Heading)}"
                + (columns.Others.Count > 0 ? $"; not used: {Faults.List(columns.Others.Select(column => column.Heading))}" : ""),
            ConflictAdvice = texts.Count == 0
                ? ""
                : $" If one of {Faults.List(texts.Select(column => column.Heading))} tells the rows apart, name it in --by for "
                    + "lines, in --where for kinds of amount, or in --claim-column for single claims.",
        };
        snapshots = columns.Claim is null ? null : new(tally, faults);
    }

    /// <summary>The texts that describe a column of amounts, the nearest first.</summary>
    public static List<string> CaptionsOf(Column amounts, LongHeader header, Sheet sheet) =>
        [amounts.Heading, .. header.Titles, sheet.Name ?? ""];

    /// <summary>
    /// Reads the rows below the header. They are enumerated once; <paramref name="again"/> serves for looking ahead.
    /// </summary>
    public static Tally Read(Sheet sheet, LongHeader start, IEnumerable<Row> again, ReadOptions options, Faults faults)
    {
        var table = new LongTable(sheet, start, again.Where(row => row.Number > start.Row.Number), options, faults);
        var count = 0;
        foreach (var row in sheet.Rows)
        {
            if (row.Number <= start.Row.Number)
            {
                continue;
            }

            if (++count > FileLimits.Rows || faults.Count > FaultsBeforeGivingUp)
            {
                throw new BadInputException(count > FileLimits.Rows
                    ? $"There are more than {FileLimits.Rows:N0} rows, the limit. Add the payments up by month first."
                    : $"Reading stopped at row {row.Number}.");
            }

            table.Take(table.columns.FillsDown ? table.FilledDown(row) : row);
        }

        return table.Finish();
    }

    /// <summary>The row with the names above it in its leading blank cells. A row with no label of its own is a total.</summary>
    private Row FilledDown(Row row)
    {
        if (row[columns.Origin.Column.Index].IsBlank && row[columns.Development.Column.Index].IsBlank)
        {
            return row;
        }

        Cell[] cells = [.. row.Cells];
        foreach (var column in Enumerable.Range(0, cells.Length).Except([columns.Value.Index]).TakeWhile(at => row[at].IsBlank))
        {
            cells[column] = above?[column] ?? Cell.Blank;
        }

        return above = row with { Cells = cells };
    }

    private void Take(Row row)
    {
        if (!filter.Keeps(row))
        {
            return;
        }

        var (origin, development, value) = (columns.Origin.Text(row), columns.Development.Text(row), row[columns.Value.Index]);
        var isPlain = origin is [>= '0' and <= '9', .., >= '0' and <= '9'] && development is [>= '0' and <= '9', ..];
        if (development == UltimateAge || (!isPlain && IsAside(row, origin, development)))
        {
            skipped.Add($"row {row.Number}");
            return;
        }

        if (row.Cells.Length > header.Cells.Length && AmountText.Of(row.Cells[header.Cells.Length]).IsNumber)
        {
            faults.Add(
                row.At(header.Cells.Length),
                "the row has more cells than there are headings. Is a number split at its comma?");
            return;
        }

        filter.CheckKind(row);
        var key = new CellKey(
            tally.Origins.Add(origin, row.At(columns.Origin.Column.Index)),
            tally.Developments.Add(development, row.At(columns.Development.Column.Index)));
        var line = columns.By.Count == 0 && tally.Lines is [var only] ? only : tally.Line(LineName(row));
        var amount = Add(row, line, key, value) ?? 0;
        sum += amount;
        tally.Repeats.Add(line, key, row, amount);
        if (watched.Count > 0)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(mixtures, line, out _) ??= new(watched)).Check(row, amount);
        }

        if (columns.AgeNames is { } ages && key is { Origin: >= 0, Development: >= 0 })
        {
            tally.AgeNames.TryAdd(key, Faults.Printable(row[ages.Index].Text));
        }
    }

    private decimal? Add(Row row, LineTally line, CellKey key, Cell value)
    {
        var place = row.At(columns.Value.Index);
        if (snapshots is null || key.Origin < 0 || key.Development < 0 || !AmountText.Of(value).IsNumber)
        {
            return tally.Add(line, key.Origin, key.Development, value, place);
        }

        var amount = tally.Read(value, place, out _);
        snapshots.Add(line, key, row[columns.Claim!.Index].Text, amount ?? 0, place);
        return amount;
    }

    private string LineName(Row row)
    {
        var name = "";
        for (var part = 0; part < columns.By.Count; part++)
        {
            var column = columns.By[part];
            if (row[column.Index].IsBlank)
            {
                faults.Add(row.At(column.Index), "the line's name is needed, and the cell is blank.");
            }

            name = name.Length == 0 ? row[column.Index].Text : $"{name}/{row[column.Index].Text}";
        }

        return name;
    }

    /// <summary>A total, a note, or the headings again.</summary>
    private bool IsAside(Row row, string origin, string development)
    {
        var (hasOrigin, hasDevelopment) = (LabelParser.Parse(origin) is not null, LabelParser.Parse(development) is not null);
        var amount = AmountText.Of(row[columns.Value.Index]);
        return !(hasOrigin && hasDevelopment) && (
            (!hasOrigin && !hasDevelopment && (!amount.IsNumber || amount.WithPoint == sum || amount.WithComma == sum))
            || new Words($"{origin} {development} {(hasOrigin || hasDevelopment ? "" : row.Text)}").Has(Vocabulary.Total)
            || (hasOrigin && new Words(development).Has("=ult =ultimate =ultime"))
            || (!hasOrigin && new Words(origin).Has(Vocabulary.Prior)));
    }

    private Tally Finish()
    {
        filter.CheckAllWereMet();
        snapshots?.AddUp();
        tally.Describe(filter);

        // Cumulative amounts are never payments, even at odd dates.
        var dates = tally.Developments.Entries;
        if (
            options.Layout is null
            && (tally.Reading.Cumulative ?? Vocabulary.SaysCumulative(columns.Value.Words)) != true
            && dates.Any(entry => entry.Label.Kind == LabelKind.Day)
            && (
                ColumnChoice.NamesPaymentDate(columns.Development.Column.Words)
                || (
                    dates.Any(entry => entry.Label.Edge == MonthEdge.None)
                    && !columns.Development.Column.Words.Has(Vocabulary.Development))))
        {
            tally.Layout = Layout.Payments;
        }

        tally.Notices.AddRange(mixtures.Values.SelectMany(mixture => mixture.Notices).Take(1));
        if (skipped.Count > 0)
        {
            tally.Notices.Add(
                LeftOut.Notice(
                    Severity.Info, "Totals, ultimates, notes, prior years and repeated headings were left out.", skipped));
        }

        return tally;
    }
}
