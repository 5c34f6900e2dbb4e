using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Finds what the cells of a wide table show of their role.</summary>
internal static class WideFigures
{
    public static Figures Of(Block block, OriginsRun run, ReadOptions options)
    {
        var figures = Figures.Of(block.DataRows.SelectMany(row => block.Header.Columns.Select(column => row[column])));
        var amounts = block.Amounts();
        var withAge = run == OriginsRun.Across ? new Movement(amounts, rows: 1, columns: 0) : new(amounts, rows: 0, columns: 1);
        var saysIncrements = options.Cumulative == false
            || block.Titles.Any(title => new Words(title).Has("increment* inkrement*"));
        var beside = block.OtherColumns().FindAll(column => column.Sample.Length > 0 && column.HoldsNumbers);
        var evidence = figures.ShowRatios;
        if (AreLinkRatios(amounts))
        {
            evidence ??= Figures.LikeLinkRatios;
        }
        else if (beside.Exists(column => AreSharesOf(column, amounts)))
        {
            evidence ??= "since they are fractions beside premiums in the hundreds or more";
        }

        return figures with
        {
            ShowRatios = evidence,
            Trend = withAge.Grows || saysIncrements ? Trend.LikePayments : Trend.Other,
            HaveColumnBeside = beside.Count > 0,
        };
    }

    private static bool AreLinkRatios(List<double[]> amounts)
    {
        var rows = amounts.ConvertAll(row => Array.FindAll(row, value => value != 0));
        var values = rows.SelectMany(row => row).ToList();
        var areNearOne = values.TrueForAll(value => value is > 0.3 and < 100)
            && 2 * values.Count(value => value is > 0.9 and < 2) > values.Count;
        var falling = rows.Count(row => row.Length > 1 && row[0] > row[^1]);
        return values.Count >= 3 && areNearOne && values.Exists(value => value % 1 != 0)
            && 2 * falling > rows.Count(row => row.Length > 1);
    }

    private static bool AreSharesOf(Column column, List<double[]> amounts) =>
        new Caption(column.Heading).RoleOf(Figures.Unseen) == Role.Premium
        && column.Sample.All(cell => AmountText.Of(cell) is var text && !(text.WithPoint < 200) && !(text.WithComma < 200))
        && amounts.TrueForAll(row => Array.TrueForAll(row, amount => Math.Abs(amount) < 3));
}
