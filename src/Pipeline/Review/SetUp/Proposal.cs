using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>What the nearest title that speaks of a setting says of it.</summary>
/// <param name="Readings">Every value that its words allow.</param>
/// <param name="Source">The title.</param>
internal sealed record Proposal(IReadOnlyList<object> Readings, Title Source)
{
    /// <summary>Null where the words are unclear.</summary>
    public object? Value => Readings is [var only] ? only : null;

    public string InWords()
    {
        var place = Source.Place switch
        {
            TitlePlace.LineName => "the line's name",
            TitlePlace.SheetName => "the sheet's name",
            TitlePlace.FileName => "the file's name",
            TitlePlace.Notes => "the note",
            _ => "the title",
        };
        return Value is null
            ? $"Not proposed: {place} “{Source.Text}” could mean {string.Join(" or ", Readings.Select(Named))}."
            : $"Proposed from {place} “{Source.Text}”.";
    }

    /// <summary>By the name of the setting in <see cref="LineBasis"/>. One of which no title speaks has no entry.</summary>
    /// <param name="line">The line's name.</param>
    /// <param name="titles">Its file's texts.</param>
    public static Dictionary<string, Proposal> ForBasis(string line, IEnumerable<Title> titles)
    {
        List<Title> all = [new(TitlePlace.LineName, line), .. titles.Where(IsOfTheseClaims)];

        // A file or a cover may be named for its main line, which says nothing of the others.
        var own = all.Where(title => title.Place <= TitlePlace.SheetName);
        (string Setting, Proposal? Proposal)[] found =
        [
            (nameof(LineBasis.Segment), OfSegment(own)),
            (nameof(LineBasis.Currency), Nearest(all, BasisWords.Currencies)),
            (nameof(LineBasis.Unit), Nearest(all, BasisWords.Units)),
            (nameof(LineBasis.Reinsurance), OfReinsurance(all)),
        ];
        return found.Where(each => each.Proposal is not null).ToDictionary(each => each.Setting, each => each.Proposal!);
    }

    public static Proposal? ForCompany(IEnumerable<Title> titles) =>
        Of(titles.Where(title => title.Place != TitlePlace.FileName), BasisWords.Companies);

    // A cover may say "Premiums are gross" or "Marine is in USD".
    private static bool IsOfTheseClaims(Title title) => title.Place != TitlePlace.Notes
        || (new Caption(title.Text) is { KnownLine: "" } note && new Meaning(note.RoleOf(Figures.Unseen)).MayBeClaims);

    /// <summary>A sheet called "Motor" is unclear, but the title "Motor liability" on it settles the matter.</summary>
    private static Proposal? OfSegment(IEnumerable<Title> titles)
    {
        var each = titles.Select(title => Of([title], BasisWords.SegmentsOf)).OfType<Proposal>().ToList();
        var plain = each.Find(one => one.Value is { } segment && each.TrueForAll(other => other.Readings.Contains(segment)));
        return plain ?? Of(titles, BasisWords.SegmentsOf);
    }

    private static Proposal? OfReinsurance(List<Title> titles)
    {
        // Ceded amounts are neither gross nor net.
        var found = Nearest(titles, text => new Caption(text).Bases);
        if (found is null || found.Readings.Contains(Basis.Ceded))
        {
            return null;
        }

        var readings = found.Readings.Select(each => each is Basis.Net ? Reinsurance.Net : Reinsurance.Gross);
        return found with { Readings = [.. readings] };
    }

    private static Proposal? Nearest<T>(List<Title> titles, Func<string, IEnumerable<T>> read) =>
        titles.GroupBy(title => title.Place).OrderBy(place => place.Key).Select(place => Of(place, read))
            .FirstOrDefault(proposal => proposal is not null);

    private static Proposal? Of<T>(IEnumerable<Title> titles, Func<string, IEnumerable<T>> read)
    {
        var telling = titles.Where(title => read(title.Text).Any()).DistinctBy(title => title.Text).ToList();
        List<object> readings = [.. telling.SelectMany(title => read(title.Text)).Distinct().Cast<object>()];
        if (readings.Count == 0)
        {
            return null;
        }

        var texts = telling.Take(readings.Count).Select(title => title.Text);
        return new(readings, telling[0] with { Text = string.Join("” with “", texts) });
    }

    private static string Named(object reading) => reading switch
    {
        double unit => LineBasis.Money(null, unit) is { Length: > 0 } words ? words : "units",
        Segment or Reinsurance => ValueWords.Of(reading),
        _ => $"{reading}",
    };
}
