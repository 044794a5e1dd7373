namespace Crumple.Contact.Geometry;

/// <summary>The closest points of two line segments.</summary>
/// <param name="First">How far along the first, from 0 to 1.</param>
/// <param name="Second">How far along the second.</param>
/// <param name="Offset">From the second's point to the first's.</param>
internal readonly record struct EdgePoints(double First, double Second, Vector3d Offset)
{
    [MethodImpl(Inline)]
    public static EdgePoints Between(Vector3d firstStart, Vector3d firstAlong, Vector3d secondStart, Vector3d secondAlong)
    {
        Vector3d between = firstStart - secondStart;
        double ff = firstAlong.LengthSquared + 1e-150, ss = secondAlong.LengthSquared + 1e-150, fs = Vector3d.Dot(firstAlong, secondAlong);
        double fb = Vector3d.Dot(firstAlong, between), sb = Vector3d.Dot(secondAlong, between);
        double first = Clamp((fs * sb - ss * fb) / double.MaxNative(ff * ss - fs * fs, 1e-14 * ff * ss));
        double second = Clamp((fs * first + sb) / ss);
        first = Clamp((fs * second - fb) / ff);
        return new(first, second, between + first * firstAlong - second * secondAlong);
    }

    [MethodImpl(Inline)]
    private static double Clamp(double share) => double.MinNative(double.MaxNative(share, 0), 1);
}
