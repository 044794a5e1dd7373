using System.Text.Json;

namespace Crumple.Output.Report;

/// <summary>JSON has no infinities, and a failed run may.</summary>
internal static class JsonNumbers
{
    public static void WriteFinite(this Utf8JsonWriter json, string name, double value) => json.WriteNumber(name, double.IsFinite(value) ? value : 0);

    public static void WriteNumbers(this Utf8JsonWriter json, string name, params ReadOnlySpan<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteNumberValue(double.IsFinite(value) ? value : 0);
        }

        json.WriteEndArray();
    }

    public static void WriteVector(this Utf8JsonWriter json, string name, Vector3d vector) => json.WriteNumbers(name, vector.X, vector.Y, vector.Z);
}
