using System.Text.Json;

namespace Crumple.Output.Report;

internal enum MarkKind
{
    Crossing,
    Overlap,
    Untied,
}

/// <summary>A place on the mesh that the user should look at.</summary>
/// <param name="Kind">Decides its colour and its advice.</param>
/// <param name="Point">Where it is drawn.</param>
/// <param name="Label">Such as "node 12 is 0.3 inside part 4".</param>
internal readonly record struct ReportMark(MarkKind Kind, Vector3d Point, string Label)
{
    /// <summary>The member <c>marks</c>: for each kind, how many were found, and at most so many of them.</summary>
    public static void Write(Utf8JsonWriter json, IEnumerable<ReportMark> marks, int most)
    {
        json.WriteStartObject("marks");
        foreach (IGrouping<MarkKind, ReportMark> group in marks.GroupBy(mark => mark.Kind))
        {
            json.WriteStartObject(JsonNamingPolicy.CamelCase.ConvertName(group.Key.ToString()));
            json.WriteNumber("found", group.Count());
            json.WriteObjects("items", group.Take(most), mark =>
            {
                json.WriteVector("point", mark.Point);
                json.WriteString("label", mark.Label);
            });
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
