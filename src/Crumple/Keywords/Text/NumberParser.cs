using System.Globalization;

namespace Crumple.Keywords;

/// <summary>Numbers as Fortran reads them: <c>2</c>, <c>2.</c>, <c>2e-3</c>, <c>2.0D-3</c> and <c>2.0-3</c>.</summary>
internal static class NumberParser
{
    private const int LongestNumber = 64;
    private const int MostExactDigits = 15;

    private static ReadOnlySpan<double> ExactPowers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static bool TryParse(ReadOnlySpan<byte> text, out double value) => TryParseShort(text, out value) || TryParseReal(text, out value);

    /// <summary>
    /// The usual case: the digits and the power of ten are both exact as doubles, so that one product or quotient rounds correctly (Clinger 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParseShort(ReadOnlySpan<byte> text, out double value)
    {
        int position = 0, decimals = 0;
        long digits = 0, exponent = 0;
        int sign = Sign(text, ref position), count = Digits(text, ref position, ref digits);
        if (position < text.Length && text[position] == '.')
        {
            position++;
            decimals = Digits(text, ref position, ref digits);
        }

        bool complete = true;
        if (position < text.Length && text[position] is (byte)'E' or (byte)'e')
        {
            position++;
            int exponentSign = Sign(text, ref position);
            complete = Digits(text, ref position, ref exponent) is > 0 and < 4;
            exponent *= exponentSign;
        }

        long power = exponent - decimals;
        bool exact = complete && position == text.Length && count + decimals is > 0 and <= MostExactDigits && Math.Abs(power) < ExactPowers.Length;
        value = !exact ? 0 : sign * (power < 0 ? digits / ExactPowers[(int)-power] : digits * ExactPowers[(int)power]);
        return exact;
    }

    [MethodImpl(Inline)]
    private static int Sign(ReadOnlySpan<byte> text, ref int position) => position < text.Length && text[position] is (byte)'+' or (byte)'-' && text[position++] == '-' ? -1 : 1;

    /// <summary>Appends digits to a number, and says how many there were.</summary>
    [MethodImpl(Inline)]
    private static int Digits(ReadOnlySpan<byte> text, ref int position, ref long number)
    {
        int start = position;
        for (; position < text.Length && char.IsAsciiDigit((char)text[position]); position++)
        {
            number = 10 * number + (text[position] - '0');
        }

        return position - start;
    }

    private static bool TryParseReal(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[2 * LongestNumber];
        int length = 0;
        foreach (byte character in text)
        {
            if (character is (byte)'+' or (byte)'-' && length > 0 && plain[length - 1] != 'e')
            {
                plain[length++] = 'e';
            }

            plain[length++] = character is (byte)'E' or (byte)'D' or (byte)'d' ? 'e' : (char)character;
        }

        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
