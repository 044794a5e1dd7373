using Crumple.Contact.Geometry;
using Crumple.Contact.Search;
using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact;

/// <summary>Finds overlaps and crossings from the positions alone, apart from the search that is meant to prevent them.</summary>
internal sealed class SurfaceAudit(SolverState state, Surface surface, PairRules rules, SlidingContact contact, bool[]? suspended)
{
    /// <summary>Solids in penalty contact overlap a little by design, so their edges and faces are drawn in by this share of their size.</summary>
    private const double Shrinkage = 0.06;
    private readonly Nodes nodes = state.Nodes;
    private readonly BoxTree tree = new();

    public void Run(ContactFindings findings)
    {
        tree.Build(Bounds());
        bool crossings = rules.HasEdges && state.Clock.Time <= contact.Death && (state.Clock.Time == 0 || state.Clock.Time >= contact.Birth);
        Vector3d[] cores = crossings ? [.. Enumerable.Range(0, surface.Vertices.Length).Select(Core)] : [];
        ContactFindings[] shares = [.. Enumerable.Range(0, state.Team.Count).Select(_ => new ContactFindings())];
        state.Team.Run(share => RunShare(share, cores, shares[share]), surface.Vertices.Length > 1000);
        findings.Overlaps.AddRange(shares.SelectMany(share => share.Overlaps));
        findings.Crossings.AddRange(shares.SelectMany(share => share.Crossings));
    }

    [MethodImpl(Stage)]
    private Box[] Bounds()
    {
        var boxes = new Box[surface.Faces.Length];
        for (int index = 0; index < boxes.Length; index++)
        {
            ref Face face = ref surface.Faces[index];
            boxes[index] = face.Active ? face.Bounds(nodes.Position, face.Radius + PairRules.DeepestBehind * (face.OneSided ? face.Size : 0)) : Box.Empty;
        }

        return boxes;
    }

    private void RunShare(int share, Vector3d[] cores, ContactFindings findings)
    {
        Buffer<int> near = new();
        for ((int vertex, int end) = state.Team.Range(share, surface.Vertices.Length); vertex < end; vertex++)
        {
            FindOverlap(vertex, near, findings);
        }

        for ((int edge, int end) = state.Team.Range(share, cores.Length > 0 ? surface.Edges.Length : 0); edge < end; edge++)
        {
            FindCrossings(surface.Edges[edge], cores, near, findings);
        }
    }

    [MethodImpl(Inline)]
    private bool IsSuspended(int node) => suspended?[node] ?? false;

    [MethodImpl(Stage)]
    private void FindOverlap(int index, Buffer<int> near, ContactFindings findings)
    {
        Vertex vertex = surface.Vertices[index];
        if (!vertex.Active || IsSuspended(vertex.Node) || (!contact.OffsetsShells && vertex.Radius > 0))
        {
            return;
        }

        tree.Query(Box.Around(nodes.Position.Quads[vertex.Node], nodes.Position.Quads[vertex.Node], vertex.Radius), near);
        double deepest = 0;
        foreach (int other in near.Span)
        {
            ref Face face = ref surface.Faces[other];
            if (!rules.Meet(vertex, face) || IsNeighbour(index, face))
            {
                continue;
            }

            face.Closest(nodes.Position, nodes.Position[vertex.Node], out FacePoint point);
            double distance = point.Offset.Length;
            bool inside = face.OneSided && point.Sides == 0 && Vector3d.Dot(point.Offset, point.Normal) < 0 && distance < PairRules.DeepestBehind * face.Size;
            double depth = vertex.Radius + (contact.OffsetsShells ? face.Radius : 0) + (inside ? distance : -distance);
            deepest = depth > 1e-6 * face.Size ? Math.Max(deepest, depth) : deepest;
        }

        if (deepest > 0)
        {
            findings.Overlaps.Add(new(contact.Id, nodes.Id[vertex.Node], deepest, nodes.Position[vertex.Node]));
        }
    }

    private bool IsNeighbour(int vertex, in Face face)
    {
        foreach (int own in surface.FacesAtVertex[vertex])
        {
            if (surface.Faces[own].Active && surface.Faces[own].Adjoins(face))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A vertex, moved into its solid so that each of its faces sinks by about the same depth.</summary>
    private Vector3d Core(int vertex)
    {
        Vector3d position = nodes.Position[surface.Vertices[vertex].Node], sum = default;
        if (!surface.Vertices[vertex].OneSided || surface.Vertices[vertex].Radius > 0)
        {
            return position;
        }

        (Matrix3d normals, double size) = (Matrix3d.Diagonal(0.05), double.MaxValue);
        foreach (int index in surface.FacesAtVertex[vertex])
        {
            Face face = surface.Faces[index];
            if (face.Active)
            {
                Vector3d normal = face.AreaVector(nodes.Position).Normalized();
                (normals, sum) = (normals + Matrix3d.Outer(normal, normal), sum + normal);
                size = Math.Min(size, Math.Min(face.Size, Surface.DepthBehind(face, state.Model.Mesh, nodes)));
            }
        }

        return position - Shrinkage * size * (normals.Inverse * sum);
    }

    [MethodImpl(Stage)]
    private void FindCrossings(in Edge edge, Vector3d[] cores, Buffer<int> near, ContactFindings findings)
    {
        if (!edge.Active || IsSuspended(edge.Start) || IsSuspended(edge.End))
        {
            return;
        }

        tree.Query(edge.Bounds(nodes.Position, 0), near);
        foreach (int other in near.Span)
        {
            ref Face face = ref surface.Faces[other];
            if (face.Corners == 2 || !rules.Meet(edge, face) || IsSuspended(face.Nodes[0]))
            {
                continue;
            }

            Saddle core = new(cores[face.Vertices[0]], cores[face.Vertices[1]], cores[face.Vertices[2]], cores[face.Vertices[3]]);

            // Shells without offsets touch at their mid-surfaces, where round-off and curvature put nodes a hair to either side.
            double tolerance = (contact.OffsetsShells ? 1e-6 : 2e-3) * face.Size;
            if (Piercing.Through(cores[edge.StartVertex], cores[edge.EndVertex], core, tolerance) is { } point)
            {
                Segment segment = new(nodes.Id[face.Nodes[0]], nodes.Id[face.Nodes[1]], nodes.Id[face.Nodes[2]], nodes.Id[face.Nodes[3]]);
                findings.Crossings.Add(new(contact.Id, (nodes.Id[edge.Start], nodes.Id[edge.End]), segment, point));
            }
        }
    }
}
