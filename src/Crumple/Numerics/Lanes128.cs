using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Crumple.Numerics;

/// <summary>Two doubles.</summary>
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => Vector128<double>.Count; }

    [MethodImpl(Inline)] public static implicit operator Lanes128(double value) => new(Vector128.Create(value));
    [MethodImpl(Inline)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);
    [MethodImpl(Inline)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);
    [MethodImpl(Inline)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);
    [MethodImpl(Inline)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.value / b.value);
    [MethodImpl(Inline)] public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.value & b.value);
    [MethodImpl(Inline)] public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.value | b.value);
    [MethodImpl(Inline)] public static Lanes128 operator -(Lanes128 a) => new(-a.value);
    [MethodImpl(Inline)] public static Lanes128 operator ~(Lanes128 a) => new(~a.value);
    [MethodImpl(Inline)] public static Lanes128 operator <(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes128 operator >(Lanes128 a, Lanes128 b) => new(Vector128.GreaterThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes128 operator <=(Lanes128 a, Lanes128 b) => new(Vector128.LessThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes128 operator >=(Lanes128 a, Lanes128 b) => new(Vector128.GreaterThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(Inline)] public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.value));
    [MethodImpl(Inline)] public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a.value));
    [MethodImpl(Inline)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => Sse2.IsSupported ? new(Sse2.Min(a.value, b.value)) : Select(a < b, a, b);
    [MethodImpl(Inline)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => Sse2.IsSupported ? new(Sse2.Max(a.value, b.value)) : Select(a > b, a, b);
    [MethodImpl(Inline)] public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 elsewhere) => new(Vector128.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(Inline)] public static int Bits(Lanes128 mask) => (int)mask.value.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static bool Any(Lanes128 mask) => mask.value.ExtractMostSignificantBits() != 0;
    [MethodImpl(Inline)] public static Lanes128 ShiftIntoExponent(Lanes128 a) => new((a.value.AsUInt64() << 52).AsDouble());
    [MethodImpl(Inline)] public static Lanes128 ShiftOutOfExponent(Lanes128 a) => new((a.value.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static void Gather(ref Quad records, ref int indices, out Vec3<Lanes128> result)
    {
        ref Vector3d a = ref Unsafe.As<Quad, Vector3d>(ref Quad.At(ref records, ref indices, 0));
        ref Vector3d b = ref Unsafe.As<Quad, Vector3d>(ref Quad.At(ref records, ref indices, 1));
        result.X = new(Vector128.Create(a.X, b.X));
        result.Y = new(Vector128.Create(a.Y, b.Y));
        result.Z = new(Vector128.Create(a.Z, b.Z));
    }

    [MethodImpl(Inline)]
    public static void ScatterAdd(ref Quad records, ref int indices, Lanes128 x, Lanes128 y, Lanes128 z)
    {
        Unsafe.As<Quad, Vector3d>(ref Quad.At(ref records, ref indices, 0)) += new Vector3d(x.value[0], y.value[0], z.value[0]);
        Unsafe.As<Quad, Vector3d>(ref Quad.At(ref records, ref indices, 1)) += new Vector3d(x.value[1], y.value[1], z.value[1]);
    }
}
