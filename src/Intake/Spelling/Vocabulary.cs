using System.Globalization;

namespace ReserveRisk.Intake.Spelling;

/// <summary>What headings mean, mostly in English, French and German. <see cref="Words.Has"/> explains the notation.</summary>
internal static class Vocabulary
{
    public const string Origin =
        "accident* occurrence* survenance* anfall* schadenjahr* schadendatum* schadentag* schadenquartal* "
        + "schadenmonat* ereignis* ursprung* origin origins origine originyear* originperiod* origindate* originquarter* "
        + "originmonth* lossdate* lossdt* lossyear* lossquarter* lossmonth* lossperiod* dateofloss* yearofloss* datesinistre* "
        + "datedusinistre* datedesinistre* incurreddate* underwriting* souscription* zeichnung* yearofaccount* "
        + "ay aq aj uy uw uwy yoa dol acc surv accyear* accyr* uwyear* "
        + "occurred* schadensjahr* schadensdatum* schadenstag* schadeneintritt* eintrittsdatum* eintrittsjahr* unfalldatum* "
        + "unfalljahr* herkunftsjahr* anneedesinistre* anneedusinistre* anneesinistre* "
        + "ocurrencia* ocorrencia* accadimento* schadejaar* ongevalsjaar* skadear* skadesar*";

    public const string OtherOrigin =
        "policyyear* reportyear* cohort* vintage* exercice* incident* inception* eventdate* claimdate* claimyear* py";

    public const string AnyOrigin = "=year =annee =jahr =period =periode =quarter =month";

    public const string Development = "develop* valuation* calend* kalend* abwicklung* entwicklung* deroul* inventaire* arrete* "
        + "stichtag* bewertung* bilanz* geschaftsjahr* geschaeftsjahr* comptable* maturity* snapshot* asof* =asat asatdate* "
        + "accountingperiod* devyear* devperiod* devlag* devmonth* devquarter* dev lag age ages delay delai duration vision "
        + "eval dy dq cy ej valdate* decalage verzogerung verzoegerung "
        + "desarrollo* desenvolvimento* sviluppo* ontwikkeling* utveckling* udvikling* utvikling*";

    public const string AnyDevelopment = "=date =datum =period =periode =months =mois =monate =alter";
    public const string Payment =
        "paid* payment* paydate* reglement* paiement* zahlung* gezahlt* bezahlt* pay paye payes regle regles "
        + "zahldatum* zahljahr* versement*";

    public const string Booking = "transaction* booking* booked* posting* posted* buchung* settlement* trans txn";
    public const string Time =
        "date* datum* year* jahr* annee* quarter* quartal* trimestre* month* monat* mois period* yr dt on at tag";
    public const string Amount =
        "amount* value* montant* valeur* betrag* wert loss losses claims sinistres schaden cumul* kumul* "
        + "increment* inkrement* cum amt";

    public const string Incurred = "incurred* incur reported charge charges aufwand* aufwend* encouru*";

    /// <summary>Figures that stand beside claims amounts, and are not.</summary>
    public const string OtherFigure =
        "premium* prem prime primes pramie* praemie* beitrag* exposure* count counts number nombre anzahl* reserve reserves "
        + "ruckstellung* rueckstellung* provision provisions outstanding* ibnr ep nep gep gwp policies ultimate* ultime* ult";

    public const string Identifier = "id no nr num numero code key ref reference index unnamed nummer*";
    public const string Ratio = "factor* facteur* faktor* ratio ratios coefficient* agetoage* linkratio* ldf ldfs cdf ata";
    public const string Summary =
        "average* avg mean weighted* median* selected* moyenne* mittel* durchschnitt* sigma* tail min max";

    public const string Total =
        "total totals totaux subtotal* sum summe* somme gesamt* insgesamt* =all =ensemble =allyears =toutesannees =allejahre "
        + "totale totali totales totaal totalt suma razem";

    public const string AllLines = "=total =totals =grandtotal =gesamt =summe =all =alllines";
    public const string Latest = "latest* diagonal* current* dernier* aktuell* todate*";
    public const string Prior =
        "prior* earlier* older* before* previous* anterieur* precedent* avant vorjahr* fruher* frueher* vor pre";

    /// <summary>Columns that name lines of business.</summary>
    public const string Line =
        "lob line lines segment* branch* sparte* portfolio* portefeuille* class product produit company entity";

    /// <summary>Columns whose values tell apart amounts that cannot be added up.</summary>
    public const string Unlike = "currency* devise wahrung* waehrung* ccy " + Measure;

    /// <summary>Columns whose values say what the amounts are.</summary>
    public const string Measure = "=measure =metric =variable =basis =triangle =grossnet";

    /// <summary>Columns whose values may be kinds of payment, or kinds of amount.</summary>
    public const string Kind =
        "type typ kind nature art category buchungsart* tipo soort measure mesure medida misura kennzahl* wertart* item";

    /// <summary>Columns that tell one claim from another.</summary>
    public const string Claim =
        "=claim =sinistre =siniestro =sinistro =schadenfall "
        + "claimid* claimno* claimnr* claimnum* claimref* claimkey* clmid* clmno* clmnum* lossid* fileno* dossier* "
        + "schadennummer* schadennr* schadenid* schadenummer* numerodesinistre* numerosinistr* numsinistre* nosinistre* "
        + "idsinistr* sinistreid* idsiniestro* numerodesiniestro* expediente*";

    private const string Incremental =
        "noncumul* notcumul* nichtkumul* unkumul* uncumul* decumul* dekumul* increment* inkrement* "
        + "zuwachs* zuwaechs* movement* incr";

    /// <summary>True if the text says cumulative, false if it says incremental, null if it says neither or both.</summary>
    public static bool? SaysCumulative(Words words)
    {
        var cumulative = words.Has("cumul* kumul* todate* cum kum itd");
        return !words.Has(Incremental) ? (cumulative ? true : null)
            : cumulative && !words.Has("non not nicht noncumul* nichtkumul* unkumul* uncumul* decumul* dekumul*") ? null
            : false;
    }

    /// <summary>The months in the unit of time that the text names, or 0.</summary>
    public static int SaysUnit(Words words) =>
        words.Has("month* monat* mois mth mths mo mos m") ? 1
        : words.Has("quarter* quartal* trimestre* qtr trim dq aq q t") ? 3
        : words.Has("half* halbjahr* semest* h s hy hj") ? 6
        : words.Has("year* jahr* annee* an ans yr yrs y dy") ? 12
        : 0;

    /// <summary>
    /// As <see cref="SaysUnit"/>, for a heading that may say other things too. A lone letter is a unit in "Origin (Q)", but not
    /// in "Accident year (€m)", "Schadenjahr (T€)" or "Insurer's origins".
    /// </summary>
    public static int HeadingSaysUnit(string heading)
    {
        var words = new Words(heading);
        var inWholeWords = SaysUnit(new(string.Join(' ', words.All.Where(word => word.Length > 1))));
        if (inWholeWords > 0)
        {
            return inWholeWords;
        }

        var namesMoney = heading.Any(sign => char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol)
            || words.Has("eur usd gbp chf");
        return words.All.Count <= 2 && !namesMoney ? SaysUnit(words) : 0;
    }
}
