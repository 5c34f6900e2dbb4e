using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;

namespace ReserveRisk.Pipeline.Tests.Configuration;

public sealed partial class WordsTests
{
    private const string Each = "*", Entry = "+";

    private static readonly JsonNode Schema = ConfigurationJson.Schema();

    [Theory]
    [InlineData("2018-01-01", "2018-12-31", "2019-01-01", "2019-12-31", "of 2018 from age 1 to 2, in 2019,")]
    [InlineData("2018-01-01", "2018-12-31", "2019-04-01", "2020-03-31",
        "of 2018 from 15 to 27 months, in April 2019 to March 2020,")]
    [InlineData("2015-01-01", "2018-12-31", "2020-03-15", "2020-06-30", "of 2015 to 2018, in 15 March 2020 to 30 June 2020,")]
    public void An_exclusion_names_its_link_ratios(string from, string to, string paidFrom, string paidTo, string expected)
    {
        var clause = Assert.Single(Clauses.Of(Motor($$"""
            "exclusions": [{
              "origins": { "from": "{{from}}", "to": "{{to}}" }, "payments": { "from": "{{paidFrom}}", "to": "{{paidTo}}" },
              "reason": "A fire"
            }]
            """)));

        Assert.Equal($"The link ratios {expected} are left out.", clause.Words);
        Assert.Equal(("motor", "A fire"), (clause.Line, clause.Reason));
    }

    [Fact]
    public void What_a_phrase_does_not_cover_is_said_by_its_label()
    {
        var clauses = Clauses.Of(Motor("""
            "tail": { "ultimateAge": 15, "fitFrom": 3, "distribution": "logNormal" }, "calibrated": { "calendarShock": 0.1 }
            """));

        Assert.Equal(
            [
                "A tail is fitted up to age 15, on the exponential curve. Fit from age: 3; distribution: log-normal.",
                "Calibrated method, calendar-year shock: 10%.",
            ],
            clauses.Select(clause => clause.Words));
    }

    [Fact]
    public void The_defaults_say_nothing_even_once_they_are_stored()
    {
        var stored = ConfigurationJson.FromBytes(ConfigurationJson.ToBytes(Motor("\"rules\": {}")));

        Assert.Empty(Clauses.Of(stored));
    }

    [Fact]
    public void Removing_the_first_of_a_list_is_one_change()
    {
        const string First = """{ "fromMonths": 12, "factor": 1.5, "reason": "a" }""";
        const string Second = """{ "fromMonths": 24, "average": "simple", "reason": "b" }""";

        var changes = ClauseChange.Between(
            Motor($"\"selectedFactors\": [{First}, {Second}]"),
            Motor($"\"selectedFactors\": [{Second}], \"scale\": \"additive\""));

        Assert.Equal(
            [
                "motor: Removed: The factor from 12 to 24 months is selected as 1.5. Reason: a",
                "motor: The line is moved to its booked reserve, by adding the difference to its reserves. "
                    + "Before: The model's reserve stands.",
            ],
            changes.Select(change => $"{change}"));
    }

    [Fact]
    public void A_line_keeps_its_judgements_through_being_named_and_renamed()
    {
        var unnamed = ConfigurationJson.Parse("""{ "otherLines": { "assumptions": { "tail": { "ultimateAge": 15 } } } }""");
        var named = unnamed.WithLine("motor", unnamed.OtherLines);
        var renamed = named.Renamed(new Dictionary<string, string> { ["motor"] = "cars" });

        Assert.Equal("The line is named, with settings of its own.", Assert.Single(ClauseChange.Between(unnamed, named)).After);
        Assert.Equal("The line is called cars.", Assert.Single(ClauseChange.Between(named, renamed)).After);
        Assert.Empty(ClauseChange.OfLines(unnamed, renamed, ["cars"]));
    }

    [Fact]
    public void Every_key_of_the_schema_has_words_that_tell_its_values_apart_and_can_be_taken_out()
    {
        var leaves = Leaves(Schema, []).Where(path => path is not ["$schema"]).ToList();

        Assert.Contains(leaves, path => path is ["lines", Entry, "assumptions", "exclusions", Each, "origins", "from"]);
        Assert.Contains(leaves, path => path is ["otherLines", "assumptions", "tail", "ultimateAge"]);
        Assert.All(leaves, path =>
        {
            var (one, other) = (Sample(path, 0), Sample(path, 1));
            IEnumerable<string> Said(Settings settings) => Clauses.Of(settings).Select(clause => clause.WithReason);
            var name = string.Join('.', path);
            var words = string.Join(' ', Said(one).Concat(Said(other)));

            Assert.False(Said(one).SequenceEqual(Said(other)), $"{name} does not show in: {words}");
            Assert.False(Code().IsMatch(words), $"{name} is not in plain words: {words}");

            // Another original name makes it another line.
            if (path[^1] != "originalName")
            {
                var change = Assert.Single(ClauseChange.Between(one, other));
                Assert.NotEqual(change.Before, change.After);
                Assert.DoesNotMatch(Code(), change.Words);
            }

            Assert.All(Clauses.Of(other), clause => Assert.Equal(
                Clauses.Of(other).Select(each => each.Key).Where(key => key != clause.Key),
                Clauses.Of(clause.Without()).Select(each => each.Key)));
        });
    }

    private static Settings Motor(string assumptions) =>
        ConfigurationJson.Parse($$"""{ "lines": { "motor": { "assumptions": { {{assumptions}} } } } }""");

    private static JsonNode Resolved(JsonNode schema) => (string?)schema["$ref"] is { } pointer
        ? Resolved(pointer.Split('/').Skip(1).Aggregate(Schema, (node, key) => node[key]!))
        : schema;

    private static IEnumerable<string[]> Leaves(JsonNode schema, string[] path)
    {
        schema = Resolved(schema);
        if (schema["properties"] is JsonObject keys)
        {
            return keys.SelectMany(key => Leaves(key.Value!, [.. path, key.Key]));
        }

        if (schema["items"] is JsonObject item)
        {
            return Leaves(item, [.. path, Each]);
        }

        return schema["additionalProperties"] is JsonObject entry ? Leaves(entry, [.. path, Entry]) : [path];
    }

    private static Settings Sample(string[] path, int variant) =>
        ConfigurationJson.Parse(Build(Schema, path, variant, "")!.ToJsonString());

    // The least document that has the path, with one of two values at its end.
    private static JsonNode? Build(JsonNode schema, string[] path, int variant, string key)
    {
        schema = Resolved(schema);
        if (schema["properties"] is JsonObject keys)
        {
            var required = schema["required"]?.AsArray().Select(name => (string)name!) ?? [];
            var record = required.ToDictionary(name => name, name => Build(keys[name]!, [], 0, name));
            if (path is [var next, .. var rest])
            {
                record[next] = Build(keys[next]!, rest, variant, next);
            }

            return new JsonObject(record.Where(pair => pair.Value is not null));
        }

        string[] further = [.. path.Skip(1)];
        if (schema["items"] is JsonObject item)
        {
            // A matrix needs two lines before it has a correlation.
            var count = key is "lines" or "rows" ? 2 : 1;
            return new JsonArray([.. Enumerable.Range(0, count).Select(_ => Build(item, further, variant, key))]);
        }

        if (schema["additionalProperties"] is JsonObject entry)
        {
            var name = key switch { "lines" => "motor", "segments" => "otherMotor", _ => "3" };
            return new JsonObject { [name] = Build(entry, further, variant, key) };
        }

        return Value(schema, variant);
    }

    private static JsonNode? Value(JsonNode schema, int variant)
    {
        if (schema["enum"]?.AsArray().OfType<JsonNode>().ToList() is { } choices)
        {
            // A lone choice is set against none.
            return choices.ElementAtOrDefault(variant)?.DeepClone();
        }

        var type = schema["type"]!.ToJsonString();
        return JsonNode.Parse(type switch
        {
            _ when (string?)schema["format"] == "date" => $"\"201{variant}-03-31\"",
            _ when type.Contains("boolean") => variant == 0 ? "false" : "true",
            _ when type.Contains("integer") => $"{7 + variant}",
            _ when type.Contains("number") => $"0.0{7 + variant}1",
            _ => $"\"text {variant}\"",
        })!;
    }

    // A key in camel case, a path, an index or a type's name.
    [GeneratedRegex(@"[a-z][A-Z]|[a-z]\.[a-z]|[\[\]{}]|System|ReserveRisk")]
    private static partial Regex Code();
}
