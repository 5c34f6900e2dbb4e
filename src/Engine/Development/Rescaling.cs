using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>
/// Takes the model's figures to the booked reserve: each is multiplied by <see cref="Factor"/>, and each best estimate then moved
/// by <see cref="Shift"/>. A projection, and whatever samples it, stay in the model's terms.
/// </summary>
internal sealed class Rescaling(Projection model)
{
    private BookedScaling? Booked => model.Assumptions.Booked;

    /// <summary>The booked reserve, or the model's if the line is not scaled.</summary>
    public double BestEstimate => Booked?.Reserve ?? model.BestEstimate;

    /// <summary>NaN where there is no ratio to multiply by.</summary>
    public double Factor => Booked switch
    {
        not { Scaling: Scaling.Multiplicative } => 1,
        { Reserve: > 0 } when model.BestEstimate > 0 => Booked.Reserve / model.BestEstimate,
        _ => double.NaN,
    };

    public double Shift => Booked is { Scaling: Scaling.Additive } ? Booked.Reserve - model.BestEstimate : 0;

    /// <summary>Refuses a projection that cannot be scaled as its assumptions ask.</summary>
    public static Outcome<Projection> Check(Projection model)
    {
        var rescaling = model.Rescaling;
        if (double.IsNaN(rescaling.Factor))
        {
            return Outcome.Refused<Projection>(Notice.Error("scaling-impossible", Invariant(
                $"Multiplicative scaling needs two reserves above zero, but the model's is {model.BestEstimate:#,0.##} and the ")
                + Invariant($"booked one {rescaling.BestEstimate:#,0.##}. Scale additively, or not at all.")));
        }

        return Outcome.Of(model, rescaling.Notices());
    }

    /// <summary>Each origin's reserve. A shift is shared by the sizes of the reserves, or goes to the newest origin.</summary>
    public IReadOnlyList<double> Reserves()
    {
        double[] reserves = [.. model.Origins.Select(origin => Factor * origin.Reserve)];
        if (Shift == 0)
        {
            return reserves;
        }

        var size = reserves.Sum(Math.Abs);
        if (size == 0)
        {
            reserves[^1] = Shift;
            return reserves;
        }

        return Array.ConvertAll(reserves, reserve => reserve + (Shift * (Math.Abs(reserve) / size)));
    }

    /// <summary>Scales a block's results and payments. Its BE(I+1) follows from them and <see cref="BestEstimate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PathBlock block)
    {
        var factor = Factor;
        if (factor == 1)
        {
            return;
        }

        foreach (var values in block.Years.SelectMany(year => new[] { year.Cdr, year.Payments }))
        {
            foreach (ref var value in PathBlock.Vectors(values))
            {
                value *= factor;
            }
        }

        foreach (ref var sums in block.ByOrigin.AsSpan())
        {
            sums = sums.Times(factor);
        }
    }

    /// <summary>A real year on the footing of the paths, so that the two can be set against each other.</summary>
    public RealisedYear Apply(RealisedYear year) => Booked is null ? year : year with
    {
        Cdr = Factor * year.Cdr,
        Payments = Factor * year.Payments,
        BestEstimateNext = (Factor * year.BestEstimateNext) + Shift,
        FromPayments = Factor * year.FromPayments,
        FromRereserving = Factor * year.FromRereserving,
        CdrByOrigin = [.. year.CdrByOrigin.Select(cdr => Factor * cdr)],
    };

    private IEnumerable<Notice> Notices()
    {
        if (Booked is null)
        {
            yield break;
        }

        var effect = Booked.Scaling == Scaling.Multiplicative
            ? Invariant($"Every future amount and error is multiplied by {Factor:G5}.")
            : Invariant($"Today's and next year's best estimates move by {Shift:#,0.##}, and the CDR stays as it is.");
        yield return Notice.Info("scaled-to-booked", Invariant(
            $"The best estimate is the booked {BestEstimate:#,0.##}, and not the model's {model.BestEstimate:#,0.##}. {effect}"));

        if (Shift < 0 && BestEstimate < model.ExpectedPayments)
        {
            yield return Notice.Warning("booked-below-payments", Invariant(
                $"The booked reserve is less than the {model.ExpectedPayments:#,0.##} that the model expects to be paid next ")
                + "year, so next year's best estimate is below zero on average. Check it, or scale multiplicatively.");
        }
    }
}
