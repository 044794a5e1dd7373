using System.Runtime.Intrinsics;

namespace Crumple.Numerics;

/// <summary>A vector padded to four doubles, so that it is loaded, added and stored whole.</summary>
internal readonly struct Quad(Vector256<double> value)
{
    public const int Doubles = 4;

    public readonly Vector256<double> Value = value;

    public double X { [MethodImpl(Inline)] get => Value.ToScalar(); }
    public double Y { [MethodImpl(Inline)] get => Value.GetElement(1); }
    public double Z { [MethodImpl(Inline)] get => Value.GetElement(2); }

    [MethodImpl(Inline)] public static Quad All(double value) => new(Vector256.Create(value));
    [MethodImpl(Inline)] public static explicit operator Quad(Vector3d v) => new(Vector256.Create(v.X, v.Y, v.Z, 0));
    [MethodImpl(Inline)] public static explicit operator Vector3d(Quad q) => new(q.X, q.Y, q.Z);
    [MethodImpl(Inline)] public static Quad operator +(Quad a, Quad b) => new(a.Value + b.Value);
    [MethodImpl(Inline)] public static Quad operator -(Quad a, Quad b) => new(a.Value - b.Value);
    [MethodImpl(Inline)] public static Quad operator *(Quad a, Quad b) => new(a.Value * b.Value);
    [MethodImpl(Inline)] public static Quad operator *(double scale, Quad a) => new(a.Value * scale);

    /// <summary>scale * a + b, rounded once.</summary>
    [MethodImpl(Inline)] public static Quad Fma(double scale, Quad a, Quad b) => new(Vector256.FusedMultiplyAdd(Vector256.Create(scale), a.Value, b.Value));
    [MethodImpl(Inline)] public static Quad Min(Quad a, Quad b) => new(Vector256.MinNative(a.Value, b.Value));
    [MethodImpl(Inline)] public static Quad Max(Quad a, Quad b) => new(Vector256.MaxNative(a.Value, b.Value));
    [MethodImpl(Inline)] public static Quad Abs(Quad a) => new(Vector256.Abs(a.Value));

    [MethodImpl(Inline)]
    public static double Dot(Quad a, Quad b)
    {
        Vector256<double> product = a.Value * b.Value;
        Vector128<double> halves = product.GetLower() + product.GetUpper();
        return halves.ToScalar() + halves.GetElement(1);
    }

    /// <summary>The record that an entry of an index list names. The list counts doubles, not records, so that one instruction finds the address.</summary>
    [MethodImpl(Inline)]
    public static ref Quad At(ref Quad records, ref int indices, int entry) =>
        ref Unsafe.As<double, Quad>(ref Unsafe.Add(ref Unsafe.As<Quad, double>(ref records), (nint)(uint)Unsafe.Add(ref indices, entry)));
}
