using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ReserveRisk.Claims;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Reads a configuration strictly, and writes the form that is stored.</summary>
internal static class ConfigurationJson
{
    private const string SchemaKey = "$schema";
    private const int MostBytes = 32 << 20;
    private const int MostFaults = 50;

    private static readonly JsonSerializerOptions Options = new(ResultJson.Indented)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,

        // People read and edit this text, and a query's <= and quotes should look like themselves. Pages encode it as any text.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    /// <summary>Reads a configuration file, with the content of the files that it names.</summary>
    /// <exception cref="BadInputException">With every fault.</exception>
    public static Settings ReadFile(string path)
    {
        try
        {
            if (new FileInfo(path).Length > MostBytes)
            {
                throw new BadInputException($"{path} is larger than {MostBytes >> 20} MB, the limit for a configuration.");
            }

            var settings = Parse(File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)));
            var lines = settings.Lines.Values.Append(settings.OtherLines).Select(line => line.Basis).ToList();
            return settings with { Company = settings.Company.WithFilesRead(Path.GetDirectoryName(path) ?? "", lines) };
        }
        catch (DecoderFallbackException)
        {
            throw new BadInputException($"{path} is not UTF-8 text. Save it as UTF-8.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                File.Exists(path) ? $"{path} cannot be read: {error.Message}" : $"There is no file {path}.");
        }
    }

    /// <summary>Reads a configuration's text. It opens no file, so it is safe for text from a browser.</summary>
    /// <exception cref="BadInputException">With every fault in its keys and kinds of value.</exception>
    public static Settings Parse(string text)
    {
        try
        {
            var root = JsonNode.Parse(text, documentOptions: AsPeopleWrite);
            (root as JsonObject)?.Remove(SchemaKey);
            var json = JsonSerializer.SerializeToElement(root);
            string[] faults = [.. ConfigurationKeys.Faults(json, typeof(Settings), Options).Take(MostFaults)];
            return faults.Length > 0 ? throw new BadInputException(faults) : json.Deserialize<Settings>(Options)!;
        }
        catch (JsonException error)
        {
            throw new BadInputException(error.Path is { } path
                ? $"{path.TrimStart('$', '.')} is not a valid key or value here."
                : $"The configuration is not valid JSON{(error.LineNumber is { } line ? $" at line {line + 1}" : "")}: "
                    + error.Message.Split(" LineNumber:")[0]);
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException(
                "The configuration has a \\u escape that is half of a character. Write the character itself.");
        }
    }

    /// <summary>The stored form. Defaults are written out, so that a later release's defaults cannot change an old run.</summary>
    public static byte[] ToBytes(Settings settings)
    {
        var pinned = PinnedDefaults.Current.Fill(settings);
        var lines = new SortedDictionary<string, LineSettings>(pinned.Lines.ToDictionary(), StringComparer.Ordinal);
        return JsonSerializer.SerializeToUtf8Bytes(pinned with { Lines = lines }, Options);
    }

    public static Settings FromBytes(byte[] stored) =>
        PinnedDefaults.WhenAbsent.Fill(JsonSerializer.Deserialize<Settings>(stored, Options)!);

    /// <summary>One value of a configuration, spelled as it is in the stored form.</summary>
    public static string Text(object value) => JsonSerializer.Serialize(value, value.GetType(), Options);

    public static bool Same(Settings one, Settings other) => ToBytes(one).AsSpan().SequenceEqual(ToBytes(other));

    /// <summary>A JSON Schema, with which an editor completes and checks a configuration.</summary>
    public static JsonNode Schema()
    {
        var schema = Options.GetJsonSchemaAsNode(typeof(Settings), new() { TreatNullObliviousAsNonNullable = true }).AsObject();
        schema.Insert(0, SchemaKey, "https://json-schema.org/draft/2020-12/schema");
        SchemaNotes.Add(schema, Settings.Definition, Options);
        schema["properties"]![SchemaKey] =
            new JsonObject { ["description"] = "Where an editor finds this schema.", ["type"] = "string" };
        return schema;
    }
}
