namespace Crumple.Numerics;

/// <summary>A 3 by 3 matrix, by rows.</summary>
internal readonly record struct Matrix3d(Vector3d X, Vector3d Y, Vector3d Z)
{
    public static Matrix3d Identity => Diagonal(1);

    public double Trace => X.X + Y.Y + Z.Z;

    public double Determinant => Vector3d.Dot(X, Vector3d.Cross(Y, Z));

    public Matrix3d Transposed { [MethodImpl(Inline)] get => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z)); }

    public Matrix3d Inverse => 1 / Determinant * new Matrix3d(Vector3d.Cross(Y, Z), Vector3d.Cross(Z, X), Vector3d.Cross(X, Y)).Transposed;

    public Vector3d this[int row] => row == 0 ? X : row == 1 ? Y : Z;

    [MethodImpl(Inline)] public static Matrix3d Diagonal(double value) => new(new(value, 0, 0), new(0, value, 0), new(0, 0, value));

    [MethodImpl(Inline)] public static Matrix3d Outer(Vector3d a, Vector3d b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The matrix that takes v to a × v.</summary>
    [MethodImpl(Inline)] public static Matrix3d Skew(Vector3d a) => new(new(0, -a.Z, a.Y), new(a.Z, 0, -a.X), new(-a.Y, a.X, 0));

    /// <summary>The rotation about a vector by its length.</summary>
    public static Matrix3d Rotation(Vector3d turn)
    {
        double angle = turn.Length;
        if (angle == 0)
        {
            return Identity;
        }

        Matrix3d skew = Skew(turn / angle);
        double halfSine = Math.Sin(angle / 2);
        return Identity + Math.Sin(angle) * skew + 2 * halfSine * halfSine * (skew * skew);
    }

    /// <summary>Right-handed unit rows: the first along <paramref name="first"/>, the second in the plane of the two.</summary>
    public static Matrix3d Axes(Vector3d first, Vector3d inPlane)
    {
        Vector3d x = first.Normalized(), z = Vector3d.Cross(x, inPlane).Normalized();
        return new(x, Vector3d.Cross(z, x), z);
    }

    /// <summary>The generated text would list the transpose and the inverse, without end.</summary>
    public override string ToString() => $"({X}, {Y}, {Z})";

    [MethodImpl(Inline)] public static Matrix3d operator +(Matrix3d a, Matrix3d b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    [MethodImpl(Inline)] public static Matrix3d operator -(Matrix3d a, Matrix3d b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    [MethodImpl(Inline)] public static Matrix3d operator *(double scale, Matrix3d a) => new(scale * a.X, scale * a.Y, scale * a.Z);
    [MethodImpl(Inline)] public static Matrix3d operator *(Matrix3d a, Matrix3d b) => new(a.X * b, a.Y * b, a.Z * b);

    [MethodImpl(Inline)]
    public static Vector3d operator *(in Matrix3d a, Vector3d v) => new(Vector3d.Dot(a.X, v), Vector3d.Dot(a.Y, v), Vector3d.Dot(a.Z, v));

    /// <summary>The transposed matrix times the vector.</summary>
    [MethodImpl(Inline)]
    public static Vector3d operator *(Vector3d v, in Matrix3d a) => v.X * a.X + v.Y * a.Y + v.Z * a.Z;
}
