using System.Collections.ObjectModel;
using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>A line under a stress.</summary>
/// <param name="BeforeInflation">Its valuation on the moved factors and tail.</param>
/// <param name="BestEstimate">BE(I), with the inflation.</param>
/// <param name="Simulation">The summary of the paths, without origins or later years; null if nothing was simulated.</param>
/// <param name="Paths">The first year's vectors, with the inflation; null if nothing was simulated.</param>
public sealed record StressedLine(Valuation BeforeInflation, double BestEstimate, Simulation? Simulation, SimulatedPaths? Paths);

/// <summary>
/// A change to a line that becomes known today. It moves the best estimate at once, and the SCR is then measured about the new
/// one, on the same random numbers.
/// </summary>
public sealed record Stress
{
    /// <summary>Multiplies every future payment, today's and on every path, by the price level of its year.</summary>
    public ExtraInflation? Inflation { get; init; }

    /// <summary>By a factor's place, from 1, what is added to it. The result is a selected factor. The tail is held.</summary>
    public IReadOnlyDictionary<int, double> FactorChanges { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>Added to the tail factor, which keeps its variance and its timing. A new tail is paid in one year.</summary>
    public double TailChange { get; init; }

    /// <summary>What is wrong with it whatever the triangle, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        foreach (var fault in Inflation?.Faults() ?? [])
        {
            yield return fault;
        }

        if (FactorChanges.Keys.Any(place => place < 1))
        {
            yield return "A factor is named by its place, and the first is 1.";
        }

        if (!FactorChanges.Values.Append(TailChange).All(double.IsFinite))
        {
            yield return "What is added to a factor or to the tail must be a number, such as 0.02.";
        }
    }

    /// <summary>Values the line again by its official method, for one year, or refuses with the cause.</summary>
    /// <exception cref="ArgumentException">The stress has faults.</exception>
    public Outcome<StressedLine> ApplyTo(Valuation valuation, CancellationToken cancellation = default)
    {
        if (string.Join(" ", Faults()) is { Length: > 0 } faults)
        {
            throw new ArgumentException(faults);
        }

        var moved = FactorChanges.Count == 0 && TailChange == 0
            ? Outcome.Of(valuation)
            : Moved(valuation).Then(assumptions => ValueAgain(valuation, assumptions, cancellation));
        return moved.Then(line => Inflation is null
            ? Outcome.Of(new StressedLine(line, line.BestEstimate, line.Simulation, line.Paths))
            : Inflated(line, Inflation, cancellation));
    }

    // Scaling to the same booked reserve would undo the stress, so the ratio to the model's reserve is held, or the gap to it.
    private static Outcome<Valuation> ValueAgain(Valuation before, Assumptions moved, CancellationToken cancellation)
    {
        var options = before.Options with { Challengers = [], Years = 1 };
        Outcome<Valuation> Value(Assumptions assumptions, int paths) => string.Join(" ", assumptions.Faults()) is [_, ..] faults
            ? Outcome.Refused<Valuation>(Impossible(faults))
            : Valuation.OfScreened(before.Triangle, assumptions, options with { Count = paths }, progress: null, cancellation);

        if (moved.Booked is not { } booked)
        {
            return Value(moved, options.Count);
        }

        var unscaled = Value(moved with { Booked = null }, paths: 0);
        if (unscaled.IsRefused)
        {
            return unscaled;
        }

        var rescaling = before.Projection.Rescaling;
        var reserve = (rescaling.Factor * unscaled.Value.BestEstimate) + rescaling.Shift;
        return Value(moved with { Booked = booked with { Reserve = reserve } }, options.Count);
    }

    // Inflating a payment is discounting it at a negative rate, so each path keeps its own re-reserved pattern.
    private static Outcome<StressedLine> Inflated(Valuation line, ExtraInflation inflation, CancellationToken cancellation) =>
        line.View(new ViewTerms { Curve = inflation.Against(null) }, cancellation).Then(views =>
        {
            var outgo = views.OutgoOf(ViewKind.Discounted);
            if (!double.IsFinite(outgo.BestEstimate))
            {
                return Outcome.Refused<StressedLine>(Overflow.Notice);
            }

            if (line.Simulation is not { } before)
            {
                return Outcome.Of(new StressedLine(line, outgo.BestEstimate, Simulation: null, Paths: null));
            }

            return PathSummary.Of(outgo.Paths, line.Options.Threads).Then(summary =>
            {
                var canDrift = before.ExpectedResult is not null;
                var simulation = new Simulation(canDrift ? summary.WithoutExpectedGain() : summary)
                {
                    Method = before.Method,
                    SamplerVersion = before.SamplerVersion,
                    Seed = before.Seed,
                    Errors = before.Errors,
                    ProcessDistribution = before.ProcessDistribution,
                    ExpectedResult = canDrift ? summary.Cdr.Mean : null,
                    NegativePaths = before.NegativePaths,
                };
                return Outcome.Of(new StressedLine(line, outgo.BestEstimate, simulation, outgo.Paths));
            });
        });

    private static Notice Impossible(string cause) => Notice.Error("stress-impossible", $"The stress cannot be applied. {cause}");

    private Outcome<Assumptions> Moved(Valuation line)
    {
        var (factors, ages, tail) = (line.Factors, line.Triangle.Ages, line.Tail);
        if (FactorChanges.Keys.Any(place => place > factors.Count))
        {
            return Outcome.Refused<Assumptions>(Impossible(
                Invariant($"The triangle has only {factors.Count} factors. Move one of those, or the tail.")));
        }

        var isTailNew = tail.YearlyFactors.Count == 0 && TailChange != 0;
        if (isTailNew && line.Projection.Origins.Any(origin => origin.YearsPastLastAge > 0 && origin.Reserve != 0))
        {
            return Outcome.Refused<Assumptions>(Impossible(
                "The line has no tail, and a new one would release the reserves of the origins past the last age. Give it one."));
        }

        SelectedFactor Selection(int place) => new(ages[place - 1], ages[place], factors[place - 1] + FactorChanges[place]);
        SelectedFactor[] moved = [.. FactorChanges.Keys.Select(Selection)];
        var assumptions = line.Projection.Assumptions;
        var kept = assumptions.SelectedFactors.ExceptBy(moved.Select(each => each.From), each => each.From);
        return Outcome.Of(assumptions with { SelectedFactors = [.. kept, .. moved], Tail = MovedTail(tail) });
    }

    // A fitted tail is given by hand from here on. Fitted again, it would fall when an early factor is raised.
    private GivenTail? MovedTail(TailFactor tail)
    {
        if (tail.YearlyFactors.Count == 0)
        {
            return TailChange == 0 ? null : new GivenTail(1 + TailChange, StandardDeviation: 0, Years: 1);
        }

        var factor = tail.Factor + TailChange;
        double[] reached = [.. tail.SharesPaid().Select(share => 1 + ((factor - 1) * share))];
        var moved = tail with { Factor = factor, YearlyFactors = [.. reached.Zip(reached.Skip(1), (from, to) => to / from)] };
        return GivenTail.Like(TailChange == 0 ? tail : moved) with { Distribution = tail.Distribution };
    }
}
