namespace Crumple.Contact.Geometry;

/// <summary>Whether a line segment passes through a face.</summary>
internal static class Piercing
{
    /// <summary>A hair of slack, so that an edge through the seam of two faces is not missed by both.</summary>
    private const double Seam = 1 + 1e-12;

    /// <summary>Where it passes through a bilinear face, or a triangle with its last corner repeated, with both ends more than a tolerance clear.</summary>
    public static Vector3d? Through(Vector3d start, Vector3d end, in Saddle face, double tolerance)
    {
        // Seen along the segment, the face must cover the origin: (p + s First) + t (Second + s Twist) = 0 in two dimensions.
        Vector3d along = end - start, p = face.Centre - start;
        double Across(Vector3d u, Vector3d v) => Vector3d.Dot(Vector3d.Cross(u, v), along);
        double a = Across(face.First, face.Twist), b = Across(p, face.Twist) + Across(face.First, face.Second), c = Across(p, face.Second);
        double q = -0.5 * (b + Math.CopySign(Math.Sqrt(b * b - 4 * a * c), b));
        foreach (double s in (ReadOnlySpan<double>)[c / q, q / a])
        {
            Vector3d from = p + s * face.First, across = face.Second + s * face.Twist, seen = Vector3d.Cross(across, along);
            double t = -Vector3d.Dot(Vector3d.Cross(from, along), seen) / seen.LengthSquared;
            double share = Vector3d.Dot(from + t * across, along) / along.LengthSquared;
            double steepness = Math.Abs(Vector3d.Dot(along, Vector3d.Cross(face.First + t * face.Twist, across).Normalized()));
            if (Math.Abs(s) <= Seam && Math.Abs(t) <= Seam && Math.Min(share, 1 - share) * steepness > tolerance)
            {
                return start + share * along;
            }
        }

        return null;
    }
}
