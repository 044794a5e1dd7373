using System.Text.Json;

namespace Crumple.Output;

/// <summary>JSON has no number that is not finite, and a failed run may.</summary>
internal static class JsonMembers
{
    /// <summary>Null if it is not finite.</summary>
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

    /// <summary>Zero if it is not finite, for what is drawn.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, string name, double value) => json.WriteNumber(name, OrZero(value));

    /// <inheritdoc cref="WriteFinite"/>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, params ReadOnlySpan<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteNumberValue(OrZero(value));
        }

        json.WriteEndArray();
    }

    public static void WriteVector(this Utf8JsonWriter json, string name, Vector3d vector) => json.WriteNumbers(name, vector.X, vector.Y, vector.Z);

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

    private static double OrZero(double value) => double.IsFinite(value) ? value : 0;
}
