using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Pipeline.Review.Backtests;

/// <summary>
/// Sets a stored run's distributions against the data that a run of a year later froze. The official vectors are read. The
/// calibrated method's and those of the views are not stored, so they are drawn again.
/// </summary>
internal static class StoredBacktest
{
    private const double Rounding = 1e-9;

    // Past this, a line's calibrated paths are dropped once tested, and drawn a second time for the company's.
    private const long MostBytesKept = 256L << 20;

    private static readonly Notice Corrected = Notice.Warning(
        "backtest-corrected",
        "The calculation has been corrected since the opening run. The year is measured from the corrected best estimate, and "
        + "set against the distribution as it was stored.");

    public static Backtest Between(Store store, long fromRun, long toRun, CancellationToken cancellation)
    {
        var (from, to) = (FrozenRun.Load(store, fromRun), FrozenRun.Load(store, toRun));

        // The year is tested under the names of the opening total, and told under those of the run whose findings it joins.
        var renamed = from.NamedAs(to);
        to = to.NamedAs(from);
        var (results, total) = store.Read(db => (RunResults.Lines(db, fromRun), RunResults.Total(db, fromRun)!));
        var closing = from.Closing(results, line => RunVectors.Official(store, fromRun, line), null, cancellation);
        var views = ViewDrawing.Of(closing, cancellation);
        var calibrated = CalibratedPaths(from, cancellation);
        TestedYear Tested(LineResult predicted)
        {
            var year = Line(from, to, predicted, Forecasts(from, predicted, calibrated), cancellation);
            return predicted.HasViews() ? ViewTest.OfLine(year, views, predicted) : year;
        }

        TestedYear[] lines = [.. results.Where(line => line.Simulation is not null).Select(Tested)];
        var hasCalibrated = lines.All(line => line.Breach is null || line.Methods.Any(IsCalibrated));
        Method[] challengers = hasCalibrated ? [Method.Calibrated] : [];
        var withKept = closing with
        {
            Lines = [.. closing.Lines.Select(line => line with { LoadPathsOf = _ => calibrated(line.Result.Name) })],
        };
        var forecasts = Forecast.OfCompany(
            withKept, total, () => RunVectors.CdrOf(store, fromRun, RunVectors.Total), challengers, cancellation);
        var company = YearTest.OfCompany(total, lines, forecasts);
        company = total.HasViews() ? ViewTest.OfCompany(company, lines, views, total) : company;
        var told = lines.Select(line => line with { Name = renamed.NameOf(line.Name!) })
            .OrderBy(line => line.Name, StringComparer.Ordinal);
        return new(fromRun, from.Run.ValuationDate, toRun, to.Run.ValuationDate, company, [.. told]);
    }

    private static Func<string, SimulatedPaths> CalibratedPaths(FrozenRun run, CancellationToken cancellation)
    {
        Dictionary<string, SimulatedPaths> kept = [];
        var linesKept = MostBytesKept / (3L * sizeof(double) * Math.Max(1, run.Settings.Simulations));
        return line =>
        {
            var paths = kept.GetValueOrDefault(line) ?? run.Draw(line, Method.Calibrated, null, cancellation);
            if (kept.Count < linesKept)
            {
                kept[line] = paths;
            }

            return paths;
        };
    }

    private static TestedYear Line(
        FrozenRun from, FrozenRun to, LineResult predicted, IEnumerable<Forecast> forecasts, CancellationToken cancellation)
    {
        var (name, basis) = (predicted.Name, to.Configuration.For(predicted.Name).Basis);
        var later = FormerLine.Of(name, from, to)?.Claims ?? to.Snapshot(name);
        if (later.Notices.FirstOrDefault(notice => notice.Code == FormerLine.GoneCode) is { } gone)
        {
            return YearTest.Untested(predicted, [Notice.Error("backtest-line-gone", $"{gone.Message} The year is unknown.")]);
        }

        if ((basis.Currency ?? predicted.Basis.Currency) != (predicted.Basis.Currency ?? basis.Currency)
            || (basis.Reinsurance ?? predicted.Basis.Reinsurance) != (predicted.Basis.Reinsurance ?? basis.Reinsurance))
        {
            return YearTest.Untested(predicted, [Notice.Error(
                "backtest-basis-changed",
                "The line's currency or reinsurance basis changed in the year, so its amounts cannot be compared.")]);
        }

        var closing = later.Then(data => QuarterEnd.TriangleAt(data, to.Run.ValuationDate, predicted.Measure));
        var request = from.Request(name, from.Snapshot(name).OrThrow());
        var refit = LineValuation.Value(
            request with { Settings = request.Settings with { Simulations = 0 }, OfficialOnly = true }, null, cancellation);
        if (closing.IsRefused || refit.Valuation is null)
        {
            var notices = closing.IsRefused ? closing.Notices : refit.Result.Notices;
            return YearTest.Untested(predicted, notices.Where(notice => notice.Severity == Severity.Error));
        }

        var year = YearTest.Of(
            predicted, refit.Valuation, forecasts,
            request.Triangle().OrThrow(), closing.Value, basis.Unit / predicted.Basis.Unit);
        return refit.Result.BestEstimate == predicted.BestEstimate ? year : year with { Notices = [.. year.Notices, Corrected] };
    }

    private static IEnumerable<Forecast> Forecasts(
        FrozenRun from, LineResult predicted, Func<string, SimulatedPaths> drawCalibrated)
    {
        var official = predicted.Simulation!;
        yield return Forecast.Of(official, RunVectors.OfficialCdr(from.Store, from.Run.Id, predicted));
        if (predicted.Calibrated?.Simulation is not { } calibrated || calibrated.Method == official.Method)
        {
            yield break;
        }

        // After a correction the paths are no longer those that were predicted, and so are not tested in their name.
        var paths = drawCalibrated(predicted.Name);
        var scr = PathSummary.ScrOf(paths.Cdr).Scr + calibrated.GainAddedBack;
        if (Math.Abs(scr - calibrated.Scr) <= Rounding * Math.Abs(scr))
        {
            yield return Forecast.Of(calibrated, paths.Cdr);
        }
    }

    private static bool IsCalibrated(MethodTest test) => test.Method == Method.Calibrated.Name();
}
