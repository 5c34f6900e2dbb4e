using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>A segment's own σ by every method, from the data of all its lines together.</summary>
internal static class SegmentUsp
{
    public static Outcome<SegmentResult> Of(ClosingRequest request, Segment segment, IReadOnlyList<Member> lines)
    {
        var (standard, chosen) = (request.Parameters(segment), request.SettingsOf(segment).UspMethod);
        var summed = SegmentTriangle.Of(lines);
        var (triangle, share) = (summed.Value?.Triangle, summed.Value?.NewestOriginShare ?? 1);
        var noTriangle = summed.IsRefused ? new UspEstimate(null, null, 0, null, [summed.Notices[^1].Message]) : null;
        var given = GivenHistory(lines, request.Date);
        var history = given.Value ?? (triangle is null ? [] : Usp.History(triangle, share));
        var method1 = given.IsRefused && noTriangle is not null ? noTriangle : Usp.Method1(history, standard);
        var method2 = noTriangle ?? Usp.Method2(triangle!, standard, share, TailOf(lines));

        // Article 220: unless one method is shown to be the more accurate, the more conservative applies.
        var method = chosen ?? (method1.Sigma is null || method2.Sigma > method1.Sigma ? UspMethod.Method2 : UspMethod.Method1);
        var sigma = method == UspMethod.Method1 ? method1.Sigma : method2.Sigma;
        List<Notice> notices = [.. summed.IsRefused ? [] : summed.Notices, .. given.Notices];
        notices.AddRange(new[] { (Method: UspMethod.Method1, method1.Unmet), (Method: UspMethod.Method2, method2.Unmet) }
            .Where(each => each.Unmet.Count > 0)
            .Select(each => new Notice(
                "usp-requirement-unmet",
                each.Method == chosen ? Severity.Warning : Severity.Info,
                $"USP method {(int)each.Method + 1} does not apply. {string.Join(" ", each.Unmet)}")));
        return Outcome.Of(
            new SegmentResult
            {
                Segment = segment,
                Name = standard.Name,
                Lines = [.. lines.Select(line => line.Name)],
                Method1 = method1,
                Method1Source = given.IsRefused ? HistorySource.ReReserved : HistorySource.Given,
                Method1History = history,
                Method2 = method2,
                UspMethod = sigma is null ? null : method,
                UspSigma = sigma,
                Qis5 = Usp.Qis5(history, triangle, lines.Sum(line => line.BookedReserve ?? line.BestEstimate), share),
                IsQis5OnBookedReserve = lines.All(line => line.BookedReserve is not null),
            },
            notices.Select(notice => notice with { Message = $"{standard.Name}: {notice.Message}" }));
    }

    // The lines' paid tails, weighted by their ultimates.
    private static double TailOf(IReadOnlyList<Member> lines)
    {
        var tails = lines.Select(line => (Factor: line.Result.PaidTail?.Factor ?? 1,
            Weight: line.Conversion * Math.Max(0, line.Result.Reserves.Sum(origin => origin.Ultimate)))).ToList();
        return tails.Sum(tail => tail.Weight) is > 0 and var weight ? tails.Sum(tail => tail.Factor * tail.Weight) / weight : 1;
    }

    /// <summary>
    /// The latest unbroken run of years that every line has, up to the valuation date. Refused if a line has none.
    /// </summary>
    private static Outcome<IReadOnlyList<ReserveYear>> GivenHistory(IReadOnlyList<Member> lines, DateOnly? date)
    {
        var without = lines.Where(line => line.Books.History.Count == 0).Select(line => line.Name).ToList();
        if (without.Count > 0)
        {
            return Outcome.Refused<IReadOnlyList<ReserveYear>>(without.Count == lines.Count ? [] : [Notice.Warning(
                "usp-history-partial", "Some lines have no given history, so none is used and the triangle is re-reserved.")
                    .At(without)]);
        }

        var years = lines.SelectMany(
            line => line.Books.History.Where(year => !(year.YearEnd > date)).Select(year => (line.Conversion, Booked: year)))
            .GroupBy(each => each.Booked.YearEnd.Year).OrderByDescending(year => year.Key).ToList();
        var common = years.FindAll(year => year.Count() == lines.Count);
        var unbroken = common.TakeWhile((year, index) => year.Key == common[0].Key - index).Reverse().ToList();
        var leftOut = years.Except(unbroken).Select(year => $"{year.Key}").Reverse().ToList();
        return Outcome.Of<IReadOnlyList<ReserveYear>>(
            [.. unbroken.Select(year => new ReserveYear(
                year.Sum(each => each.Conversion * each.Booked.Opening),
                year.Sum(each => each.Conversion * (each.Booked.Payments + each.Booked.Closing))))],
            leftOut.Count == 0 ? [] : [Notice.Warning(
                "usp-history-broken", "Years that some line lacks, and those before a gap, are left out of the given history.")
                    .At(leftOut)]);
    }
}
