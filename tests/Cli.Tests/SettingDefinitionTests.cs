using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Cli.Tests;

/// <summary>Holds what the help and the schema say of each setting to what the program does with it.</summary>
public sealed partial class SettingDefinitionTests : IDisposable
{
    // Between them, these valid configurations have a place for every key that has a limit.
    private const string Fitted = """
        {
          "run": { "simulations": 1000 },
          "lines": { "a": {
            "basis": {},
            "assumptions": {
              "tail": { "ultimateAge": 20 }, "rules": {}, "bayesian": {}, "calibrated": {}, "newestOriginShare": { "6": 0.5 },
              "selectedFactors": [{ "fromMonths": 12, "factor": 1.5, "reason": "Judged" }],
              "quotaShares": [{ "share": 0.5 }],
              "adverseCovers": [
                { "origins": { "from": "2020-01-01", "to": "2020-12-31" }, "start": "2021-01-01", "attachment": 1, "limit": 1 }
              ],
              "bornhuetterFerguson": { "priors": [{ "from": "2020-01-01", "to": "2020-12-31", "ultimate": 1 }] }
            },
            "source": { "provider": "sqlite", "connectionVariable": "CLAIMS", "query": "SELECT 1" }
          } },
          "company": {
            "currency": "EUR", "exchangeRates": [{ "currency": "USD", "rate": 1 }],
            "dependence": { "copula": "studentT" },
            "curves": [{ "date": "2020-12-31", "rates": [{ "maturity": 1, "rate": 0.01 }] }],
            "stresses": [{ "name": "a", "inflation": 0.02 }],
            "riskMargin": {}, "segments": { "otherMotor": {} }, "lines": { "a": { "bookedReserves": [{ "amount": 1 }] } }
          },
          "schedule": { "firstDate": "2020-12-31" }
        }
        """;

    private const string Given = """
        {
          "lines": { "a": { "assumptions": {
            "tail": { "mean": 1.1, "standardDeviation": 0.1, "years": 2 },
            "bornhuetterFerguson": { "priors": [{ "from": "2020-01-01", "to": "2020-12-31", "premium": 1, "lossRatio": 1 }] }
          } }, "b": {} },
          "company": {
            "adverseCovers": [{
              "lines": ["a", "b"], "origins": { "from": "2020-01-01", "to": "2020-12-31" }, "start": "2021-01-01",
              "attachment": 1, "limit": 1
            }],
            "dependence": {
              "segmentCorrelations": [{ "first": "medicalExpense", "second": "incomeProtection", "correlation": 0 }]
            }
          }
        }
        """;

    private const string Each = "*";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Every_key_of_the_configuration_has_a_description()
    {
        var keys = Places(ConfigurationJson.Schema(), []).Where(place => place.Path is [.., not Each]).ToList();

        Assert.Contains(keys, key => key.Path is [.., "tail", "ultimateAge"]);
        Assert.Empty(keys
            .Where(key => string.IsNullOrWhiteSpace((string?)key.Schema["description"]))
            .Select(key => string.Join('.', key.Path)));
    }

    [Fact]
    public void Every_limit_in_the_schema_is_the_one_that_is_enforced()
    {
        var limits = (
            from place in Places(ConfigurationJson.Schema(), [])
            from keyword in new[] { "minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum" }
            where place.Schema[keyword] is not null
            select (place.Path, place.Schema, Keyword: keyword)).ToList();

        Assert.Contains(limits, limit => limit.Path is [.., "bayesian", "chains"]);
        Assert.All(limits, limit =>
        {
            var bound = (double)limit.Schema[limit.Keyword]!;
            var isWhole = limit.Schema["type"]!.ToJsonString().Contains("integer");
            var below = isWhole ? bound - 1 : Math.BitDecrement(bound);
            var above = isWhole ? bound + 1 : Math.BitIncrement(bound);
            var (inside, outside) = limit.Keyword switch
            {
                "minimum" => (bound, below),
                "exclusiveMinimum" => (above, bound),
                "maximum" => (bound, above),
                _ => (below, bound),
            };
            var name = $"{limit.Keyword} of {string.Join('.', limit.Path)}";

            // A correlation of ±1 is within its own limit, though the other segments' correlations may then contradict it.
            var accepted = new[] { Fitted, Given }
                .Where(sample => FaultsWith(sample, limit.Path, inside)?.All(fault => fault.Contains("semi-definite")) == true)
                .ToList();
            Assert.True(accepted.Count > 0, $"The {name} is refused, or no sample has a place for it.");
            Assert.All(accepted, sample => Assert.True(
                FaultsWith(sample, limit.Path, outside)!.Any(fault => !fault.Contains("semi-definite")),
                $"The {name} is not enforced."));
        });
    }

    [Theory]
    [InlineData("""{ "schedule": { "firstDate": "2020-12-31", "everyMonths": 2 } }""", "everyMonths must be 1, 3, 6 or 12.")]
    [InlineData("""{ "company": { "riskMargin": { "costOfCapital": 6 } } }""", "must be from 0 to 1. Write 6% as 0.06.")]
    [InlineData("""{ "company": { "segments": { "otherMotor": { "div": 0 } } } }""", "div must be above 0 and at most 1.")]
    [InlineData("""{ "otherLines": { "basis": { "unit": 0 } } }""", "unit must be from 1e-6 to 1e12.")]
    public void A_value_outside_its_limits_is_told_what_they_are(string json, string expected) =>
        Assert.Contains(expected, Assert.Single(ConfigurationJson.Parse(json).Faults()));

    [Fact]
    public void Giving_each_option_the_default_that_its_help_states_changes_no_result()
    {
        var stated = StatedDefault().Matches(tool.Run("calc", "--help").Expect(0).Output)
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);
        string[] portfolio = [Checkout.File("samples/synthetic-portfolio.csv"), "--by", "line", "--simulations", "2000"];
        string[] curve = ["--segment", "other-motor", "--curve", Checkout.File("samples/spot-curves.csv")];

        // Each case is one in which its options matter. The first takes all that the others do not name.
        string[] company = ["--copula", "--jurisdiction", "--scr-run-off"];
        string[] student = ["--degrees-of-freedom"];
        string[] others = [.. stated.Keys.Except([.. company, .. student])];
        (string[] Arguments, string[] Options)[] cases =
        [
            ([Tool.PaperExample, "--tail-years", "2", "--challengers", "bayesian,calibrated"], others),
            ([.. portfolio, .. curve, "--correlation", "0.25"], company),
            ([.. portfolio, "--correlation", "0.25", "--copula", "student-t"], student),
        ];

        Assert.Superset(new HashSet<string> { "--simulations", "--tail-curve", "--tau", "--chains" }, stated.Keys.ToHashSet());
        Assert.All(cases, each => Assert.Equal(
            Result(each.Arguments),
            Result([.. each.Arguments, .. each.Options.SelectMany(option => new[] { option, stated[option] })])));
    }

    private static IEnumerable<(string[] Path, JsonObject Schema)> Places(JsonNode? schema, string[] path)
    {
        if (schema is not JsonObject place)
        {
            return [];
        }

        var keys = place["properties"]?.AsObject() ?? [];
        return
        [
            (path, place),
            .. keys.SelectMany(key => Places(key.Value, [.. path, key.Key])),
            .. Places(place["items"] ?? place["additionalProperties"], [.. path, Each]),
        ];
    }

    // Null if the sample has no place for the key.
    private static IReadOnlyList<string>? FaultsWith(string sample, string[] path, double value)
    {
        var root = JsonNode.Parse(sample)!;
        var parent = path.SkipLast(1).Aggregate((JsonNode?)root, (node, step) => node switch
        {
            JsonArray list => list[0],
            JsonObject entries when step == Each => entries.GetAt(0).Value,
            _ => node?[step],
        });
        if (parent is null)
        {
            return null;
        }

        parent[path[^1] == Each ? parent.AsObject().GetAt(0).Key : path[^1]] = JsonSerializer.SerializeToNode(value);
        try
        {
            return [.. ConfigurationJson.Parse(root.ToJsonString()).Faults()];
        }
        catch (BadInputException refusal)
        {
            return refusal.Faults;
        }
    }

    // A default of one word is a value. A longer one says in words what happens.
    [GeneratedRegex(@"^  (--[a-z-]+) .*Default: (\S+)\.\s*$", RegexOptions.Multiline)]
    private static partial Regex StatedDefault();

    private string Result(string[] arguments) => tool.Run(["calc", .. arguments, "--json"]).Expect(0).Output;
}
