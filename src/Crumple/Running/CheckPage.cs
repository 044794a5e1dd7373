using Crumple.Contact;
using Crumple.Modeling;
using Crumple.Output;
using Crumple.Output.Report;
using static System.FormattableString;

namespace Crumple.Running;

/// <summary>The report's page before a run, with what the contacts' audit finds marked on the mesh.</summary>
internal static class CheckPage
{
    public static void Write(string path, Setup setup, Inspection inspection)
    {
        OwnFile.RefuseForeign(path);
        using var summary = new MemoryStream();
        inspection.WriteJson(summary);
        ReportWriter.WriteCheck(path, setup.Model, summary.ToArray(), MarksOf(ContactAudit.Inspect(setup.Structure.Features)));
    }

    /// <summary>The deepest overlaps go first, since the page keeps only so many.</summary>
    private static ReportMark[] MarksOf(ContactFindings findings) =>
    [
        .. findings.Crossings.Select(crossing => new ReportMark(MarkKind.Crossing, crossing.Point,
            Invariant($"Edge {crossing.Edge.Start}–{crossing.Edge.End} is through face {NodesOf(crossing.Face)}, in contact {crossing.Contact}"))),
        .. findings.Overlaps.OrderByDescending(overlap => overlap.Depth).Select(overlap => new ReportMark(MarkKind.Overlap, overlap.Point,
            Invariant($"Node {overlap.NodeId} is {overlap.Depth:G3} deep, in contact {overlap.Contact}"))),
        .. findings.Untied.Select(node => new ReportMark(MarkKind.Untied, node.Point, Invariant($"Node {node.NodeId}, in contact {node.Contact}: {node.Reason}"))),
    ];

    private static string NodesOf(Segment face) => string.Join('–', new[] { face.A, face.B, face.C, face.D }.Distinct());
}
