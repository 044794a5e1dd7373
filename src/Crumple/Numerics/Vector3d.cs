namespace Crumple.Numerics;

/// <summary>A point or direction in space.</summary>
internal record struct Vector3d(double X, double Y, double Z)
{
    public double X = X, Y = Y, Z = Z;

    public static Vector3d Zero => default;

    public readonly double LengthSquared { [MethodImpl(Inline)] get => Dot(this, this); }

    public readonly double Length { [MethodImpl(Inline)] get => Math.Sqrt(Dot(this, this)); }

    public readonly bool IsFinite => double.IsFinite(X + Y + Z);

    public readonly double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Vector3d Axis(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    [MethodImpl(Inline)] public static Vector3d operator +(Vector3d a, Vector3d b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    [MethodImpl(Inline)] public static Vector3d operator -(Vector3d a, Vector3d b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    [MethodImpl(Inline)] public static Vector3d operator -(Vector3d a) => new(-a.X, -a.Y, -a.Z);
    [MethodImpl(Inline)] public static Vector3d operator *(double scale, Vector3d a) => new(scale * a.X, scale * a.Y, scale * a.Z);
    [MethodImpl(Inline)] public static Vector3d operator *(Vector3d a, double scale) => scale * a;
    [MethodImpl(Inline)] public static Vector3d operator /(Vector3d a, double divisor) => 1 / divisor * a;
    [MethodImpl(Inline)] public static double Dot(Vector3d a, Vector3d b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;
    [MethodImpl(Inline)] public static Vector3d Cross(Vector3d a, Vector3d b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);
    [MethodImpl(Inline)] public static Vector3d Min(Vector3d a, Vector3d b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));
    [MethodImpl(Inline)] public static Vector3d Max(Vector3d a, Vector3d b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    /// <summary>The unit vector along this one; zero stays zero.</summary>
    [MethodImpl(Inline)]
    public readonly Vector3d Normalized()
    {
        double length = Length;
        return length > 0 ? this / length : default;
    }

    /// <summary>What is left after removing the part along a unit direction.</summary>
    [MethodImpl(Inline)] public readonly Vector3d Across(Vector3d direction) => this - Dot(this, direction) * direction;

    /// <summary>Some unit vector at right angles to this one.</summary>
    public readonly Vector3d Perpendicular() => Cross(this, Axis(Math.Abs(X) <= Math.Abs(Y) && Math.Abs(X) <= Math.Abs(Z) ? 0 : Math.Abs(Y) <= Math.Abs(Z) ? 1 : 2)).Normalized();

    public override readonly string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
}
