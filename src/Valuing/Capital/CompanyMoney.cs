using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>
/// The total's currency and unit, and by line what converts to them. A line that cannot be converted has no entry.
/// </summary>
internal sealed record CompanyMoney(string? Currency, double Unit, IReadOnlyDictionary<string, double> Conversions)
{
    public static Outcome<CompanyMoney> Of(IReadOnlyList<LineResult> lines, CompanyAssumptions company, DateOnly? date)
    {
        var currencies =
            lines.Select(line => line.Basis.Currency).OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        var unit = company.Unit ?? lines.Select(line => line.Basis.Unit).DefaultIfEmpty(1).Min();
        if (company.Currency is null && currencies.Count > 1)
        {
            return Outcome.Of(new CompanyMoney(null, unit, new Dictionary<string, double>()), Notice.Error(
                "currencies-differ",
                $"The lines are in {string.Join(", ", currencies)}, and cannot be added. "
                + "Set the company's currency and exchange rates."));
        }

        var currency = company.Currency ?? currencies.FirstOrDefault();
        List<Notice> notices = [];
        Dictionary<string, double> conversions = [];
        foreach (var alike in lines.GroupBy(line => line.Basis.Currency))
        {
            var (rate, names) = (1.0, alike.Select(line => line.Name));
            if (alike.Key is null && currency is not null)
            {
                notices.Add(Notice.Warning(
                    "currency-assumed", $"A line that states no currency is taken to be in {currency}. State it.").At(names));
            }
            else if (alike.Key != currency)
            {
                if (Dated.InForce(company.ExchangeRates.Where(given => given.Currency == alike.Key), date) is not { } given)
                {
                    notices.Add(Notice.Error(
                        "exchange-rate-missing",
                        $"There is no rate from {alike.Key} to {currency} by the valuation date, "
                        + "so these lines are left out. Give one.")
                        .At(names));
                    continue;
                }

                rate = given.Rate;
                notices.Add(Notice.Info("currency-converted", $"One {alike.Key} is taken as {rate} {currency}.").At(names));
                notices.AddRange(Dated.IfStale(given, date, "exchange-rate-stale", $"The rate for {alike.Key}"));
            }

            foreach (var line in alike)
            {
                conversions[line.Name] = rate * (line.Basis.Unit / unit);
            }
        }

        return Outcome.Of(new CompanyMoney(currency, unit, conversions), notices);
    }
}
