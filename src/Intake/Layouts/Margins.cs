using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>
/// Accounts for the numbers around a wide table. Totals become checks, known summaries are left out with a notice, and
/// whatever could be a part of the triangle with a mistyped label is a fault.
/// </summary>
internal sealed class Margins(Block block, Tally tally, Faults faults)
{
    private const string Checks = $"{Vocabulary.Total} {Vocabulary.Latest}";
    private const string Known = $"{Checks} {Vocabulary.Prior} {Vocabulary.OtherFigure} {Vocabulary.Ratio} {Vocabulary.Summary}";

    private readonly List<Row> data = [.. block.DataRows];
    private readonly List<string> known = [];
    private readonly List<string> unknown = [];

    public static bool IsKnown(string heading) => new Words(heading).Has(Known);

    public void ReadColumns(IReadOnlyList<string> by, List<(Row Row, LineTally Line, int Index)> origins)
    {
        var (header, labelled) = (block.Header.Row, block.Header.Columns);
        var end = Math.Min(block.Header.To, data.Max(row => row.Cells.Length));
        foreach (
            var column in Enumerable
                .Range(block.Header.From, Math.Max(0, end - block.Header.From))
                .Except([.. labelled, block.LabelColumn]))
        {
            var numbers = data.FindAll(row => AmountText.Of(row[column]).IsNumber);
            var (heading, words) = (header[column].Text, new Words(header[column].Text));
            if (
                numbers.Count == 0
                || by.Any(name => new Words(name).Joined == words.Joined)
                || column < Math.Min(block.LabelColumn, labelled[0]))
            {
                continue;
            }

            var isInside = column > labelled[0] && column < labelled[^1];
            var isWordless = heading.Count(char.IsLetter) < 4 || heading.Any(char.IsDigit) || heading[0] == '#';
            var isLostEnd = column == labelled[0] - 1
                ? isWordless || LabelParser.Parse(header[labelled[0]].Text) is { Kind: LabelKind.Number, Value: 2 or 24 }
                : column == labelled[^1] + 1 && numbers.Count < data.Count && (isWordless || numbers.Count == 1);
            var isKnown = words.Has(Known) || WideHeader.IsUltimate(header, column);
            if (!isKnown && (isInside || isLostEnd))
            {
                faults.Add(
                    header.At(column),
                    heading.Length == 0
                        ? $"the column has amounts, such as in row {numbers[0].Number}, but no heading. Give it one, or leave "
                            + "it out of --range."
                        : $"{Faults.Quote(heading)} is not an age or a date, but it has amounts beneath it. Correct it, or "
                            + "leave the column out of --range.");
                continue;
            }

            (isKnown ? known : unknown).Add($"column {column + 1} {Faults.Quote(heading)}");
            foreach (
                var (row, line, origin) in words.Has(Checks) && !isInside && !words.Has(Vocabulary.OtherFigure) ? origins : [])
            {
                Check(line, origin, heading, row, column);
            }
        }
    }

    /// <param name="origins">The origin of each column, in a transposed table.</param>
    public void ReadRows(Dictionary<int, int>? origins)
    {
        foreach (var row in block.Rows.Where(row => !block.IsData(row) && block.HasAmounts(row)))
        {
            var name = row.TextOf(block.Header.From, block.Header.Columns[0]);

            // "Total" often stands next to its amount, far from the names of the origins.
            var note = string.Join(' ', row.Cells.Where(cell => !AmountText.Of(cell).IsNumber).Select(cell => cell.Text)).Trim();
            if (name.Length == 0 && IsKnown(note))
            {
                known.Add($"row {row.Number} {Faults.Quote(note)}");
                continue;
            }

            var (words, label) = (new Words(name), row[block.LabelColumn].Text);
            var isKnown = words.Has(Known) || label is ['<' or '≤', ..] || block.HoldsUltimates(row);
            var count = block.Header.Columns.Count(column => AmountText.Of(row[column]).IsNumber);
            var isInside = row.Number > data[0].Number && row.Number < data[^1].Number;
            var longest = block.Header.Columns.Count(column => AmountText.Of(data[^1][column]).IsNumber);
            var adjoins = row.Number == data[0].Number - 1
                || (row.Number == data[^1].Number + 1 && (count < block.Header.Columns.Count - 1 || count == longest + 1));
            if (!isKnown && (isInside || adjoins || (label.Any(char.IsAsciiDigit) && label.Count(char.IsLetter) < 3)))
            {
                (tally.Layout == Layout.Transposed ? tally.Developments : tally.Origins).Add(
                    label,
                    row.At(Math.Max(0, block.LabelColumn)));
                continue;
            }

            (isKnown ? known : unknown).Add($"row {row.Number} {Faults.Quote(name)}");
            if (origins is not null && words.Has(Checks) && !words.Has(Vocabulary.OtherFigure))
            {
                foreach (var (column, origin) in origins)
                {
                    Check(tally.Lines[0], origin, name, row, column);
                }
            }
            else if (words.Has(Vocabulary.Total) && !isInside && tally.Lines.Count == 1)
            {
                CheckTotals(row);
            }
        }

        if (block.RowsBeyond is [var first, ..] beyond)
        {
            unknown.Add($"rows {first.Number} to {beyond[^1].Number}");
        }

        tally.LeftOut.AddRange(known.Select(part => $"{part} (a total, a prior year or a summary)"));
        tally.LeftOut.AddRange(unknown.Select(part => $"{part} (no origin or age)"));
        if (known.Count > 0)
        {
            tally.Notices.Add(
                LeftOut.Notice(Severity.Info, "Totals, prior years and summaries stay out of the triangle.", known));
        }

        if (unknown.Count > 0)
        {
            tally.Notices.Add(
                LeftOut.Notice(
                    Severity.Warning,
                    "Numbers with no origin or age were left out. Check that they are no claims.",
                    unknown));
        }
    }

    private void Check(LineTally line, int origin, string heading, Row row, int column)
    {
        if (origin >= 0 && Amount(row[column]) is { } amount)
        {
            line.Checks.Add(new(origin, heading, tally.ReversesSign ? -amount : amount, row.At(column)));
        }
    }

    private void CheckTotals(Row totals)
    {
        var above = block.Rows.Where(row => row.Number < totals.Number).ToList();
        bool AddsUp(IEnumerable<Row> rows, int column) =>
            Amount(totals[column]) is not { } total || Math.Abs(rows.Sum(row => Amount(row[column]) ?? 0) - total) <= data.Count;
        var wrong = block.Header.Columns.Where(column => !AddsUp(data, column) && !AddsUp(above, column)).ToList();
        if (wrong.Count > 0)
        {
            tally.Notices.Add(
                Notice
                    .Warning("total-differs", "The file's totals are not the sums of the amounts above them. Is a row lost?")
                    .At(wrong.Select(column => totals.At(column).ToString())) with
                {
                    Cells = [],
                });
        }
    }

    private decimal? Amount(Cell cell) =>
        AmountText.Of(cell) is var text
        && (tally.Amounts.Mark == DecimalMark.Comma ? text.WithComma : text.WithPoint) is { } amount
        && Math.Abs(amount) <= Limits.Amount
            ? amount
            : null;
}
