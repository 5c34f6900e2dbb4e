using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Merging;

/// <summary>Lays an import's case reserves or incurred amounts over the stored ones, by the rules for payments.</summary>
internal static class OpenClaimsMerge
{
    /// <exception cref="BadInputException">The two cannot be joined without a guess.</exception>
    public static MergedClaims Merge(ClaimsData stored, ClaimsData import)
    {
        var paid = ClaimsMerge.Merge(stored with { Open = null }, import with { Open = null });
        if (import.Open is not { } fresh)
        {
            return paid with
            {
                Data = paid.IsChanged ? paid.Data with { Open = stored.Open } : stored,
                Notices = [.. paid.Notices, .. paid.IsChanged ? LeftAsStored(stored.Open!) : []],
            };
        }

        var open = stored.Open is { } old ? Overlay(old, fresh) : First(stored, fresh);
        if (!paid.IsChanged && !open.IsChanged)
        {
            return new(stored, IsChanged: false, [], []);
        }

        // Restatements are told once, for both measures together.
        static bool IsOther(Notice notice) => notice.Code is not (Restatement.Code or UnitChange.Code);
        var merged = paid.Data with { Open = fresh with { Amounts = open.Data } };
        var restated = merged.RestatedSince(stored);
        var ofOpenClaims = open.Notices
            .Where(notice => IsOther(notice) && paid.Notices.All(told => told.Message != notice.Message))
            .Select(notice => notice with { Message = $"In the {fresh.Name}: {notice.Message}" });
        return new(
            merged,
            IsChanged: true,
            restated,
            [.. Restatement.Notices(restated, stored), .. paid.Notices.Where(IsOther), .. ofOpenClaims]);
    }

    private static MergedClaims Overlay(OpenClaims old, OpenClaims fresh) => old.AreCaseReserves == fresh.AreCaseReserves
        ? ClaimsMerge.Merge(old.Amounts, fresh.Amounts)
        : throw new BadInputException(
            $"The line holds {old.Name}, and the file {fresh.Name}. Import {old.Name}, or the whole history with --replace.");

    private static MergedClaims First(ClaimsData stored, OpenClaims fresh)
    {
        var start = fresh.Amounts.Increments is { } window ? window.Since ?? window.First : (Month?)null;
        if (stored.Origins is [var oldest, ..] && start > oldest.Start + 11)
        {
            throw new BadInputException(
                $"The file has only the movements in the {fresh.Name} from {start.Value.PeriodName(1)}, and the line has none "
                + "to add them to. Import their whole history first.");
        }

        return new(fresh.Amounts, IsChanged: true, [], []);
    }

    private static Notice[] LeftAsStored(OpenClaims stored) =>
    [
        Notice.Warning(
            "open-claims-kept",
            $"The import has no {stored.Name}, so the stored ones, through {stored.Amounts.LastDiagonal}, are kept. Give "
            + $"{(stored.AreCaseReserves ? "--case-reserves" : "--incurred")} to bring them up to date."),
    ];
}
