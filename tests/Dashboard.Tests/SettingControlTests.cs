using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Tests.Dashboard;

/// <summary>The records here are filled in from the definitions, so a new setting is tested without anyone listing it.</summary>
public sealed class SettingControlTests
{
    private static readonly string[] Lines = ["a, \"b\"", "<c>", "d"];

    private static readonly SourceQuery Source = new() { Provider = "sqlite", ConnectionVariable = "CLAIMS", Query = "SELECT 1" };

    private static readonly (string Prefix, SettingGroup Group)[] Forms =
        [("", Settings.Definition), ("", LineSettings.Definition), ("books", LineBooks.Definition)];

    private static readonly SettingGroup[] ExplainedAsOne = [EngineSettings.Matrix, EngineSettings.SpotRate, Exclusion.Range];

    [Fact]
    public void Every_key_of_the_schema_has_a_control_with_a_label_and_help_or_says_why_not()
    {
        var line = (LineSettings)Filled(LineSettings.Definition);
        var ledger = new BookedQuery { Provider = "sqlite", ConnectionVariable = "LEDGER", Query = "SELECT 1" };
        var html = Html("", Settings.Definition, (Settings)Filled(Settings.Definition) with { BookedSource = ledger })
            + Html("", LineSettings.Definition, line with { Source = Source, Basis = new() { OriginalName = "old" } })
            + Html("books", LineBooks.Definition, Filled(LineBooks.Definition));
        var schema = JsonNode.Parse(File.ReadAllText(Checkout.File("docs/configuration.schema.json")))!;

        // The date is asked for when a draft is saved.
        var fields = Keys(schema, "").Except([".$schema", ".effectiveFrom"]).Select(FieldOf).Distinct().ToList();
        var withheld = fields.FindAll(field =>
            Regex.IsMatch(html, $"withheld\" id=\"{field}\"><div><b>.+?<small>[^<]*(operator|Renaming)"));
        var lacking = fields.Except(withheld)
            .Where(field => !Regex.IsMatch(html, $"<(input|select|textarea)[^>]* name=\"{field}\""));

        Assert.Contains(@"company\.stresses\.\d+\.factors\.\d+\.value", fields);
        Assert.Empty(lacking);
        Assert.Equal(
            [
                "basis.originalName", "bookedSource.connectionVariable", "bookedSource.provider", "bookedSource.query",
                "company.curves.d+.folder", "source.caseReservesQuery", "source.completeThroughQuery",
                "source.connectionVariable", "source.controlTotalQuery", "source.incurredQuery", "source.provider",
                "source.query", "source.timeoutSeconds",
            ],
            withheld.Select(field => field.Replace("\\", "")).Order(StringComparer.Ordinal));
        Assert.All(All(Settings.Definition).Where(setting => setting.Kind(null) != ControlKind.Elsewhere), setting =>
        {
            var help = ReserveRisk.Reports.BrowserWords.Help(setting);
            Assert.DoesNotMatch("--|`|command line| [a-z]+[A-Z]", $"{setting.Label} {help}");
            Assert.True(
                ExplainedAsOne.Contains(setting.Group) || html.Contains(HtmlEncoder.Default.Encode(help)),
                $"{setting.Key} has no help.");
        });
    }

    [Fact]
    public void An_untouched_form_changes_nothing() => Assert.All(Forms, form =>
    {
        foreach (var record in new[] { form.Group.Usual!, Filled(form.Group) })
        {
            var fields = PageForm.Fields(Html(form.Prefix, form.Group, record));
            Assert.Equal(Json(record), Json(Read(form.Prefix, form.Group, record, fields)));
        }
    });

    [Fact]
    public void Each_value_that_a_form_shows_comes_back_from_its_fields_alone() => Assert.All(Forms, form =>
    {
        var filled = Filled(form.Group);
        var fields = PageForm.Fields(Html(form.Prefix, form.Group, filled));

        Assert.NotEqual(Json(form.Group.Usual), Json(filled));
        Assert.Equal(Json(filled), Json(Read(form.Prefix, form.Group, form.Group.Usual!, fields)));
    });

    [Fact]
    public void Rows_and_records_can_be_removed_and_a_blank_is_the_default()
    {
        var company = (Settings)Filled(Settings.Definition);
        var read = (Settings)Read("", Settings.Definition, company, [
            ("company.stresses.0.remove", "true"), ("company.segments.0.remove", "true"), ("schedule.remove", "true"),
            ("company.dependence.matrix.remove", "true"), ("run.simulations", ""), ("company.currency", " ")]);

        Assert.Equal(Json(company.Company.Stresses.Skip(1)), Json(read.Company.Stresses));
        Assert.Empty(read.Company.Segments);
        Assert.Equal((null, null, null), (read.Schedule, read.Company.Dependence.Matrix, read.Company.Currency));
        Assert.Equal(new RunSettings().Simulations, read.Run.Simulations);
    }

    [Theory]
    [InlineData("company.curves.0.file", "/etc/hostname", "A path is not read")]
    [InlineData("company.curves.0.folder", "/etc", "names a folder on the server")]
    [InlineData("bookedSource.query", "SELECT 1", "the server's own login")]
    [InlineData("maxRunSize", "250000001", "can raise it above 250,000,000")]
    [InlineData("company.unit", "NaN", "Unit: \"NaN\" cannot be read")]
    [InlineData("company.riskMargin.lambda", "96", "Lambda must be from 0 to 1. Write 96% as 0.96.")]
    [InlineData("company.exchangeRates.0.currency", "USD", "Exchange rates, row 1, Rate: Fill this in.")]
    [InlineData("company.dependence.matrix.1.0", "2", "Give a correlation from -1 to 1 between")]
    [InlineData("company.curves.0.rates", "1,0.03", "is not a maturity and a rate")]
    public void The_company_s_form_refuses(string field, string text, string why) => Assert.Contains(
        why, Assert.Throws<BadInputException>(() => Read("", Settings.Definition, new Settings(), [(field, text)])).Faults[0]);

    [Fact]
    public void A_form_can_say_how_a_source_is_read_but_cannot_add_alter_or_remove_one()
    {
        LineSettings sourced = new() { Source = Source };
        LineSettings Sending(LineSettings line, string field, string text) =>
            (LineSettings)Read("", LineSettings.Definition, line, [(field, text)]);

        Assert.Equal(Source with { YearEnd = 6 }, Sending(sourced, "source.yearEnd", "6").Source);
        foreach (var field in new[] { "source.query", "source.connectionVariable", "source.remove", "basis.originalName" })
        {
            Assert.Throws<BadInputException>(() => Sending(sourced, field, "OTHER"));
            Assert.Throws<BadInputException>(() => Sending(new(), field, "OTHER"));
        }
    }

    private static string Json(object? value) => System.Text.Encoding.UTF8.GetString(ResultJson.ToBytes(value));

    private static string Html(string prefix, SettingGroup group, object record)
    {
        using var html = new StringWriter();
        new RecordControls(SentFields.None, Lines).Of(group, prefix, record).WriteTo(html, HtmlEncoder.Default);
        return $"{html}";
    }

    private static object Read(string prefix, SettingGroup group, object record, List<(string Name, string Value)> fields)
    {
        var form = new FormCollection(fields.GroupBy(field => field.Name, field => field.Value)
            .ToDictionary(field => field.Key, field => new StringValues([.. field])));
        using var uploads = new ReserveRisk.Dashboard.Pages.Data.Uploads();
        using var files = new SentFiles(uploads, [], line: null);
        return new RecordReader(new(form), files, Lines).Read(group, prefix, record);
    }

    private static IEnumerable<Setting> All(SettingGroup group) =>
        group.Settings.SelectMany(setting => setting.Parts is { } parts ? All(parts).Prepend(setting) : [setting]);

    /// <summary>The paths of the schema's values, with # for a row of a list and * for a key of a dictionary.</summary>
    private static IEnumerable<string> Keys(JsonNode schema, string path) => schema switch
    {
        _ when schema["properties"] is JsonObject keys => keys.SelectMany(key => Keys(key.Value!, $"{path}.{key.Key}")),
        _ when schema["items"] is JsonObject row && row["properties"] is not null => Keys(row, $"{path}.#"),
        _ when schema["additionalProperties"] is JsonObject entry => Keys(entry, $"{path}.*"),
        _ when (string?)schema["$ref"] is { } first =>
            Keys(first.Split('/').Skip(1).Aggregate(schema.Root, (at, step) => at[step]!), path),
        _ => [path],
    };

    /// <summary>A pattern for the name of the key's field.</summary>
    private static string FieldOf(string key)
    {
        (string Key, string Field)[] places =
        [
            (@"^\.(lines\.\*|otherLines)", ""), (@"^\.company\.lines\.\*", ".books"), (@"^\.assumptions\.tail", ".tail"),
            (@"matrix\.(lines|rows)$", "matrix.#.#"), (@"rates\.#\..*", "rates"), (@"\*$", "#.value"),
        ];
        var field = places.Aggregate(key, (path, place) => Regex.Replace(path, place.Key, place.Field));
        return field[1..].Replace(".", @"\.").Replace("*", @"\d+").Replace("#", @"\d+");
    }

    /// <summary>The record with every setting that a form may change away from its default, and two rows in each list.</summary>
    private static object Filled(SettingGroup group, int variant = 0) => group.Settings.Aggregate(
        RecordReader.Blank(group),
        (record, setting) => ValueFor(setting, variant) is { } value ? setting.With(record, value) : record);

    private static object? ValueFor(Setting setting, int variant)
    {
        var types = setting.Type.GenericTypeArguments;
        switch (setting.Kind(null))
        {
            case ControlKind.Value when setting.Group == CurveSettings.Definition
                && setting.Name is nameof(CurveSettings.Name) or nameof(CurveSettings.VolatilityAdjustment):
                return null;
            case ControlKind.Value:
                return setting.OneOf?[^1] ?? Single(setting.Type, setting, variant);
            case ControlKind.Ticks:
                return types[0].IsEnum ? Enum.GetValues(types[0]) : Lines[..2];
            case ControlKind.Record:
                return Filled(setting.Parts!, variant);
            case ControlKind.Rows:
                var rows = Array.CreateInstance(types[0], 2);
                new[] { Filled(setting.Parts!), Filled(setting.Parts!, variant: 1) }.CopyTo(rows, 0);
                return rows;
            case ControlKind.Entries:
                var entries = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(types))!;
                entries[types[0].IsEnum ? Segment.Assistance : 6] = setting.Parts is { } parts ? Filled(parts) : 0.25;
                return entries;
            case ControlKind.Tail:
                return new TailSettings { UltimateAge = 20, FitFrom = 2, FitTo = 7, Curve = TailCurve.InversePower };
            case ControlKind.Matrix:
                return new CorrelationMatrix(Lines, [[1, 0.1, -0.2], [0.1, 1, 1 / 3.0], [-0.2, 1 / 3.0, 1]]);
            case ControlKind.Rates:
                return new SpotRate[] { new(0.5, -0.00001), new(150, 0.0312345678901) };
            default:
                return null;
        }
    }

    private static object Single(Type type, Setting setting, int variant)
    {
        var least = setting.Limits?.Least ?? 0;
        return type switch
        {
            { IsEnum: true } => Enum.GetValues(type).Cast<object>().Last(choice => !choice.Equals(setting.Default)),
            _ when type == typeof(bool) => true,
            _ when type == typeof(int) => (int)least + 7 + variant,
            _ when type == typeof(long) => 7L,
            _ when type == typeof(double) => least + (Math.Min(1, setting.Limits?.Most - least ?? 1) / (3 + variant)),
            _ when type == typeof(DateOnly) => new DateOnly(2020 + variant, 12, 31),
            _ when setting.Placeholder == "LINE" => Lines[0],
            _ => variant == 0 ? "<b>\"x\" & y" : "Two\nlines",
        };
    }
}
