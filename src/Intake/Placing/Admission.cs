using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;

namespace ReserveRisk.Intake.Placing;

/// <summary>Lets a table's amounts in only if they are of the role that is wanted, or the user says that they are.</summary>
internal static class Admission
{
    public const string DoubtCode = "measure-doubtful";

    /// <exception cref="BadInputException">They are something else.</exception>
    public static (Meaning Meaning, Notice[] Doubts) Of(Tally tally, ReadOptions options)
    {
        var found = Found(tally);
        if (options.Wanted is { } wanted)
        {
            return found.Role == wanted || found.Role == Role.Unknown
                ? (found with { Role = wanted }, [])
                : throw new BadInputException(
                    $"The amounts are {found} ({found.Evidence}), not {Meaning.Name(wanted)}. Choose others with --sheet, "
                    + "--value or --where.");
        }

        // Small amounts can pass for link ratios, and a user who says how they accumulate has said that they are amounts.
        var isVouchedFor = options.Cumulative is not null && found.Evidence == Figures.LikeLinkRatios;
        var cause = $"The amounts seem to be {found} ({found.Evidence})";
        if (options.Measure is null && !isVouchedFor)
        {
            return found.MayBeClaims ? (found, []) : throw new BadInputException(
                $"{cause}, and not claims paid. Choose the paid claims with --sheet, --range, --value or --where. If these are "
                + "paid claims after all, give --measure paid.");
        }

        var said = found with { Role = Meaning.RoleOf(options.Measure ?? Measure.Paid) };
        return found.MayBeClaims
            ? (said, [])
            : (said, [Notice.Warning(DoubtCode, $"{cause}, but were read as {said}, as asked. Check the option.")]);
    }

    /// <summary>What the rows call their amounts outranks what the table is called.</summary>
    private static Meaning Found(Tally tally)
    {
        var table = tally.Meaning ?? Caption.Read(tally.Captions, tally.Figures);
        var rows = Caption.Read(tally.RowCaptions, tally.Figures);
        var basis = rows.Basis == Basis.Unstated ? table.Basis : rows.Basis;

        // A column of statuses that all say "reported" does not outrank the heading "paid".
        var headingSays = tally.Layout is Layout.Long or Layout.Payments
            && new Caption(tally.Captions[0]).RoleOf(tally.Figures) != Role.Unknown;
        return (rows.Role == Role.Unknown || headingSays ? table : rows) with { Basis = basis };
    }
}
