using System.Text.Json;

namespace Crumple.Running;

internal static class JsonMembers
{
    /// <summary>JSON has no number that is not finite, so those are null.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteReals(this Utf8JsonWriter json, string name, IEnumerable<(string Name, double Value)> members)
    {
        json.WriteStartObject(name);
        foreach ((string member, double value) in members)
        {
            json.WriteReal(member, value);
        }

        json.WriteEndObject();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, params ReadOnlySpan<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<TItem>(this Utf8JsonWriter json, string name, IEnumerable<TItem> items, Action<TItem> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (TItem item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
