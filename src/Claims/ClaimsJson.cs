using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace ReserveRisk.Claims;

/// <summary>
/// The stored form of claims data. Snapshots are hashed as written here, so the bytes of a format never change.
/// </summary>
internal static class ClaimsJson
{
    // A release that knows only the first format must refuse a second measure, and not read the payments without it.
    private const int Format = 1, FormatWithOpenClaims = 2;
    private const string CaseReserves = "caseReserves", Incurred = "incurred";

    public static byte[] Write(ClaimsData data)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("format", data.Open is null ? Format : FormatWithOpenClaims);
            json.WriteString("measure", data.Measure == Measure.Paid ? "paid" : "incurred");
            WriteAmounts(json, data);
            if (data.Open is { } open)
            {
                json.WriteStartObject(open.AreCaseReserves ? CaseReserves : Incurred);
                WriteAmounts(json, open.Amounts);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static ClaimsData Read(byte[] bytes)
    {
        using var document = JsonDocument.Parse(bytes);
        var root = document.RootElement;
        if (root.GetProperty("format").GetInt32() is not (Format or FormatWithOpenClaims))
        {
            throw new JsonException("The claims data was stored by a newer release.");
        }

        var data = ReadAmounts(root, root.GetProperty("measure").ValueEquals("paid") ? Measure.Paid : Measure.Incurred);
        var areCaseReserves = root.TryGetProperty(CaseReserves, out var open);
        return areCaseReserves || root.TryGetProperty(Incurred, out open)
            ? data with { Open = new(ReadAmounts(open, Measure.Incurred), areCaseReserves) }
            : data;
    }

    /// <summary>An amount without trailing zeros, so that 5 and 5.00 are written alike.</summary>
    public static string Plain(decimal amount)
    {
        var text = amount.ToString(CultureInfo.InvariantCulture);
        return amount.Scale == 0 ? text : text.TrimEnd('0').TrimEnd('.');
    }

    private static void WriteAmounts(Utf8JsonWriter json, ClaimsData data)
    {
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
    }

    private static ClaimsData ReadAmounts(JsonElement amounts, Measure measure) => new()
    {
        Measure = measure,
        IsDated = amounts.GetProperty("dated").GetBoolean(),
        LastDiagonal = MonthOf(amounts.GetProperty("completeThrough").ToString()),
        OriginMonths = amounts.GetProperty("originMonths").GetInt32(),
        StepMonths = amounts.GetProperty("stepMonths").GetInt32(),
        AgeLabels = amounts.GetProperty("ageLabels").EnumerateObject()
            .ToDictionary(age => int.Parse(age.Name, CultureInfo.InvariantCulture), age => age.Value.ToString()),
        Origins = [.. amounts.GetProperty("origins").EnumerateArray().Select(ReadOrigin)],
    };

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
