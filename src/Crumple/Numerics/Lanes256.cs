using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Crumple.Numerics;

/// <summary>Four doubles.</summary>
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => Vector256<double>.Count; }

    [MethodImpl(Inline)] public static implicit operator Lanes256(double value) => new(Vector256.Create(value));
    [MethodImpl(Inline)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);
    [MethodImpl(Inline)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);
    [MethodImpl(Inline)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);
    [MethodImpl(Inline)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.value / b.value);
    [MethodImpl(Inline)] public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.value & b.value);
    [MethodImpl(Inline)] public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.value | b.value);
    [MethodImpl(Inline)] public static Lanes256 operator -(Lanes256 a) => new(-a.value);
    [MethodImpl(Inline)] public static Lanes256 operator ~(Lanes256 a) => new(~a.value);
    [MethodImpl(Inline)] public static Lanes256 operator <(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes256 operator >(Lanes256 a, Lanes256 b) => new(Vector256.GreaterThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes256 operator <=(Lanes256 a, Lanes256 b) => new(Vector256.LessThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes256 operator >=(Lanes256 a, Lanes256 b) => new(Vector256.GreaterThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(Inline)] public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.value));
    [MethodImpl(Inline)] public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a.value));
    [MethodImpl(Inline)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => Avx.IsSupported ? new(Avx.Min(a.value, b.value)) : Select(a < b, a, b);
    [MethodImpl(Inline)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => Avx.IsSupported ? new(Avx.Max(a.value, b.value)) : Select(a > b, a, b);
    [MethodImpl(Inline)] public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 elsewhere) => new(Vector256.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(Inline)] public static int Bits(Lanes256 mask) => (int)mask.value.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static bool Any(Lanes256 mask) => mask.value.ExtractMostSignificantBits() != 0;
    [MethodImpl(Inline)] public static Lanes256 ShiftIntoExponent(Lanes256 a) => new((a.value.AsUInt64() << 52).AsDouble());
    [MethodImpl(Inline)] public static Lanes256 ShiftOutOfExponent(Lanes256 a) => new((a.value.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static void Gather(ref Quad records, ref int indices, out Vec3<Lanes256> result)
    {
        Vector256<double> a = Quad.At(ref records, ref indices, 0).Value, b = Quad.At(ref records, ref indices, 1).Value;
        Vector256<double> c = Quad.At(ref records, ref indices, 2).Value, d = Quad.At(ref records, ref indices, 3).Value;
        Transpose(ref a, ref b, ref c, ref d);
        result.X = new(a);
        result.Y = new(b);
        result.Z = new(c);
    }

    [MethodImpl(Inline)]
    public static void ScatterAdd(ref Quad records, ref int indices, Lanes256 x, Lanes256 y, Lanes256 z)
    {
        Vector256<double> a = x.value, b = y.value, c = z.value, d = Vector256<double>.Zero;
        Transpose(ref a, ref b, ref c, ref d);
        Quad.At(ref records, ref indices, 0) += new Quad(a);
        Quad.At(ref records, ref indices, 1) += new Quad(b);
        Quad.At(ref records, ref indices, 2) += new Quad(c);
        Quad.At(ref records, ref indices, 3) += new Quad(d);
    }

    [MethodImpl(Inline)]
    private static void Transpose(ref Vector256<double> a, ref Vector256<double> b, ref Vector256<double> c, ref Vector256<double> d)
    {
        if (!Avx.IsSupported)
        {
            (a, b, c, d) = (Vector256.Create(a[0], b[0], c[0], d[0]), Vector256.Create(a[1], b[1], c[1], d[1]),
                Vector256.Create(a[2], b[2], c[2], d[2]), Vector256.Create(a[3], b[3], c[3], d[3]));
            return;
        }

        Vector256<double> lowFirst = Avx.UnpackLow(a, b), highFirst = Avx.UnpackHigh(a, b);
        Vector256<double> lowSecond = Avx.UnpackLow(c, d), highSecond = Avx.UnpackHigh(c, d);
        a = Avx.Permute2x128(lowFirst, lowSecond, 0x20);
        b = Avx.Permute2x128(highFirst, highSecond, 0x20);
        c = Avx.Permute2x128(lowFirst, lowSecond, 0x31);
        d = Avx.Permute2x128(highFirst, highSecond, 0x31);
    }
}
