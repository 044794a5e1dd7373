namespace Crumple.Numerics;

/// <summary>A vector in each lane.</summary>
internal struct Vec3<T> where T : unmanaged, ILanes<T>
{
    public T X, Y, Z;

    [MethodImpl(Inline)]
    public Vec3(T x, T y, T z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    [MethodImpl(Inline)] public static Vec3<T> operator +(in Vec3<T> a, in Vec3<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator -(in Vec3<T> a, in Vec3<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator -(in Vec3<T> a) => new(-a.X, -a.Y, -a.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator *(T scale, in Vec3<T> a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>scale * a + b.</summary>
    [MethodImpl(Inline)] public static Vec3<T> Fma(T scale, in Vec3<T> a, in Vec3<T> b) => new(T.Fma(scale, a.X, b.X), T.Fma(scale, a.Y, b.Y), T.Fma(scale, a.Z, b.Z));
    [MethodImpl(Inline)] public readonly T Dot(in Vec3<T> b) => T.Fma(X, b.X, T.Fma(Y, b.Y, Z * b.Z));
    [MethodImpl(Inline)] public readonly Vec3<T> Cross(in Vec3<T> b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
    [MethodImpl(Inline)] public readonly Vec3<T> Normalized() => 1.0 / T.Sqrt(Dot(this)) * this;

    /// <summary>One lane, for set-up and output.</summary>
    [MethodImpl(Inline)]
    public Vector3d Lane(int lane) => new(LaneMath.Lane(ref X, lane), LaneMath.Lane(ref Y, lane), LaneMath.Lane(ref Z, lane));
}
