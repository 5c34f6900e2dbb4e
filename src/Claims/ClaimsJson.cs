using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace ReserveRisk.Claims;

/// <summary>
/// The stored form of claims data. Snapshots are hashed as written here, so the bytes of a format never change.
/// </summary>
internal static class ClaimsJson
{
    private const int Format = 1;

    public static byte[] Write(ClaimsData data)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("measure", data.Measure == Measure.Paid ? "paid" : "incurred");
            json.WriteBoolean("dated", data.IsDated);
            json.WriteString("completeThrough", data.LastDiagonal.ToString());
            json.WriteNumber("originMonths", data.OriginMonths);
            json.WriteNumber("stepMonths", data.StepMonths);
            json.WriteStartObject("ageLabels");
            foreach (var (months, label) in data.AgeLabels.OrderBy(age => age.Key))
            {
                json.WriteString($"{months}", label);
            }

            json.WriteEndObject();
            json.WriteStartArray("origins");
            foreach (var origin in data.Origins)
            {
                Write(json, origin);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static ClaimsData Read(byte[] bytes)
    {
        using var document = JsonDocument.Parse(bytes);
        var root = document.RootElement;
        if (root.GetProperty("format").GetInt32() != Format)
        {
            throw new JsonException("The claims data was stored by a newer release.");
        }

        return new()
        {
            Measure = root.GetProperty("measure").ValueEquals("paid") ? Measure.Paid : Measure.Incurred,
            IsDated = root.GetProperty("dated").GetBoolean(),
            LastDiagonal = MonthOf(root.GetProperty("completeThrough").ToString()),
            OriginMonths = root.GetProperty("originMonths").GetInt32(),
            StepMonths = root.GetProperty("stepMonths").GetInt32(),
            AgeLabels = root.GetProperty("ageLabels").EnumerateObject()
                .ToDictionary(age => int.Parse(age.Name, CultureInfo.InvariantCulture), age => age.Value.ToString()),
            Origins = [.. root.GetProperty("origins").EnumerateArray().Select(ReadOrigin)],
        };
    }

    /// <summary>An amount without trailing zeros, so that 5 and 5.00 are written alike.</summary>
    public static string Plain(decimal amount)
    {
        var text = amount.ToString(CultureInfo.InvariantCulture);
        return amount.Scale == 0 ? text : text.TrimEnd('0').TrimEnd('.');
    }

    private static void Write(Utf8JsonWriter json, OriginClaims origin)
    {
        json.WriteStartObject();
        json.WriteString("label", origin.Label);
        json.WriteString("start", $"{origin.Start.FirstDay:yyyy-MM-dd}");
        json.WriteString("through", origin.Through.ToString());
        json.WriteStartObject("cumulative");
        foreach (var change in origin.Changes)
        {
            json.WritePropertyName(change.From.ToString());
            json.WriteRawValue(change.Amount is { } amount ? Plain(amount) : "null");
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static OriginClaims ReadOrigin(JsonElement origin) => new(
        origin.GetProperty("label").ToString(),
        MonthOf(origin.GetProperty("start").ToString()),
        MonthOf(origin.GetProperty("through").ToString()),
        [.. origin.GetProperty("cumulative").EnumerateObject().Select(change =>
            new Balance(MonthOf(change.Name), change.Value.ValueKind == JsonValueKind.Null ? null : change.Value.GetDecimal()))]);

    // "O" is yyyy-MM-dd, and several times quicker than that pattern spelled out.
    private static Month MonthOf(string date) => Month.Of(DateOnly.ParseExact(date, "O", CultureInfo.InvariantCulture));
}
