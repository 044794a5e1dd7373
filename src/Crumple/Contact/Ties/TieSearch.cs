using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Ties;

/// <summary>What has become of a node of the first side. Of the reasons why a face does not take it, a later one says more.</summary>
internal enum TieStatus : byte
{
    TooFar,
    Beside,
    SameBody,
    Shared,
    Massless,
    Tied,
    Failed,
    Eroded,
}

/// <summary>The face that takes a node, or else the reason why none does.</summary>
internal struct Foothold
{
    public TieStatus Status;
    public int Face;
    public FacePoint Point;

    /// <summary>How far the node must at least move before any face can take it.</summary>
    public double Clearance;
}

/// <summary>Finds the face of the second side to which a node is tied.</summary>
internal sealed class TieSearch(TiedContact definition, Surface surface, Nodes nodes)
{
    /// <summary>How far a node may lie beside a face: a share of its diagonal, and, for the ridges of a curved surface, of the gap.</summary>
    private const double Overhang = 0.025, OverhangOfGap = 0.3;

    /// <summary>A gap below this share of a face's size is a touch.</summary>
    private const double Touch = 1e-3;
    private readonly BoxTree tree = new();
    private readonly Box[] boxes = new Box[surface.Faces.Length];
    private readonly double[] diagonals = Array.ConvertAll(surface.Faces, face => ShortestDiagonal(face, nodes.Position));
    private readonly Buffer<int> found = new();

    /// <summary>Fits the tree to the faces as they stand. Build it anew after faces have been laid bare.</summary>
    public void Fit(bool anew)
    {
        for (int index = 0; index < boxes.Length; index++)
        {
            ref Face face = ref surface.Faces[index];
            boxes[index] = face.Active && face.Corners > 2 && (face.Sides & Sides.Second) != 0 ? face.Bounds(nodes.Position, Farthest(index, 0)) : Box.Empty;
        }

        if (anew)
        {
            tree.Build(boxes);
        }
        else
        {
            tree.Refit(boxes);
        }
    }

    /// <summary>The faces of the second side that might be within tying distance of a box, in order. The span lasts until the next search.</summary>
    public ReadOnlySpan<int> Near(in Box box)
    {
        tree.Query(box, found);
        found.Span.Sort();
        return found.Span;
    }

    /// <summary>The tying distance between a face and something with half a thickness of <paramref name="radius"/>.</summary>
    public double Reach(int face, double radius) => Math.Max(1.2 * (radius + surface.Faces[face].Radius), (definition.TiesByThickness ? 0 : 0.05) * diagonals[face]);

    /// <param name="index">The vertex.</param>
    /// <param name="touching">Only a face that it touches takes it, not any within the tying distance.</param>
    /// <param name="margin">The clearance is looked for up to this far.</param>
    [MethodImpl(Stage)]
    public Foothold Find(int index, bool touching, double margin)
    {
        ref Vertex vertex = ref surface.Vertices[index];
        Foothold best = new() { Face = -1, Clearance = margin, Status = (vertex.Sides & Sides.Second) != 0 ? TieStatus.Shared : TieStatus.TooFar };
        if (nodes.Mass[nodes.CarrierOf(vertex.Node)] == 0)
        {
            return best with { Status = TieStatus.Massless };
        }

        Quad at = nodes.Position.Quads[vertex.Node];
        foreach (int candidate in Near(Box.Around(at, at, 1.2 * (1 + OverhangOfGap) * vertex.Radius + margin)))
        {
            ref Face face = ref surface.Faces[candidate];
            if (face.Has(vertex.Node) || ((vertex.Sides & Sides.Second) != 0 && face.PartId == vertex.PartId))
            {
                continue;
            }

            face.Closest(nodes.Position, (Vector3d)at, out FacePoint point);
            best.Clearance = Math.Min(best.Clearance, point.Offset.Length - Farthest(candidate, vertex.Radius));
            TieStatus status = Judge(vertex, candidate, point, touching);
            if (status > best.Status || (status == TieStatus.Tied && point.Offset.LengthSquared < best.Point.Offset.LengthSquared))
            {
                (best.Status, best.Face, best.Point) = (status, candidate, point);
            }
        }

        return best;
    }

    private static double ShortestDiagonal(in Face face, VectorField at) =>
        Math.Min((at[face.Nodes[2]] - at[face.Nodes[0]]).Length, (at[face.Nodes[3]] - at[face.Nodes[1]]).Length);

    /// <summary>No node that a face takes is further from it than this.</summary>
    private double Farthest(int face, double radius) => (1 + OverhangOfGap) * Reach(face, radius) + Overhang * diagonals[face];

    private TieStatus Judge(in Vertex vertex, int index, in FacePoint point, bool touching)
    {
        ref Face face = ref surface.Faces[index];
        double height = Vector3d.Dot(point.Offset, point.Normal), gap = Math.Abs(height), reach = Reach(index, vertex.Radius);
        double beside = point.Offset.Across(point.Normal).Length, overhang = Overhang * diagonals[index] + OverhangOfGap * gap;
        if (gap > reach || (touching && (face.OneSided ? height : gap) > vertex.Radius + face.Radius + Touch * face.Size))
        {
            return TieStatus.TooFar;
        }

        if (beside > overhang)
        {
            return beside > reach + overhang ? TieStatus.TooFar : TieStatus.Beside;
        }

        RigidBody? body = nodes.Body[vertex.Node];
        foreach (int node in face.Nodes)
        {
            body = nodes.Body[node] == body ? body : null;
        }

        return body is null ? TieStatus.Tied : TieStatus.SameBody;
    }
}
