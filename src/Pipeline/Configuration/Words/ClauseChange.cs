namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>One difference between two configurations, in words.</summary>
/// <param name="Subject">The line's later name, or else the part of the configuration.</param>
/// <param name="Line">Null unless it concerns one named line.</param>
/// <param name="Topic">Such as "Tail".</param>
/// <param name="Before">Null for an item that was added to a list.</param>
/// <param name="After">Null for one that was removed.</param>
internal sealed record ClauseChange(string Subject, string? Line, string Topic, string? Before, string? After)
{
    private const string Named = "The line is named, with settings of its own.";
    private const string Unnamed = "The line is not named.";

    /// <summary>The change without its subject, such as "A tail is fitted up to age 12. Before: There is no tail."</summary>
    public string Words => (Before, After) switch
    {
        (null, _) => $"Added: {After}",
        (_, null) => $"Removed: {Before}",
        _ => $"{After} Before: {Before}",
    };

    /// <summary>Every difference. A line is followed through a new name, and has the other lines' settings until named.</summary>
    public static IReadOnlyList<ClauseChange> Between(Settings before, Settings after)
    {
        var names = before.NamesIn(after);
        var (earlier, later) = Aligned(before, after);
        string[] lines = [.. later.Lines.Keys.Union(earlier.Lines.Keys)];
        IReadOnlyList<Clause> InFull(Settings settings) =>
            Clauses.Of(settings with { Lines = lines.ToDictionary(line => line, settings.For) });

        List<ClauseChange> changes =
        [
            .. names.Where(name => name.Key != name.Value).Select(name => new ClauseChange(
                name.Value, name.Value, "Name", $"The line is called {name.Key}.", $"The line is called {name.Value}.")),
            .. Between(InFull(earlier), InFull(later)),
        ];

        // Naming a line changes none of its settings, but runs then wait for its data.
        var changed = changes.Select(change => change.Line).ToHashSet();
        foreach (var line in lines.Where(line => !changed.Contains(line)))
        {
            var (was, isNow) = (earlier.Lines.ContainsKey(line), later.Lines.ContainsKey(line));
            if (was != isNow)
            {
                changes.Add(new(line, line, "Name", was ? Named : Unnamed, isNow ? Named : Unnamed));
            }
        }

        return changes;
    }

    /// <summary>The differences that bear on two runs: the company's, and those of these lines, by their later names.</summary>
    public static IReadOnlyList<ClauseChange> OfLines(Settings before, Settings after, IReadOnlyCollection<string> lines)
    {
        var (earlier, later) = Aligned(before, after);
        IEnumerable<Clause> Bearing(Settings settings) => Clauses.Of(settings.Bearing(), lines);
        return [.. Between(Bearing(earlier), Bearing(later))];
    }

    public override string ToString() => $"{Subject}: {Words}";

    private static (Settings Earlier, Settings Later) Aligned(Settings before, Settings after)
    {
        var names = before.NamesIn(after);
        return (before.Renamed(names), after.Renamed(names.Values.Distinct().ToDictionary(name => name)));
    }

    private static IEnumerable<ClauseChange> Between(IEnumerable<Clause> before, IEnumerable<Clause> after)
    {
        var (earlier, later) = (before.ToLookup(clause => clause.Path), after.ToLookup(clause => clause.Path));
        foreach (var path in later.Concat(earlier).Select(clauses => clauses.Key).Distinct())
        {
            Clause[] gone = [.. earlier[path].ExceptBy(later[path].Select(clause => clause.Content), clause => clause.Content)];
            Clause[] come = [.. later[path].ExceptBy(earlier[path].Select(clause => clause.Content), clause => clause.Content)];
            if (gone is [var old] && come is [var fresh])
            {
                // A long curve or matrix is only summed up.
                var unseen = old.WithReason == fresh.WithReason ? " Figures that are not shown here have changed." : "";
                yield return Of(fresh, old.WithReason, fresh.WithReason + unseen);
                continue;
            }

            foreach (var clause in gone)
            {
                yield return Of(clause, clause.WithReason, clause.Otherwise);
            }

            foreach (var clause in come)
            {
                yield return Of(clause, clause.Otherwise, clause.WithReason);
            }
        }
    }

    private static ClauseChange Of(Clause clause, string? before, string? after) =>
        new(clause.Subject, clause.Line, clause.Topic, before, after);
}
