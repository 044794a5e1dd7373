namespace Crumple.Elements.Shells;

internal static class TriangleMass
{
    /// <summary>
    /// The share of a triangle's area that is nearest to its first corner, kept between a quarter and a half (Meyer and others, 2003).
    /// With thirds, the way in which a sheet's cells were split would tilt its axes of inertia.
    /// </summary>
    public static double Share(Vector3d corner, Vector3d next, Vector3d last)
    {
        Vector3d a = next - corner, b = last - corner, opposite = last - next;
        (double here, double atNext, double atLast) = (Vector3d.Dot(a, b), -Vector3d.Dot(a, opposite), Vector3d.Dot(b, opposite));
        return here < 0 ? 0.5 : atNext <= 0 || atLast <= 0 ? 0.25 : (a.LengthSquared * atLast + b.LengthSquared * atNext) / (4 * Vector3d.Cross(a, b).LengthSquared);
    }
}
