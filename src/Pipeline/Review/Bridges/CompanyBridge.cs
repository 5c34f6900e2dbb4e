using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>
/// The company on its way from one run's SCR to another's. Each step adds the lines up afresh, with diversification.
/// </summary>
internal sealed class CompanyBridge(BridgeEnd from, BridgeEnd to, IReadOnlyList<LineBridge> lines, Revaluer revaluer)
{
    private readonly Dictionary<string, CompanyFigure> closed = [];

    private double Unit => to.Figure.Total.Unit;

    public Outcome<Movement> Movement()
    {
        var order = Enum.GetValues<BridgeCause>();
        closed[StateAfter([]).Key] = from.Figure;
        closed[StateAfter(order).Key] = to.Figure;

        // A matrix of correlations cannot take a line that it does not name, so the new matrix then comes first.
        if (FigureAfter(order[..^1]).Total.Scr is null)
        {
            (order[^2], order[^1]) = (order[^1], order[^2]);
        }

        List<Notice> notices = [];
        List<BridgeStep> steps = [];
        var before = from.Figure;
        foreach (var (index, cause) in order.Index())
        {
            var after = FigureAfter(order[..(index + 1)]);
            if (after.Total.Scr is null)
            {
                notices.Add(
                    Bridging.Merged(cause, "The company", after.Total.Notices.LastOrDefault(n => n.Severity == Severity.Error)));
                after = before;
            }

            var parts = cause == BridgeCause.NewExperience ? Parts(order[..(index + 1)], before, after) : null;
            steps.Add(Step(cause, before, after) with { Parts = parts });
            before = after;
        }

        var error = SharedNoise.OfChange(from.Figure, to.Figure, Unit);
        var (opening, closing) = (Rescaled(from.Figure, total => total.Scr), to.Figure.Total.Scr!.Value);
        var movement = new Movement(
            null, to.Figure.Total.Currency, Unit, opening, closing, error, [.. steps.OrderBy(step => step.Cause)])
        {
            LinkRatios = MovingLinks.Greatest(lines.SelectMany(line =>
                line.Experience.Links.Select(link => link with { Effect = link.Effect * Conversion(line, to, from) }))),
            BestEstimate = RollForward.Sum(
                [.. lines.Select(line => (line.RollForward(), Conversion(line, from, to), Conversion(line, to, from)))]),
        };
        return Outcome.Of(movement, notices);
    }

    private BridgeStep Step(BridgeCause cause, CompanyFigure before, CompanyFigure after) => new(
        cause,
        Rescaled(after, total => total.Scr) - Rescaled(before, total => total.Scr),
        SharedNoise.OfChange(before, after, Unit),
        Rescaled(after, total => total.UndiversifiedScr) - Rescaled(before, total => total.UndiversifiedScr));

    /// <summary>Takes all the lines through each stage of new experience together.</summary>
    private IReadOnlyList<ExperiencePart> Parts(BridgeCause[] causes, CompanyFigure before, CompanyFigure after)
    {
        List<CompanyFigure> stages = [];
        for (var stage = 0; stage < Experience.Order.Count - 1; stage++)
        {
            var figure = ReferenceEquals(before, after) ? before : FigureAfter(causes, stage);
            stages.Add(figure.Total.Scr is null ? stages.LastOrDefault(before) : figure);
        }

        return Experience.Parts(before, [.. stages, after], (first, second) => Step(BridgeCause.NewExperience, first, second));
    }

    /// <summary>From the line's money to the company's, at one end's rates, or the other's if it lacks the line.</summary>
    private double Conversion(LineBridge line, BridgeEnd preferred, BridgeEnd other)
    {
        var end = preferred.Figure.Lines.ContainsKey(line.Name) ? preferred : other;
        var lineUnit = end.Figure.Lines[line.Name].Result.Basis.Unit;
        return end.ShareOf(line.Name).Conversion * (line.Unit / lineUnit) * (end.Figure.Total.Unit / Unit);
    }

    private double Rescaled(CompanyFigure company, Func<TotalResult, double?> figure) =>
        (figure(company.Total) ?? 0) * (company.Total.Unit / Unit);

    private CompanyFigure FigureAfter(BridgeCause[] causes, int? stage = null)
    {
        var state = StateAfter(causes, stage);
        var key = state.Key;
        return closed.GetValueOrDefault(key)
            ?? (closed[key] = revaluer.Close(state.Lines, state.Company, state.Simulated.Run.Settings, state.Date));
    }

    /// <param name="causes">The changes that have been made.</param>
    /// <param name="stage">If the last of them is new experience and is not yet whole, the last of its stages to be made.</param>
    private State StateAfter(BridgeCause[] causes, int? stage = null)
    {
        BridgeEnd EndFor(BridgeCause cause) => causes.Contains(cause) ? to : from;
        var figures = lines.Select(line => (Line: line, Figure: FigureOf(line, causes, stage)))
            .Where(each => each.Figure is not null).ToList();

        // The earlier rates stay for currencies that only a removed line has.
        var money = EndFor(BridgeCause.ExchangeRates);
        var rates = money.Rates.Concat(from.Figure.Total.Currency == money.Figure.Total.Currency ? from.Rates : [])
            .Where(rate => figures.Any(each => each.Figure!.Result.Basis.Currency == rate.Currency))
            .DistinctBy(rate => rate.Currency).OrderBy(rate => rate.Currency, StringComparer.Ordinal);

        // Booked reserves, curves and the regulation's sigmas touch the SCR only through lines that fall back.
        var fallbacks = figures.Where(each => each.Figure!.Result.Scr is null).ToDictionary(
            each => each.Line.Name,
            each => (each.Line.IsAtClosing(each.Figure!) && causes.Contains(BridgeCause.NewExperience) ? to : from)
                .Company.Lines.GetValueOrDefault(each.Line.Name) ?? new());
        var company = new CompanyAssumptions
        {
            Currency = money.Figure.Total.Currency,
            Unit = Unit,
            ExchangeRates = [.. rates],
            Dependence = EndFor(BridgeCause.Diversification).Company.Dependence,
        };
        return new(
            [.. figures.Select(each => each.Figure!)],
            fallbacks.Count == 0 ? company : company with
            {
                Lines = fallbacks,
                Curves = EndFor(BridgeCause.NewExperience).Company.Curves,
                Segments = EndFor(BridgeCause.Assumptions).Company.Segments,
            },
            EndFor(BridgeCause.Simulation),
            EndFor(BridgeCause.NewExperience).Date);
    }

    private static LineFigure? FigureOf(LineBridge line, BridgeCause[] causes, int? stage)
    {
        var figure = causes.Length == 0 ? line.Opening : line.After(causes.Where(cause => cause <= BridgeCause.Lines).Max());
        if (stage is { } reached)
        {
            figure = line.Experience.Stages[reached];
        }

        var segment =
            (causes.Contains(BridgeCause.Diversification) ? line.Closing ?? line.Opening : line.Opening ?? line.Closing)!
            .Result.Basis.Segment;
        return figure?.On(figure.Result.Basis with { Segment = segment });
    }

    private sealed record State(LineFigure[] Lines, CompanyAssumptions Company, BridgeEnd Simulated, DateOnly Date)
    {
        /// <summary>Equal for states that give the same total.</summary>
        public string Key => Fingerprint.Of(new
        {
            Lines = Lines.Select(line => line.Result).Select(line =>
                new { line.Name, line.Simulation?.Digest, line.Basis.Currency, line.Basis.Unit, line.Basis.Segment }),
            FallingBackOn = Lines.Where(line => line.Result.Scr is null)
                .Select(line => new { line.Result.Booked, line.Result.CaseReserves }),
            Company,
            Simulated.Run.Settings.Seed,
            Date,
        });
    }
}
