using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Summing;

/// <summary>The claims of several lines as those of one: what a file of their summed amounts would give.</summary>
internal static class ClaimsSum
{
    public const string DiffersCode = "merged-lines-differ";

    private const string RefusedCode = "merge-impossible";

    /// <param name="lines">All with a diagonal at the valuation date. The first is the host, which takes the others in.</param>
    public static Outcome<ClaimsData> Of(IReadOnlyList<Addend> lines)
    {
        if (lines is [{ Factor: 1 } only])
        {
            return Outcome.Of(only.Data);
        }

        Addend[] filled =
            [.. lines.Select(line => line.Filled(_ => true, line.Data.Origins[0].Start, line.Data.Origins[^1].Start))];
        if (LostOrigins(filled) is { } refusal)
        {
            return refusal;
        }

        try
        {
            return CellSum.Of(filled).Then(paid =>
            {
                var open = OpenSum(lines);
                return Outcome.Of(paid with { Open = open.Value }, [.. Differences(lines, paid), .. open.Notices]);
            });
        }
        catch (OverflowException)
        {
            return Refused("The summed amounts are too large to hold. Check the lines' units.");
        }
    }

    public static Outcome<ClaimsData> Refused(string cause) =>
        Outcome.Refused<ClaimsData>(Notice.Error(RefusedCode, $"The lines cannot be merged. {cause}"));

    public static Notice Differs(string message) => Notice.Warning(DiffersCode, message);

    private static bool Overlaps(ClaimsData data, OriginClaims origin, Month start, int months) =>
        origin.Start < start + months && start < origin.Start + data.OriginMonths;

    private static bool HasClaimsIn(ClaimsData data, Month start, int months) =>
        data.Origins.Any(origin => Overlaps(data, origin, start, months) && Addend.HasClaims(origin));

    /// <summary>A missing origin carries no reserve, so one line's gap must not take another's claims with it.</summary>
    private static Outcome<ClaimsData>? LostOrigins(Addend[] lines)
    {
        foreach (var line in lines)
        {
            var lost = line.Data.Origins.FirstOrDefault(origin => origin.Changes is [{ Amount: null }]
                && lines.Any(other => HasClaimsIn(other.Data, origin.Start, line.Data.OriginMonths)));
            if (lost is not null)
            {
                return Refused($"{line.Name} lacks the origin {lost.Label}. If it had no claims then, give that origin zeros.");
            }
        }

        return null;
    }

    private static IEnumerable<Notice> Differences(IReadOnlyList<Addend> lines, ClaimsData sum)
    {
        var (host, own) = (lines[0].Name, lines[0].Data);
        if (sum.OriginMonths > own.OriginMonths || sum.StepMonths > own.StepMonths)
        {
            yield return Differs(
                $"The sum has origins of {sum.OriginMonths} months, valued every {sum.StepMonths}, which is coarser than the "
                + $"data of {host}. Give the merged lines at its grain to keep its triangle as it was.");
        }

        var (begins, ends) = (own.Origins.FirstOrDefault(Addend.HasClaims)?.Start, sum.Origins.ToDictionary(each => each.Start));
        Month EndOf(OriginClaims origin) => ends[Addend.PeriodOf(origin.Start, sum.Origins[0].Start, sum.OriginMonths)].Through;
        foreach (var (name, data, _) in lines.Skip(1))
        {
            var withClaims = data.Origins.Where(Addend.HasClaims).ToList();
            if (withClaims.Exists(origin => origin.Start + data.OriginMonths <= begins))
            {
                yield return Differs(
                    $"{name} has older origins than {host}, so the last factors rest on its claims alone and apply to both. "
                    + "Check those factors, and any tail.");
            }

            if (withClaims.Exists(origin => origin.Through < EndOf(origin)))
            {
                yield return Differs($"{name} ends at an earlier age than {host}, and is taken to be settled after it.");
            }

            if (withClaims.Exists(origin => origin.Changes[^1].From > EndOf(origin)))
            {
                yield return Differs($"{name} has payments past the last age of {host}. They are left to the tail.");
            }

            if (data.Origins.Any(origin => origin.Changes.Any(change => change.Amount is null)))
            {
                yield return Differs($"{name} has missing cells, which are missing in the sum too. Supply them.");
            }
        }
    }

    /// <summary>Refused, with at most a warning, where the sum has no second measure.</summary>
    private static Outcome<OpenClaims> OpenSum(IReadOnlyList<Addend> lines)
    {
        static Outcome<OpenClaims> LeftOut(string cause) =>
            Outcome.Refused<OpenClaims>(Differs($"The merged line has payments only. {cause}"));

        if (lines.All(line => line.Data.Open is null))
        {
            return Outcome.Refused<OpenClaims>();
        }

        if (lines.FirstOrDefault(line => line.Data.Open?.Amounts.HasDiagonalAt(line.Data.LastDiagonal) != true) is { } lacking)
        {
            return LeftOut($"{lacking.Name} has no case reserves or incurred amounts at this date. Import them too.");
        }

        // Beside incurred amounts, a line with case reserves counts with its payments.
        var areCaseReserves = lines.All(line => line.Data.Open!.AreCaseReserves);
        var payments = lines.Where(line => line.Data.Open!.AreCaseReserves && !areCaseReserves);
        var sum = CellSum.Of([.. lines.Select(OpenAmounts), .. payments]);
        return sum.IsRefused ? LeftOut(sum.Notices[0].Message) : Outcome.Of(new OpenClaims(sum.Value, areCaseReserves));
    }

    // A period that has had no payment may simply have had no claims. One that has paid has incurred something.
    private static Addend OpenAmounts(Addend line)
    {
        var (paid, open) = (line.Data, line.Data.Open!.Amounts.AsOf(line.Data.LastDiagonal.LastDay));
        return (line with { Data = open }).Filled(
            start => HasClaimsIn(paid, start, open.OriginMonths), paid.Origins[0].Start, paid.Origins[^1].Start);
    }
}
