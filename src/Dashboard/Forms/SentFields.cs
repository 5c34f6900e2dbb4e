using System.Globalization;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>The fields of a form whose names are paths, such as <c>company.stresses.0.name</c>.</summary>
internal sealed class SentFields(IFormCollection form)
{
    public const string Remove = "remove", Key = "key", Value = "value", Upload = "upload";

    public static SentFields None { get; } = new(FormCollection.Empty);

    /// <summary>Whether the field was sent, even blank.</summary>
    public bool Has(string field) => form.ContainsKey(field);

    /// <summary>Null if the field was not sent. A browser sends every line break as CR LF.</summary>
    public string? Text(string field) => Has(field) ? $"{form[field]}".ReplaceLineEndings("\n") : null;

    public string[] Ticked(string field) => [.. form[field].OfType<string>().Where(value => value.Length > 0).Distinct()];

    public bool Removes(string field) => Has($"{field}.{Remove}");

    public IFormFile? File(string field) => form.Files.GetFile(field);

    /// <summary>Whether the field, or any within it, was filled in.</summary>
    public bool AnyFilled(string field)
    {
        bool IsWithin(string name) => name == field || name.StartsWith($"{field}.", StringComparison.Ordinal);
        return form.Any(each => IsWithin(each.Key) && !each.Value.All(string.IsNullOrWhiteSpace))
            || form.Files.Any(file => IsWithin(file.Name));
    }

    /// <summary>The numbers of the rows that were filled in after those that the list holds.</summary>
    public IReadOnlyList<int> NewRows(string field, int held) =>
    [
        .. form.Keys.Concat(form.Files.Select(file => file.Name))
            .Where(name => name.StartsWith($"{field}.", StringComparison.Ordinal))
            .Select(name => name[(field.Length + 1)..].Split('.')[0])
            .Select(step => int.TryParse(step, CultureInfo.InvariantCulture, out var row) ? row : -1)
            .Distinct().Where(row => row >= held && AnyFilled($"{field}.{row}")).Order(),
    ];
}
