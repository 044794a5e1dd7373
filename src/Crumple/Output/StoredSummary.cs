using System.Text.Json;

namespace Crumple.Output;

/// <summary>A folder's summary.json. A killed run has none, so any member, or all, may be missing.</summary>
internal readonly struct StoredSummary(JsonElement root)
{
    /// <summary>Undefined if there is no summary.</summary>
    public JsonElement Root => root;

    /// <exception cref="InvalidDataException">The file is there but is not JSON.</exception>
    public static StoredSummary Read(string folder)
    {
        string path = Path.Combine(folder, ResultsFolder.SummaryName);
        try
        {
            return File.Exists(path) ? new(JsonElement.Parse(File.ReadAllBytes(path))) : default;
        }
        catch (JsonException exception)
        {
            throw new InvalidDataException("summary.json is damaged", exception);
        }
    }

    public StoredSummary this[string name] => root.ValueKind == JsonValueKind.Object && root.TryGetProperty(name, out JsonElement member) ? new(member) : default;

    /// <summary>Zero if missing.</summary>
    public double Number => root.ValueKind == JsonValueKind.Number ? root.GetDouble() : 0;

    public string? Text => root.ValueKind == JsonValueKind.String ? root.GetString() : null;

    public IEnumerable<StoredSummary> Items => root.ValueKind == JsonValueKind.Array ? root.EnumerateArray().Select(item => new StoredSummary(item)) : [];
}
