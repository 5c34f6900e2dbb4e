using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace ReserveRisk.Valuing;

/// <summary>
/// The one JSON spelling of results, for the store, the commands and the API. A NaN or an infinity cannot be written.
/// </summary>
internal static class ResultJson
{
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    /// <summary>For writing only: on reading, generated code would lose the defaults of members that a document lacks.</summary>
    public static JsonSerializerOptions Indented { get; } = new(Compact)
    {
        WriteIndented = true,
        NewLine = "\n",
        TypeInfoResolver = JsonTypeInfoResolver.Combine(GeneratedJson.Default, new DefaultJsonTypeInfoResolver()),
    };

    public static byte[] ToBytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Compact);

    public static T FromBytes<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Compact) ?? throw new JsonException($"A stored {typeof(T).Name} is null.");

    /// <summary>A choice as JSON spells it.</summary>
    public static string Name<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());
}

/// <summary>Generated code can be precompiled, which spares <c>calc --json</c> a good part of its start-up.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunReport))]
internal sealed partial class GeneratedJson : JsonSerializerContext;
