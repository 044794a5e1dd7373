using System.Runtime.InteropServices;

namespace Crumple.Numerics;

/// <summary>
/// Functions on lanes. The framework's vector Exp and Log switch algorithm for all lanes when one is out of range,
/// so a lane's bits would depend on its neighbours; these do not.
/// </summary>
internal static class LaneMath
{
    private const double RoundingShift = 6755399441055744.0;
    private const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;

    /// <summary>One lane, for set-up and output. Not for kernels.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane<T>(ref T lanes, int lane) where T : unmanaged, ILanes<T> =>
        ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane);

    /// <summary>Lanes seen as the struct of lanes that they hold.</summary>
    [MethodImpl(Inline)]
    public static ref TStruct View<T, TStruct>(Span<T> lanes) where T : unmanaged, ILanes<T> where TStruct : struct =>
        ref Unsafe.As<T, TStruct>(ref MemoryMarshal.GetReference(lanes));

    /// <summary>How many lane vectors a struct of lanes holds.</summary>
    [MethodImpl(Inline)]
    public static int SizeOf<T, TStruct>() where T : unmanaged, ILanes<T> where TStruct : struct =>
        Unsafe.SizeOf<TStruct>() / Unsafe.SizeOf<T>();

    [MethodImpl(Stage)]
    public static T Exp<T>(T x) where T : unmanaged, ILanes<T>
    {
        x = T.Min(T.Max(x, -700.0), 700.0);
        T shifted = T.Fma(x, 1.4426950408889634, RoundingShift + 1023);
        T power = shifted - (RoundingShift + 1023);
        T r = T.Fma(power, -Ln2Low, T.Fma(power, -Ln2High, x));
        T r2 = r * r, r4 = r2 * r2;
        T low = T.Fma(r2, T.Fma(r, 1.0 / 6, 0.5), r + 1.0);
        T middle = T.Fma(r2, T.Fma(r, 1.0 / 5040, 1.0 / 720), T.Fma(r, 1.0 / 120, 1.0 / 24));
        T high = T.Fma(r2, T.Fma(r, 1.0 / 39916800, 1.0 / 3628800), T.Fma(r, 1.0 / 362880, 1.0 / 40320));
        return T.Fma(r4, T.Fma(r4, T.Fma(r4, 1.0 / 479001600, high), middle), low) * T.ShiftIntoExponent(shifted);
    }

    /// <summary>The natural logarithm; anything below 1e-300 counts as 1e-300.</summary>
    [MethodImpl(Stage)]
    public static T Log<T>(T x) where T : unmanaged, ILanes<T>
    {
        const double TwoToThe52 = 4503599627370496.0;
        x = T.Max(x, 1e-300);
        T exponent = (T.ShiftOutOfExponent(x) | TwoToThe52) - (TwoToThe52 + 1023);
        T mantissa = (x & BitConverter.UInt64BitsToDouble(0x000F_FFFF_FFFF_FFFF)) | 1.0;
        T large = mantissa > 1.4142135623730951;
        mantissa = T.Select(large, mantissa * 0.5, mantissa);
        exponent += large & 1.0;
        T s = (mantissa - 1.0) / (mantissa + 1.0), z = s * s, z2 = z * z, z4 = z2 * z2;
        T low = T.Fma(z2, T.Fma(z, 2.0 / 7, 2.0 / 5), T.Fma(z, 2.0 / 3, 2.0));
        T middle = T.Fma(z2, T.Fma(z, 2.0 / 15, 2.0 / 13), T.Fma(z, 2.0 / 11, 2.0 / 9));
        T series = T.Fma(z4, T.Fma(z4, T.Fma(z, 2.0 / 19, 2.0 / 17), middle), low);
        return T.Fma(exponent, Ln2High, T.Fma(s, series, exponent * Ln2Low));
    }

    /// <summary>x to the power y, for x that is not negative.</summary>
    [MethodImpl(Inline)]
    public static T Pow<T>(T x, T y) where T : unmanaged, ILanes<T> => Exp(y * Log(x));
}
