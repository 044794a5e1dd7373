namespace Crumple.Contact.Geometry;

/// <summary>Whether a line segment passes through a face.</summary>
internal static class Piercing
{
    /// <summary>Where it does, if its ends lie more than a tolerance to either side. A quadrilateral is four triangles about its centre.</summary>
    public static Vector3d? Through(Vector3d start, Vector3d end, ReadOnlySpan<Vector3d> corners, double tolerance)
    {
        if (corners.Length == 3)
        {
            return Through(start, end, corners[0], corners[1], corners[2], tolerance);
        }

        Vector3d centre = 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
        Vector3d? point = null;
        for (int side = 0; side < 4 && point is null; side++)
        {
            point = Through(start, end, corners[side], corners[(side + 1) % 4], centre, tolerance);
        }

        return point;
    }

    private static Vector3d? Through(Vector3d start, Vector3d end, Vector3d a, Vector3d b, Vector3d c, double tolerance)
    {
        Vector3d area = Vector3d.Cross(b - a, c - a), normal = area.Normalized();
        double above = Vector3d.Dot(normal, start - a), below = Vector3d.Dot(normal, end - a);
        if (!(Math.Max(above, below) > tolerance && Math.Min(above, below) < -tolerance))
        {
            return null;
        }

        // A hair of slack, so that an edge through the seam of two triangles is not missed by both.
        Vector3d point = start + above / (above - below) * (end - start);
        double slack = -1e-12 * area.Length;
        return Vector3d.Dot(normal, Vector3d.Cross(b - a, point - a)) >= slack && Vector3d.Dot(normal, Vector3d.Cross(c - b, point - b)) >= slack
            && Vector3d.Dot(normal, Vector3d.Cross(a - c, point - c)) >= slack ? point : null;
    }
}
