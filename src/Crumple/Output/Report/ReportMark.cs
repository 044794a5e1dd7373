namespace Crumple.Output.Report;

internal enum MarkKind
{
    Crossing,
    Overlap,
    Untied,
}

/// <summary>A place on the mesh that the user should look at before a run.</summary>
/// <param name="Kind">Decides its colour and its advice.</param>
/// <param name="Point">Where it is drawn.</param>
/// <param name="Label">Such as "node 12 is 0.3 inside part 4".</param>
internal readonly record struct ReportMark(MarkKind Kind, Vector3d Point, string Label);
