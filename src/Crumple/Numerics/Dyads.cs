namespace Crumple.Numerics;

/// <summary>Outer products, and putting values into single lanes.</summary>
internal static class Dyads
{
    /// <summary>The symmetric part of a ⊗ b.</summary>
    [MethodImpl(Inline)]
    public static Sym3<T> Symmetric<T>(in Vec3<T> a, in Vec3<T> b) where T : unmanaged, ILanes<T> =>
        new(a.X * b.X, a.Y * b.Y, a.Z * b.Z, T.Fma(a.X, b.Y, a.Y * b.X) * 0.5, T.Fma(a.Y, b.Z, a.Z * b.Y) * 0.5, T.Fma(a.Z, b.X, a.X * b.Z) * 0.5);

    /// <summary>Adds a ⊗ b.</summary>
    [MethodImpl(Inline)]
    public static void Add<T>(ref Mat3<T> sum, in Vec3<T> a, in Vec3<T> b) where T : unmanaged, ILanes<T>
    {
        sum.X = Vec3<T>.Fma(a.X, b, sum.X);
        sum.Y = Vec3<T>.Fma(a.Y, b, sum.Y);
        sum.Z = Vec3<T>.Fma(a.Z, b, sum.Z);
    }

    /// <summary>For set-up.</summary>
    public static void SetLane<T>(ref Vec3<T> lanes, int lane, Vector3d value) where T : unmanaged, ILanes<T> =>
        (LaneMath.Lane(ref lanes.X, lane), LaneMath.Lane(ref lanes.Y, lane), LaneMath.Lane(ref lanes.Z, lane)) = value;

    public static void SetLane<T>(ref Mat3<T> lanes, int lane, Matrix3d value) where T : unmanaged, ILanes<T>
    {
        SetLane(ref lanes.X, lane, value.X);
        SetLane(ref lanes.Y, lane, value.Y);
        SetLane(ref lanes.Z, lane, value.Z);
    }

    public static void SetLane<T>(ref Sym3<T> lanes, int lane, Matrix3d value) where T : unmanaged, ILanes<T>
    {
        SetLane(ref Unsafe.As<T, Vec3<T>>(ref lanes.XX), lane, new(value.X.X, value.Y.Y, value.Z.Z));
        SetLane(ref Unsafe.As<T, Vec3<T>>(ref lanes.XY), lane, new(value.X.Y, value.Y.Z, value.Z.X));
    }
}
