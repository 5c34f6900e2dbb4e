using System.Text.Json;
using System.Text.Json.Nodes;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Writes each setting's meaning, default and limits into the JSON Schema of its record.</summary>
internal static class SchemaNotes
{
    public static void Add(JsonObject record, SettingGroup group, JsonSerializerOptions options)
    {
        // A record that has appeared before is only a reference to its first place.
        if (record["properties"] is not JsonObject keys)
        {
            return;
        }

        foreach (var setting in group.Settings)
        {
            var key = keys[setting.Key]!.AsObject();
            var otherwise = setting.Otherwise is null ? "" : $" Default: {setting.Otherwise}.";
            key.Insert(0, "description", setting.Description + otherwise);
            if (setting.Default is { } usual)
            {
                key["default"] = JsonSerializer.SerializeToNode(usual, options);
            }

            var value = key["items"] as JsonObject ?? key["additionalProperties"] as JsonObject ?? key;
            AddLimits(value, setting, options);
            if (setting.Parts is { } parts)
            {
                Add(value, parts, options);
            }
        }
    }

    private static void AddLimits(JsonObject value, Setting setting, JsonSerializerOptions options)
    {
        if (setting.OneOf is { } allowed)
        {
            value["enum"] = JsonSerializer.SerializeToNode(allowed, options);
        }

        if (setting.Limits is not { } limits)
        {
            return;
        }

        value[limits.ExcludesLeast ? "exclusiveMinimum" : "minimum"] = limits.Least;
        if (limits.Most is { } most)
        {
            value[limits.ExcludesMost ? "exclusiveMaximum" : "maximum"] = most;
        }
    }
}
