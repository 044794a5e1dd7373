using Crumple.Contact.Surfaces;

namespace Crumple.Contact.Search;

/// <summary>An edge can be the first thing to touch only where it is a ridge; wherever a surface is flat or hollow, some vertex is first.</summary>
internal static class Ridges
{
    /// <summary>How much of the radii a ridge must stand out by to count.</summary>
    public const double StandOut = 0.1;

    /// <summary>How far an edge stands out from its two faces, at whichever end it does more; without limit if it has not two. A solid's hollows are negative.</summary>
    [MethodImpl(Stage)]
    public static double Height(Surface surface, VectorField positions, int index)
    {
        ref Edge edge = ref surface.Edges[index];
        Vector3d start = positions[edge.Start], end = positions[edge.End], along = end - start, atStart = default, atEnd = default, outward = default;
        int count = 0;
        foreach (int faceIndex in surface.FacesAtEdge[index])
        {
            ref Face face = ref surface.Faces[faceIndex];
            if (face.Active)
            {
                (atStart, atEnd) = (atStart + positions[face.Beside(edge.Start, edge.End)] - start, atEnd + positions[face.Beside(edge.End, edge.Start)] - end);
                (outward, count) = (face.AreaVector(positions), count + (face.Corners > 2 ? 1 : 3));
            }
        }

        // Only the bend counts, not a difference in the faces' widths; but faces that are folded over lie on one side.
        Vector3d normal = outward.Normalized(), across = Vector3d.Cross(along, normal).Normalized();
        (double first, double second) = (-Vector3d.Dot(atStart, normal), -Vector3d.Dot(atEnd, normal));
        bool folded = Math.Abs(Vector3d.Dot(atStart + atEnd, across)) > 2 * edge.Size;
        return count != 2 || folded ? double.MaxValue : 0.25 * (edge.OneSided ? Math.Max(first, second) : Math.Max(Math.Abs(first), Math.Abs(second)));
    }

    /// <summary>Whether the faces at a point of an edge all fall away from a direction, and by enough to matter against a scale. One that is tracked may do so less.</summary>
    /// <remarks>A shell that joins it to a node of what it faces is folding flat between the two, and shields nothing.</remarks>
    [MethodImpl(Stage)]
    public static bool IsRidge(Surface surface, VectorField positions, int index, double share, in Vector3d direction, double scale, bool tracked, (int, int) facing)
    {
        ref Edge edge = ref surface.Edges[index];
        Vector3d along = positions[edge.End] - positions[edge.Start];
        (double standOut, double lean) = tracked ? (0.5 * StandOut * scale, 0.2) : (StandOut * scale, 0.1);
        (double fall, double perLength, int count) = (0, 1 / along.LengthSquared, 0);
        foreach (int faceIndex in surface.FacesAtEdge[index])
        {
            ref Face face = ref surface.Faces[faceIndex];
            if (!face.Active || face.Corners == 2 || (!face.OneSided && (face.Has(facing.Item1) || face.Has(facing.Item2))))
            {
                continue;
            }

            // A warped face leaves the edge in another direction at each point of it.
            Vector3d inward = (1 - share) * (positions[face.Beside(edge.Start, edge.End)] - positions[edge.Start])
                + share * (positions[face.Beside(edge.End, edge.Start)] - positions[edge.End]);
            inward -= Vector3d.Dot(inward, along) * perLength * along;
            double rise = Vector3d.Dot(inward, direction);
            if (rise > 0 && rise * rise > lean * lean * inward.LengthSquared)
            {
                return false;
            }

            (fall, count) = (fall - rise, count + 1);
        }

        return count != 2 || 0.25 * fall > standOut;
    }
}
