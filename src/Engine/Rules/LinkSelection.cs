namespace ReserveRisk.Engine;

/// <summary>
/// Applies <see cref="LinkRules"/> to the observed links. <see cref="PathSelection"/> does so inside the paths.
/// </summary>
internal static class LinkSelection
{
    public static Outcome<LinkMask> Apply(LinkRules rules, Triangle triangle, LinkMask mask) =>
        Apply(rules, triangle, mask, age => ChainLadder.Links(triangle, mask, age));

    /// <summary>As the other overload, choosing among the links that are given for each column.</summary>
    public static Outcome<LinkMask> Apply(LinkRules rules, Triangle triangle, LinkMask mask, Func<int, List<LinkRatio>> linksOf)
    {
        if (!rules.Bind(triangle))
        {
            return Outcome.Of(mask);
        }

        List<(int Origin, int Age, MaskCause Cause)> dropped = [];
        List<string> spared = [];
        for (var age = 0; age < triangle.Ages.Count - 1; age++)
        {
            var links = linksOf(age);
            var oldest = rules.OldestKept(triangle, age, 0);
            Drop(links.FindAll(link => link.Origin < oldest), MaskCause.NotLatest);

            // The sorts are stable, so the oldest of equal ratios comes first.
            if (LeavesEnough(rules.DropHighest + rules.DropLowest))
            {
                Drop([.. Ratios().OrderByDescending(link => link.Ratio).Take(rules.DropHighest)], MaskCause.Highest);
                Drop([.. Ratios().OrderBy(link => link.Ratio).Take(rules.DropLowest)], MaskCause.Lowest);
            }

            if (rules.ResidualLimit is { } limit && Column.Of(links) is { GivesResiduals: true } column)
            {
                List<LinkRatio> outliers = [.. column.Ratios.Where(link => Math.Abs(column.Residual(link)) > limit)];
                Drop(LeavesEnough(outliers.Count) ? outliers : [], MaskCause.Residual);
            }

            IEnumerable<LinkRatio> Ratios() => links.Where(link => link.Start > 0);

            bool LeavesEnough(int count)
            {
                var isEnough = Ratios().Count() - count >= LinkRules.FewestKept;
                if (count > 0 && !isEnough)
                {
                    spared.Add(Column.Name(triangle, age));
                }

                return isEnough;
            }

            void Drop(List<LinkRatio> chosen, MaskCause cause)
            {
                links.RemoveAll(chosen.ToHashSet().Contains);
                dropped.AddRange(chosen.Select(link => (link.Origin, age, cause)));
            }
        }

        IEnumerable<Notice> Dropped(string code, string which, params MaskCause[] causes) =>
            Notice.Info(code, $"By rule, {which} are left out of the factors, their variances and the residuals.")
                .IfAny([.. dropped
                .Where(link => causes.Contains(link.Cause)).Select(link => Link.At(triangle, link.Origin, link.Age).ToString())]);

        return Outcome.Of(mask.With(dropped), [
            .. Dropped("link-not-latest", $"links older than each column's latest {rules.KeepLatest}", MaskCause.NotLatest),
            .. Dropped("link-extreme", "the most extreme ratios of each column", MaskCause.Highest, MaskCause.Lowest),
            .. Dropped("link-past-limit", "ratios whose residual is past the limit", MaskCause.Residual),
            .. Notice.Info("rule-spares-column", "A rule is not applied where it would leave fewer than two ratios.")
                .IfAny([.. spared.Distinct()])]);
    }
}
