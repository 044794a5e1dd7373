using System.Globalization;

namespace Crumple.Keywords;

/// <summary>Numbers as Fortran reads them: <c>2</c>, <c>2.</c>, <c>2e-3</c>, <c>2.0D-3</c> and <c>2.0-3</c>.</summary>
internal static class NumberParser
{
    private const int LongestNumber = 64;
    private const int MostExactDigits = 15;

    public static bool TryParse(ReadOnlySpan<byte> text, out double value) => TryParseDigits(text, out value) || TryParseReal(text, out value);

    private static bool TryParseDigits(ReadOnlySpan<byte> text, out double value)
    {
        long whole = 0;
        value = 0;
        foreach (byte character in text)
        {
            uint digit = (uint)(character - '0');
            if (digit > 9)
            {
                return false;
            }

            whole = 10 * whole + digit;
        }

        value = whole;
        return text.Length is > 0 and <= MostExactDigits;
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
