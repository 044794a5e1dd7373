namespace Crumple.Contact.Geometry;

/// <summary>A quadrature point of the overlap of two faces.</summary>
internal struct MortarPoint
{
    /// <summary>Its share of the overlap, measured in the first face's plane.</summary>
    public double Area;

    /// <summary>Each face's shape functions there. A triangle's fourth is zero.</summary>
    public Four<double> First, Second;
}

/// <summary>Clips one face against another, as seen along the first's normal: the segments of Puso and Laursen (2004).</summary>
internal static class MortarOverlap
{
    /// <summary>How long the span of points must be.</summary>
    public const int MostPoints = 6 * (MostCorners - 2);

    /// <summary>Two convex faces need eight; a dented one may need more.</summary>
    private const int MostCorners = 12;

    /// <summary>Triangles below this share of the first face are the rounding of sides that coincide.</summary>
    private const double Sliver = 1e-11;

    /// <summary>
    /// Fills in the points and returns their count. Faces have three or four corners, may be warped, and may run either way round.
    /// The rule is of degree four, so products of shape functions are exact on triangles and parallelograms. How far apart the faces are is not looked at.
    /// </summary>
    [MethodImpl(Stage)]
    public static int Integrate(ReadOnlySpan<Vector3d> first, ReadOnlySpan<Vector3d> second, Span<MortarPoint> points)
    {
        Vector3d diagonal = first[2] - first[0], area = 0.5 * Vector3d.Cross(diagonal, first[^1] - first[1]);
        Vector3d x = diagonal.Normalized(), y = Vector3d.Cross(area.Normalized(), x);
        Span<Flat> own = stackalloc Flat[first.Length], other = stackalloc Flat[second.Length];
        Flatten(first, first[0], x, y, own);
        Flatten(second, first[0], x, y, other);

        Span<Flat> polygon = stackalloc Flat[2 * MostCorners], spare = stackalloc Flat[2 * MostCorners];
        other.CopyTo(polygon);
        int corners = other.Length;
        for (int side = 0; side < own.Length && corners > 2; side++)
        {
            corners = Math.Min(Clip(polygon[..corners], own[side], own[(side + 1) % own.Length], spare), MostCorners);
            spare[..corners].CopyTo(polygon);
        }

        double sense = Math.Sign(Flat.Cross(other[2] - other[0], other[^1] - other[1]) is var turn && double.IsFinite(turn) ? turn : 0), least = Sliver * area.Length;
        int count = 0;
        for (int corner = 2; corner < corners && least > 0; corner++)
        {
            Flat along = polygon[corner - 1] - polygon[0], across = polygon[corner] - polygon[0];
            double size = 0.5 * sense * Flat.Cross(along, across);
            for (int i = 0; i < Rule.Length && Math.Abs(size) > least; i += 3)
            {
                Flat at = polygon[0] + Rule[i] * along + Rule[i + 1] * across;
                points[count++] = new() { Area = Rule[i + 2] * size, First = ShapeAt(own, at), Second = ShapeAt(other, at) };
            }
        }

        return count;
    }

    /// <summary>Dunavant's (1985) six points: two area coordinates and a weight each.</summary>
    private static ReadOnlySpan<double> Rule =>
    [
        0.445948490915965, 0.445948490915965, 0.223381589678011, 0.445948490915965, 0.108103018168070, 0.223381589678011,
        0.108103018168070, 0.445948490915965, 0.223381589678011, 0.091576213509771, 0.091576213509771, 0.109951743655322,
        0.091576213509771, 0.816847572980458, 0.109951743655322, 0.816847572980458, 0.091576213509771, 0.109951743655322,
    ];

    private static void Flatten(ReadOnlySpan<Vector3d> corners, Vector3d origin, Vector3d x, Vector3d y, Span<Flat> flat)
    {
        for (int i = 0; i < corners.Length; i++)
        {
            flat[i] = new(Vector3d.Dot(corners[i] - origin, x), Vector3d.Dot(corners[i] - origin, y));
        }
    }

    /// <summary>Keeps what lies to the left of a line (Sutherland and Hodgman, 1974).</summary>
    [MethodImpl(Stage)]
    private static int Clip(ReadOnlySpan<Flat> polygon, Flat start, Flat end, Span<Flat> kept)
    {
        Flat along = end - start, from = polygon[^1];
        (int count, double before) = (0, Flat.Cross(along, from - start));
        foreach (Flat to in polygon)
        {
            double after = Flat.Cross(along, to - start);
            if ((before < 0 && after > 0) || (before > 0 && after < 0))
            {
                kept[count++] = from + before / (before - after) * (to - from);
            }

            if (after >= 0)
            {
                kept[count++] = to;
            }

            (from, before) = (to, after);
        }

        return count;
    }

    [MethodImpl(Stage)]
    private static Four<double> ShapeAt(ReadOnlySpan<Flat> face, Flat at)
    {
        Four<double> shape = default;
        if (face.Length == 3)
        {
            Flat along = face[1] - face[0], across = face[2] - face[0];
            double inverse = 1 / Flat.Cross(along, across);
            (shape[1], shape[2]) = (Flat.Cross(at - face[0], across) * inverse, Flat.Cross(along, at - face[0]) * inverse);
            shape[0] = 1 - shape[1] - shape[2];
            return shape;
        }

        Flat rising = face[2] - face[0], falling = face[1] - face[3], even = face[0] + face[2], odd = face[1] + face[3];
        Flat first = 0.25 * (rising + falling), second = 0.25 * (rising - falling), twist = 0.25 * (even - odd), fromCentre = at - 0.25 * (even + odd);
        (double s, double t) = (0, 0);
        for (int pass = 0; pass < 12; pass++)
        {
            Flat alongFirst = first + t * twist, alongSecond = second + s * twist, miss = fromCentre - s * alongFirst - t * second;
            double determinant = Flat.Cross(alongFirst, alongSecond), inverse = determinant != 0 ? 1 / determinant : 0;
            double ds = Flat.Cross(miss, alongSecond) * inverse, dt = Flat.Cross(alongFirst, miss) * inverse;
            (s, t) = (Math.Clamp(s + ds, -1, 1), Math.Clamp(t + dt, -1, 1));

            // What Newton's step leaves of a bilinear map's miss is exactly this product times the twist.
            if (Math.Abs(ds * dt) * (Math.Abs(twist.X) + Math.Abs(twist.Y)) < 1e-13 * (Math.Abs(first.X) + Math.Abs(first.Y)))
            {
                break;
            }
        }

        (shape[0], shape[1], shape[2], shape[3]) = (0.25 * (1 - s) * (1 - t), 0.25 * (1 + s) * (1 - t), 0.25 * (1 + s) * (1 + t), 0.25 * (1 - s) * (1 + t));
        return shape;
    }

    /// <summary>A point in the first face's plane.</summary>
    private readonly record struct Flat(double X, double Y)
    {
        [MethodImpl(Inline)] public static Flat operator +(Flat a, Flat b) => new(a.X + b.X, a.Y + b.Y);
        [MethodImpl(Inline)] public static Flat operator -(Flat a, Flat b) => new(a.X - b.X, a.Y - b.Y);
        [MethodImpl(Inline)] public static Flat operator *(double scale, Flat a) => new(scale * a.X, scale * a.Y);
        [MethodImpl(Inline)] public static double Cross(Flat a, Flat b) => a.X * b.Y - a.Y * b.X;
    }
}
