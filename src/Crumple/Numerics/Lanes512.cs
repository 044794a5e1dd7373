using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Crumple.Numerics;

/// <summary>Eight doubles.</summary>
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => Vector512<double>.Count; }

    [MethodImpl(Inline)] public static implicit operator Lanes512(double value) => new(Vector512.Create(value));
    [MethodImpl(Inline)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);
    [MethodImpl(Inline)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);
    [MethodImpl(Inline)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);
    [MethodImpl(Inline)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.value / b.value);
    [MethodImpl(Inline)] public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.value & b.value);
    [MethodImpl(Inline)] public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.value | b.value);
    [MethodImpl(Inline)] public static Lanes512 operator -(Lanes512 a) => new(-a.value);
    [MethodImpl(Inline)] public static Lanes512 operator ~(Lanes512 a) => new(~a.value);
    [MethodImpl(Inline)] public static Lanes512 operator <(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes512 operator >(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThan(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes512 operator <=(Lanes512 a, Lanes512 b) => new(Vector512.LessThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes512 operator >=(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThanOrEqual(a.value, b.value));
    [MethodImpl(Inline)] public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(Inline)] public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.value));
    [MethodImpl(Inline)] public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.value));
    [MethodImpl(Inline)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => Avx512F.IsSupported ? new(Avx512F.Min(a.value, b.value)) : Select(a < b, a, b);
    [MethodImpl(Inline)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => Avx512F.IsSupported ? new(Avx512F.Max(a.value, b.value)) : Select(a > b, a, b);
    [MethodImpl(Inline)] public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 elsewhere) => new(Vector512.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(Inline)] public static int Bits(Lanes512 mask) => (int)mask.value.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static bool Any(Lanes512 mask) => mask.value.ExtractMostSignificantBits() != 0;
    [MethodImpl(Inline)] public static Lanes512 ShiftIntoExponent(Lanes512 a) => new((a.value.AsUInt64() << 52).AsDouble());
    [MethodImpl(Inline)] public static Lanes512 ShiftOutOfExponent(Lanes512 a) => new((a.value.AsUInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static void Gather(ref Quad records, ref int indices, out Vec3<Lanes512> result)
    {
        Vector512<double> a = Pair(ref records, ref indices, 0), b = Pair(ref records, ref indices, 1);
        Vector512<double> c = Pair(ref records, ref indices, 4), d = Pair(ref records, ref indices, 5);
        Vector512<double> lowFirst = Avx512F.UnpackLow(a, b), highFirst = Avx512F.UnpackHigh(a, b);
        Vector512<double> lowSecond = Avx512F.UnpackLow(c, d), highSecond = Avx512F.UnpackHigh(c, d);
        result.X = new(Avx512F.Shuffle4x128(lowFirst, lowSecond, 0x88));
        result.Y = new(Avx512F.Shuffle4x128(highFirst, highSecond, 0x88));
        result.Z = new(Avx512F.Shuffle4x128(lowFirst, lowSecond, 0xDD));
    }

    [MethodImpl(Inline)]
    public static void ScatterAdd(ref Quad records, ref int indices, Lanes512 x, Lanes512 y, Lanes512 z)
    {
        Vector512<double> evenPlane = Avx512F.UnpackLow(x.value, y.value), oddPlane = Avx512F.UnpackHigh(x.value, y.value);
        Vector512<double> evenHeight = Avx512F.UnpackLow(z.value, Vector512<double>.Zero), oddHeight = Avx512F.UnpackHigh(z.value, Vector512<double>.Zero);
        Vector512<long> first = Vector512.Create(0L, 1, 8, 9, 2, 3, 10, 11), second = Vector512.Create(4L, 5, 12, 13, 6, 7, 14, 15);
        AddPair(ref records, ref indices, 0, Avx512F.PermuteVar8x64x2(evenPlane, first, evenHeight));
        AddPair(ref records, ref indices, 1, Avx512F.PermuteVar8x64x2(oddPlane, first, oddHeight));
        AddPair(ref records, ref indices, 4, Avx512F.PermuteVar8x64x2(evenPlane, second, evenHeight));
        AddPair(ref records, ref indices, 5, Avx512F.PermuteVar8x64x2(oddPlane, second, oddHeight));
    }

    /// <summary>The records of a lane and of the lane two further on.</summary>
    [MethodImpl(Inline)]
    private static Vector512<double> Pair(ref Quad records, ref int indices, int lane) =>
        Quad.At(ref records, ref indices, lane).Value.ToVector512Unsafe().WithUpper(Quad.At(ref records, ref indices, lane + 2).Value);

    [MethodImpl(Inline)]
    private static void AddPair(ref Quad records, ref int indices, int lane, Vector512<double> pair)
    {
        Quad.At(ref records, ref indices, lane) += new Quad(pair.GetLower());
        Quad.At(ref records, ref indices, lane + 2) += new Quad(pair.GetUpper());
    }
}
