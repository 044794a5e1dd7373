namespace Crumple.Numerics;

/// <summary>A symmetric tensor in each lane. Off-diagonal entries are tensor components, not engineering shears.</summary>
internal struct Sym3<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, ZZ, XY, YZ, ZX;

    [MethodImpl(Inline)]
    public Sym3(T xx, T yy, T zz, T xy, T yz, T zx)
    {
        XX = xx;
        YY = yy;
        ZZ = zz;
        XY = xy;
        YZ = yz;
        ZX = zx;
    }

    public readonly T Trace { [MethodImpl(Inline)] get => XX + YY + ZZ; }

    [MethodImpl(Inline)] public static Sym3<T> operator +(in Sym3<T> a, in Sym3<T> b) => new(a.XX + b.XX, a.YY + b.YY, a.ZZ + b.ZZ, a.XY + b.XY, a.YZ + b.YZ, a.ZX + b.ZX);
    [MethodImpl(Inline)] public static Sym3<T> operator -(in Sym3<T> a, in Sym3<T> b) => new(a.XX - b.XX, a.YY - b.YY, a.ZZ - b.ZZ, a.XY - b.XY, a.YZ - b.YZ, a.ZX - b.ZX);
    [MethodImpl(Inline)] public static Sym3<T> operator *(T scale, in Sym3<T> a) => new(scale * a.XX, scale * a.YY, scale * a.ZZ, scale * a.XY, scale * a.YZ, scale * a.ZX);

    /// <summary>scale * a + b.</summary>
    [MethodImpl(Inline)]
    public static Sym3<T> Fma(T scale, in Sym3<T> a, in Sym3<T> b) => new(
        T.Fma(scale, a.XX, b.XX), T.Fma(scale, a.YY, b.YY), T.Fma(scale, a.ZZ, b.ZZ),
        T.Fma(scale, a.XY, b.XY), T.Fma(scale, a.YZ, b.YZ), T.Fma(scale, a.ZX, b.ZX));

    [MethodImpl(Inline)] public readonly Sym3<T> PlusDiagonal(T value) => new(XX + value, YY + value, ZZ + value, XY, YZ, ZX);
    [MethodImpl(Inline)] public readonly Sym3<T> Deviator() => PlusDiagonal(Trace * (-1.0 / 3));

    /// <summary>The double contraction.</summary>
    [MethodImpl(Inline)]
    public readonly T Dot(in Sym3<T> b) =>
        T.Fma(T.Fma(XY, b.XY, T.Fma(YZ, b.YZ, ZX * b.ZX)), 2.0, T.Fma(XX, b.XX, T.Fma(YY, b.YY, ZZ * b.ZZ)));

    [MethodImpl(Inline)]
    public readonly Vec3<T> Times(in Vec3<T> v) => new(
        T.Fma(XX, v.X, T.Fma(XY, v.Y, ZX * v.Z)), T.Fma(XY, v.X, T.Fma(YY, v.Y, YZ * v.Z)), T.Fma(ZX, v.X, T.Fma(YZ, v.Y, ZZ * v.Z)));

    /// <summary>Replaces this tensor S by Q S Qᵀ.</summary>
    [MethodImpl(Stage)]
    public void Rotate(in Mat3<T> q)
    {
        Vec3<T> x = Times(q.X), y = Times(q.Y), z = Times(q.Z);
        this = new(q.X.Dot(x), q.Y.Dot(y), q.Z.Dot(z), q.X.Dot(y), q.Y.Dot(z), q.Z.Dot(x));
    }

    /// <summary>One lane, for output.</summary>
    [MethodImpl(Inline)]
    public Matrix3d Lane(int lane) => new(
        new Vec3<T>(XX, XY, ZX).Lane(lane), new Vec3<T>(XY, YY, YZ).Lane(lane), new Vec3<T>(ZX, YZ, ZZ).Lane(lane));
}
