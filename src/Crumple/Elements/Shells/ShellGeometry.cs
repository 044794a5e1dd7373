namespace Crumple.Elements.Shells;

/// <summary>
/// A shell's corotational frame at its centre, from the tangents along its two parameters, and the derivatives
/// with respect to the frame's x and y of a field whose slopes along those parameters are known.
/// </summary>
internal struct ShellGeometry<T> where T : unmanaged, ILanes<T>
{
    public Mat3<T> Frame;

    /// <summary>The area of the parallelogram on the tangents.</summary>
    public T Jacobian;

    /// <summary>The derivatives of the first and the second parameter.</summary>
    public T FirstByX, FirstByY, SecondByX, SecondByY;

    /// <summary>The frame is the rotation nearest to the tangents, so that it does not depend on which node is first.</summary>
    [MethodImpl(Stage)]
    public void Set(in Vec3<T> first, in Vec3<T> second)
    {
        Vec3<T> normal = first.Cross(second);
        Jacobian = T.Sqrt(normal.Dot(normal));

        // The axes are first + second × Z and second - first × Z. Their common length is known beforehand, which shortens the chain of roots.
        T firstSquared = first.Dot(first), secondSquared = second.Dot(second), inverse = 1.0 / Jacobian;
        T perLength = 1.0 / T.Sqrt(T.Fma(Jacobian, 2.0, firstSquared + secondSquared)), scale = perLength * inverse;
        Frame.Z = inverse * normal;
        FirstByX = (secondSquared + Jacobian) * scale;
        SecondByY = (firstSquared + Jacobian) * scale;
        FirstByY = SecondByX = -first.Dot(second) * scale;
        Frame.X = Vec3<T>.Fma(FirstByX, first, SecondByX * second);
        Frame.Y = Vec3<T>.Fma(FirstByY, first, SecondByY * second);
    }

    [MethodImpl(Inline)] public readonly T ByX(T first, T second) => T.Fma(FirstByX, first, SecondByX * second);
    [MethodImpl(Inline)] public readonly T ByY(T first, T second) => T.Fma(FirstByY, first, SecondByY * second);

    /// <summary>The transposes: what a pair of conjugates to the x and y derivatives does to the first slope, and to the second.</summary>
    [MethodImpl(Inline)] public readonly T OnFirst(T x, T y) => T.Fma(FirstByX, x, FirstByY * y);
    [MethodImpl(Inline)] public readonly T OnSecond(T x, T y) => T.Fma(SecondByX, x, SecondByY * y);

    /// <summary>
    /// Sets the stretch from the derivatives of a displacement increment in the frame, taken on the shape at its end.
    /// The quadratic terms make it zero for a rigid rotation of any size, and the logarithmic strain to second order.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Stretch(in Vec3<T> byX, in Vec3<T> byY, ref SectionVector<T> strain)
    {
        T xx = T.Fma(byX.Dot(byX), -0.5, byX.X), yy = T.Fma(byY.Dot(byY), -0.5, byY.Y), xy = byX.Y + byY.X - byX.Dot(byY);
        T shearSquared = xy * xy * 0.25;
        strain.XX = T.Fma(xx, xx, xx + shearSquared);
        strain.YY = T.Fma(yy, yy, yy + shearSquared);
        strain.XY = T.Fma(xy, xx + yy, xy);
    }
}

/// <summary>A bilinear field over a quadrilateral: Mean + First ξ + Second η + Twist ξη, with ξ and η from -1 to 1.</summary>
internal struct QuadModes<T> where T : unmanaged, ILanes<T>
{
    public Vec3<T> Mean, First, Second, Twist;

    [MethodImpl(Stage)]
    public void Set(ReadOnlySpan<Vec3<T>> corners, T scale)
    {
        scale *= 0.25;
        Vec3<T> rising = corners[2] - corners[0], falling = corners[1] - corners[3], even = corners[0] + corners[2], odd = corners[1] + corners[3];
        Mean = scale * (even + odd);
        First = scale * (rising + falling);
        Second = scale * (rising - falling);
        Twist = scale * (even - odd);
    }

    /// <summary>Of a shape. Half of each side is a tangent plus or minus the twist.</summary>
    [MethodImpl(Inline)]
    public readonly T LongestHalfSide() =>
        T.Sqrt(T.Max(T.Fma(T.Abs(First.Dot(Twist)), 2.0, First.Dot(First)), T.Fma(T.Abs(Second.Dot(Twist)), 2.0, Second.Dot(Second))) + Twist.Dot(Twist));

    /// <summary>The transpose: the forces on the corners, from those on the modes.</summary>
    [MethodImpl(Stage)]
    public readonly void Spread(Span<Vec3<T>> corners)
    {
        T quarter = 0.25;
        Vec3<T> even = quarter * (Mean + Twist), odd = quarter * (Mean - Twist), rising = quarter * (First + Second), falling = quarter * (First - Second);
        corners[0] = even - rising;
        corners[1] = odd + falling;
        corners[2] = even + rising;
        corners[3] = odd - falling;
    }
}
