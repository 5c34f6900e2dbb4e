using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Roles;

/// <summary>
/// The words for roles, bases and lines of business in English, French, German, Spanish, Italian, Portuguese, Dutch, Polish and
/// the Scandinavian languages. <see cref="Words.Has"/> explains the notation.
/// </summary>
internal static class RoleWords
{
    public const string Paid =
        Vocabulary.Payment + " pmt pmts pymt pagad* pago pagos pagat* pagament* betaal* betaling* uitkering* uitgekeerd* betalt* "
        + "betald* utbetal* udbetal* wyplac* wyplat* maksetut";

    public const string Incurred =
        Vocabulary.Incurred + " rpt rptd incd incurrid* incorrid* sostenut* onere oneri schadelast* gemeld* intraffad* "
        + "skadekostnad* erstatningsudgift*";

    public const string CaseReserves =
        "outstanding* casereserv* caseestimate* osl oslr rbns unpaid* psap apayer* dossierdossier* einzelreserve* "
        + "einzelruckstellung* einzelschadenr* pendiente* pendente* openstaand* suspens riservato";

    /// <summary>These also head a whole study, as in "Loss reserves 2025", so the amounts must bear them out.</summary>
    public const string AnyReserves =
        "reserve reserves res resv rsv case os ocr provision* provisao provisoes ruckstellung* rueckstellung* schadenreserve* "
        + "reserva reservas riserva riserve voorziening* reserven reserver rezerw* avsattning* hensattelse* avsetning*";

    public const string Premium =
        "premium* prem primes pramie* praemie* beitrag* primas premios premies premien skladk* gwp gep nep nwp exposure*";

    /// <summary>These are also names and everyday words, so they count only where they stand alone.</summary>
    public const string AnyPremium = "prime prima premi premio premie ep";

    public const string Counts =
        "count counts cnt numberof* noofclaims* claimnumbers* nombre nombres nb nbre anzahl* stuckzahl* schadenzahl* aantal* "
        + "antal numerode* numerodi* numerosinistri* liczba frequency frequence =number =numbers";

    public const string Ratios =
        Vocabulary.Ratio + " lr ulr percent percentage* pct pourcent* prozent* porcentaje* percentual* quote quoten "
        + "schadenquote* schadequote* schaderatio* lossratio* taux rapporto rapporti fattor* "
        + "sinistralita siniestralidad sinistralidade szkodowosc";

    public const string Unreported = "ibnr ibner ibnyr notreported* bulk spatschaden* tardifs";

    public const string Estimates =
        "ultimate* ultime* ult endschaden* projected forecast* bestestimate* estimate estimates average severity";

    public const string Gross = "gross brut bruts brute brutes brutto* bruto brutos bruta brutas lordo lordi lorda lorde";
    public const string Net =
        "net nets nette nettes netto* neto netos neta netas netti netta liquido liquidos retained eigenbehalt* selbstbehalt*";

    public const string Ceded = "ceded cede cedes cedee cedees cession cessions zediert* cedido* cedida* cedut* gecedeerd*";

    public const string Claims =
        "claim claims loss losses sinistre sinistres schaden* schaeden siniestro* sinistri sinistros schade schades skade skador "
        + "skader szkod* odszkodowan*";

    /// <summary>Words that make a title that of a piece of work rather than of its figures.</summary>
    public const string Study =
        "risk review study analysis pack report model committee example method estimation calculation exercise data test";

    public const string And = "and plus et und y e en och og with";

    /// <summary>What a list of payments calls its rows, all of which are cash.</summary>
    public const string KindsOfPayment =
        "recover* salvage* subrogat* recours* regress* recobro* recuper* refund* reversal* rembours* erstattung* storno* "
        + "expense* fee fees frais kosten* gasto* spese cost costs alae ulae legal medical indemn* entschadigung* settlement* "
        + "partial* final interim deductible* excess franchise adjustment* correction* cheque check void* principal honorair*";

    /// <summary>Words that say how claims are shown, or which part of them, and so cannot name a line.</summary>
    public const string Views =
        Vocabulary.Amount + " " + Claims + " " + And + " triangle* triangol* triangul* dreieck* driehoek* tri non not incr inc "
        + "rep kum itd acumulad* copy kopie copie data daten donnees datos dati input table tab total in of by per de des du "
        + "der di del van the to date earned written acquises verdiente eur usd gbp chf k m thousands millions recoveries "
        + "recovery salvage subrogation recours alae ulae reinsurance ri reassurance ruckversicherung rv reaseguro "
        + "riassicurazione share direct year years accident development origin annee jahr old new final draft";

    public const string Lines =
        "motor* auto autos automobile* car cars vehicle* mtpl tpl mod casco kasko* kfz kraftfahrt* kh rc rca rcg flotte fleet "
        + "home homeowner* household* habitation mrh hausrat* wohngebaude* gebaude* hogar property* fire incendi* feuer* brand "
        + "dommages sach liab* haftpflicht* responsabili* aansprakelijk* ansvar* casualty gl el pl pi bi pd marine* transport* "
        + "aviation cargo hull health sante kranken* salud salute zorg medical medmal malpractice workers* wkcomp wc unfall* "
        + "infortuni accidentes ongevallen credit* kredit* surety caution legal rechtsschutz* juridique assistance travel "
        + "reise* voyage pet engineering construction decennale agri* crop cyber energy income disability commercial personal "
        + "professional misc* ppauto comauto othliab prodliab theft";
}
