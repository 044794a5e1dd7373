namespace Crumple.Contact.Geometry;

/// <summary>A bilinear face, Centre + First s + Second t + Twist s t, seen as heights over its mean plane.</summary>
internal readonly struct Saddle
{
    public readonly Vector3d Centre, First, Second, Twist, Normal;

    /// <summary>The height of the first and third corners; the other two are as far below.</summary>
    public readonly double Warp;

    [MethodImpl(Inline)]
    public Saddle(Vector3d a, Vector3d b, Vector3d c, Vector3d d)
    {
        (Centre, First, Second, Twist) = (0.25 * (a + c + (b + d)), 0.25 * (c - a + (b - d)), 0.25 * (c - a - (b - d)), 0.25 * (a + c - (b + d)));
        Normal = Vector3d.Cross(First, Second).Normalized();
        Warp = Vector3d.Dot(Twist, Normal);
    }

    /// <summary>A line segment is no nearer than this.</summary>
    [MethodImpl(Stage)]
    public double DistanceBound(in Vector3d start, in Vector3d along)
    {
        Vector3d from = start - Centre, to = from + along;
        double bound = Beyond(Normal, Math.Abs(Warp), from, to);
        Vector3d acrossSecond = Vector3d.Cross(Second, Normal).Normalized(), acrossFirst = Vector3d.Cross(Normal, First).Normalized();
        bound = double.MaxNative(bound, Beyond(acrossSecond, Vector3d.Dot(acrossSecond, First) + Math.Abs(Vector3d.Dot(acrossSecond, Twist)), from, to));
        return double.MaxNative(bound, Beyond(acrossFirst, Vector3d.Dot(acrossFirst, Second) + Math.Abs(Vector3d.Dot(acrossFirst, Twist)), from, to));
    }

    /// <summary>
    /// About where along a segment its height over the face is stationary, and that height's second derivative;
    /// null if that place is not over the face.
    /// </summary>
    [MethodImpl(Stage)]
    public (double Share, double Bend)? Tangency(in Vector3d start, in Vector3d along)
    {
        double perArea = 1 / Vector3d.Dot(Vector3d.Cross(First, Second), Normal);
        Vector3d toS = perArea * Vector3d.Cross(Second, Normal), toT = perArea * Vector3d.Cross(Normal, First);
        double s = Vector3d.Dot(toS, start - Centre), t = Vector3d.Dot(toT, start - Centre), ds = Vector3d.Dot(toS, along), dt = Vector3d.Dot(toT, along);
        double bend = -2 * Warp * ds * dt, share = (Warp * (s * dt + t * ds) - Vector3d.Dot(along, Normal)) / bend;
        return Math.Abs(share - 0.5) < 0.7 && Math.Abs(s + share * ds) < 1.3 && Math.Abs(t + share * dt) < 1.3 ? (share, bend) : null;
    }

    /// <summary>How far both points are outside a slab about the centre, on the same side.</summary>
    [MethodImpl(Inline)]
    private static double Beyond(Vector3d direction, double halfWidth, Vector3d from, Vector3d to)
    {
        double a = Vector3d.Dot(direction, from), b = Vector3d.Dot(direction, to);
        return double.MaxNative(double.MinNative(a, b), -double.MaxNative(a, b)) - halfWidth;
    }
}
