using Crumple.Contact;
using Crumple.Modeling;
using Crumple.Output.Report;
using static System.FormattableString;

namespace Crumple.Running;

/// <summary>Puts what the contacts find at the start into words: a warning for each kind in each contact, and a line for each place.</summary>
internal static class StartingContact
{
    public static void Warn(ContactFindings findings, Model model, DiagnosticList diagnostics)
    {
        const string list = "'crumple check' lists them all.";
        foreach (IGrouping<int, Crossing> found in findings.Crossings.GroupBy(crossing => crossing.Contact))
        {
            Warn("initial-crossing", found.Key, $"{Overview.Count(found.Count(), "crossing")} of an edge through a face: {Describe(found.First())}",
                $"Contact cannot part what starts crossed, so move the meshes apart. {list}");
        }

        foreach (IGrouping<int, Overlap> found in findings.Overlaps.GroupBy(overlap => overlap.Contact))
        {
            Warn("initial-overlap", found.Key, $"{Overview.Count(found.Count(), "overlap")}: {Describe(found.MaxBy(overlap => overlap.Depth))}",
                $"Overlap at the start is left alone, and resisted only if it deepens. {list}");
        }

        foreach (IGrouping<int, UntiedNode> found in findings.Untied.GroupBy(node => node.Contact))
        {
            Warn("untied-node", found.Key, $"{Overview.Count(found.Count(), "untied node")}: {Describe(found.First())}", $"If they are meant to be tied, bring them closer to the other side. {list}");
        }

        void Warn(string code, int id, string what, string remedy) =>
            diagnostics.Warning(code, model.All<ContactDefinition>().FirstOrDefault(contact => contact.Id == id)?.Location ?? default, Invariant($"contact {id} starts with {what}"), remedy);
    }

    public static IEnumerable<ReportMark> Marks(ContactFindings findings) =>
    [
        .. findings.Crossings.Select(found => new ReportMark(MarkKind.Crossing, found.Point, Invariant($"contact {found.Contact}: {Describe(found)}"))),
        .. findings.Overlaps.OrderByDescending(found => found.Depth).Select(found => new ReportMark(MarkKind.Overlap, found.Point, Invariant($"contact {found.Contact}: {Describe(found)}"))),
        .. findings.Untied.Select(found => new ReportMark(MarkKind.Untied, found.Point, Invariant($"contact {found.Contact}: {Describe(found)}"))),
    ];

    private static string Describe(Crossing found) =>
        Invariant($"the edge of nodes {found.Edge.Start} {found.Edge.End} passes through the face of nodes {found.Face.A} {found.Face.B} {found.Face.C} {found.Face.D}");

    private static string Describe(Overlap found) => Invariant($"node {found.NodeId} is {found.Depth:G3} deep");

    private static string Describe(UntiedNode found) => Invariant($"node {found.NodeId} is not tied ({found.Reason})");
}
