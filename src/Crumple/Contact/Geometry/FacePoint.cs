namespace Crumple.Contact.Geometry;

/// <summary>The point of a face that is closest to another point.</summary>
internal struct FacePoint
{
    /// <summary>A projection this near to a side, in the face's parameters, counts as on it.</summary>
    public const double OnSide = 1e-6;

    /// <summary>The shape functions there. A triangle's fourth is zero.</summary>
    public Four<double> Weights;

    /// <summary>From it to the other point.</summary>
    public Vector3d Offset;

    /// <summary>The face's unit normal; zero for a line, and for a face with no area.</summary>
    public Vector3d Normal;

    /// <summary>Bit i is set when the projection lies on or beyond the side from corner i to the next.</summary>
    public int Sides;

    /// <summary>On the bilinear patch through four corners, which may be warped.</summary>
    [MethodImpl(Stage)]
    public static void OnQuadrilateral(in Vector3d point, in Vector3d a, in Vector3d b, in Vector3d c, in Vector3d d, out FacePoint result)
    {
        Vector3d rising = c - a, falling = b - d, even = a + c, odd = b + d;
        Vector3d first = 0.25 * (rising + falling), second = 0.25 * (rising - falling), twist = 0.25 * (even - odd);
        Vector3d fromCentre = point - 0.25 * (even + odd), miss = fromCentre, alongFirst = first, alongSecond = second;
        (double s, double t) = (0, 0);
        Unsafe.SkipInit(out result);
        result.Sides = 0;
        for (int pass = 0; pass < 8; pass++)
        {
            double ss = alongFirst.LengthSquared, tt = alongSecond.LengthSquared, st = Vector3d.Dot(alongFirst, alongSecond);

            // Newton's term for the warp, where it keeps the minimum a minimum.
            double bent = st - Vector3d.Dot(miss, twist);
            st = pass > 0 && bent * bent < 0.5 * ss * tt ? bent : st;
            double determinant = ss * tt - st * st, ms = Vector3d.Dot(miss, alongFirst), mt = Vector3d.Dot(miss, alongSecond);
            if (!(determinant > 1e-10 * ss * tt))
            {
                result.Sides = 15;
                break;
            }

            double inverse = 1 / determinant, ds = (tt * ms - st * mt) * inverse, dt = (ss * mt - st * ms) * inverse;
            (s, t) = (s + ds, t + dt);
            if (Math.Abs(s) > 2 || Math.Abs(t) > 2)
            {
                break;
            }

            (alongFirst, alongSecond) = (first + t * twist, second + s * twist);
            miss = fromCentre - s * alongFirst - t * second;
            if ((ds * ds + dt * dt) * twist.LengthSquared < 1e-8 * ss)
            {
                break;
            }
        }

        result.Sides |= SidesOf(s, t);
        if (result.Sides == 0)
        {
            result.SetWeights(s, t);
            result.Offset = miss;
            result.Normal = Vector3d.Cross(alongFirst, alongSecond).Normalized();
            return;
        }

        // Far from a tapered face the parameters may blame the wrong side, so the neighbours of a blamed side are tried too.
        int tried = result.Sides | (Math.Abs(s) > 1.2 ? 5 : 0) | (Math.Abs(t) > 1.2 ? 10 : 0);
        double best = double.MaxValue;
        result.TrySide(tried, 0, 1, point, a, b, ref best);
        result.TrySide(tried, 1, 2, point, b, c, ref best);
        result.TrySide(tried, 2, 3, point, c, d, ref best);
        result.TrySide(tried, 3, 0, point, d, a, ref best);
        (s, t) = (2 * (result.Weights[1] + result.Weights[2]) - 1, 2 * (result.Weights[2] + result.Weights[3]) - 1);
        Vector3d local = Vector3d.Cross(first + t * twist, second + s * twist), central = Vector3d.Cross(first, second);
        result.Normal = (Vector3d.Dot(local, central) > 0.1 * central.LengthSquared ? local : central).Normalized();
    }

    [MethodImpl(Stage)]
    public static void OnTriangle(in Vector3d point, in Vector3d a, in Vector3d b, in Vector3d c, out FacePoint result)
    {
        Vector3d first = b - a, second = c - a, from = point - a, normal = Vector3d.Cross(first, second);
        double squared = normal.LengthSquared, inverse = 1 / squared;
        double s = Vector3d.Dot(Vector3d.Cross(from, second), normal) * inverse, t = Vector3d.Dot(Vector3d.Cross(first, from), normal) * inverse;
        Unsafe.SkipInit(out result);
        result.Normal = squared > 0 ? Math.Sqrt(inverse) * normal : default;
        result.Sides = (t >= OnSide ? 0 : 1) | (1 - s - t >= OnSide ? 0 : 2) | (s >= OnSide ? 0 : 4);
        if (result.Sides == 0)
        {
            (result.Weights[0], result.Weights[1], result.Weights[2], result.Weights[3]) = (1 - s - t, s, t, 0);
            result.Offset = from - s * first - t * second;
            return;
        }

        double best = double.MaxValue;
        result.TrySide(result.Sides, 0, 1, point, a, b, ref best);
        result.TrySide(result.Sides, 1, 2, point, b, c, ref best);
        result.TrySide(result.Sides, 2, 0, point, c, a, ref best);
    }

    /// <summary>On the axis of a beam.</summary>
    public static void OnLine(in Vector3d point, in Vector3d a, in Vector3d b, out FacePoint result)
    {
        result = new() { Sides = 1 };
        double best = double.MaxValue;
        result.TrySide(1, 0, 1, point, a, b, ref best);
    }

    /// <summary>Of a quadrilateral, from its parameters.</summary>
    [MethodImpl(Inline)]
    public static int SidesOf(double s, double t) => (t < OnSide - 1 ? 1 : 0) | (s > 1 - OnSide ? 2 : 0) | (t > 1 - OnSide ? 4 : 0) | (s < OnSide - 1 ? 8 : 0);

    [MethodImpl(Inline)]
    public void SetWeights(double s, double t) =>
        (Weights[0], Weights[1], Weights[2], Weights[3]) = (0.25 * (1 - s) * (1 - t), 0.25 * (1 + s) * (1 - t), 0.25 * (1 + s) * (1 + t), 0.25 * (1 - s) * (1 + t));

    [MethodImpl(Inline)]
    private void TrySide(int sides, int from, int to, in Vector3d point, in Vector3d start, in Vector3d end, ref double best)
    {
        if ((sides >> from & 1) == 0)
        {
            return;
        }

        Vector3d along = end - start, offset = point - start;
        double share = double.MinNative(double.MaxNative(Vector3d.Dot(offset, along) / (along.LengthSquared + 1e-300), 0), 1);
        offset -= share * along;
        if (offset.LengthSquared < best)
        {
            (best, Offset, Weights) = (offset.LengthSquared, offset, default);
            (Weights[from], Weights[to]) = (1 - share, share);
        }
    }
}
