using Crumple.Contact.Enforcement;
using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>
/// Edges against the insides of warped faces. A warped face is a saddle, and an edge that lies across its hump can sink into it
/// while no vertex and no other edge is near. That matters only where the warp is large against the thickness.
/// </summary>
internal sealed class SaddleSearch(SolverState state, Surface surface) : LocalSearch(state, surface)
{
    /// <summary>The warp, over the depth that contact allows, from which a face is looked at.</summary>
    public const double WarpShare = 0.35;

    [MethodImpl(Stage)]
    protected override void Find(int owner, ReadOnlySpan<int> awake, Chunk chunk, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Edge edge = ref Surface.Edges[owner];
        foreach (int candidate in awake)
        {
            int index = chunk.Candidates[candidate].Other;
            ref Face face = ref Surface.Faces[index];
            chunk.Wakes[candidate] = !edge.Active || !face.Active ? double.MaxValue
                : Suspended is { } off && (off[edge.Start] || off[edge.End] || off[face.Nodes[0]] || off[face.Nodes[2]]) ? pass.Travel
                : pass.Travel + TryRow(owner, index, chunk.Rows, previous, pass);
        }
    }

    /// <summary>Adds a row if the gap may close within the step. Returns how long the pair may sleep.</summary>
    [MethodImpl(Stage)]
    private double TryRow(int owner, int index, Buffer<ContactRow> rows, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Edge edge = ref Surface.Edges[owner];
        ref Face face = ref Surface.Faces[index];
        VectorField positions = Nodes.Position;
        Vector3d start = positions[edge.Start], along = positions[edge.End] - start;
        double radius = edge.Radius + face.Radius, size = Math.Min(edge.Size, face.Size), allowed = Enforcer.Allowed(radius, size);
        int tracked = previous.Length - 1;
        while (tracked >= 0 && previous[tracked].Other != index)
        {
            tracked--;
        }

        Saddle saddle = face.AsSaddle(positions);
        double flatness = (tracked >= 0 ? 0.5 : 1) * WarpShare * allowed - Math.Abs(saddle.Warp), clear = saddle.DistanceBound(start, along) - radius;
        double nap = Math.Max(Math.Max(2 * flatness, clear), pass.Reach + 0.1 * allowed);
        if (flatness > 0 || clear > pass.Reach || saddle.Tangency(start, along) is not (double share, double bend) || (face.OneSided && bend < 0))
        {
            return clear > pass.Reach ? Math.Max(clear, 2 * flatness) : nap;
        }

        FacePoint point = default;
        for (int refinement = 0; refinement < 3; refinement++)
        {
            share = Math.Clamp(share - Vector3d.Dot(along, point.Normal) / bend, 0, 1);
            face.Closest(positions, start + share * along, out point);
        }

        Vector3d normal = Math.CopySign(1, bend) * point.Normal;
        double height = Vector3d.Dot(point.Offset, normal);
        if (point.Sides != 0 || share is 0 or 1 || (tracked < 0 && height < (face.OneSided ? -allowed : 0))
            || !Ridges.IsRidge(Surface, positions, owner, share, -normal, allowed, tracked >= 0, (-1, -1)))
        {
            return nap;
        }

        ref ContactRow row = ref rows.Append();
        (row.Nodes[0], row.Weights[0], row.Nodes[5], row.Weights[5]) = (edge.Start, 1 - share, edge.End, share);
        row.SetFace(face.Nodes, point.Weights);
        (row.Owner, row.Other, row.OwnerPart, row.OtherPart) = (owner, index, edge.PartId, face.PartId);
        (row.Normal, row.Gap, row.Radius, row.Size) = ((Quad)normal, height - radius, radius, size);
        (row.Leads, row.Guards) = (true, false);
        return KeepIfNear(rows, previous, tracked, pass);
    }
}
