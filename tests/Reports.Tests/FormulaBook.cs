using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Reports.Tests;

/// <summary>A synthetic company with a line for each shape of data under each set of judgements.</summary>
internal static class FormulaBook
{
    private const string Booked = """
        "bookedReserves": [{ "date": "2009-06-30", "amount": 5000000 }, { "date": "2009-12-31", "amount": 6000000 }]
        """;

    private const string Priors = """
        "bornhuetterFerguson": { "throughAge": 2, "priors": [{ "from": "2007-01-01", "to": "2009-12-31", "ultimate": 9e6 }] }
        """;

    // The second exclusion also masks links that are yet to come.
    private const string Exclusions = """
        "exclusions": [
          { "payments": { "from": "2006-01-01", "to": "2006-03-31" }, "reason": "=A backlog" },
          { "origins": { "from": "2005-02-01", "to": "2005-02-28" }, "reason": "A storm" }]
        """;

    private const string Averages = """
        "selectedFactors": [{ "average": "simple", "reason": "Small years count as much" }]
        """;

    private const string GivenTail = """ "tail": { "mean": 1.04, "standardDeviation": 0.01, "years": 3 } """;

    private static readonly string[] Segments =
        ["motorVehicleLiability", "fireAndProperty", "creditAndSuretyship", "workersCompensation", "incomeProtection"];

    private static readonly Dictionary<string, string> Judgements = new()
    {
        ["plain"] = "",
        ["fitted"] = $$""" "tail": { "ultimateAge": 13, "fitFrom": 2 }, {{Exclusions}}, "scale": "multiplicative" """,
        ["power"] = $$""" "tail": { "ultimateAge": 14, "curve": "inversePower" }, "lastSigma": "logLinear" """,
        ["priors"] = $$""" {{GivenTail}}, {{Priors}}, "rules": { "keepLatest": 5, "dropHighest": 1 }, "scale": "additive" """,
        ["incurred"] = $$""" {{GivenTail}}, "project": "incurred" """,
    };

    public static TestStore Store(PostgreSqlServer server)
    {
        var (annual, regrouped) = (Claims(originMonths: 12), Claims(originMonths: 3));
        var trapezoid = Claims(originMonths: 12, amount: (_, quarter, paid) => quarter < 28 ? paid : null);
        var awkward = Claims(originMonths: 12, amount: (origin, quarter, paid) => (origin, quarter) switch
        {
            (0, _) or (2, < 4) or (9, _) => 0,
            (3, >= 8 and < 12) => null,
            (4, < 4) or (7, >= 9) => -500,
            _ => paid,
        });
        (string Name, ClaimsData Data)[] shapes =
        [
            ("annual", annual), ("regrouped", regrouped), ("trapezoid", trapezoid), ("awkward", awkward),
            ("run-off", annual with { Origins = [.. annual.Origins.SkipLast(2)] }),
        ];
        List<(string Name, ClaimsData Data, string Assumptions)> lines =
        [
            .. shapes.SelectMany(shape => Judgements.Select(each => ($"{shape.Name} {each.Key}", shape.Data, each.Value))),
            ("pooled", regrouped, $$""" "variances": "pooled", {{Exclusions}}, "tail": { "ultimateAge": 12 } """),
            ("selected", regrouped, """ "selectedFactors": [{ "fromMonths": 24, "factor": 1.2, "reason": "A view" }] """),
            ("averaged", annual, $$""" {{Averages}}, {{Exclusions}}, "tail": { "ultimateAge": 12, "fitTo": 7 } """),
            ("incurred on priors", annual, $$""" {{Priors}}, "project": "incurred", "scale": "multiplicative" """),
            ("empty", Claims(originMonths: 12, amount: (_, _, _) => 0), ""),
        ];

        var test = new TestStore(server, Dbms.Sqlite);
        foreach (var (name, data, assumptions) in lines)
        {
            test.Import(name, assumptions.Contains("incurred") ? WithCaseReserves(data) : data);
        }

        // The lines of one shape share a segment, so that some segments have a triangle for their USP.
        string Basis(int index) => $$"""
            "segment": "{{Segments.ElementAtOrDefault(index / Judgements.Count) ?? "generalLiability"}}",
            "currency": "{{(index % 2 == 0 ? "EUR" : "USD")}}", "unit": {{(index % 3 == 0 ? 10 : 1)}}
            """;
        var settings = lines.Select((line, index) =>
            $$""" "{{line.Name}}": { "basis": { {{Basis(index)}} }, "assumptions": { {{line.Assumptions}} } } """);
        var books = lines.Select(line => $$""" "{{line.Name}}": { {{Booked}}, "fallBackToStandardFormula": true } """);
        test.Configure($$"""
            { "lines": { {{string.Join(',', settings)}} },
              "company": {
                "currency": "EUR", "unit": 1000, "exchangeRates": [{ "currency": "USD", "rate": 0.8 }],
                "curves": [{ "date": "2009-06-30", "rates": [{ "maturity": 1, "rate": 0.03 }] }],
                "dependence": { "segmentCorrelations": [
                  { "first": "fireAndProperty", "second": "motorVehicleLiability", "correlation": 0.4 }] },
                "segments": {
                  "motorVehicleLiability": { "div": 0.6, "premiumVolume": 40000 },
                  "fireAndProperty": { "reserveSigma": 0.13, "uspMethod": "method2" },
                  "creditAndSuretyship": { "div": 0.5 },
                  "assistance": { "premiumVolume": 9000, "div": 0.7 } },
                "lines": { {{string.Join(',', books)}} } } }
            """);
        return test;
    }

    /// <summary>Origins from 2000 to 2009, valued each quarter.</summary>
    private static ClaimsData Claims(int originMonths, Func<int, int, double, double?>? amount = null)
    {
        const int Quarters = 40;
        var quartersApart = originMonths / 3;
        IEnumerable<double?> Row(int origin)
        {
            var (random, paid) = (new Random(origin), 0.0);
            for (var quarter = 0; quarter < Quarters - (origin * quartersApart); quarter++)
            {
                paid += Math.Round(1e5 * quartersApart * Math.Pow(0.85, quarter) * (0.5 + random.NextDouble()), 2);
                yield return amount is null ? paid : amount(origin, quarter, paid);
            }
        }

        return ClaimsData.FromCumulative(
            new(2000, 1, 1), originMonths, stepMonths: 3, Enumerable.Range(0, Quarters / quartersApart).Select(Row));
    }

    private static ClaimsData WithCaseReserves(ClaimsData paid)
    {
        var origins = paid.Origins.Select(origin => origin with
        {
            Changes = [.. origin.Changes.Select((change, index) => change with { Amount = change.Amount / (2 + index) })],
        });
        return paid with { Open = new(paid with { Origins = [.. origins] }, AreCaseReserves: true) };
    }
}
