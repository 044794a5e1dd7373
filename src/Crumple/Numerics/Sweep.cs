using System.Numerics;
using System.Runtime.Intrinsics;

namespace Crumple.Numerics;

/// <summary>Scans of long lists of numbers.</summary>
internal static class Sweep
{
    /// <summary>Lists the indices of the values at or below a limit, in order, and returns the least of the other values.</summary>
    [MethodImpl(Stage)]
    public static double AtOrBelow(ReadOnlySpan<double> values, double limit, Buffer<int> indices)
    {
        indices.Resize(values.Length);
        Span<int> found = indices.Span;
        Vector256<double> limits = Vector256.Create(limit), none = Vector256.Create(double.MaxValue), least = none;
        int count = 0, i = 0;
        for (; i + 4 <= values.Length; i += 4)
        {
            Vector256<double> four = Vector256.Create(values.Slice(i, 4)), below = Vector256.LessThanOrEqual(four, limits);
            least = Vector256.MinNative(Vector256.ConditionalSelect(below, none, four), least);
            for (uint bits = below.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                found[count++] = i + BitOperations.TrailingZeroCount(bits);
            }
        }

        double rest = double.MinNative(double.MinNative(least[0], least[1]), double.MinNative(least[2], least[3]));
        for (; i < values.Length; i++)
        {
            if (values[i] <= limit)
            {
                found[count++] = i;
            }
            else
            {
                rest = double.MinNative(values[i], rest);
            }
        }

        indices.Resize(count);
        return rest;
    }
}
