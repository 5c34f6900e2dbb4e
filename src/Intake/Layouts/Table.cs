using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A table that may hold claims: a long one or a wide one.</summary>
internal sealed record Table(Sheet Sheet, LongHeader? Long, Block? Block)
{
    public string Title => Block?.Name ?? (Long!.Titles.Count > 0 ? Long.Titles[0] : "");

    public string Description =>
        $"{(Sheet.Name is null ? "" : Sheet.Form)} {(Title.Length == 0 ? "" : Faults.Quote(Title))}".Trim();

    /// <summary>The nearest texts first.</summary>
    public Words[] Captions => field ??= [new(Block?.Corner ?? ""), new(Title), new(Sheet.Name ?? "")];

    public Measure Measure => Captions.Select(Vocabulary.SaysMeasure).FirstOrDefault(said => said is not null) ?? Measure.Paid;

    /// <summary>Whether its title or its sheet says that it holds ratios, premiums, counts or reserves.</summary>
    public bool IsNamedAsOther => Block is not null && Captions[1..].Any(words => !words.Has(Vocabulary.Payment) && words.Has(
        $"{Vocabulary.Ratio} premium* prime primes pramie* count counts number nombre anzahl* outstanding* casereserve*"));

    /// <summary>Whether its sheet is named for a way of showing claims, such as "Cumulative paid", and for no line.</summary>
    public bool IsNamedAsView => Sheet.Name is not null && new Words(Sheet.Name).All.All(word =>
        new Words(word).Has($"{Vocabulary.Payment} {Vocabulary.Incurred} {Vocabulary.Amount} triangle* dreieck* non incr"));
}
