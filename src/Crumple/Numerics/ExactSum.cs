namespace Crumple.Numerics;

/// <summary>
/// A sum of doubles without rounding, so that the order of the terms cannot matter. It is a fixed-point number
/// over the whole range of exponents, in 32-bit digits held in longs, which takes 2^30 terms between carries.
/// </summary>
internal struct ExactSum
{
    private const int DigitCount = 68, LowestExponent = -1075;
    private Digits digits;
    private long nonFinite;

    public readonly double Value
    {
        get
        {
            if (nonFinite != 0)
            {
                return double.NaN;
            }

            Digits carried = digits;
            Carry(carried);
            int top = DigitCount - 1;
            while (top > 0 && carried[top] == 0)
            {
                top--;
            }

            double sum = 0;
            for (int digit = Math.Max(0, top - 3); digit <= top; digit++)
            {
                sum += Math.ScaleB(carried[digit], 32 * digit + LowestExponent);
            }

            return sum;
        }
    }

    [MethodImpl(Inline)]
    public void Add(double term)
    {
        long bits = BitConverter.DoubleToInt64Bits(term);
        int exponent = (int)(bits >> 52) & 0x7FF;
        nonFinite |= (long)((exponent + 1) >> 11);
        long mantissa = exponent == 0 ? 0 : (bits & 0x000F_FFFF_FFFF_FFFF) | 0x0010_0000_0000_0000;
        long sign = bits >> 63;
        mantissa = (mantissa ^ sign) - sign;
        int digit = exponent >> 5, shift = exponent & 31;
        long upper = mantissa >> (32 - shift);
        digits[digit] += (mantissa << shift) & 0xFFFF_FFFF;
        digits[digit + 1] += upper & 0xFFFF_FFFF;
        digits[digit + 2] += upper >> 32;
    }

    public void Add(in ExactSum other)
    {
        nonFinite |= other.nonFinite;
        for (int digit = 0; digit < DigitCount; digit++)
        {
            digits[digit] += other.digits[digit];
        }
    }

    /// <summary>Brings every digit into -2^31..2^31, which is the one such spelling of the number.</summary>
    private static void Carry(Span<long> digits)
    {
        for (int digit = 0; digit < DigitCount - 1; digit++)
        {
            long carry = (digits[digit] + 0x8000_0000) >> 32;
            digits[digit] -= carry << 32;
            digits[digit + 1] += carry;
        }
    }

    [InlineArray(DigitCount)]
    private struct Digits
    {
        private long first;
    }
}
