using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>Sets a prediction against the year that followed it: the steps that files and stored runs share.</summary>
internal static class YearTest
{
    // Relative to the amounts paid, a difference this small is rounding.
    private const double Rounding = 1e-12;

    /// <param name="predicted">The result at the year's start.</param>
    /// <param name="valuation">The same, as the Engine holds it.</param>
    /// <param name="forecasts">The methods to test, the official one first; none if nothing was simulated.</param>
    /// <param name="opening">The triangle that was valued.</param>
    /// <param name="closing">The triangle a year later.</param>
    /// <param name="rescale">What the later amounts are multiplied by, to be in the earlier unit.</param>
    public static TestedYear Of(
        LineResult predicted, Valuation valuation, IEnumerable<Forecast> forecasts, DatedTriangle opening, DatedTriangle closing,
        double rescale = 1)
    {
        var amounts = AmountsAYearOn(opening, closing, rescale);
        var outcome = amounts.Then(projected => opening.Paid is { } paid
            ? valuation.Rereserve(projected, AmountsAYearOn(paid, closing.Paid!, rescale).OrThrow())
            : valuation.Rereserve(projected));
        if (outcome.Value is not { } year)
        {
            return Untested(predicted, outcome.Notices.Where(notice => notice.Severity == Severity.Error)
                .Select(notice => notice with { Message = $"A year on: {notice.Message}" }));
        }

        var cdr = Math.Abs(year.Cdr) <= Rounding * valuation.Reserves.Sum(origin => Math.Abs(origin.Paid)) ? 0 : year.Cdr;
        var errors = valuation.ClosedForm.Total;
        Notice[] notices =
        [
            .. amounts.Notices,
            .. TailNotices(valuation, amounts.Value!, year),
            .. ScalingNotices(predicted),
        ];
        var realised = Untested(predicted, notices) with
        {
            Status = LineStatus.Valued,
            BestEstimate = valuation.BestEstimate,
            PaymentsPastLastAge = year.PaymentsPastLastAge == 0 ? null : year.PaymentsPastLastAge,
            RealisedCdr = cdr,
            FromPayments = year.FromPayments,
            FromReReserving = cdr - year.FromPayments,
            Payments = year.Payments,
            BestEstimateNext = year.BestEstimateNext,
            Realised = year,
        };
        return Against(realised, forecasts, errors.Prediction > 0 ? errors.Exact : 0);
    }

    /// <summary>The lines' years added up, against the company's distribution.</summary>
    /// <param name="total">As predicted by the official methods.</param>
    /// <param name="lines">The simulated lines' years.</param>
    /// <param name="forecasts">The official total first. They are asked for only if the year is known.</param>
    public static TestedYear OfCompany(TotalResult total, IReadOnlyList<TestedYear> lines, IEnumerable<Forecast> forecasts)
    {
        var scr = total.Scr - (total.FallbackScr ?? 0);
        var untested =
            new TestedYear { Name = null, Status = LineStatus.Refused, Currency = total.Currency, Unit = total.Unit, Scr = scr };
        if (scr is null || lines.Count == 0 || lines.Any(line => line.RealisedCdr is null))
        {
            return untested with
            {
                Notices = [Notice.Error(
                    "backtest-incomplete", "The company cannot be tested, as some line lacks its prediction or its year.")],
            };
        }

        var conversions = total.Lines.ToDictionary(line => line.Name, line => line.Conversion);
        double Sum(Func<TestedYear, double?> figure) => lines.Sum(line => conversions[line.Name!] * figure(line)!.Value);
        var cdr = Sum(line => line.RealisedCdr);
        var realised = untested with
        {
            Status = LineStatus.Valued,
            RealisedCdr = cdr,
            FromPayments = Sum(line => line.FromPayments),
            FromReReserving = Sum(line => line.FromReReserving),
            BestEstimate = Sum(line => line.BestEstimate),
            Payments = Sum(line => line.Payments),
            BestEstimateNext = Sum(line => line.BestEstimateNext),
            PaymentsPastLastAge = lines.Any(line => line.PaymentsPastLastAge is not null)
                ? Sum(line => line.PaymentsPastLastAge ?? 0)
                : null,
            Notices = [.. NamedNotices.IfAny(
                Notice.Info(
                    "backtest-fallback-left-out", "Lines on the standard formula have no distribution, and are left out."),
                total.Lines.Where(line => line.IsFallback).Select(line => line.Name))],
        };

        // A company has no closed form, so its scores are in units of the official total's standard deviation.
        return Against(realised, forecasts, lines.Any(line => line.Breach is not null) ? total.Cdr!.Sd : 0);
    }

    /// <summary>What was predicted, with the reason that nothing can be set against it.</summary>
    public static TestedYear Untested(LineResult predicted, IEnumerable<Notice> notices) => new()
    {
        Name = predicted.Name,
        Status = LineValuation.StatusWithoutFigures(notices),
        Currency = predicted.Basis.Currency,
        Unit = predicted.Basis.Unit,
        Scr = predicted.Scr,
        BestEstimate = predicted.BestEstimate,
        StandardError = predicted.ClosedForm?.Total.Prediction,
        Notices = [.. notices],
    };

    // With no error the model saw no risk, and so made no prediction that could be breached or scored.
    private static TestedYear Against(TestedYear year, IEnumerable<Forecast> forecasts, double error)
    {
        var cdr = year.RealisedCdr!.Value;
        if (error <= 0)
        {
            var first = forecasts.FirstOrDefault();
            return year with { Percentile = first is null ? null : MethodTest.PercentileOf(first.Cdrs.Span, cdr) };
        }

        MethodTest[] tests = [.. forecasts.Select(forecast => MethodTest.Of(forecast, cdr, error))];
        return tests is [var official, ..]
            ? year with { Percentile = official.Percentile, Breach = official.Breach, Methods = tests }
            : year;
    }

    // A booked reserve is not known for the old origins alone, so the booked run-off itself cannot be tested.
    private static IEnumerable<Notice> ScalingNotices(LineResult predicted) => predicted.Scale is null ? [] : [Notice.Info(
        "backtest-scaled",
        "The line was scaled to its booked reserve, so the year's payments and closing reserve are scaled as its paths were. "
        + "This tests the model, and not how the booked reserve ran off.")];

    private static IEnumerable<Notice> TailNotices(Valuation valuation, Dictionary<string, double> amounts, RealisedYear year)
    {
        var triangle = valuation.Triangle;
        var developing = triangle.Origins.Where((_, origin) => triangle.LatestAge(origin) < triangle.Ages.Count - 1).ToHashSet();
        var inTail = valuation.Reserves.Where(origin => !developing.Contains(origin.Origin)).ToList();
        if (valuation.Tail.YearlyFactors.Count > 0)
        {
            return NamedNotices.IfAny(
                Notice.Info(
                    "backtest-tail-unobserved",
                    "The data ends at the last age for these origins, so their tail is taken to have been paid as expected."),
                inTail.Where(origin => origin.Reserve != 0 && !amounts.ContainsKey(origin.Origin))
                    .Select(origin => origin.Origin));
        }

        static double Latest(OriginReserve origin) => origin.Incurred ?? origin.Paid;
        var verb = valuation.Reserves[0].Incurred is null ? "paid" : "incurred";
        return NamedNotices.IfAny(
            Notice.Warning(
                "backtest-beyond-last-age",
                $"{Figures.Amount(year.PaymentsPastLastAge)} was {verb} past the last age, where the line has no tail and the "
                + "model said that nothing could be. It is not in the realised CDR. Consider a tail."),
            inTail.Where(origin => amounts.GetValueOrDefault(origin.Origin, Latest(origin)) != Latest(origin))
                .Select(origin => origin.Origin));
    }

    // The year's payments are added to the amounts that were valued, so that a restatement is not taken for development.
    private static Outcome<Dictionary<string, double>> AmountsAYearOn(
        DatedTriangle opening, DatedTriangle closing, double rescale)
    {
        static object Key(DatedTriangle dated, int origin) =>
            dated.OriginPeriods?[origin] ?? (object)dated.Triangle.Origins[origin];
        var (before, after) = (opening.Triangle, closing.Triangle);
        var rows = Enumerable.Range(0, after.Origins.Count).ToDictionary(row => Key(closing, row));
        Dictionary<string, double> amounts = [];
        List<string> restated = [];
        foreach (var (origin, label) in before.Origins.Index())
        {
            if (!rows.TryGetValue(Key(opening, origin), out var row) || before[origin, before.LatestAge(origin)] is not { } paid)
            {
                continue;
            }

            var age = before.YearsBack(origin) + ((opening.FirstAgeMonths - closing.FirstAgeMonths) / 12);
            var (then, now) = age < 0 ? (null, null) : (rescale * after[row, age], rescale * after[row, age + 1]);
            var isPastLastAge = before.YearsBack(origin) > before.LatestAge(origin);
            var isRestated = !isPastLastAge && Math.Abs((then ?? paid) - paid) > Rounding * Math.Abs(paid);
            restated.AddRange(isRestated ? [label] : []);
            if ((isRestated || isPastLastAge ? paid + (now - then) : now) is { } amount)
            {
                amounts[label] = amount;
            }
        }

        if (before.Prior is { } older && older.Origin == after.Prior?.Origin && closing.PriorPaidInYear is { } paidInYear)
        {
            amounts[older.Origin] = older.Paid + (rescale * paidInYear);
        }

        return Outcome.Of(
            amounts.Where(amount => Math.Abs(amount.Value) <= Triangle.MaxAmount).ToDictionary(),
            NamedNotices.IfAny(
                Notice.Warning(
                    "backtest-restated",
                    "Opening amounts have since been restated. The year's payments are counted, and the restatement is not."),
                restated));
    }
}
