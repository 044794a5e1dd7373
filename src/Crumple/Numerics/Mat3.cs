namespace Crumple.Numerics;

/// <summary>A 3 by 3 matrix in each lane, by rows. As a frame, the rows are its axes.</summary>
internal struct Mat3<T> where T : unmanaged, ILanes<T>
{
    public Vec3<T> X, Y, Z;

    /// <summary>This matrix times the vector: into the frame.</summary>
    [MethodImpl(Inline)] public readonly Vec3<T> Times(in Vec3<T> v) => new(X.Dot(v), Y.Dot(v), Z.Dot(v));

    /// <summary>The transposed matrix times the vector: out of the frame.</summary>
    [MethodImpl(Inline)]
    public readonly Vec3<T> TransposedTimes(in Vec3<T> v) => new(
        T.Fma(v.X, X.X, T.Fma(v.Y, Y.X, v.Z * Z.X)),
        T.Fma(v.X, X.Y, T.Fma(v.Y, Y.Y, v.Z * Z.Y)),
        T.Fma(v.X, X.Z, T.Fma(v.Y, Y.Z, v.Z * Z.Z)));
}
