using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Whether a table's amounts are cumulative, and how that is known.</summary>
internal sealed record Accumulation(bool IsCumulative, string Reason, Notice? Doubt = null)
{
    public const string DoubtCode = "accumulation-doubtful";

    private const int StepsToBeSure = 15;

    // More lines than this are a portfolio, in which some small one looks odd by chance.
    private const int MostLinesJudgedAlone = 40;

    private const string Remedy = "Give --cumulative or --incremental.";

    public static Accumulation Of(Tally tally, List<PlacedLine> lines, bool? given)
    {
        var whole = OfWhole(tally, lines, given);
        if (tally.Layout == Layout.Payments || lines.Count is < 2 or > MostLinesJudgedAlone)
        {
            return whole;
        }

        // One kind of amount can outvote another, as case reserves beside cumulative payments do.
        var odd = lines.Find(line => Shape([line]) is (var shape, >= StepsToBeSure) && shape == !whole.IsCumulative);
        if (odd is null)
        {
            return whole;
        }

        var doubt = $"The amounts of {Faults.Quote(odd.Tally.Name)} look {Name(!whole.IsCumulative)}, unlike the table as a "
            + "whole, so its groups may not all be paid claims. Keep the paid ones with --where COLUMN=VALUE.";
        if (given is null)
        {
            throw new BadInputException($"{doubt} If they all are, give --cumulative or --incremental.");
        }

        return whole.Doubt is null ? whole with { Doubt = Notice.Warning(DoubtCode, doubt) } : whole;
    }

    private static Accumulation OfWhole(Tally tally, List<PlacedLine> lines, bool? given)
    {
        if (tally.Layout == Layout.Payments)
        {
            return given == true
                ? throw new BadInputException("Payment rows are increments. Leave out --cumulative, or give --layout long.")
                : new(false, "payments");
        }

        var (shape, steps) = Shape(lines);
        var looks = steps >= StepsToBeSure ? shape : null;
        if (given is { } asked)
        {
            return new(
                asked,
                "as asked",
                looks != !asked
                    ? null
                    : Notice.Warning(
                        DoubtCode,
                        $"The amounts were read as {Name(asked)}, as asked, but they look {Name(!asked)}. Check the option."));
        }

        var caption = tally.Captions.FirstOrDefault(text => Vocabulary.SaysCumulative(new(text)) is not null);
        if (caption is not null && Vocabulary.SaysCumulative(new(caption)) is { } said)
        {
            return looks != !said ? new(said, $"by {Faults.Quote(caption)}") : throw new BadInputException(
                $"{Faults.Quote(caption)} says that the amounts are {Name(said)}, but they look {Name(!said)}. {Remedy}");
        }

        return shape is { } plain && steps >= 3 && (looks is not null || !plain || LevelsOff(lines))
            ? new(
                plain,
                plain ? "since they grow with age" : "since they fall away with age",
                looks is not null
                    ? null
                    : Notice.Warning(
                        DoubtCode,
                        $"The amounts look {Name(plain)} and were read so, but there are few to judge by. {Remedy}"))
            : throw new BadInputException(
                $"Nothing in the file shows plainly whether the amounts are cumulative or incremental. {Remedy}");
    }

    public static string Name(bool cumulative) => cumulative ? "cumulative" : "incremental";

    /// <summary>
    /// The first few increments of a long-tailed line also grow. So in a small table the growth must also slow down, and never
    /// turn into a marked fall.
    /// </summary>
    private static bool LevelsOff(List<PlacedLine> lines)
    {
        var (largest, last) = (0m, 0m);
        foreach (var origin in lines.SelectMany(line => line.Origins))
        {
            var amounts = origin.Cells.FindAll(cell => cell.Sum != 0).ConvertAll(cell => Math.Abs(cell.Sum) / cell.Count);
            var steps = amounts.Zip(amounts.Skip(1), (from, to) => to - from).ToList();
            if (steps.Where((step, age) => step < -0.15m * amounts[age]).Any())
            {
                return false;
            }

            if (steps.Count > 1)
            {
                (largest, last) = (largest + steps.Max(), last + steps[^1]);
            }
        }

        return last < largest;
    }

    /// <summary>
    /// Cumulative amounts seldom fall, and end near their peak. Increments end far below it. Between the two nothing is inferred.
    /// </summary>
    private static (bool? IsCumulative, int Steps) Shape(List<PlacedLine> lines)
    {
        var (steps, falls, plunges, lost) = (0, 0, 0, 0.0);
        foreach (var line in lines.Where(line => line.Origins.Count > 0))
        {
            // Zeros after the newest origin's first valuation may only fill the future.
            var past = line.Origins[^1].Cells[0].Valuation;
            var reach = line.Origins.Max(origin => origin.Cells.FindLast(cell => cell.Sum != 0).Valuation);
            foreach (var origin in line.Origins)
            {
                var (count, peak, last) = (0, 0.0, 0.0);
                var sign = origin.Cells.Sum(cell => Math.Sign(cell.Sum)) < 0 ? -1 : 1;
                foreach (var cell in origin.Cells)
                {
                    var amount = (double)cell.Sum / cell.Count * sign;
                    if (amount != 0 || (last != 0 && cell.Valuation <= past && cell.Valuation <= reach))
                    {
                        falls += count > 0 && amount < last ? 1 : 0;
                        plunges += count > 0 && amount < last - (0.3 * Math.Abs(last)) ? 1 : 0;
                        (count, peak, last) = (count + 1, Math.Max(peak, amount), amount);
                    }
                }

                steps += Math.Max(0, count - 1);
                lost += count > 1 && peak > 0 ? (count - 1) * Math.Min(1, 1 - (last / peak)) : 0;
            }
        }

        var (belowPeak, falling, plunging) = (lost / steps, (double)falls / steps, (double)plunges / steps);
        return (
            belowPeak <= 0.1 && plunging <= 0.08 && (falling <= 0.3 || belowPeak <= 0.05) ? true
            : (belowPeak >= 0.5 && falling >= 0.4) || (belowPeak >= 0.4 && plunging >= 0.3 && falling >= 0.45) ? false
            : null,
            steps);
    }
}
